// The implicit form of a parity game: positions are short vectors and moves are computed on demand.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/games/game.hpp"

namespace munu {

// One component of a position. Each slot numbers its values densely from 0, as they are found.
using Coordinate = std::uint32_t;
using SlotIndex = std::uint32_t;
using GroupIndex = std::uint32_t;

// A coordinate for every slot. Coordinate 0 is the position's kind; a slot that the kind does not use holds
// 0.
using Position = std::vector<Coordinate>;
using PositionView = std::span<const Coordinate>;

struct Slot {
  std::string name;
  // When not 0, all coordinates are below it and mean the same in every process, without export_coordinate.
  Coordinate known_size = 0;
};

// A class of positions, such as the instances of one equation of a PBES.
struct Kind {
  std::string name;
  Player owner = Player::kEven;
  Priority priority = 0;
  std::vector<GroupIndex> groups;  // none for `true` (owned by Odd) and `false` (owned by Even)
};

// A transition group: the moves from one kind that depend on `reads` alone and change `writes` alone.
// Both are ascending and leave out slot 0, which every group reads and writes. Together they are the
// group's row of the dependency matrix.
struct Group {
  std::string name;
  Coordinate kind = 0;
  std::vector<Coordinate> target_kinds;  // every kind that a move may lead to
  std::vector<SlotIndex> reads;
  std::vector<SlotIndex> writes;  // every move sets all of them
  bool worth_caching = true;      // false where append_moves is as cheap as a look-up
  // Tests on a few of the reads each, which every position with a move passes.
  std::vector<std::vector<SlotIndex>> filters = {};
};

// Fewer slots have so few combinations that asking about each beats a pass over a diagram for each filter.
inline constexpr std::size_t kFilteredWidth = 12;

struct GameShape {
  std::vector<Slot> slots;  // slots[0] is the kind
  std::vector<Kind> kinds;
  std::vector<Group> groups;
  Position initial;
};

// A transition of the model under a game. Two states are the same when their texts are.
struct ModelStep {
  std::string source;
  std::string label;
  std::string target;
};

// A position's description, taken apart. Each part may be empty.
struct PositionParts {
  std::string formula;  // which many positions share
  std::string values;   // of the formula's variables, as in "n = 1, b = true"
  std::string state;    // of the model
};

// Every function may be called from several threads at once.
class ImplicitGame {
 public:
  virtual ~ImplicitGame() = default;

  virtual const GameShape& shape() const = 0;

  // `read` has a coordinate for each of the group's reads. Appends, for each move, the target's kind and then
  // a coordinate for each of its writes. It may throw on a term without a value, so ask only about
  // projections of reachable positions. Callers do the caching.
  virtual void append_moves(GroupIndex group, std::span<const Coordinate> read,
                            std::vector<Coordinate>& moves) const = 0;

  // `read` has a coordinate for each slot of the group's filter.
  virtual bool passes(GroupIndex /*group*/, std::size_t /*filter*/,
                      std::span<const Coordinate> /*read*/) const {
    return true;
  }

  // The position in the user's words, such as the subformula and the state.
  virtual std::string describe(PositionView position) const = 0;
  virtual PositionParts describe_parts(PositionView position) const { return {{}, {}, describe(position)}; }

  // A coordinate of a slot without a known size, as bytes that another process with the same input can
  // import. Coordinate 0 is never exported: it must mean the same in every process.
  virtual std::string export_coordinate(SlotIndex /*slot*/, Coordinate coordinate) const {
    return std::to_string(coordinate);
  }
  virtual Coordinate import_coordinate(SlotIndex /*slot*/, std::string_view bytes) const {
    return static_cast<Coordinate>(std::stoul(std::string(bytes)));
  }

  // The model's initial state; empty where the game does not come from a model and a formula.
  virtual std::string initial_model_state() const { return {}; }
  // The model's transitions that each give rise to the move; none where the move stays in one state.
  virtual std::vector<ModelStep> model_steps(PositionView /*from*/, PositionView /*to*/) const { return {}; }
  // Labels that a part of the model must go on holding for the formula to mean the same on it, given the
  // labels that it has: those that give a quantifier its range, or that keep `i` a visible action.
  virtual std::vector<std::string> labels_to_keep(std::span<const std::string> /*present*/) const {
    return {};
  }
};

// The winner's choices, at least on the positions that plays from the initial one can reach under them.
class Strategy {
 public:
  virtual ~Strategy() = default;
  virtual Position choose(PositionView position) const = 0;
};

}  // namespace munu
