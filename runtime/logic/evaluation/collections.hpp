// Lists, and the tables that hold sets, bags and updated functions. Any of these may give kUndefined.
#pragma once

#include "runtime/logic/evaluation/machine.hpp"

namespace munu::logic {

// The operators that make lists or take them apart.
Value list_operation(Machine& machine, Op op, Values operands);
// The operators on sets and bags, and the update of a function.
Value table_operation(Machine& machine, Op op, Values operands);

// A table or a pointwise combination at the given arguments.
Value look_up(Machine& machine, Value function, Values arguments);
// Whether two functions, sets or bags are equal (kEqual), or the first is included (kAtMost), everywhere.
Value compare_pointwise(Machine& machine, Op op, Value left, Value right);

// The table that has the function's values on these keys, and zero elsewhere. A key for several arguments
// is a record of them.
Value tabulate(Machine& machine, Value function, Values keys, std::size_t arity);
// The same from exact keys and their values.
Value table_of(ValueStore& store, Values keys, Values values);

// Whether the two are written alike, but for the names of bound variables. Neither is open.
bool are_alike(const Program& program, Value left, Value right);

}  // namespace munu::logic
