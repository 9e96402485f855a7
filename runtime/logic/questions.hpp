// The way into this folder: from mCRL2 text to implicit games, and to other text.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "runtime/base/output.hpp"
#include "runtime/base/source.hpp"
#include "runtime/formats/lts.hpp"
#include "runtime/games/implicit_game.hpp"

namespace munu::logic {

// How the branches of an equation are cut into transition groups. The game is the same for all three.
enum class Grouping : std::uint8_t {
  kStructured,  // one for each summand, also within a condition such as `<a>true`
  kSplit,       // one for each operand, but one for all the conditions
  kSimple,      // one for the whole equation
};

struct Settings {
  Grouping grouping = Grouping::kStructured;
  std::uint64_t enumeration_limit = 1'000'000;
  bool splits = true;            // data and summands; the tests hold the game to the one without
  bool collects_always = false;  // for tests: frees unused values at every chance
};

std::unique_ptr<ImplicitGame> pbes_game(const Source& pbes, const Settings& settings = {});
std::unique_ptr<ImplicitGame> process_game(const Source& process, const Source& formula,
                                           const Settings& settings = {});

struct LtsQuestion {
  Lts lts;
  std::string file;  // for messages
  Source formula;
  std::optional<Source> data;  // declares the sorts and actions of the labels
};

std::unique_ptr<ImplicitGame> lts_game(LtsQuestion question, const Settings& settings = {});

// Each equation of the result is one conjunction or disjunction.
void write_pbes(const Source& pbes, const Settings& settings, Output& output);
void write_pbes(const Source& process, const Source& formula, const Settings& settings, Output& output);
// As text that mCRL2's `txt2lps` reads.
void write_linear_process(const Source& process, const Settings& settings, Output& output);
// The formula in the `mucalculus` language, over the labels of the transition system.
void write_system(LtsQuestion question, const Settings& settings, Output& output);

struct StateSpace {
  Lts lts;
  std::vector<std::string> states;  // the parameters' values, if asked for
};

StateSpace explore_process(const Source& process, const Settings& settings, bool with_state_texts);

}  // namespace munu::logic
