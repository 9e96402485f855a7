// Frees the values that nobody has kept. Code that stores a value beyond one evaluation calls keep() on it,
// so there are no roots to find.
#include <vector>

#include "runtime/logic/data/value_store.hpp"

namespace munu::logic {
namespace {

thread_local const ValueStore* held_store = nullptr;

std::size_t thread_number() {
  static std::atomic<std::size_t> count = 0;
  thread_local const std::size_t number = count++;
  return number;
}

bool is_kept(const Object& object) { return object.is_kept.load(std::memory_order_relaxed); }

}  // namespace

ValueStore::Hold::Hold(ValueStore& store) : outer_(held_store) {
  if (outer_ != &store) lock_ = std::shared_lock(store.gates_[thread_number() % kGates].mutex);
  held_store = &store;
}

ValueStore::Hold::~Hold() { held_store = outer_; }

void ValueStore::keep_parts_of_kept() {
  std::vector<const Object*> pending;
  for (const Shard& shard : shards_) {
    shard.table.for_each([&](const Object& root) {
      if (is_kept(root)) pending.push_back(&root);
      while (!pending.empty()) {
        const Values items = pending.back()->items();
        pending.pop_back();
        for (const Value item : items) {
          if (!item.is_object() || is_kept(item.object())) continue;
          keep(item);
          pending.push_back(&item.object());
        }
      }
    });
  }
}

void ValueStore::start_filling() {
  if (held_store == this) return;
  const std::lock_guard alone(collector_);
  if (state_ == State::kFilling) return;
  std::array<std::unique_lock<std::shared_mutex>, kGates> closed;
  for (std::size_t gate = 0; gate < kGates; ++gate) closed[gate] = std::unique_lock(gates_[gate].mutex);
  if (state_ == State::kDue) {
    keep_parts_of_kept();
    ++collections_;
    for (Shard& shard : shards_) {
      shard.table.retain([&](const Object& object) {
        if (is_kept(object)) return true;
        shard.memory.release(object);
        return false;
      });
    }
  }
  for (Shard& shard : shards_) shard.bytes_after_collection = shard.memory.bytes_in_use();
  state_ = State::kFilling;
}

}  // namespace munu::logic
