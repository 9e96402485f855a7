// Finds entries that are kept elsewhere, in 8 bytes a bucket.
#pragma once

#include <cstdint>
#include <utility>

#include "runtime/base/array.hpp"

namespace munu {

// From the hashes of entries to their numbers. It probes linearly, and is at most half full.
class HashIndex {
 public:
  static constexpr std::uint32_t kMissing = UINT32_MAX;

  // The number that was added with this hash and that `matches` accepts, or kMissing.
  template <class Matches>
  std::uint32_t find(std::uint32_t hash, const Matches& matches) const {
    const std::size_t mask = buckets_.size() - 1;
    for (std::size_t place = hash & mask;; place = (place + 1) & mask) {
      const Bucket bucket = buckets_[place];
      if (bucket.number == kMissing) return kMissing;
      if (bucket.hash == hash && matches(bucket.number)) return bucket.number;
    }
  }

  void add(std::uint32_t hash, std::uint32_t number) {
    if (2 * count_ >= buckets_.size()) grow();
    put({hash, number});
    ++count_;
  }

 private:
  struct Bucket {
    std::uint32_t hash;
    std::uint32_t number;
  };
  static constexpr Bucket kFree = {0, kMissing};

  void put(Bucket bucket) {
    const std::size_t mask = buckets_.size() - 1;
    std::size_t place = bucket.hash & mask;
    while (buckets_[place].number != kMissing) place = (place + 1) & mask;
    buckets_[place] = bucket;
  }

  [[gnu::noinline]] void grow() {
    const Array<Bucket> old = std::exchange(buckets_, Array<Bucket>(2 * buckets_.size(), kFree));
    for (const Bucket bucket : old) {
      if (bucket.number != kMissing) put(bucket);
    }
  }

  Array<Bucket> buckets_ = Array<Bucket>(8, kFree);
  std::size_t count_ = 0;
};

}  // namespace munu
