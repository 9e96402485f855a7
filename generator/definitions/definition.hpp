// A language, checked: names are resolved, expressions typed, and quantifiers planned as look-ups.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "runtime/base/diagnostics.hpp"
#include "runtime/glue/language.hpp"
#include "runtime/meanings/universe.hpp"

namespace munu::generator {

struct MoveFormula {
  enum class Kind : std::uint8_t { kTest, kAtom, kAny, kAll };
  Kind kind = Kind::kTest;
  Expression value;             // the test, or what an atom puts below its argument
  std::vector<Expression> key;  // of an atom; none for the key that is asked for
  unsigned argument = 0;
  std::vector<Step> steps;  // the operands count for each of their matches
  std::vector<MoveFormula> operands;

  static MoveFormula test(Expression condition) { return {Kind::kTest, std::move(condition), {}, 0, {}, {}}; }
  static MoveFormula atom(Expression value, unsigned argument) {
    return {Kind::kAtom, std::move(value), {}, argument, {}, {}};
  }
  static MoveFormula combine(bool is_any, std::vector<MoveFormula> operands) {
    return {is_any ? Kind::kAny : Kind::kAll, {}, {}, 0, {}, std::move(operands)};
  }
};

struct Clause {
  std::vector<Expression> guards;  // each equates one of the element's variables with something
  MoveFormula formula;
  std::size_t offset = 0;
};

enum class Associativity : std::uint8_t { kLeft, kRight, kNone };

struct NotationItem {
  std::string token;  // empty for a parameter
  unsigned parameter = 0;
  std::size_t offset = 0;
};

struct Notation {
  std::vector<NotationItem> items;
  std::optional<std::int64_t> precedence;
  Associativity associativity = Associativity::kNone;
  std::size_t offset = 0;
};

// For each match of the steps, which bind the variables of a key: the value that the result has at least
// come to there, or else only that it may have changed.
struct Rule {
  std::vector<Step> steps;
  std::optional<Expression> contribution;
  bool operator==(const Rule&) const = default;
};

// As glue::ArgumentCode.
struct ArgumentRules {
  std::vector<int> key;  // the variables that hold the key that changed
  int value = 0;         // and the one that holds its value
  std::vector<Rule> readers;
  std::vector<Rule> rise;
  std::vector<Rule> fall;
};

struct Operator : Function {
  std::size_t offset = 0;
  Notation notation;
  std::vector<Clause> clauses;
  std::optional<Expression> meaning;  // as written: a number is not admitted to the lattice yet
  std::size_t meaning_offset = 0;

  std::vector<Clause> moves;  // to emit; without any, they are derived from the body
  bool has_gaps = false;      // as in glue::MoveCode
  std::vector<Rule> seed_rise;
  std::vector<Rule> seed_fall;
  std::vector<ArgumentRules> rules;  // by parameter, for an operator across keys

  Expression variable_at(std::size_t place) const {
    return Expression::leaf(Operation::kVariable, variables[place].type, static_cast<std::int64_t>(place));
  }
  int add_variable(const std::string& its_name, Type type) {
    variables.push_back({its_name, type});
    return static_cast<int>(variables.size() - 1);
  }
  // The place of that index among the scans.
  int scan_for(unsigned parameter, const std::vector<bool>& is_fixed);
};

// Its `functions` are the operators that have been analysed so far.
struct Definition : Universe {
  explicit Definition(Source its_source);

  Source source;
  std::string name = "unnamed";
  std::map<std::string, std::int64_t> constants;
  std::vector<Operator> operators;

  void add_sort(Sort sort, int lattice = kNoLattice);
  // The index whose first columns are those that are fixed. It has the columns that `is_kept` marks, or all.
  int index_for(int relation, const std::vector<bool>& is_fixed, const std::vector<bool>& is_kept = {});
  // An operator with that result, and with its first variables.
  Operator new_operator(std::string its_name, int result) const;

  // These are of an operator's result.
  const std::vector<int>& key_sorts(const Function& op) const { return lattice_at(op.result).key_sorts; }
  const Lattice& scalar(const Function& op) const { return element_of(op.result); }
  Type element_type(const Function& op) const { return Type::element(lattice_at(op.result).element); }
  Type value_type(const Function& op) const { return natural_type(lattice_at(op.result).element); }
  // The variable that holds the value which a move is asked for.
  Expression asked_value(const Operator& op) const { return op.variable_at(key_sorts(op).size()); }

  // What the values of a lattice are in an expression: numbers on a chain, and else elements.
  Type natural_type(int element) const {
    return element_at(element).traits().numbers == Numbers::kChain ? Type::integer(element)
                                                                   : Type::element(element);
  }
  [[noreturn]] void refuse(std::size_t offset, const std::string& message) const {
    throw InputError(source, offset, message);
  }
};

inline constexpr std::size_t kMaxOperators = 500;
inline constexpr std::size_t kMaxArity = 250;
inline constexpr std::size_t kMaxOrderSize = 2048;

// Reads either form of definitions file. The operators are not analysed yet.
Definition read_definition(const Source& source);

}  // namespace munu::generator
