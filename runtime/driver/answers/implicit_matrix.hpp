// --show matrix: which slots each transition group reads and writes.
#pragma once

#include "runtime/driver/command_line/options.hpp"

namespace munu {

// A row for each group and a column for each slot: r reads, w writes, + does both, - neither.
void print_dependency_matrix(const Options& options, const GameShape& shape);

}  // namespace munu
