// A parameterised parity game: each equation is one conjunction or disjunction of guarded branches. The
// equations become the kinds of an implicit game, and the branches its transition groups.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "runtime/logic/data/rewriting.hpp"
#include "runtime/logic/pbes/layouts.hpp"
#include "runtime/logic/pbes/system.hpp"

namespace munu::logic {

inline constexpr EquationId kTrueEquation = 0;
inline constexpr EquationId kFalseEquation = 1;

constexpr EquationId win_for(Player player) {
  return player == Player::kEven ? kTrueEquation : kFalseEquation;
}

// A move to the target for each value of the variables that satisfies the guard.
struct Branch {
  TermList variables;
  TermId guard = kTrueTerm;
  TermId action = kNoTerm;  // an action formula, if the move takes a step of the model
  EquationId target = 0;
  Assignments assignments;
  Place place;
  // Once the model is put in: the branch of the formula, and the summand or class of labels.
  std::uint32_t origin = kNone;
  std::uint32_t step = kNone;
  bool is_last_resort = false;  // its guard needs a value only where no earlier branch wins
};

struct NormalEquation {
  std::string name;
  std::string text;  // the subformula, unless the name says it all
  Player owner = Player::kEven;
  Sign sign = Sign::kNeither;
  std::uint32_t significance = 0;
  Priority priority = 0;
  VariableSet parameters;  // beyond the common ones
  std::vector<Branch> branches;
};

struct NormalForm {
  VariableSet common;  // the parameters that every equation has
  std::vector<NormalEquation> equations;
  EquationId initial = 0;
  Assignments initial_values;
  Layouts layouts;  // once data is split, the parameters above are the leaves of these

  // A position of an equation without branches is decided, and needs no parameters.
  bool is_sink(EquationId equation) const { return equations[equation].branches.empty(); }
};

// A condition that holds whenever the model, in its current state, has a step that the action formula
// matches.
using MayStep = std::function<TermId(TermId action_formula)>;

// Runs the passes below on a system of equations. `model_parameters` are a process's, which `may_step` may
// mention.
NormalForm normalize(Specification& spec, System system, const VariableSet& model_parameters,
                     const MayStep& may_step);

// Its passes, in order.
NormalForm flatten(Specification& spec, System& system);
void find_parameters(Specification& spec, NormalForm& form);
void bound_quantifiers(Specification& spec, NormalForm& form, const MayStep& may_step);

// In breadth-first order from the initial one.
std::vector<EquationId> reachable_equations(const NormalForm& form);
// Once the branches are final: empties the unreachable equations, and sets the least priorities that keep
// the parity of every cycle.
void assign_priorities(NormalForm& form);

// Gives the variables new identities, which no parameter has, and passes their values on to the target.
Branch with_own_variables(Specification& spec, Branch branch, std::span<const Place> places);
// Appends the branch without the variables that its guard fixes: as several, or as none if it is never taken.
void add_solved(Specification& spec, const Branch& branch, std::vector<Branch>& branches);
Selection selection_of(const Branch& branch);

}  // namespace munu::logic
