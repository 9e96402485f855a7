// Resolves the names in an expression and gives it its type.
#pragma once

#include "generator/definitions/conversions.hpp"

namespace munu::generator {

// A name that a pattern or a quantifier introduces.
struct ScopedName {
  std::string name;
  std::optional<Expression> meaning;  // nothing until a step binds it, or where it is the whole element
  std::optional<int> sort;            // where declared
  bool is_whole_element = false;
  std::size_t offset = 0;
};

// What the surroundings expect. It settles what a bare name stands for, and in which lattice a join is.
struct Hint {
  std::optional<Type> type;
  bool is_firm = false;  // the expression becomes an element of that lattice, with no arithmetic in between

  int home() const { return type ? type->lattice : kNoLattice; }
};

class ExpressionChecker {
 public:
  enum class Context : std::uint8_t { kConstant, kMeaning, kMove };
  ExpressionChecker(Definition& its_definition, Operator& its_operator, Context context)
      : definition(its_definition), op(its_operator), context_(context) {}

  Expression check(const Node& node, Type wanted);
  Expression infer(const Node& node, Hint hint = {});
  Typing at(const Node& place) const { return {definition, place}; }
  // A constant of that type, if the word is one.
  std::optional<Expression> find_constant(const Node& word, Type type);
  Expression equate(const Expression& left, const Node& right) {
    return at(right).compare(NodeKind::kEqual, left, infer(right, {left.type}));
  }

  // The relation that a call names, or nothing.
  std::optional<int> find_relation(const Node& call) const;
  // The same for a parameter with keys.
  std::optional<unsigned> find_read(const Node& call) const;
  // The member by which an index finds what `node` gives for a column of that sort.
  Expression check_column(const Node& node, int sort);
  ScopedName* find_in_scope(const Node& node);
  [[noreturn]] void refuse(const Node& place, const std::string& message) const {
    definition.refuse(place.offset, message);
  }

  Definition& definition;
  Operator& op;
  std::vector<ScopedName> scope;
  std::size_t nested_steps = 0;

 private:
  // Words, in word_checker.cpp.
  Expression infer_word(const Node& word, Hint hint);
  Expression infer_parameter(const Node& word, unsigned parameter) const;
  std::optional<Expression> find_element(const Node& word, int lattice);
  std::optional<Expression> find_any_constant(const Node& word);
  Expression named_member(const Node& word, int sort);
  [[noreturn]] void refuse_name(const Node& word, Hint hint) const;
  bool is_literal(const Node& node);

  // Calls, in call_checker.cpp.
  Expression infer_call(const Node& call, Hint hint);
  Expression infer_fact(const Node& call, int relation);
  Expression infer_read(const Node& call, unsigned parameter);
  Expression infer_operator(const Node& place, const std::vector<Node*>& arguments, int callee);
  Expression infer_part(const Node& call);
  std::optional<int> find_earlier_operator(const std::string& name) const;

  // Joins, meets and aggregates, in bound_checker.cpp.
  Expression infer_bound(bool is_join, const Node& operands, Hint hint);
  Expression infer_aggregate(const Node& node, Hint hint);
  int lattice_of_bound(const std::vector<Expression>& operands, Hint hint) const;
  Head head_of_bound(const Node& place, bool is_join, const std::vector<Expression>& operands,
                     Hint hint) const;
  Expression unit_of(const Head& combiner) const;

  std::vector<Expression> infer_all(const std::vector<Node*>& nodes, Hint hint);
  Expression apply_to(Operation operation, Type type, const Node& operands, Hint hint = {});
  Expression infer_arithmetic(Operation operation, const Node& node, Hint hint);
  Expression infer_span(const Node& node, Hint hint);
  Expression infer_tuple(const Node& node, Hint hint);
  Expression infer_comparison(const Node& node);
  Expression infer_choice(const Node& node, Hint hint);
  std::optional<bool> picks_lower(const Node& choice, const std::vector<Expression>& operands) const;
  int own_lattice() const { return definition.lattice_at(op.result).element; }

  Context context_;
};

// The lattice that the first of them comes from, or kNoLattice.
int first_home(const std::vector<Expression>& operands);
std::optional<unsigned> find_parameter(const Function& op, const Node& name);
std::int64_t evaluate_constant(Definition& definition, const Node& node);
int find_sort(const Definition& definition, const Node& name, bool may_be_lattice = false);

// These add a `move` clause or the `means` to an operator.
void check_move(Definition& definition, Operator& op, const Node& clause);
void check_meaning(Definition& definition, Operator& op, const Node& clause);

}  // namespace munu::generator
