// Gives each term of a system its lattice, in a language that has several.
#pragma once

#include <functional>

#include "runtime/equations/system/system.hpp"

namespace munu {

// For the terms from `first` on, which come from `source` and are not linked yet. With `expected`, they are
// one expression of that lattice over a linked system.
void infer_lattices(System& system, const Source& source, TermId first, int expected);

// The names in the system that stand for operators without parameters.
void for_each_constant_operator(const System& system,
                                const std::function<void(std::uint32_t name, std::uint32_t op)>& visit);

}  // namespace munu
