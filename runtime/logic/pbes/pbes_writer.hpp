// A normal form as PBES text that munu and mCRL2 read.
#pragma once

#include "runtime/base/output.hpp"
#include "runtime/logic/pbes/normal_form.hpp"

namespace munu::logic {

// The priorities are assigned, and the branches have no actions. A branch that comes from a summand gets an
// equation of its own.
void write_normal_form(Specification& spec, NormalForm form, Output& output);

}  // namespace munu::logic
