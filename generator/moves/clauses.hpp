// The moves that an operator's form gives outright. All others come from
// runtime/equations/moves/derived_moves.hpp.
#pragma once

#include "generator/definitions/definition.hpp"

namespace munu::generator {

// Whether its lattice values all have the keys and the elements of its result, and none is settled.
bool has_one_lattice(const Definition& definition, const Operator& op);
// See Function::is_plain.
bool has_plain_meaning(const Definition& definition, const Operator& op);

// Meets of arguments and data are their own move, and so are joins in a distributive lattice. Empty for any
// other body.
std::vector<Clause> clauses_of_polynomial(const Definition& definition, const Operator& op);

// For a plain body. Arithmetic that reads one or two arguments several times, as `x * x * y` does, becomes
// one kChecked, so that its moves try the values of those and not of each read.
Expression with_reads_merged(Expression part);

}  // namespace munu::generator
