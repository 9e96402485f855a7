// Where one enabled instance of a branch is all that matters, the others need not have a value, and a search
// in them need not end. Splitting must not make the answer wait for those.
#pragma once

#include "runtime/logic/evaluation/specializer.hpp"
#include "runtime/logic/pbes/normal_form.hpp"

namespace munu::logic {

// The searches that may not end go last, as one, so that each gets its turns.
TermId some_guard_holds(Specializer& specializer, std::span<const Branch> instances);

// For the instances of a branch without assignments. Those that may lack a value or an end become a single
// disjunction. It goes last where the branch wins for `owner`, since no engine looks past a win; elsewhere it
// takes in all the instances.
void merge_partial_guards(Specializer& specializer, Player owner, std::vector<Branch>& instances);

}  // namespace munu::logic
