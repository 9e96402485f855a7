// The answers about an equation system, as text, tables or JSON.
#pragma once

#include "runtime/driver/command_line/options.hpp"
#include "runtime/solving/queries.hpp"
#include "runtime/solving/systems.hpp"

namespace munu {

// Those of --print; else the last for a table, and all otherwise.
std::vector<std::uint32_t> equations_to_print(const Options& options, const System& system);
void print_values(const Options& options, const System& system, std::span<const std::uint32_t> equations,
                  const solving::ValueOf& value_of);
void print_reply(const Options& options, const System& system, const Question& question,
                 const solving::Reply& reply);

}  // namespace munu
