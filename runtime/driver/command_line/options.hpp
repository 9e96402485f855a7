// The command line, parsed.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "runtime/driver/command_line/choices.hpp"
#include "runtime/solving/settings.hpp"

namespace munu {

enum class Command : std::uint8_t {
  kGenerate,
  kBuild,
  kSolve,
  kCheck,
  kVerify,
  kNormalize,
  kConvert,
  kExplain,
  kPlay,
  kEngines
};

// A text that was not given is empty.
struct Options : solving::Settings {
  std::vector<std::string> arguments;  // as typed, without the program's name
  Command command = Command::kSolve;
  std::string input;         // DEFS, FILE, MODEL, GAME or SYSTEM
  std::string second_input;  // FORMULA or SOLUTION
  std::string output = "-";
  std::optional<InputKind> from;
  Form to = Form::kNone;
  Player player = Player::kEven;
  Shown show = Shown::kNone;

  std::string ops;
  std::string lts;
  std::vector<std::string> facts;  // RELATION=FILE
  std::string facts_folder;
  std::optional<bool> facts_header;
  std::optional<char> facts_separator;
  std::string facts_encoding;
  std::string basis;
  std::string query;
  ValueFormat format = ValueFormat::kNone;
  std::vector<std::string> printed;  // equations
  std::string symbol;

  std::string formula_text;  // -e
  std::string data;
  std::string evidence;

  std::string solution;
  bool json = false;
  bool stats = false;

  bool has_formula() const {
    return !formula_text.empty() || (command != Command::kVerify && !second_input.empty());
  }
  bool has_show() const { return show != Shown::kNone; }
  bool has_special_format() const { return format != ValueFormat::kNone && format != ValueFormat::kValues; }
  // The name of one that is given and that only equation systems take; empty if there is none.
  std::string_view system_option() const;
};

// What --ops takes in place of a file.
const std::vector<std::string>& built_in_language_names();

}  // namespace munu
