#include "runtime/api/munu/munu.hpp"

#include <fmt/format.h>

#include "runtime/api/public_errors.hpp"
#include "runtime/base/parallel.hpp"
#include "runtime/formats/pgsolver.hpp"
#include "runtime/games/checker.hpp"
#include "runtime/games/priorities.hpp"
#include "runtime/solving/ask.hpp"

namespace munu::api {

struct Game::Contents : GameFile {
  bool has_stale_priorities = false;  // labels.priorities has grown, and game.priority must follow
  Vertex named_vertices = 0;          // those that came from a file

  void read(const Source& source) {
    static_cast<GameFile&>(*this) = read_game(source);
    named_vertices = game.size();
  }

  Vertex existing(Vertex vertex) const {
    if (vertex >= game.size()) throw Error(fmt::format("the game has no vertex {}", vertex));
    return vertex;
  }

  // The game as engines take it; `spare` holds it where that needs a copy.
  const munu::Game& complete(munu::Game& spare) const {
    for (const Vertex target : game.targets) existing(target);
    if (!has_stale_priorities) return game;
    spare = game;
    spare.priority = compressed_priorities(labels.priorities);
    return spare;
  }
};

Game::Game() : contents_(std::make_unique<Contents>()) {}
Game::Game(const Game& other) : contents_(std::make_unique<Contents>(*other.contents_)) {}
Game::Game(Game&& other) noexcept = default;
Game::~Game() = default;

Game& Game::operator=(Game other) noexcept {
  contents_.swap(other.contents_);
  return *this;
}

Game Game::read_file(const std::string& path) {
  Game result;
  with_public_errors([&] { result.contents_->read(Source::open(path)); });
  return result;
}

Game Game::read_text(std::string_view text) {
  Game result;
  with_public_errors([&] { result.contents_->read(Source::from_text("<text>", text)); });
  return result;
}

Vertex Game::add_vertex(Player owner, std::uint64_t priority, const std::vector<Vertex>& successors) {
  constexpr std::uint64_t kLargestPlainPriority = INT32_MAX;
  munu::Game& game = contents_->game;
  VertexLabels& labels = contents_->labels;
  const bool is_wide = priority > kLargestPlainPriority || !labels.priorities.empty();
  const Vertex vertex = with_public_errors([&] {
    return game.add_vertex(static_cast<munu::Player>(owner), static_cast<Priority>(priority), successors);
  });
  if (is_wide) {
    if (labels.priorities.empty()) labels.priorities.assign(game.priority.begin(), game.priority.end() - 1);
    labels.priorities.push_back(priority);
    contents_->has_stale_priorities = true;
  }
  if (!labels.numbers.empty()) labels.numbers.push_back(labels.numbers.back() + 1);
  return vertex;
}

std::size_t Game::size() const { return contents_->game.size(); }

Vertex Game::initial() const { return contents_->game.initial; }

Player Game::owner(Vertex vertex) const {
  return static_cast<Player>(contents_->game.owner[contents_->existing(vertex)]);
}

std::uint64_t Game::priority(Vertex vertex) const {
  return contents_->labels.priority(contents_->game, contents_->existing(vertex));
}

std::vector<Vertex> Game::successors(Vertex vertex) const {
  const auto successors = contents_->game.successors(contents_->existing(vertex));
  return {successors.begin(), successors.end()};
}

std::uint64_t Game::number(Vertex vertex) const {
  return contents_->labels.number(contents_->existing(vertex));
}

std::string Game::name(Vertex vertex) const {
  return contents_->existing(vertex) < contents_->named_vertices ? contents_->labels.name(vertex)
                                                                 : std::string();
}

Solution Game::solve(std::string_view engine) const {
  solving::Settings settings;
  settings.engine = engine;
  settings.wants_strategy = true;
  munu::Game spare;
  const munu::Solution found = with_public_errors([&] {
    find_engine(engine);
    return size() == 0 ? munu::Solution() : solving::ask(contents_->complete(spare), settings).result;
  });
  Solution solution;
  for (const munu::Player winner : found.winner) solution.winner.push_back(static_cast<Player>(winner));
  for (const Vertex choice : found.strategy)
    solution.strategy.push_back(choice == kNoVertex ? std::nullopt : std::optional(choice));
  return solution;
}

std::optional<std::string> Game::find_flaw(const Solution& solution) const {
  if (solution.winner.size() != size() || solution.strategy.size() != size()) {
    return fmt::format("the game has {} vertices, the solution {} winners and {} strategy entries", size(),
                       solution.winner.size(), solution.strategy.size());
  }
  munu::Solution claimed;
  for (const Player winner : solution.winner) claimed.winner.push_back(static_cast<munu::Player>(winner));
  for (const auto& choice : solution.strategy) claimed.strategy.push_back(choice.value_or(kNoVertex));
  munu::Game spare;
  return munu::find_flaw(contents_->complete(spare), claimed);
}

std::vector<std::string> engine_names() {
  std::vector<std::string> names;
  for (const Engine& engine : all_engines()) names.emplace_back(engine.name);
  return names;
}

void set_thread_count(unsigned threads) { munu::set_thread_count(threads); }

}  // namespace munu::api
