// A hash set of immutable entries that many threads read without a lock. Only insertion takes one.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <vector>

namespace munu::logic {

constexpr std::uint64_t mix_hash(std::uint64_t hash, std::uint64_t word) {
  hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
  return hash ^ hash >> 32;
}

// An Entry has a member `hash`.
template <class Entry>
class InternTable {
 public:
  // `make` runs under the lock, and returns an entry that outlives the table.
  template <class Matches, class Make>
  const Entry* intern(std::uint32_t hash, const Matches& matches, const Make& make) {
    if (const Entry* found = find(hash, matches)) return found;
    const std::lock_guard lock(mutex_);
    if (const Entry* found = find(hash, matches)) return found;
    if (generations_.empty() || 2 * count_ >= generations_.back()->size()) grow();
    const Entry* made = make();
    place(*generations_.back(), made);
    ++count_;
    return made;
  }

  // These two need the table to themselves.
  template <class Visit>
  void for_each(const Visit& visit) const {
    if (generations_.empty()) return;
    for (const auto& bucket : *generations_.back()) {
      if (const Entry* entry = bucket.load(std::memory_order_relaxed)) visit(*entry);
    }
  }

  template <class Stays>
  void retain(const Stays& stays) {
    if (generations_.empty()) return;
    generations_.erase(generations_.begin(), generations_.end() - 1);
    Buckets& buckets = *generations_.back();
    // It allocates nothing, so it cannot fail halfway. The walk starts at an empty bucket, so `place` moves
    // an entry only to a bucket that the walk has passed.
    std::size_t gap = 0;
    while (buckets[gap].load(std::memory_order_relaxed) != nullptr) ++gap;
    for (std::size_t step = 1; step < buckets.size(); ++step) {
      auto& bucket = buckets[(gap + step) & (buckets.size() - 1)];
      const Entry* entry = bucket.load(std::memory_order_relaxed);
      if (entry == nullptr) continue;
      bucket.store(nullptr, std::memory_order_relaxed);
      if (stays(*entry)) {
        place(buckets, entry);
      } else {
        --count_;
      }
    }
  }

 private:
  using Buckets = std::vector<std::atomic<const Entry*>>;

  template <class Matches>
  const Entry* find(std::uint32_t hash, const Matches& matches) const {
    const Buckets* buckets = current_.load(std::memory_order_acquire);
    if (buckets == nullptr) return nullptr;
    for (std::size_t at = hash;; ++at) {
      const Entry* entry = (*buckets)[at & (buckets->size() - 1)].load(std::memory_order_acquire);
      if (entry == nullptr || (entry->hash == hash && matches(*entry))) return entry;
    }
  }

  static void place(Buckets& buckets, const Entry* entry) {
    const std::size_t mask = buckets.size() - 1;
    std::size_t at = entry->hash & mask;
    while (buckets[at].load(std::memory_order_relaxed) != nullptr) at = (at + 1) & mask;
    buckets[at].store(entry, std::memory_order_release);
  }

  // Old generations stay, since a reader may still be in one.
  void grow() {
    auto larger = std::make_unique<Buckets>(generations_.empty() ? 16 : 2 * generations_.back()->size());
    for_each([&](const Entry& entry) { place(*larger, &entry); });
    generations_.push_back(std::move(larger));
    current_.store(generations_.back().get(), std::memory_order_release);
  }

  std::atomic<const Buckets*> current_ = nullptr;
  alignas(64) std::mutex mutex_;
  std::size_t count_ = 0;
  std::vector<std::unique_ptr<Buckets>> generations_;
};

}  // namespace munu::logic
