#include "runtime/games/key_layout.hpp"

#include <algorithm>
#include <bit>

#include "runtime/base/diagnostics.hpp"

namespace munu {
namespace {

constexpr unsigned kWordBits = 64;
constexpr unsigned kCoordinateBits = 32;

unsigned bits_for(std::size_t highest) { return static_cast<unsigned>(std::bit_width(highest)); }

}  // namespace

KeyLayout::KeyLayout(const GameShape& shape)
    : shared_(std::make_shared<Shared>()), fields_(shape.slots.size()), widths_(shape.slots.size(), 0) {
  shared_->is_sink.reserve(shape.kinds.size());
  for (const Kind& kind : shape.kinds) shared_->is_sink.push_back(kind.groups.empty() ? 1 : 0);
  add_bits(0, bits_for(shape.kinds.size() - 1));
  kind_mask_ = fields_[0].mask;
  shared_->has_known_size.push_back(true);
  for (SlotIndex slot = 1; slot < shape.slots.size(); ++slot) {
    const Coordinate size = shape.slots[slot].known_size;
    shared_->has_known_size.push_back(size != 0);
    if (size != 0) add_bits(slot, bits_for(size - 1));
  }
  known_bits_ = bits_;
}

void KeyLayout::add_bits(SlotIndex slot, unsigned count) {
  std::uint32_t last = slot;
  while (fields_[last].next != 0) last = fields_[last].next;
  while (count > 0) {
    const auto word = static_cast<std::uint32_t>(bits_ / kWordBits);
    const auto shift = static_cast<std::uint8_t>(bits_ % kWordBits);
    const unsigned taken = std::min(count, kWordBits - shift);
    const Field field{((Word{1} << taken) - 1) << shift, word, 0, shift, widths_[slot]};
    if (widths_[slot] == 0) {
      fields_[last] = field;
    } else if (fields_[last].word == word && bits_for(fields_[last].mask) == shift) {
      fields_[last].mask |= field.mask;
    } else {
      last = fields_[last].next = static_cast<std::uint32_t>(fields_.size());
      fields_.push_back(field);
    }
    widths_[slot] = static_cast<std::uint8_t>(widths_[slot] + taken);
    bits_ += taken;
    count -= taken;
  }
  // Long keys grow by a fraction, as each step copies every stored key.
  while (words_ * kWordBits < bits_) words_ += 1 + words_ / 8;
}

void KeyLayout::replay_log() {
  for (; replayed_ < shared_->log.size(); ++replayed_) {
    add_bits(shared_->log[replayed_].slot, shared_->log[replayed_].bits);
  }
}

void KeyLayout::catch_up() {
  if (shared_->log_size.load(std::memory_order_relaxed) == replayed_) return;
  const std::lock_guard lock(shared_->mutex);
  replay_log();
}

void KeyLayout::widen(SlotIndex slot, Coordinate coordinate) {
  const std::lock_guard lock(shared_->mutex);
  replay_log();
  if (fits(slot, coordinate)) return;
  MUNU_ASSERT(!shared_->has_known_size[slot]);
  // Growing by half keeps a slot in few fields.
  const unsigned width = widths_[slot];
  const unsigned wanted =
      std::min(kCoordinateBits, std::max({bits_for(coordinate), width + 2, width + width / 2}));
  shared_->log.push_back({slot, wanted - width});
  shared_->log_size.store(shared_->log.size(), std::memory_order_relaxed);
  replay_log();
}

Position KeyLayout::unpack(const Word* key) const {
  Position position(widths_.size());
  for (SlotIndex slot = 0; slot < position.size(); ++slot) position[slot] = get(key, slot);
  return position;
}

std::vector<Word> KeyLayout::pack_if_fitting(PositionView position) const {
  std::vector<Word> key(words_, 0);
  const std::size_t slots = is_sink(position[0]) ? 1 : position.size();
  for (SlotIndex slot = 0; slot < slots; ++slot) {
    if (!fits(slot, position[slot])) return {};
    set(key.data(), slot, position[slot]);
  }
  return key;
}

std::vector<Word> KeyLayout::pack(PositionView position) {
  for (SlotIndex slot = 1; slot < position.size() && !is_sink(position[0]); ++slot) {
    if (!fits(slot, position[slot])) widen(slot, position[slot]);
  }
  return pack_if_fitting(position);
}

}  // namespace munu
