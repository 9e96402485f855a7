// Substitution and the one-point rule.
#pragma once

#include <functional>
#include <unordered_map>
#include <vector>

#include "runtime/logic/data/inversion.hpp"

namespace munu::logic {

using Substitution = std::unordered_map<VariableId, TermId>;

// Replaces free variables, renaming bound ones so that nothing is captured.
TermId substitute(Specification& spec, TermId term, const Substitution& substitution);

// Replaces each action in an action formula.
TermId replace_actions(Specification& spec, TermId term,
                       const std::function<TermId(const Term&)>& replacement);

// The values of `results`, for all values of `variables` that satisfy `guard`.
struct Selection {
  TermList variables;
  TermId guard = kTrueTerm;
  TermList results;  // may hold kNoTerm
};

// Selections that together give the same results, without the variables that the guard fixes by an
// equality and those that occur nowhere. None if the guard is false.
std::vector<Selection> solve_equalities(Specification& spec, Selection selection,
                                        Inversion inversion = Inversion::kBuiltIns);

// Gives each variable a new identity, and the place that messages about it point at.
Selection renamed_apart(Specification& spec, Selection selection, std::span<const Place> places);

// The conjuncts of the guard without any of the variables, and the others.
std::pair<TermId, TermId> split_by_dependence(Terms& terms, const Selection& selection);

// Both apply the one-point rule.
TermId make_exists(Specification& spec, TermList variables, TermId body);
TermId make_forall(Specification& spec, TermList variables, TermId body);

}  // namespace munu::logic
