// Which bound variables a guard leaves finitely many values, by the form of its conjuncts.
#pragma once

#include "runtime/logic/data/specification.hpp"

namespace munu::logic {

// It may include some that are bounded in a less evident way.
VariableSet unbounded_among(Specification& spec, TermList variables, TermId guard);

inline bool are_evidently_bounded(Specification& spec, TermList variables, TermId guard) {
  return unbounded_among(spec, std::move(variables), guard).empty();
}

}  // namespace munu::logic
