// Every command and option, declared once. The parser, the help, the man page and the shell completion are
// all made from these tables.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "runtime/driver/command_line/options.hpp"

namespace munu {

struct CommandEntry {
  Command command;
  std::string_view name;
  std::string_view summary;
  std::string_view input;         // the name of the first operand, if any
  std::string_view second_input;  // and of the second
  std::string_view examples;      // one a line, without the program's name
};

using CommandSet = unsigned;
constexpr CommandSet command_bit(Command command) { return 1U << static_cast<unsigned>(command); }

struct OptionEntry {
  std::string_view names;  // separated by commas
  std::string_view value;  // FILE, another placeholder, or choices separated by `|`; empty for a flag
  CommandSet commands;
  bool in_generated_solvers;
  std::string_view help;
  // Throws an InputError for a value that does not fit.
  void (*store)(Options& options, const std::string& value);

  bool has_choices() const { return value.find('|') != std::string_view::npos; }
};

std::span<const CommandEntry> command_table();
std::span<const OptionEntry> option_table();

}  // namespace munu
