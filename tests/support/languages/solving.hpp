// Languages and systems within the test's own process.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "runtime/engines/engine.hpp"
#include "runtime/equations/system/system.hpp"

namespace munu::test {

// Really generates, compiles and loads it.
const glue::Language& compiled_language(const std::string& definitions);
const glue::Language& sample_language(const std::string& path);
const glue::Language& built_in(const std::string& name);

System linked_system(const glue::Language& language, const std::string& text);
// The value of each variable, as printed. `values` runs with its checker and without; any other solves the
// game.
std::vector<std::string> values_of(System& system, const Engine& engine = find_engine("auto"),
                                   const EngineOptions& options = {});
std::vector<std::string> values_of(System&& system, const Engine& engine);
// By the game, which `values` must agree with.
std::vector<std::string> values_of(const glue::Language& language, const std::string& text);
// Checks the winner's strategy too.
bool query_holds(System& system, const std::string& query, const Engine& engine);

// The message of the Error that `work` throws, or nothing.
std::string complaint_of(const std::function<void()>& work);
std::vector<std::string> warnings_during(const std::function<void()>& work);

}  // namespace munu::test
