#include "runtime/games/group_cache.hpp"

namespace munu {
namespace {

// Each group may store this many coordinates before it has shown that they are used again. More give
// late repeats a chance, and waste memory on groups that have none.
constexpr std::int64_t kCoordinatesOnTrust = 1 << 16;
// A gibibyte: past it, moves are computed again rather than stored.
constexpr std::size_t kMostCachedCoordinates = std::size_t{1} << 28;

std::uint32_t hash_projection(GroupIndex group, std::span<const Coordinate> read) {
  Word hash = group;
  for (const Coordinate coordinate : read) hash = hash * 0x2545f4914f6cdd1dU + coordinate + 1;
  return static_cast<std::uint32_t>(scramble(hash) >> 32);
}

bool starts_with(const Coordinate* coordinates, std::span<const Coordinate> prefix) {
  Coordinate difference = 0;
  for (std::size_t at = 0; at < prefix.size(); ++at) difference |= coordinates[at] ^ prefix[at];
  return difference == 0;
}

}  // namespace

std::span<const Coordinate> GroupCache::moves(GroupIndex group, std::span<const Coordinate> read) {
  if (!groups_[group].worth_caching) return evaluate(group, read);
  const std::uint32_t hash = hash_projection(group, read);
  const std::uint32_t known = index_.find(hash, [&](std::uint32_t start) {
    return records_[start] == group && starts_with(&records_[start + 1], read);
  });
  if (known != HashIndex::kMissing) {
    ++credit_[group];
    const Coordinate* length = &records_[known + 1 + read.size()];
    return {length + 1, *length};
  }
  evaluate(group, read);
  if (credit_.empty()) credit_.assign(groups_.size(), kCoordinatesOnTrust);
  if (credit_[group] > 0 && records_.size() + read.size() + fresh_.size() < kMostCachedCoordinates)
    remember(hash, group, read);
  return fresh_;
}

std::span<const Coordinate> GroupCache::evaluate(GroupIndex group, std::span<const Coordinate> read) {
  ++evaluations_;
  fresh_.clear();
  game_.append_moves(group, read, fresh_);
  return fresh_;
}

void GroupCache::remember(std::uint32_t hash, GroupIndex group, std::span<const Coordinate> read) {
  const auto start = static_cast<std::uint32_t>(records_.size());
  records_.push_back(group);
  records_.insert(records_.end(), read.begin(), read.end());
  records_.push_back(static_cast<Coordinate>(fresh_.size()));
  records_.insert(records_.end(), fresh_.begin(), fresh_.end());
  credit_[group] -= static_cast<std::int64_t>(records_.size() - start);
  index_.add(hash, start);
}

}  // namespace munu
