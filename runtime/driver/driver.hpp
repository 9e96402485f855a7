// The entry point that munu, munu-mpi and every generated solver share.
#pragma once

#include <functional>
#include <string>

#include "runtime/driver/invocation.hpp"

namespace munu {

// What differs between those programs.
struct Tool {
  std::string name = "munu";
  // A generated solver: it has no `check` and `verify`, and every input is a system in its own language.
  bool single_language = false;
  // `generate` and `build`; absent where the program has no generator.
  std::function<void(Invocation&)> run_generator;
  // Any command whose input is an equation system.
  std::function<void(Invocation&)> run_on_system;
  // Called once the options are read, before the command.
  std::function<void(Invocation&)> prepare;
  // Reports a failure in place of the default, which prints the message. May end the process.
  std::function<void(int status, const std::string& message)> report_failure;
  // Called last, with the exit status. Returns the one to end with.
  std::function<int(int status)> finish;
};

// Parses the command line, runs the command within its budgets, and ends the process.
[[noreturn]] void run_tool(int argc, char** argv, const Tool& tool);

}  // namespace munu
