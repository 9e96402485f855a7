#include "runtime/games/expander.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace munu {
namespace {

// A plan makes each later use of a kind cheaper, which a kind with fewer uses would not repay.
constexpr std::uint8_t kUsesBeforePlan = 64;
// A wider index answers for more groups in one look-up, but takes longer to fill and leaves the cache.
constexpr unsigned kMostIndexBits = 12;
// Past this a bundle forgets what it has learned, which only groups with thousands of moves bring about.
constexpr std::size_t kMostPatches = std::size_t{1} << 20;
// A sieve costs about as much as asking the GroupCache about so many groups.
constexpr std::size_t kLeastSievedGroups = 4;

std::size_t table_index(const Bundle& bundle, const Word* key) {
  Word index = 0;
  for (const Bundle::Run& run : bundle.runs) index |= std::rotr(key[run.word] & run.mask, run.rotation);
  return index;
}

}  // namespace

Expander::Expander(const ImplicitGame& game, KeyLayout layout, Extent extent)
    : game_(game),
      shape_(game.shape()),
      layout_(std::move(layout)),
      cache_(game),
      extent_(extent),
      early_uses_(shape_.kinds.size(), 0),
      read_(shape_.slots.size()) {}

const KeyRows& Expander::expand(const Word* key) {
  const std::size_t words = layout_.words();
  if (try_expand(key)) return successors_;
  std::vector<Word> padded(key, key + words);
  do {
    padded.resize(layout_.words(), 0);
  } while (!try_expand(padded.data()));
  return successors_;
}

inline Expander::Plan* Expander::plan_for(Coordinate kind) {
  if (early_uses_[kind] < kUsesBeforePlan) {
    ++early_uses_[kind];
    return nullptr;
  }
  if (plans_.empty()) plans_.resize(shape_.kinds.size());
  if (!plans_[kind]) plans_[kind] = std::make_unique<Plan>(Plan{{}, layout_.bits(), kUsesBeforePlan, 0});
  Plan& plan = *plans_[kind];
  if (plan.layout_bits != layout_.bits()) {
    plans_[kind].reset();
    early_uses_[kind] = 0;
    return nullptr;
  }
  if (++plan.uses >= plan.next_revision) revise(plan, kind);
  return &plan;
}

void Expander::revise(Plan& plan, Coordinate kind) {
  const auto index_bits = std::min(kMostIndexBits, static_cast<unsigned>(std::bit_width(plan.uses)) - 3);
  plan.bundles = plan_moves(shape_, layout_, kind, index_bits);
  plan.next_revision = index_bits == kMostIndexBits ? UINT64_MAX : 16 * plan.uses;
  plan.bundle_at.clear();
  const auto is_cached = [](const Bundle& bundle) { return bundle.table.empty(); };
  if (std::cmp_less(std::ranges::count_if(plan.bundles, is_cached), kLeastSievedGroups) ||
      sieve_for(kind) == nullptr)
    return;
  for (std::uint32_t index = 0; index < plan.bundles.size(); ++index)
    plan.bundle_at.insert(plan.bundle_at.end(), plan.bundles[index].groups.size(), index);
}

GroupSieve* Expander::sieve_for(Coordinate kind) {
  if (shape_.kinds[kind].groups.size() < kLeastSievedGroups) return nullptr;
  if (sieves_.empty()) sieves_.resize(shape_.kinds.size());
  if (!sieves_[kind]) sieves_[kind] = std::make_unique<GroupSieve>(game_, kind);
  return sieves_[kind]->has_filters() ? sieves_[kind].get() : nullptr;
}

Player Expander::winner_of_leaf(const Word* key) {
  const Player owner = shape_.kinds[layout_.kind(key)].owner;
  std::swap(successors_, set_aside_);
  try_expand(key);
  const bool wins = keep_only_win(owner, 0);
  std::swap(successors_, set_aside_);
  return wins ? owner : opponent(owner);
}

inline void Expander::apply_patches(const Word* key, std::span<const Patch> patches) {
  if (successors_.width() == 1 && !tracks_groups_) {
    Word* successor = successors_.append(patches.size());
    for (const Patch& patch : patches) *successor++ = (*key & patch.keep) | patch.bits;
    return;
  }
  for (const Patch& patch : patches) {
    if (patch.word == 0) {
      successors_.append_copy(key);
      if (tracks_groups_) groups_of_successors_.push_back(patch.group);
    }
    Word& word = successors_[successors_.size() - 1][patch.word];
    word = (word & patch.keep) | patch.bits;
  }
}

inline bool Expander::apply_bundle(const Word* key, Bundle& bundle) {
  if (bundle.table.empty()) return apply_group(key, bundle.groups[0]);
  Bundle::Patches& entry = bundle.table[table_index(bundle, key)];
  if (entry.count == Bundle::Patches::kUnknown && !learn(key, bundle, entry)) return false;
  apply_patches(key, {bundle.patches.data() + entry.first, entry.count});
  return true;
}

