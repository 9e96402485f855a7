#include "runtime/base/hash_index.hpp"

#include <gtest/gtest.h>

namespace munu::test {
namespace {

TEST(HashIndex, FindsEachEntryAmongThoseWithItsHash) {
  // Seven entries share each hash, and the first hashes wrap around the end of the buckets.
  const auto hash_of = [](std::uint32_t number) { return UINT32_MAX - number / 7; };
  HashIndex index;
  const auto find = [&](std::uint32_t wanted) {
    return index.find(hash_of(wanted), [&](std::uint32_t number) { return number == wanted; });
  };
  for (std::uint32_t number = 0; number < 500; ++number) {
    ASSERT_EQ(find(number), HashIndex::kMissing);
    index.add(hash_of(number), number);
  }
  for (std::uint32_t number = 0; number < 500; ++number) EXPECT_EQ(find(number), number);
}

}  // namespace
}  // namespace munu::test
