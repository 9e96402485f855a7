// What one run of a command has to work with.
#pragma once

#include "runtime/base/output.hpp"
#include "runtime/driver/command_line/options.hpp"
#include "runtime/driver/inputs/main_input.hpp"

namespace munu {

struct Invocation {
  // Completes the settings with what the command wants of the solving.
  explicit Invocation(Options its_options);

  Options options;
  MainInput input;
  // Of a model or a PBES. It is kept to the end of the process, as freeing it takes a fifth as long as
  // reading.
  std::unique_ptr<ImplicitGame> game;
};

}  // namespace munu
