// Makes the branches of a game local: each reads and writes as few slots as can be seen in advance. The
// positions and the moves stay the same.
#pragma once

#include "runtime/logic/evaluation/program.hpp"
#include "runtime/logic/evaluation/specializer.hpp"
#include "runtime/logic/pbes/normal_form.hpp"

namespace munu::logic {

// Runs the two passes below. One that runs out of effort leaves the rest as it is.
void split(Program& program, NormalForm& form);

// A branch for each value of a variable that only picks cases, as mcrl22lps makes them to cluster summands.
// Where a guard's quantifier binds such a variable, a disjunct for each.
void split_cases(Specializer& specializer, NormalForm& form);
// A parameter for each part of a list, struct or function whose shape never changes, and a branch for each
// value of what indexes them.
void split_data(Specializer& specializer, NormalForm& form);

// A branch that is never taken stands in for each target that the new ones have lost, so that no equation
// becomes a sink or unreachable.
void replace_branches(NormalEquation& equation, std::vector<Branch> branches);

}  // namespace munu::logic
