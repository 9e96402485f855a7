// How positions are packed into keys. A slot that outgrows its bits gets more at the end of the key, where
// every earlier key holds zeros, so growth never repacks or rehashes anything.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <vector>

#include "runtime/games/implicit_game.hpp"
#include "runtime/games/key_rows.hpp"

namespace munu {

// A copy belongs to one thread. All copies of a layout grow alike, each when it calls catch_up or widen.
class KeyLayout {
 public:
  // A run of a slot's bits within one word.
  struct Field {
    Word mask = 0;  // where it lies in the word
    std::uint32_t word = 0;
    std::uint32_t next = 0;  // the field with the slot's next higher bits, or 0
    std::uint8_t shift = 0;
    std::uint8_t low_bit = 0;  // of the coordinate
  };

  // The kind comes first, then the slots of known size.
  explicit KeyLayout(const GameShape& shape);

  std::size_t words() const { return words_; }
  std::size_t bits() const { return bits_; }
  std::size_t known_bits() const { return known_bits_; }
  unsigned bits_of(SlotIndex slot) const { return widths_[slot]; }
  Word kind_mask() const { return kind_mask_; }
  Coordinate kind(const Word* key) const { return static_cast<Coordinate>(key[0] & kind_mask_); }

  template <class Visit>
  void for_each_field(SlotIndex slot, const Visit& visit) const {
    std::uint32_t index = slot;
    do {
      const Field& field = fields_[index];
      visit(field);
      index = field.next;
    } while (index != 0);
  }
  Coordinate get(const Word* key, SlotIndex slot) const {
    Word coordinate = 0;
    for_each_field(
        slot, [&](const Field& at) { coordinate |= (key[at.word] & at.mask) >> at.shift << at.low_bit; });
    return static_cast<Coordinate>(coordinate);
  }
  static Word place(const Field& field, Coordinate coordinate) {
    return (Word{coordinate} >> field.low_bit << field.shift) & field.mask;
  }
  // The coordinate must fit.
  void set(Word* key, SlotIndex slot, Coordinate coordinate) const {
    for_each_field(
        slot, [&](const Field& at) { key[at.word] = (key[at.word] & ~at.mask) | place(at, coordinate); });
  }
  bool fits(SlotIndex slot, Coordinate coordinate) const { return Word{coordinate} >> widths_[slot] == 0; }

  // Makes `coordinate` fit, which may add to words().
  void widen(SlotIndex slot, Coordinate coordinate);
  // Adopts the growth of the other copies.
  void catch_up();

  Position unpack(const Word* key) const;
  // Every position of a kind without groups has the same key. Empty if a coordinate does not fit.
  std::vector<Word> pack_if_fitting(PositionView position) const;
  // The same, but widens slots as needed.
  std::vector<Word> pack(PositionView position);
  bool is_sink(Coordinate kind) const { return shared_->is_sink[kind] != 0; }

 private:
  struct Growth {
    SlotIndex slot;
    unsigned bits;
  };
  struct Shared {
    std::vector<std::uint8_t> is_sink;
    std::vector<bool> has_known_size;
    std::mutex mutex;
    std::vector<Growth> log;
    std::atomic<std::size_t> log_size = 0;
  };

  void add_bits(SlotIndex slot, unsigned count);
  void replay_log();

  std::shared_ptr<Shared> shared_;
  std::size_t replayed_ = 0;
  std::vector<Field> fields_;  // starts with the first field of each slot
  std::vector<std::uint8_t> widths_;
  Word kind_mask_ = 0;
  std::size_t words_ = 1;
  std::size_t bits_ = 0;
  std::size_t known_bits_ = 0;
};

}  // namespace munu
