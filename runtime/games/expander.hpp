// Computes the successors of packed positions: through the GroupCache at first, and through a move plan with
// ever larger tables as a kind proves busy, so that tables never cost more than the work already done.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "runtime/games/group_cache.hpp"
#include "runtime/games/group_sieve.hpp"
#include "runtime/games/key_layout.hpp"
#include "runtime/games/move_plan.hpp"

namespace munu {

// For one thread.
class Expander {
 public:
  enum class Extent : std::uint8_t {
    kAllMoves,
    kUntilWin,  // a move to a sink at which the mover has won is given alone
  };

  Expander(const ImplicitGame& game, KeyLayout layout, Extent extent);

  KeyLayout& layout() { return layout_; }
  const KeyLayout& layout() const { return layout_; }
  std::uint64_t evaluations() const { return cache_.evaluations(); }

  // The successors, until the next call. The layout may grow on the way, and they have its new width.
  const KeyRows& expand(const Word* key);
  // For a position whose moves all lead to sinks. It leaves the successors of the last expansion alone.
  Player winner_of_leaf(const Word* key);
  // Asks expand to note the group that gave each successor.
  void track_groups() { tracks_groups_ = true; }
  GroupIndex group_of(std::size_t successor) const { return groups_of_successors_[successor]; }

 private:
  struct Plan {
    std::vector<Bundle> bundles;
    std::size_t layout_bits = 0;
    std::uint64_t uses = 0;  // since the layout last grew
    std::uint64_t next_revision = 0;
    std::vector<std::uint32_t> bundle_at = {};  // by place in Kind::groups; empty where no sieve is used
  };

  // These return false where keys got more words, so that the expansion must start again.
  bool try_expand(const Word* key);
  bool apply_bundle(const Word* key, Bundle& bundle);
  bool apply_group(const Word* key, GroupIndex index);
  bool learn(const Word* key, Bundle& bundle, Bundle::Patches& entry);
  bool make_fit(const Group& group, const Coordinate* move);

  Plan* plan_for(Coordinate kind);
  void revise(Plan& plan, Coordinate kind);
  GroupSieve* sieve_for(Coordinate kind);
  std::span<const Coordinate> moves_of(const Word* key, GroupIndex index);
  void apply_patches(const Word* key, std::span<const Patch> patches);
  bool keep_only_win(Player mover, std::size_t first);

  const ImplicitGame& game_;
  const GameShape& shape_;
  KeyLayout layout_;
  GroupCache cache_;
  Extent extent_;
  bool tracks_groups_ = false;
  std::vector<std::uint8_t> early_uses_;  // of each kind, until it has a plan
  std::vector<std::unique_ptr<Plan>> plans_;
  std::vector<std::unique_ptr<GroupSieve>> sieves_;
  std::vector<Coordinate> read_;
  KeyRows successors_;
  KeyRows set_aside_;
  std::vector<GroupIndex> groups_of_successors_;
};

}  // namespace munu
