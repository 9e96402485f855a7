// A linear process as mCRL2 text.
#pragma once

#include "runtime/base/output.hpp"
#include "runtime/logic/processes/process.hpp"

namespace munu::logic {

void write_process(Specification& spec, Process process, Output& output);

}  // namespace munu::logic
