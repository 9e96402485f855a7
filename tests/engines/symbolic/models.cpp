#include "tests/engines/symbolic/models.hpp"

#include <algorithm>
#include <random>

#include "runtime/engines/symbolic/symbolic.hpp"
#include "tests/support/kleene.hpp"

namespace munu::test {

CodedGame::CodedGame() { add_slot("kind"); }

SlotIndex CodedGame::add_slot(std::string name, Coordinate known_size) {
  shape_.slots.push_back({std::move(name), known_size});
  shape_.initial.push_back(0);
  return static_cast<SlotIndex>(shape_.slots.size() - 1);
}

Coordinate CodedGame::add_kind(Player owner, Priority priority) {
  shape_.kinds.push_back({"kind" + std::to_string(shape_.kinds.size()), owner, priority, {}});
  return static_cast<Coordinate>(shape_.kinds.size() - 1);
}

void CodedGame::add_group(Coordinate kind, std::vector<Coordinate> targets, std::vector<SlotIndex> reads,
                          std::vector<SlotIndex> writes, Moves moves) {
  shape_.kinds[kind].groups.push_back(static_cast<GroupIndex>(moves_.size()));
  shape_.groups.push_back({"", kind, std::move(targets), std::move(reads), std::move(writes)});
  moves_.push_back(std::move(moves));
}

void CodedGame::add_move(Coordinate kind, Coordinate target, std::vector<Step> steps) {
  std::sort(steps.begin(), steps.end(),
            [](const Step& left, const Step& right) { return left.slot < right.slot; });
  std::vector<SlotIndex> reads;
  std::vector<SlotIndex> writes;
  for (const Step& step : steps) {
    if (!step.allowed.empty()) reads.push_back(step.slot);
    if (step.written) writes.push_back(step.slot);
  }
  add_group(kind, {target}, reads, writes,
            [=](std::span<const Coordinate> read, std::vector<Coordinate>& moves) {
              auto coordinate = read.begin();
              for (const Step& step : steps) {
                if (!step.allowed.empty() &&
                    std::count(step.allowed.begin(), step.allowed.end(), *coordinate++) == 0)
                  return;
              }
              moves.push_back(target);
              for (const Step& step : steps) {
                if (step.written) moves.push_back(*step.written);
              }
            });
}

std::string CodedGame::describe(PositionView position) const {
  std::string text;
  for (const Coordinate coordinate : position) text += std::to_string(coordinate) + " ";
  return text;
}

CodedGame random_coded_game(std::uint64_t seed) {
  std::mt19937_64 random(seed);
  const auto below = [&](std::size_t bound) { return static_cast<Coordinate>(random() % bound); };
  CodedGame game;
  std::vector<Coordinate> sizes = {0};
  for (Coordinate slots = below(6); slots > 0; --slots) {
    sizes.push_back(2 + below(below(3) == 0 ? 18 : 2));
    game.add_slot("slot" + std::to_string(sizes.size() - 1),
                  seed % 3 == 0 ? std::max(sizes.back(), sizes.size() == 2 ? 6U : 0U) : 0);
  }
  // In some games, each move but those to a later kind counts up the first slot. Many of those are graded.
  const bool counting = sizes.size() > 1 && below(3) == 0;
  const Coordinate kinds = 1 + below(6);
  for (Coordinate kind = 0; kind < kinds; ++kind) game.add_kind(static_cast<Player>(below(2)), below(5));
  for (Coordinate kind = 0; kind < kinds; ++kind) {
    if (below(4) == 0) game.add_move(kind, counting ? std::min(kind + 1, kinds - 1) : below(kinds), {});
    for (Coordinate groups = below(8) == 0 ? 0 : 1 + below(4); groups > 0; --groups) {
      const std::vector<Coordinate> targets = {below(3) == 0 ? kind : below(kinds),
                                               kind + below(kinds - kind)};
      const bool counts = counting && std::min(targets[0], targets[1]) <= kind;
      std::vector<SlotIndex> reads;
      std::vector<SlotIndex> writes;
      for (SlotIndex slot = 1; slot < sizes.size(); ++slot) {
        const bool counter = counting && slot == 1;
        if (counter ? counts : below(3) == 0) reads.push_back(slot);
        if (counter ? counts : below(3) == 0) writes.push_back(slot);
      }
      const auto moves_of = [=, salt = static_cast<Coordinate>(random())](std::span<const Coordinate> read,
                                                                          std::vector<Coordinate>& moves) {
        std::uint64_t state = salt;
        for (const Coordinate coordinate : read) state = state * 1000003 + coordinate;
        const auto next = [&](std::size_t bound) {
          state = state * 6364136223846793005U + 1442695040888963407U;
          return static_cast<Coordinate>((state >> 33) % bound);
        };
        for (Coordinate count = counts && read[0] == 5 ? 0 : next(3); count > 0; --count) {
          moves.push_back(targets[next(2)]);
          for (const SlotIndex slot : writes)
            moves.push_back(counts && slot == 1 ? read[0] + 1 : next(sizes[slot]));
        }
      };
      game.add_group(kind, targets, reads, writes, moves_of);
    }
  }
  return game;
}

CodedGame connect_game(int columns, int rows, int line) {
  CodedGame game;
  for (int cell = 0; cell < columns * rows; ++cell) {
    game.add_slot("c" + std::to_string(cell / rows + 1) + "r" + std::to_string(cell % rows + 1), 3);
  }
  const auto slot = [&](int column, int row) { return static_cast<SlotIndex>(1 + column * rows + row); };
  const Coordinate start = game.add_kind(Player::kOdd, 1);
  const Coordinate play = game.add_kind(Player::kEven, 1);
  const Coordinate played = game.add_kind(Player::kEven, 1);
  const Coordinate reply = game.add_kind(Player::kOdd, 1);
  const Coordinate open = game.add_kind(Player::kEven, 1);
  const Coordinate won = game.add_kind(Player::kOdd, 0);
  const Coordinate lost = game.add_kind(Player::kEven, 0);
  game.add_move(start, play, {});
  game.add_move(played, reply, {});
  game.add_move(reply, open, {});
  for (int column = 0; column < columns; ++column) {
    for (int row = 0; row < rows; ++row) {
      const auto drop = [&](std::optional<Coordinate> piece) {
        std::vector<CodedGame::Step> steps = {{slot(column, row), {0}, piece}};
        if (row > 0) steps.push_back({slot(column, row - 1), {1, 2}});
        return steps;
      };
      game.add_move(play, played, drop(1));
      game.add_move(reply, start, drop(2));
      game.add_move(open, won, drop({}));
      for (const auto& [right, up] : {std::pair(1, 0), {0, 1}, {1, 1}, {1, -1}}) {
        const int last_row = row + up * (line - 1);
        if (column + right * (line - 1) >= columns || last_row < 0 || last_row >= rows) continue;
        for (const Coordinate piece : {1U, 2U}) {
          std::vector<CodedGame::Step> steps(static_cast<std::size_t>(line));
          for (int i = 0; i < line; ++i)
            steps[static_cast<std::size_t>(i)] = {slot(column + i * right, row + i * up), {piece}};
          game.add_move(piece == 1 ? played : start, piece == 1 ? won : lost, steps);
        }
      }
    }
  }
  return game;
}

CodedGame starvation_game(Coordinate philosophers) {
  CodedGame game;
  for (Coordinate i = 0; i < philosophers; ++i) {
    game.add_slot("fork" + std::to_string(i));
    game.add_slot("phase" + std::to_string(i));
  }
  const Coordinate ate = game.add_kind(Player::kEven, 2);
  const Coordinate waits = game.add_kind(Player::kEven, 1);
  game.add_move(ate, waits, {});
  for (Coordinate i = 0; i < philosophers; ++i) {
    const SlotIndex phase = 2 + 2 * i;
    const SlotIndex first = i + 1 < philosophers ? phase - 1 : 1;
    const SlotIndex second = i + 1 < philosophers ? phase + 1 : phase - 1;
    game.add_move(waits, waits, {{phase, {0}, 1}});
    game.add_move(waits, waits, {{phase, {1}, 2}, {first, {0}, 1}});
    if (i != 1) game.add_move(waits, i == 0 ? ate : waits, {{phase, {2}, 3}, {second, {0}, 1}});
    game.add_move(waits, waits, {{phase, {3}, 0}, {first, {}, 0}, {second, {}, 0}});
  }
  return game;
}

Player oracle_winner(const Game& game) { return kleene_winners(game)[game.initial]; }

Statistics::Value figure(const ImplicitGame& game, std::string_view name, EngineOptions options) {
  Statistics statistics;
  options.statistics = &statistics;
  options.detailed_statistics = true;
  decide_symbolic(game, options);
  for (const auto& [its_name, value] : statistics.entries()) {
    if (its_name == name) return value;
  }
  return "missing";
}

}  // namespace munu::test
