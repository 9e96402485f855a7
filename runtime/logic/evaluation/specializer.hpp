// Partial evaluation of data terms. A term that has a value keeps it. Whatever cannot be decided, or takes
// too long, stays as it is.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "runtime/logic/data/rewriting.hpp"
#include "runtime/logic/data/totality.hpp"
#include "runtime/logic/evaluation/program.hpp"

namespace munu::logic {

// What variables stand for: terms that are specialised already. Any other variable stands for itself.
class Scope {
 public:
  explicit Scope(const Scope* outer = nullptr) : outer_(outer) {}

  // Before anything that mentions the variable is specialised in this scope.
  void bind(VariableId variable, TermId value) { known_[variable] = value; }
  TermId operator[](VariableId variable) const;

 private:
  friend class Specializer;
  const Scope* outer_;
  std::unordered_map<TermId, TermId> known_;  // variables, and the terms that were specialised here
};

// Thrown once all the work on one input has gone past its budget.
struct OutOfEffort {};

class Specializer {
 public:
  enum class Reach : std::uint8_t {
    // Evaluates truths, small numbers and the constants of structs, and drops the operands that they rule
    // out. No term grows, and each can be printed as mCRL2 text.
    kConstants,
    // Where a variable stands for a list, a struct or a table of other variables, also unfolds the user's
    // equations on that structure, until a term mentions only the variables that it depends on. This work
    // has a budget.
    kStructures,
  };

  Specializer(Program& program, Reach reach)
      : program_(program), spec_(program.spec()), terms_(spec_.terms), totality_(spec_), reach_(reach) {}

  Program& program() const { return program_; }
  Specification& spec() const { return spec_; }
  Totality& totality() { return totality_; }

  TermId specialize(TermId term, Scope& scope);
  // Substitutes the values first. They need not be specialised.
  TermId specialize(TermId term, const Substitution& values = {}) {
    return specialize(substitute(spec_, term, values), unbound_);
  }
  // Specialises the operands and drops repetitions. False if they hold a term and its negation.
  TermId conjunction(TermList operands);
  // Takes specialised terms.
  TermId apply(TermId function, const TermList& arguments);

  // Nothing for a term with variables, and for one that takes long or meets a limit.
  std::optional<Value> value_of(TermId term);
  // Nothing for a large value, and for one that is not exact.
  std::optional<TermId> term_of(Value value, SortId sort);

  // Null unless the term names a function that picks one of its arguments by the first.
  const Routine* case_function(TermId head) const;
  bool is_closed(TermId term) { return facts(term).is_closed; }
  // A list, a struct or a table that has variables in it.
  bool is_structure(TermId term) { return facts(term).is_structure; }

  // Charges work, in units of about one term made, against the budgets.
  void spend(std::uint64_t steps);

  // The variables of `among` that choose between cases of other variables, or between parts of a structure.
  struct Steering {
    VariableSet of_cases;
    VariableSet of_parts;
  };
  Steering find_steering(TermSpan roots, const VariableSet& among, const Scope& scope);

  // Tries the values of those `wanted` variables that the guard, whatever the state, leaves only a few.
  // `visit` gets a scope in which they are bound, and the rest of `variables`. False if there would be too
  // many calls.
  using InstanceVisitor = std::function<void(Scope&, const TermList&)>;
  bool for_each_instance(const TermList& variables, const VariableSet& wanted, TermId guard, Scope& scope,
                         const InstanceVisitor& visit);

 private:
  struct Facts {
    bool known = false;
    bool is_closed = false;
    bool is_structure = false;
  };
  // Unwinds to the outermost call of the function, or to the outermost of all.
  struct GiveUp {
    std::optional<FunctionId> function;
  };
  struct Unfoldings {
    std::uint32_t active = 0;
    std::uint32_t failed = 0;
  };
  struct Case {
    TermId condition;
    TermId right;
    Scope scope;
  };
  enum class Match : std::uint8_t { kNo, kUnsure, kYes };
  using Instance = std::vector<std::pair<VariableId, TermId>>;

  Facts facts(TermId term);
  TermId number(Value value);
  // Of a list that is written out.
  std::optional<TermSpan> elements_of(TermId term) const;
  TermId specialize_operands(TermId term, Scope& scope);
  TermId specialize_application(const Term& term, Scope& scope);
  TermId specialize_closure(TermId term, const Scope& scope);
  TermId specialize_exists(TermId term, Scope& scope);
  TermId evaluated(TermId term);
  TermId build(Op op, SortId sort, TermList operands);
  TermId choose(TermId condition, TermId first, TermId second, SortId sort);
  TermId equate(TermId left, TermId right);
  std::optional<TermId> on_list(Op op, SortId sort, const TermList& operands);
  TermId list_of(TermList elements, SortId sort);

  // unfolding.cpp
  TermId at_update(const Term& update, const TermList& arguments);
  TermId beta(const Term& lambda, TermSpan arguments, const Scope* outer);
  TermId access(TermId application);
  TermId call(TermId application);
  TermId unfold_within_budget(TermId application, FunctionId function, const TermList& arguments);
  TermId unfold(TermId application, FunctionId function, const TermList& arguments);
  Match match(const Pattern& pattern, TermId term, TermList& slots, TermList& conditions);
  bool are_exhaustive(const std::vector<Case>& cases);

  // instances.cpp
  bool list_instances(const TermList& unfixed, const VariableSet& wanted, const TermList& conjuncts,
                      Scope& scope, Instance& instance, std::vector<Instance>& instances);
  TermId own_condition(VariableId variable, const VariableSet& unfixed, const TermList& conjuncts,
                       Scope& scope);
  std::optional<TermList> solutions(VariableId variable, TermId condition);

  Program& program_;
  Specification& spec_;
  Terms& terms_;
  Totality totality_;
  Reach reach_;
  Scope unbound_;
  std::vector<Facts> facts_;
  std::unordered_map<TermId, TermId> of_closed_;
  std::unordered_map<TermId, TermId> of_calls_;
  std::unordered_map<TermId, std::optional<Value>> values_;
  std::unordered_map<FunctionId, Unfoldings> unfoldings_;
  std::map<std::pair<VariableId, TermId>, std::optional<TermList>> solutions_;
  std::uint64_t steps_ = 0;
  std::uint64_t steps_at_outermost_call_ = 0;
  std::uint32_t depth_ = 0;  // of unfolded calls
};

}  // namespace munu::logic