bool Expander::try_expand(const Word* key) {
  successors_.clear();
  successors_.widen(layout_.words());
  groups_of_successors_.clear();
  const Coordinate index = layout_.kind(key);
  const Kind& kind = shape_.kinds[index];
  const bool until_win = extent_ == Extent::kUntilWin;
  Plan* plan = plan_for(index);
  if (plan != nullptr && plan->bundle_at.empty()) {
    for (Bundle& bundle : plan->bundles) {
      const std::size_t first = successors_.size();
      if (!apply_bundle(key, bundle)) return false;
      if (until_win && bundle.may_win && keep_only_win(kind.owner, first)) break;
    }
    return true;
  }
  GroupSieve* sieve = sieve_for(index);
  const auto sieved = sieve != nullptr ? sieve->candidates(layout_, key) : std::span<const std::uint32_t>();
  const Bundle* last = nullptr;
  for (std::size_t at = 0; at < (sieve != nullptr ? sieved.size() : kind.groups.size()); ++at) {
    const std::size_t place = sieve != nullptr ? sieved[at] : at;
    Bundle* bundle = plan != nullptr ? &plan->bundles[plan->bundle_at[place]] : nullptr;
    if (bundle != nullptr && std::exchange(last, bundle) == bundle) continue;
    const std::size_t first = successors_.size();
    if (!(bundle != nullptr ? apply_bundle(key, *bundle) : apply_group(key, kind.groups[place])))
      return false;
    if (until_win && keep_only_win(kind.owner, first)) break;
  }
  return true;
}

bool Expander::keep_only_win(Player mover, std::size_t first) {
  for (std::size_t row = first; row < successors_.size(); ++row) {
    if (!wins_at_once(shape_, mover, layout_.kind(successors_[row]))) continue;
    if (row > 0) KeyRows::copy(successors_[row], successors_.width(), successors_[0]);
    successors_.truncate(1);
    if (tracks_groups_) groups_of_successors_[0] = groups_of_successors_[row];
    return true;
  }
  return false;
}

inline std::span<const Coordinate> Expander::moves_of(const Word* key, GroupIndex index) {
  std::size_t count = 0;
  for (const SlotIndex slot : shape_.groups[index].reads) read_[count++] = layout_.get(key, slot);
  return cache_.moves(index, {read_.data(), count});
}

inline bool Expander::make_fit(const Group& group, const Coordinate* move) {
  for (const SlotIndex slot : group.writes) {
    if (!layout_.fits(slot, *++move)) layout_.widen(slot, *move);
  }
  return layout_.words() == successors_.width();
}

bool Expander::apply_group(const Word* key, GroupIndex index) {
  const Group& group = shape_.groups[index];
  const std::span<const Coordinate> moves = moves_of(key, index);
  const std::size_t words = successors_.width();
  for (std::size_t at = 0; at < moves.size(); at += 1 + group.writes.size()) {
    const Coordinate* move = &moves[at];
    Word* successor = successors_.append();
    if (layout_.is_sink(*move)) {
      std::fill_n(successor + 1, words - 1, 0);
      successor[0] = *move;
      continue;
    }
    if (!make_fit(group, move)) return false;
    KeyRows::copy(key, words, successor);
    successor[0] = (successor[0] & ~layout_.kind_mask()) | *move;
    for (const SlotIndex slot : group.writes) layout_.set(successor, slot, *++move);
  }
  if (tracks_groups_) groups_of_successors_.resize(successors_.size(), index);
  return true;
}

// Where a slot gains bits on the way, the older patches leave them alone. That is right for `key`, which
// holds zeros there, and the plan is dropped before the next position.
bool Expander::learn(const Word* key, Bundle& bundle, Bundle::Patches& entry) {
  if (bundle.patches.size() > kMostPatches) {
    bundle.patches.clear();
    std::fill(bundle.table.begin(), bundle.table.end(), Bundle::Patches{});
  }
  const std::size_t first = bundle.patches.size();
  for (const GroupIndex index : bundle.groups) {
    const Group& group = shape_.groups[index];
    const std::span<const Coordinate> moves = moves_of(key, index);
    bool won = false;
    for (std::size_t at = 0; at < moves.size() && !won; at += 1 + group.writes.size()) {
      if (!layout_.is_sink(moves[at]) && !make_fit(group, &moves[at])) return false;
      append_patches(shape_, layout_, index, &moves[at], bundle.patches);
      won = extent_ == Extent::kUntilWin && wins_at_once(shape_, shape_.kinds[group.kind].owner, moves[at]);
    }
    if (won) break;
  }
  entry = {static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(bundle.patches.size() - first)};
  return true;
}

}  // namespace munu
