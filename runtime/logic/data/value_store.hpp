// Where values live. Every function is thread-safe.
//
// A value that is made before the first call of collect_if_due() lasts as long as the store. A later value
// lasts while some thread has a Hold, unless keep() is called on it or on a value that it is part of.
#pragma once

#include <array>
#include <bit>
#include <deque>
#include <shared_mutex>
#include <string>
#include <string_view>

#include "runtime/logic/data/intern_table.hpp"
#include "runtime/logic/data/object_pool.hpp"
#include "runtime/logic/data/value.hpp"

namespace munu::logic {

class ValueStore {
 public:
  // One thread's holds may nest.
  class Hold {
   public:
    explicit Hold(ValueStore& store);
    Hold(const Hold&) = delete;
    Hold& operator=(const Hold&) = delete;
    ~Hold();

   private:
    const ValueStore* outer_;
    std::shared_lock<std::shared_mutex> lock_;
  };

  Value make(Shape shape, std::uint32_t tag, Values items);
  Value cons(Value head, Value tail);
  Value list(Values elements, Value tail = kEmptyList);

  // Bytes from which another store, for the same input, rebuilds the value.
  static std::string serialize(Value value);
  Value deserialize(std::string_view bytes);

  // Waits for the other threads' holds. Does nothing under one of this thread's.
  void collect_if_due() {
    if (state_.load(std::memory_order_relaxed) != State::kFilling) start_filling();
  }
  // Under a Hold. An address means the same value only as long as this is the same.
  std::uint64_t collections() const { return collections_; }
  // For tests: any new value makes a collection due.
  void collect_always() { collects_always_ = true; }

 private:
  enum class State : std::uint8_t { kKeepingAll, kFilling, kDue };
  struct Shard {
    InternTable<Object> table;
    ObjectPool memory;
    std::size_t bytes_after_collection = 0;
  };
  // Threads take different locks, so that a Hold touches no shared cache line.
  struct alignas(64) Gate {
    std::shared_mutex mutex;
  };
  static constexpr unsigned kShardBits = 4;
  static constexpr std::size_t kGates = 32;

  void start_filling();  // after the collection that is due, if one is
  void keep_parts_of_kept();

  std::array<Shard, 1U << kShardBits> shards_;
  std::array<Gate, kGates> gates_;
  std::atomic<State> state_ = State::kKeepingAll;
  std::mutex collector_;
  std::uint64_t collections_ = 0;
  bool collects_always_ = false;
};

// Numbers values densely, in the order in which they are met, and keeps them.
class ValueNumbering {
 public:
  std::uint32_t number(Value value);
  Value value(std::uint32_t number) const {
    const auto chunk = static_cast<std::size_t>(std::bit_width(number));
    return chunks_[chunk][number - std::bit_floor(number)].value;
  }
  // Not while another thread adds values.
  std::uint32_t size() const { return size_; }

 private:
  struct Entry {
    std::uint32_t hash;
    std::uint32_t number;
    Value value;
  };
  InternTable<Entry> table_;
  std::array<std::unique_ptr<Entry[]>, 33> chunks_;  // by the number's bit width, so entries never move
  std::uint32_t size_ = 0;
};

}  // namespace munu::logic
