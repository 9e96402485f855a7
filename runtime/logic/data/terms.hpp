// Typed data terms, shared so that equal terms have equal numbers. Not thread-safe: terms are built and
// compiled before any engine runs.
#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "runtime/base/hash_index.hpp"
#include "runtime/logic/data/operators.hpp"
#include "runtime/logic/data/sorts.hpp"
#include "runtime/logic/data/value.hpp"

namespace munu::logic {

// A variable is known by its term.
using VariableId = TermId;
using TermList = std::vector<TermId>;
using TermSpan = std::span<const TermId>;
// Ascending, without repetition.
using VariableSet = std::vector<VariableId>;

inline constexpr TermId kFalseTerm = 0;
inline constexpr TermId kTrueTerm = 1;
inline constexpr TermId kNoTerm = UINT32_MAX;

struct Term {
  Op op;
  bool has_variables;  // free or bound
  bool has_actions;
  SortId sort;
  std::uint64_t payload;  // a literal's bits, or the number of a variable, function or action pattern
  TermList operands;

  Value value() const { return Value::from_bits(payload); }
  TermSpan bound() const { return TermSpan(operands).first(operands.size() - 1); }
  TermId body() const { return operands.back(); }
};

struct Variable {
  std::string name;
  Place place;
};

class Terms {
 public:
  Terms();

  // References stay valid while terms are added.
  const Term& operator[](TermId term) const { return terms_[term]; }
  SortId sort(TermId term) const { return terms_[term].sort; }
  const Variable& variable(VariableId term) const { return variables_[terms_[term].payload]; }
  bool has_variables() const { return !variables_.empty(); }

  VariableId new_variable(std::string name, SortId sort, Place place);
  VariableId fresh_copy(VariableId original);
  TermId literal(Value value, SortId sort) { return intern(Op::kLiteral, sort, value.bits(), {}); }
  // Folds what is evident: connectives, conditions and equalities of literals, and unused quantifiers.
  TermId make(Op op, SortId sort, TermList operands, std::uint64_t payload = 0);

  TermId negation(TermId term) { return make(Op::kNot, kBoolSort, {term}); }
  TermId conjunction(TermList operands) { return make(Op::kAnd, kBoolSort, std::move(operands)); }
  TermId disjunction(TermList operands) { return make(Op::kOr, kBoolSort, std::move(operands)); }
  TermId equality(TermId left, TermId right) { return make(Op::kEqual, kBoolSort, {left, right}); }

  // Tells make() whether applications of this function are equal only when their arguments are.
  void set_constructor(TermId function, bool is_constructor);

  // Its operators and leaves, with repetitions, as in its text. It saturates.
  std::uint32_t printed_size(TermId term);
  VariableSet free_variables(TermSpan roots);
  VariableSet free_variables(TermId root) { return free_variables(TermSpan(&root, 1)); }
  // The operands of nested conjunctions, seen through negated disjunctions.
  TermList conjuncts(TermId term);

 private:
  TermId intern(Op op, SortId sort, std::uint64_t payload, TermList operands);
  TermId make_junction(Op op, TermList operands);
  TermId make_equality(TermId left, TermId right);
  bool is_constructed(const Term& term) const;
  const VariableSet& free_in_binder(TermId binder);

  std::deque<Term> terms_;
  std::deque<Variable> variables_;
  HashIndex index_;
  std::unordered_set<TermId> constructors_;
  std::unordered_map<TermId, VariableSet> free_in_binders_;
  std::vector<std::uint32_t> printed_sizes_;
  std::vector<std::uint64_t> visits_;
  std::uint64_t visit_ = 0;
};

bool contains(const VariableSet& set, VariableId variable);
bool overlap(const VariableSet& left, const VariableSet& right);
VariableSet set_of(TermList variables);
VariableSet united(const VariableSet& left, const VariableSet& right);
VariableSet common_to(const VariableSet& left, const VariableSet& right);
VariableSet without(const VariableSet& left, const VariableSet& right);

}  // namespace munu::logic
