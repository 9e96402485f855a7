#include "runtime/driver/command_line/command_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>

#include "built_in_languages.hpp"
#include "runtime/base/diagnostics.hpp"
#include "runtime/base/encoding.hpp"
#include "runtime/base/memory.hpp"

namespace munu {
namespace {

constexpr unsigned kMaxThreads = 1024;

constexpr CommandSet kGenerating = command_bit(Command::kGenerate) | command_bit(Command::kBuild);
constexpr CommandSet kAnswering = command_bit(Command::kSolve) | command_bit(Command::kCheck);
constexpr CommandSet kConverting = command_bit(Command::kConvert);
constexpr CommandSet kPlaying = command_bit(Command::kPlay);
constexpr CommandSet kSolving = kAnswering | kConverting | kPlaying | command_bit(Command::kExplain);
constexpr CommandSet kOnSystems =
    (kSolving & ~command_bit(Command::kCheck)) | command_bit(Command::kNormalize);
constexpr CommandSet kOnModels = command_bit(Command::kCheck) | kConverting | kPlaying;
constexpr CommandSet kOnLogic = kOnModels | kAnswering;
constexpr CommandSet kEveryCommand = ~CommandSet{0};

template <auto member>
void store_text(Options& options, const std::string& value) {
  if (value.empty()) throw InputError("the value is empty");
  options.*member = value;
}

template <auto member, bool setting = true>
void store_flag(Options& options, const std::string& /*value*/) {
  options.*member = setting;
}

// "a|b|c"
template <const auto& choices>
constexpr auto kJoinedWords = [] {
  std::array<char, 64> text{};
  char* end = text.data();
  for (const auto& choice : choices) {
    if (end != text.data()) *end++ = '|';
    end = std::copy(choice.word.begin(), choice.word.end(), end);
  }
  return text;
}();

template <auto member, const auto& choices>
void store_choice(Options& options, const std::string& value) {
  for (const auto& choice : choices) {
    if (choice.word == value) options.*member = choice.meaning;
  }
}

template <auto member, const auto& choices>
constexpr OptionEntry choice_option(std::string_view names, CommandSet commands, bool in_generated_solvers,
                                    std::string_view help) {
  return {names, kJoinedWords<choices>.data(), commands, in_generated_solvers,
          help,  store_choice<member, choices>};
}

template <class Number>
Number positive_number(const std::string& text, Number most) {
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || *end != 0 || !(number > 0 && number <= most)) {
    throw InputError(fmt::format("'{}' is not a number above 0 and at most {}", text, most));
  }
  return number;
}

void store_memory(Options& options, const std::string& value) {
  const auto bytes = parse_size(value);
  if (!bytes) throw InputError(fmt::format("'{}' is not a size such as 500M or 12G", value));
  options.memory_bytes = *bytes;
}

void store_separator(Options& options, const std::string& value) {
  const std::string character = value == "tab" || value == "\\t" ? "\t"
                                : value == "space"               ? " "
                                : value == "comma"               ? ","
                                : value == "semicolon"           ? ";"
                                                                 : value;
  if (character.size() != 1 || character.find_first_of("\"\r\n") == 0 ||
      std::isalnum(static_cast<unsigned char>(character[0])) != 0)
    throw InputError(fmt::format("'{}' is not tab, space or one punctuation mark such as ';'", value));
  options.facts_separator = character[0];
}

void store_encoding(Options& options, const std::string& value) {
  if (value.empty() || !is_known_encoding(value))
    throw InputError(fmt::format("'{}' is not an encoding that `iconv -l` lists", value));
  options.facts_encoding = value;
}

void store_symbol(Options& options, const std::string& value) {
  const auto is_plain = [](unsigned char letter) { return std::isalnum(letter) != 0 || letter == '_'; };
  if (value.empty() || std::isalpha(static_cast<unsigned char>(value[0])) == 0 ||
      !std::all_of(value.begin(), value.end(), is_plain))
    throw InputError(fmt::format("'{}' is not a name in C", value));
  options.symbol = value;
}

#define MUNU_OR_LANGUAGE(name) " or " #name

// clang-format off
constexpr CommandEntry kCommandTable[] = {
    {Command::kSolve, "solve", "Solve an equation system, a PGSolver game or a PBES", "FILE", "",
     "solve system.eq --ops language.ops --facts road=roads.csv\nsolve system.eq --lts model.aut --query '{0} <= safe'\nsolve game.pg --solution game.sol"},
    {Command::kCheck, "check", "Check a modal formula on a transition system or an mCRL2 specification", "MODEL", "FORMULA",
     "check model.aut -e '[true*]<true>true'\ncheck spec.mcrl2 property.mcf --evidence trace.aut"},
    {Command::kVerify, "verify", "Check a PGSolver solution, whoever wrote it", "GAME", "SOLUTION",
     "verify game.pg game.sol"},
    {Command::kExplain, "explain", "Tell why a query on an equation system holds or fails", "SYSTEM", "",
     "explain system.eq --query 'true <= x'\nexplain system.eq --ops language.ops --facts-dir facts --query 'km(Roma)'"},
    {Command::kPlay, "play", "Play the game against munu, which takes the winner's side", "FILE", "FORMULA",
     "play game.pg\nplay model.aut property.mcf"},
    {Command::kConvert, "convert", "Print the input in another form", "FILE", "FORMULA",
     "convert game.pg --to dot -o game.dot\nconvert spec.mcrl2 property.mcf --to pbes\nconvert spec.mcrl2 --to lps"},
    {Command::kNormalize, "normalize", "Print an equivalent system with one operator per equation", "SYSTEM", "",
     "normalize system.eq --ops mucalculus"},
    {Command::kGenerate, "generate", "Write the scanner, the parser and the move glue of a language", "DEFS", "",
     "generate language.ops -o sources"},
    {Command::kBuild, "build", "Generate and compile a stand-alone solver for a language", "DEFS", "",
     "build language.ops -o solver"},
    {Command::kEngines, "engines", "List the engines", "", "", "engines"},
};

constexpr OptionEntry kOptionTable[] = {
    {"-o,--output", "FILE", kEveryCommand, true, "Write the output here, completely or not at all", store_text<&Options::output>},
    choice_option<&Options::from, kNamedInputKinds>("--from", kOnSystems, true, "What the input is, where its content misleads"),
    choice_option<&Options::to, kForms>("--to", kConverting, true, "The form to print"),
    choice_option<&Options::player, kPlayers>("--player", kConverting, true, "Whose win a system made from a game describes"),

    {"--ops", "FILE", kOnSystems, false, "The system's language: definitions," MUNU_FOR_EACH_BUILT_IN_LANGUAGE(MUNU_OR_LANGUAGE), store_text<&Options::ops>},
    {"--lts", "FILE", kOnSystems, true, "Fill State, Action and step from an .aut or .fsm file", store_text<&Options::lts>},
    {"--facts", "RELATION=FILE", kOnSystems, true, "Fill a relation from a CSV or TSV file; repeatable",
     [](Options& options, const std::string& value) { options.facts.push_back(value); }},
    {"--facts-dir", "FOLDER", kOnSystems, true, "Fill each relation from NAME.facts, NAME.tsv or NAME.csv there", store_text<&Options::facts_folder>},
    {"--facts-header", "", kOnSystems, true, "The first row of facts is a header", store_flag<&Options::facts_header>},
    {"--no-facts-header", "", kOnSystems, true, "The first row of facts is a fact", store_flag<&Options::facts_header, false>},
    {"--facts-separator", "CHARACTER", kOnSystems, true, "What stands between the fields of facts: a character, tab or space", store_separator},
    {"--facts-encoding", "NAME", kOnSystems, true, "The encoding of facts, such as windows-1250, as iconv calls it", store_encoding},
    {"--basis", "FILE", kOnSystems, true, "The basis of an arity-list language, one name a line", store_text<&Options::basis>},
    {"--query", "QUESTION", kOnSystems, true, "Answer only 'VALUE <= VARIABLE' or 'VARIABLE(KEY)', doing no more than it needs", store_text<&Options::query>},
    {"--print", "NAME", command_bit(Command::kSolve), true, "Print only this equation; repeatable",
     [](Options& options, const std::string& value) { options.printed.push_back(value); }},
    choice_option<&Options::format, kValueFormats>("--format", command_bit(Command::kSolve), true, "Print values, one equation as a table, or PMModelChecker's matrix"),
    {"--symbol", "NAME", command_bit(Command::kGenerate), false, "The C name of the language, so that a program can link several", store_symbol},

    {"-e", "TEXT", kOnModels, false, "The formula itself, in place of a file", store_text<&Options::formula_text>},
    {"--data", "FILE", kOnModels, false, "Declarations of the sorts and actions in labels", store_text<&Options::data>},
    choice_option<&Options::groups, kGroupings>("--groups", kOnLogic, false, "How a PBES is cut into transition groups"),
    {"--enumeration-limit", "N", kOnLogic, false, "Most values tried for a variable that no guard bounds",
     [](Options& options, const std::string& value) { options.enumeration_limit = positive_number<std::uint64_t>(value, UINT32_MAX); }},
    {"--evidence", "FILE", command_bit(Command::kCheck), false, "Write the witness or counterexample, as .aut or .dot", store_text<&Options::evidence>},

    {"--engine", "NAME", kSolving, true, "auto, or another name that `engines` lists", store_text<&Options::engine>},
    choice_option<&Options::iteration, kIterations>("--iteration", kSolving, true, "How `measures` reaches its fixpoint"),
    choice_option<&Options::exploration, kExplorations>("--exploration", kSolving, true, "How `symbolic` finds the reachable positions"),
    {"--order", "ORDER", kSolving, true, "Slot order of `symbolic`: auto, given, sloan, cuthill-mckee, force, or slot names with commas", store_text<&Options::order>},
    {"--solution", "FILE", kAnswering, true, "Write winners and strategies in PGSolver's format; - replaces the answer", store_text<&Options::solution>},
    {"--verify", "", kSolving, true, "Pass the solution through the independent checker first", store_flag<&Options::verify>},
    choice_option<&Options::show, kShownForms>("--show", kAnswering | kGenerating, true, "Print an intermediate form in place of the answer"),
    {"--json", "", kAnswering | command_bit(Command::kVerify), true, "Print one JSON object, with the statistics", store_flag<&Options::json>},
    {"--stats", "", kEveryCommand, true, "Print sizes, time per phase and peak memory", store_flag<&Options::stats>},
    {"--threads", "N", kEveryCommand, true, "Threads to use; by default all usable cores",
     [](Options& options, const std::string& value) { options.threads = positive_number(value, kMaxThreads); }},
    {"--memory", "SIZE", kEveryCommand, true, "Memory budget, such as 12G; by default most of the usable memory", store_memory},
    {"--timeout", "SECONDS", kEveryCommand, true, "Time budget; by default none",
     [](Options& options, const std::string& value) { options.seconds = positive_number(value, 1e9); }},
};
// clang-format on

}  // namespace

std::span<const CommandEntry> command_table() { return kCommandTable; }

std::span<const OptionEntry> option_table() { return kOptionTable; }

}  // namespace munu
