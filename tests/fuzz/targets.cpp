#include "tests/fuzz/targets.hpp"

#include <optional>
#include <utility>

#include "generator/emit/rendering.hpp"
#include "generator/language_cache.hpp"
#include "generator/tool.hpp"
#include "runtime/base/diagnostics.hpp"
#include "runtime/driver/inputs/input_kind.hpp"
#include "runtime/engines/explicit/engines.hpp"
#include "runtime/equations/facts/reader.hpp"
#include "runtime/equations/game/composer.hpp"
#include "runtime/equations/system/value_text.hpp"
#include "runtime/equations/writing/normalizer.hpp"
#include "runtime/formats/pgsolver.hpp"
#include "runtime/games/checker.hpp"
#include "runtime/games/unfold.hpp"
#include "runtime/logic/questions.hpp"
#include "runtime/solving/systems.hpp"

namespace munu::fuzz {
namespace {

// Larger questions are legal, but would only slow the search down.
constexpr std::uint64_t kMostPositions = 500;
const logic::Settings kSettings = {logic::Grouping::kStructured, 200};

Source source_of(std::string_view bytes) { return Source::from_text("input", bytes); }

std::pair<Source, Source> two_sources(std::string_view bytes) {
  constexpr std::string_view kSeparator = "\n====\n";
  const std::size_t at = bytes.find(kSeparator);
  if (at == std::string_view::npos) throw InputError("no separator");
  return {source_of(bytes.substr(0, at)), source_of(bytes.substr(at + kSeparator.size()))};
}

template <class Write>
Source written_by(const Write& write) {
  std::string text;
  Output output = Output::into(text);
  write(output);
  output.commit();
  return source_of(text);
}

// What munu wrote, it must read.
template <class Read>
auto read_back(const Read& read) {
  try {
    return read();
  } catch (const InputError& error) {
    throw std::logic_error(std::string("munu does not read its own output: ") + error.what());
  }
}

Player checked_winner(const Game& game) {
  if (game.size() == 0) return Player::kEven;
  EngineOptions options;
  options.want_strategy = true;
  const Solution solution = solve_auto(game, options);
  MUNU_ASSERT(!find_flaw(game, solution));
  return solution.winner[game.initial];
}

void solve_if_small(const ImplicitGame& game) {
  game.describe(game.shape().initial);
  if (const auto unfolding = unfold(game, {.most_vertices = kMostPositions})) checked_winner(unfolding->game);
}

// The engine `values` must pass its checker, and agree with the game.
void solve_if_small(System& system) {
  link_system(system);
  bool has_game = true;
  for (int lattice = 0; lattice < static_cast<int>(system.lattices.size()); ++lattice) {
    if (system.key_count(lattice) > kMostPositions) return;
    has_game = has_game && system.element_of(lattice).has_listable_basis();
  }
  solving::Settings settings;
  settings.verify = true;
  const std::vector<std::uint32_t> equations = solving::all_equations(system);
  const solving::ValueRun run(system, equations, settings);
  if (!has_game) return;
  const Layout layout(system, Ranking::kLowest);
  if (layout.size() > kMostPositions) return;
  solving::prepare_game(system);
  const Game game = compose_game(layout).game;
  if (game.size() == 0) return;
  const solving::ValueOf value_of = solving::values_of_winners(system, solve_auto(game, {}).winner);
  for (const std::uint32_t equation : equations) {
    const int lattice = system.equations[equation].lattice;
    MUNU_ASSERT(value_spelling(system, lattice, *value_of(equation)) ==
                value_spelling(system, lattice, *run.value(equation)));
  }
}

const glue::Language& mucalculus() { return *find_built_in_language("mucalculus"); }

// The generator's output, compiled with this build's sanitizers.
const glue::Language& language_in(const std::string& file) {
  return read_back([&] {
    return std::cref(generator::load_language(Source::open(MUNU_SOURCE_DIR "/tests/fuzz/" + file)));
  });
}

const glue::Language& generated_language() {
  static const glue::Language& language = language_in("notations.ops");
  return language;
}

void fuzz_text(std::string_view bytes) {
  const Source source = source_of(bytes);
  MUNU_ASSERT(source.text().find_first_of(std::string_view("\r\0", 2)) == std::string_view::npos);
  located(source, bytes.size() / 2, "note", "anywhere");
  classify_input(source);
}

void fuzz_game(std::string_view bytes) {
  const GameFile file = read_game(source_of(bytes));
  const Source copy = written_by([&](Output& output) { write_game(file.game, file.labels, output); });
  MUNU_ASSERT(checked_winner(file.game) == checked_winner(read_back([&] { return read_game(copy); }).game));
}

void fuzz_solution(std::string_view bytes) {
  const auto [game, solution] = two_sources(bytes);
  const GameFile file = read_game(game);
  const SolutionFile claimed = read_solution(solution, file.game, file.labels);
  if (claimed.flaw || find_flaw(file.game, claimed.solution)) return;
  MUNU_ASSERT(claimed.solution.winner == solve_zielonka(file.game, {}).winner);
}

void fuzz_lts(std::string_view bytes) {
  const Lts lts = read_lts(source_of(bytes));
  const Source copy = written_by([&](Output& output) { write_aut(lts, output); });
  MUNU_ASSERT(read_back([&] { return read_lts(copy); }).steps.size() == lts.steps.size());
}

void fuzz_definitions(std::string_view bytes) { generator::generate_files(source_of(bytes)); }

void solve_and_normalize(const glue::Language& language, std::string_view bytes) {
  System system = parse_system(language, source_of(bytes));
  solve_if_small(system);
  const Source normalized = written_by([&](Output& output) { write_normalized(system, output); });
  read_back([&] { return parse_system(language, normalized); });
}

void fuzz_system(std::string_view bytes) { solve_and_normalize(mucalculus(), bytes); }

void fuzz_generated(std::string_view bytes) { solve_and_normalize(generated_language(), bytes); }

void fuzz_analysis(std::string_view bytes) {
  static const glue::Language& language = language_in("analyses.ops");
  solve_and_normalize(language, bytes);
}

void fuzz_basis(std::string_view bytes) {
  const auto [basis, text] = two_sources(bytes);
  System system = parse_system(mucalculus(), text, read_basis(basis));
  solve_if_small(system);
}

void fuzz_facts(std::string_view bytes) {
  System system = parse_system(generated_language(), source_of("x =min {home: 4} | drive(x)\n"));
  add_facts(system, 0, source_of(bytes), std::nullopt);
  solve_if_small(system);
}

void fuzz_formula(std::string_view bytes) {
  const auto [model, formula] = two_sources(bytes);
  solve_if_small(*logic::lts_game({read_lts(model), "model", formula, std::nullopt}, kSettings));
}

void fuzz_process(std::string_view bytes) {
  const auto [process, formula] = two_sources(bytes);
  solve_if_small(*logic::process_game(process, formula, kSettings));
}

void fuzz_pbes(std::string_view bytes) {
  solve_if_small(*logic::pbes_game(source_of(bytes), kSettings));
  const Source copy =
      written_by([&](Output& output) { logic::write_pbes(source_of(bytes), kSettings, output); });
  read_back([&] { return logic::pbes_game(copy, kSettings); });
}

constexpr Target kTargets[] = {
    {"text", fuzz_text},
    {"game", fuzz_game},
    {"solution", fuzz_solution},
    {"lts", fuzz_lts},
    {"definitions", fuzz_definitions},
    {"system", fuzz_system},
    {"generated", fuzz_generated},
    {"analysis", fuzz_analysis},
    {"basis", fuzz_basis},
    {"facts", fuzz_facts},
    {"formula", fuzz_formula},
    {"process", fuzz_process},
    {"pbes", fuzz_pbes},
};

}  // namespace

std::span<const Target> all_targets() { return kTargets; }

bool accepts(const Target& target, std::string_view bytes) {
  try {
    target.read(bytes);
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace munu::fuzz
