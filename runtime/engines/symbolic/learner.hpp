// Learns the relations on the fly. A group is asked once about each combination of the values that it reads,
// and only when a reachable position has that combination.
#pragma once

#include <map>
#include <memory>
#include <unordered_map>
#include <vector>

#include "runtime/engines/symbolic/filters.hpp"
#include "runtime/engines/symbolic/symbolic_game.hpp"

namespace munu::symbolic {

// Whether to look beyond a position whose owner can win with one move. Stopping there makes the sets ragged,
// but what lies beyond may be infinite, or have terms without a value.
enum class Pruning : std::uint8_t {
  kNone,
  kNoneWhileSmall,  // throws GrowingDomain when a slot of unknown size has more than a few values
  kAfterAllWins,    // asks all groups that may win, and the others only where none does
  kAfterEachWin,    // asks them one by one, as the explicit engines do
};

struct GrowingDomain {};

class Learner {
 public:
  Learner(SymbolicGame& game, Pruning pruning)
      : game_(game), pruning_(pruning), kinds_(game.shape.kinds.size()) {}

  bool prunes(Coordinate kind) { return tiers(kind).size() > 1; }
  // Learns the winning moves of the positions, and returns those that are not pruned.
  mdd::Set prune(Coordinate kind, const mdd::Set& positions);
  // The same, and afterwards the links from `kind` hold every move of the result.
  mdd::Set learn(Coordinate kind, const mdd::Set& positions);

 private:
  // How a group's moves become the rows of a relation.
  struct Layout {
    std::vector<mdd::Touch> touches;
    // For each column, an index into the coordinates that are read followed by those that are written.
    std::vector<std::uint32_t> columns;
  };
  struct GroupState {
    GroupIndex index = 0;
    Layout guard;
    Layout move;
    mdd::Set asked;
    std::uint64_t unasked =
        0;  // combinations left; only where the sizes of the slots are known can it run out
    std::unique_ptr<Filters> filters = nullptr;
  };
  // Groups that are asked together.
  struct Tier {
    std::vector<GroupState> groups;  // the lowest first
    std::vector<mdd::Mask> masks;
  };
  using Moves = std::map<Coordinate, mdd::Relation>;  // by target

  Layout lay_out(const Group& group, bool with_writes) const;
  Tier make_tier(std::span<const GroupIndex> groups);
  std::vector<Tier>& tiers(Coordinate kind);
  void learn_tier(Coordinate kind, Tier& tier, const mdd::Set& positions);
  void ask(GroupState& state, const mdd::Rows& projections, Moves& found);
  void require_small(const Group& group, const Coordinate* written) const;
  Link& link(Coordinate source, Coordinate target);

  SymbolicGame& game_;
  Pruning pruning_;
  std::vector<std::vector<Tier>> kinds_;  // the last tier of a kind has the groups that do not prune
  std::unordered_map<std::uint64_t, std::uint32_t> link_of_pair_;
};

}  // namespace munu::symbolic
