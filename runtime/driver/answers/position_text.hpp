// States and positions for people, who want to see what has changed and nothing twice.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "runtime/games/implicit_game.hpp"

namespace munu {

// `text` with its control characters spelt out, so that a terminal does not obey them.
std::string for_terminal(std::string_view text);

// Splits "a = 1, b = f(2, 3)" at its outer commas.
std::vector<std::string_view> split_parameters(std::string_view state);
bool has_parameters(std::string_view state);
// A state that is a mere number gets a word before it.
std::string describe_state(std::string_view state);
// The parameters that differ from those before, or all of a state that has none.
std::string describe_change(std::string_view before, std::string_view after);
// The labels of the first few steps, as alternatives.
std::string describe_actions(std::span<const ModelStep> steps);

// F1, F2 and so on, for formulas that are too long to repeat.
class FormulaNames {
 public:
  explicit FormulaNames(std::size_t longest_unnamed) : longest_unnamed_(longest_unnamed) {}

  // A short formula is its own name.
  std::string name(const std::string& formula);
  // "F1: ..." for each name, in the order in which they were given.
  const std::vector<std::string>& legend() const { return legend_; }

 private:
  std::size_t longest_unnamed_;
  std::unordered_map<std::string, std::string> names_;
  std::vector<std::string> legend_;
};

}  // namespace munu
