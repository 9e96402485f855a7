// The words that options take, each beside its meaning.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "runtime/engines/engine.hpp"
#include "runtime/logic/questions.hpp"

namespace munu {

template <class Meaning>
struct Choice {
  std::string_view word;
  Meaning meaning;
};

enum class InputKind : std::uint8_t { kSystem, kGame, kSolution, kPbes, kModel, kDefinitions };
inline constexpr Choice<InputKind> kNamedInputKinds[] = {
    {"system", InputKind::kSystem}, {"pg", InputKind::kGame}, {"pbes", InputKind::kPbes}};

enum class Form : std::uint8_t { kNone, kPg, kSystem, kPbes, kLps, kAut, kDot };
inline constexpr Choice<Form> kForms[] = {{"pg", Form::kPg},     {"system", Form::kSystem},
                                          {"pbes", Form::kPbes}, {"lps", Form::kLps},
                                          {"aut", Form::kAut},   {"dot", Form::kDot}};

enum class Shown : std::uint8_t { kNone, kSelections, kMoves, kGraph, kMeasures, kMatrix };
inline constexpr Choice<Shown> kShownForms[] = {{"selections", Shown::kSelections},
                                                {"moves", Shown::kMoves},
                                                {"graph", Shown::kGraph},
                                                {"measures", Shown::kMeasures},
                                                {"matrix", Shown::kMatrix}};

enum class ValueFormat : std::uint8_t { kNone, kValues, kCsv, kTsv, kMatrix };
inline constexpr Choice<ValueFormat> kValueFormats[] = {{"values", ValueFormat::kValues},
                                                        {"csv", ValueFormat::kCsv},
                                                        {"tsv", ValueFormat::kTsv},
                                                        {"matrix", ValueFormat::kMatrix}};

inline constexpr Choice<Player> kPlayers[] = {{"0", Player::kEven}, {"1", Player::kOdd}};

inline constexpr Choice<logic::Grouping> kGroupings[] = {{"structured", logic::Grouping::kStructured},
                                                         {"split", logic::Grouping::kSplit},
                                                         {"simple", logic::Grouping::kSimple}};

inline constexpr Choice<Iteration> kIterations[] = {{"scc", Iteration::kScc},
                                                    {"worklist", Iteration::kWorklist},
                                                    {"chaotic", Iteration::kChaotic},
                                                    {"naive", Iteration::kNaive}};

inline constexpr Choice<Exploration> kExplorations[] = {{"auto", Exploration::kAuto},
                                                        {"breadth-first", Exploration::kBreadthFirst},
                                                        {"chaining", Exploration::kChaining},
                                                        {"saturation", Exploration::kSaturation}};

// For messages.
template <class Meaning, std::size_t count>
std::string word_for(Meaning meaning, const Choice<Meaning> (&choices)[count]) {
  for (const Choice<Meaning>& choice : choices) {
    if (choice.meaning == meaning) return std::string(choice.word);
  }
  return {};
}

}  // namespace munu
