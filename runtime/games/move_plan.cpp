#include "runtime/games/move_plan.hpp"

#include <algorithm>
#include <bit>
#include <map>

namespace munu {
namespace {

// The bits that some groups read, by word.
using ReadBits = std::map<std::uint32_t, Word>;

ReadBits with_reads_of(ReadBits bits, const Group& group, const KeyLayout& layout) {
  for (const SlotIndex slot : group.reads) {
    layout.for_each_field(slot, [&](const KeyLayout::Field& field) { bits[field.word] |= field.mask; });
  }
  return bits;
}

unsigned count_bits(const ReadBits& bits) {
  unsigned count = 0;
  for (const auto& [word, mask] : bits) count += static_cast<unsigned>(std::popcount(mask));
  return count;
}

void give_table(Bundle& bundle, const ReadBits& bits) {
  int used = 0;
  for (auto [word, mask] : bits) {
    while (mask != 0) {
      const int shift = std::countr_zero(mask);
      const int length = std::countr_one(mask >> shift);
      const Word run = ((Word{1} << length) - 1) << shift;
      bundle.runs.push_back({run, word, (shift - used) & 63});
      used += length;
      mask &= ~run;
    }
  }
  bundle.table.resize(std::size_t{1} << used);
}

}  // namespace

bool wins_at_once(const GameShape& shape, Player mover, Coordinate target_kind) {
  const Kind& target = shape.kinds[target_kind];
  return target.groups.empty() && target.owner != mover;
}

bool may_win_at_once(const GameShape& shape, const Group& group) {
  return std::any_of(group.target_kinds.begin(), group.target_kinds.end(), [&](Coordinate target) {
    return wins_at_once(shape, shape.kinds[group.kind].owner, target);
  });
}

std::vector<Bundle> plan_moves(const GameShape& shape, const KeyLayout& layout, Coordinate kind,
                               unsigned index_bits) {
  const std::span<const GroupIndex> groups = shape.kinds[kind].groups;
  std::vector<Bundle> plan;
  for (std::size_t first = 0; first < groups.size();) {
    ReadBits bits;
    std::size_t end = first;
    for (; end < groups.size(); ++end) {
      ReadBits more = with_reads_of(bits, shape.groups[groups[end]], layout);
      if (count_bits(more) > index_bits) break;
      bits = std::move(more);
    }
    Bundle& bundle = plan.emplace_back();
    if (end > first) give_table(bundle, bits);
    bundle.groups = groups.subspan(first, std::max<std::size_t>(1, end - first));
    bundle.may_win = std::any_of(bundle.groups.begin(), bundle.groups.end(), [&](GroupIndex group) {
      return may_win_at_once(shape, shape.groups[group]);
    });
    first += bundle.groups.size();
  }
  return plan;
}

void append_patches(const GameShape& shape, const KeyLayout& layout, GroupIndex group, const Coordinate* move,
                    std::vector<Patch>& patches) {
  if (layout.is_sink(move[0])) {
    patches.push_back({0, move[0], 0, group});
    for (std::uint32_t word = 1; word < layout.words(); ++word) patches.push_back({0, 0, word, group});
    return;
  }
  const std::size_t first = patches.size();
  patches.push_back({~layout.kind_mask(), move[0], 0, group});
  for (const SlotIndex slot : shape.groups[group].writes) {
    const Coordinate coordinate = *++move;
    layout.for_each_field(slot, [&](const KeyLayout::Field& field) {
      if (field.word != 0 && field.word != patches.back().word)
        patches.push_back({~Word{0}, 0, field.word, group});
      Patch& patch = field.word == 0 ? patches[first] : patches.back();
      patch.keep &= ~field.mask;
      patch.bits |= KeyLayout::place(field, coordinate);
    });
  }
}

}  // namespace munu
