// The kinds of main input. A new one needs a name in choices.hpp, a row and a sign in input_kind.cpp, and its
// commands.
#pragma once

#include "runtime/base/source.hpp"
#include "runtime/driver/command_line/choices.hpp"

namespace munu {

struct InputDescription {
  InputKind kind;
  std::string_view noun;
  std::string_view usage;  // a command that takes it
};

const InputDescription& describe_input(InputKind kind);

// Tells inputs apart by content. What looks like nothing else is an equation system.
InputKind classify_input(const Source& source);

}  // namespace munu
