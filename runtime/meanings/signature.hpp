// All of a language but its notation and its code. Generated code carries it to the runtime as JSON.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/data/facts.hpp"
#include "runtime/lattices/keyed_lattice.hpp"
#include "runtime/meanings/expression.hpp"

namespace munu {

struct Parameter {
  static constexpr int kValue = -1;

  std::string name;
  int sort = kValue;
  int lattice = 0;  // of a value: a keyed lattice
  bool is_settled = false;

  bool is_value() const { return sort == kValue; }
  // The result is monotone in these.
  bool varies() const { return is_value() && !is_settled; }
};

struct Variable {
  std::string name;
  Type type;
};

// An index on a set argument.
struct ScanForm {
  unsigned parameter = 0;
  std::vector<int> columns;  // the fixed ones first
  std::size_t fixed_count = 0;
  bool operator==(const ScanForm&) const = default;
};

// Something that may go wrong in a meaning. It does where the steps have a match, on the solution.
struct Mishap {
  enum class Kind : std::uint8_t {
    kFailure,  // the subject fails
    kLostKey,  // the subject is a member that lies outside its open sort
    kCall,     // the subject is a call, and one of the callee's happens
  };
  Kind kind = Kind::kFailure;
  Expression subject;
  std::vector<Step> steps;
};

// An operator as a function.
struct Function {
  enum class Role : std::uint8_t {
    kAcrossKeys,
    kAtEachKey,  // it reads only the key that it gives, and is the same at all
    kJoin,       // of all its parameters
    kMeet,
  };

  std::string name;
  std::vector<Parameter> parameters;
  int result = 0;  // a keyed lattice
  // The members of the key that is asked for, then the value that a move is asked for, then all others.
  std::vector<Variable> variables;
  Expression body;  // an element
  // True, unless the data are such that the body is not monotone or a move has no clause.
  Expression audit = Expression::truth(true);
  std::vector<Mishap> mishaps;
  std::vector<ScanForm> scans;
  std::vector<int> scans_in_code;  // those that the value code uses
  std::vector<int> indexes;        // that the body, the audit and the value code use
  Role role = Role::kAcrossKeys;
  bool is_built_in = false;  // `join` or `meet`, of which each lattice has one
  // Its meaning works at each key of one upright chain or order, and needs no facts.
  bool is_plain = false;

  bool needs_audit() const { return !audit.is_constant(1); }
  // Whether one use may differ from another before any fixpoint is sought.
  bool takes_data() const {
    return !std::all_of(parameters.begin(), parameters.end(),
                        [](const Parameter& parameter) { return parameter.varies(); });
  }
  bool has_settled_parameter() const {
    return std::any_of(parameters.begin(), parameters.end(),
                       [](const Parameter& parameter) { return parameter.is_settled; });
  }
  // Whether the expression's value is known before any fixpoint is sought.
  bool is_data(const Expression& expression) const {
    return !expression.any_part([&](const Expression& part) { return varies(part); });
  }
  bool varies(const Head& head) const {
    return head.is_read() && !parameters[static_cast<std::size_t>(head.value)].is_settled;
  }
};

struct RelationForm {
  std::string name;
  std::vector<int> sorts;
};

struct Signature {
  std::vector<SortForm> sort_forms;  // `Int` first
  std::vector<LatticeForm> element_forms;
  std::vector<KeyedLattice> lattices;
  int default_lattice = kNoLattice;
  std::vector<RelationForm> relations;
  std::vector<IndexForm> index_forms;
  std::vector<std::pair<int, std::string>> named_member_forms;  // of open sorts, which the definitions name
  std::vector<CaseTable> case_tables;
  std::vector<std::string> remarks;
  std::vector<Function> functions;
  bool is_arity_list = false;

  const KeyedLattice& lattice_at(int index) const { return lattices[static_cast<std::size_t>(index)]; }
  const Function& function_at(std::int64_t index) const { return functions[static_cast<std::size_t>(index)]; }
  const IndexForm& index_at(std::int64_t index) const { return index_forms[static_cast<std::size_t>(index)]; }
  const RelationForm& relation_at(int index) const { return relations[static_cast<std::size_t>(index)]; }
  // The lattice whose values a column holds, if any. In indexes they stand as members of `Int`.
  int lattice_of_column(int sort) const { return sort_forms[static_cast<std::size_t>(sort)].lattice; }
  // What a variable of such a column, or a parameter, holds.
  Type type_of_column(int sort) const {
    if (lattice_of_column(sort) != kNoLattice) return Type::element(lattice_of_column(sort));
    return sort == glue::kIntegerSort ? Type::integer() : Type::member(sort);
  }
  // Whether a message may have to point at a fact.
  bool may_blame_facts() const {
    return std::any_of(functions.begin(), functions.end(),
                       [](const Function& op) { return op.needs_audit() || !op.mishaps.empty(); });
  }
  // Those that it looks facts up by, itself or in the operators that it calls. One may occur twice.
  std::vector<int> indexes_in(const Expression& expression) const;
  int sort_in_index(const IndexForm& index, std::size_t place) const {
    return relation_at(index.relation).sorts[static_cast<std::size_t>(index.columns[place])];
  }
};

// In ASCII.
std::string signature_to_json(const Signature& signature);
Signature signature_from_json(std::string_view text);

// The place of the sort, lattice, relation or function of that name.
template <class Form>
std::optional<int> find_named(const std::vector<Form>& forms, std::string_view name) {
  for (const Form& form : forms) {
    if (form.name == name) return static_cast<int>(&form - forms.data());
  }
  return std::nullopt;
}

template <class Form>
std::vector<std::string> names_in(const std::vector<Form>& forms) {
  std::vector<std::string> names;
  names.reserve(forms.size());
  for (const Form& form : forms) names.push_back(form.name);
  return names;
}

}  // namespace munu
