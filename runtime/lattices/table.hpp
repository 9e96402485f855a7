// A value of a set or a map: an element at each key, with no room taken for the keys that keep their start.
#pragma once

#include <bit>

#include "runtime/base/array.hpp"
#include "runtime/glue/node_view.hpp"

namespace munu {

// Neighbouring keys share a word. The words are hashed until an array of them all is no larger.
class Table : public glue::Cells {
 public:
  using Key = glue::Key;
  using Value = glue::Value;

  Table(Key key_count, unsigned log_bits, Value its_start = 0);
  Table(const Table&) = delete;
  Table& operator=(const Table&) = delete;

  Key key_count() const { return key_count_; }
  unsigned log_bits() const { return log_bits_; }
  // Of the keys that differ from the start.
  std::uint64_t size() const { return size_; }
  void reset(Value its_start);

  Value operator[](Key key) const { return at(key, log_bits_); }
  // Replaces the element at `key` by `change` of it, and returns the old one.
  template <class Change>
  Value update(Key key, Change change) {
    const std::uint64_t place = key >> (6 - log_bits_);
    std::uint64_t& packed = dense != nullptr ? dense[place] : claim(place);
    const std::uint64_t offset = (key << log_bits_) & 63U;
    const std::uint64_t before = (packed >> offset) & mask_;
    const auto after = static_cast<std::uint64_t>(change(static_cast<Value>(before) ^ start) ^ start);
    packed ^= (before ^ after) << offset;
    size_ += (before == 0 ? 1U : 0U);
    size_ -= (after == 0 ? 1U : 0U);
    return static_cast<Value>(before) ^ start;
  }
  Value set(Key key, Value value) {
    return update(key, [&](Value) { return value; });
  }

  // Visits the keys whose element is not `usual`, ascending. `visit` must leave this table alone.
  template <class Visit>
  void for_each_other_than(Value usual, Visit visit) const {
    if (usual != start) {
      for (Key key = 0; key < key_count_; ++key) {
        if (const Value value = (*this)[key]; value != usual) visit(key, value);
      }
    } else if (dense != nullptr) {
      for (std::uint64_t place = 0; place < word_count(); ++place) unpack(place, dense[place], visit);
    } else {
      for (const Slot& slot : sorted_slots()) unpack(slot.place - 1, slot.word, visit);
    }
  }
  bool has_other_than(Value usual) const;
  // What visiting those costs.
  std::uint64_t count_to_visit(Value usual) const { return usual == start ? size_ : key_count_; }

 private:
  std::uint64_t word_count() const { return (key_count_ >> (6 - log_bits_)) + 1; }
  std::uint64_t& claim(std::uint64_t place) {
    Slot& slot = slot_of(place);
    return slot.place != 0 ? slot.word : occupy(slot, place);
  }
  std::uint64_t& occupy(Slot& slot, std::uint64_t place);
  void make_room(std::size_t slot_count);
  Array<Slot> sorted_slots() const;

  template <class Visit>
  void unpack(std::uint64_t place, std::uint64_t packed, Visit& visit) const {
    while (packed != 0) {
      const unsigned cell = static_cast<unsigned>(std::countr_zero(packed)) >> log_bits_;
      const unsigned offset = cell << log_bits_;
      visit((place << (6 - log_bits_)) + cell, static_cast<Value>((packed >> offset) & mask_) ^ start);
      packed &= ~(mask_ << offset);
    }
  }

  Key key_count_;
  unsigned log_bits_;
  std::uint64_t mask_;
  std::uint64_t size_ = 0;
  std::uint64_t used_slots_ = 0;
  std::uint64_t only_word_ = 0;
  Array<std::uint64_t> words_;
  Array<Slot> hashed_;
};

}  // namespace munu
