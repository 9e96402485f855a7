#include "runtime/games/explicit_as_implicit.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>
#include <utility>

namespace munu {

ExplicitAsImplicit::ExplicitAsImplicit(const Game& game, std::function<std::string(Vertex)> name)
    : ExplicitAsImplicit(game, game.priority) {
  name_ = std::move(name);
}

ExplicitAsImplicit::ExplicitAsImplicit(const Game& game, std::span<const Priority> priorities,
                                       unsigned digit_bits)
    : game_(game), digit_bits_(digit_bits) {
  shape_.slots = {{"kind"}};
  if (digit_bits == kVertexBits) {
    shape_.slots.push_back({"vertex", game.size()});
  } else {
    for (std::uint64_t range = 1; range < std::max<Vertex>(game.size(), 2); range <<= digit_bits)
      shape_.slots.push_back({"digit" + std::to_string(shape_.slots.size()), Coordinate{1} << digit_bits});
  }
  add_kinds(priorities);
  add_target_kinds();
  shape_.slots[0].known_size = static_cast<Coordinate>(shape_.kinds.size());
  if (game.size() > 0) shape_.initial = position(game.initial);
}

void ExplicitAsImplicit::append_position(Vertex vertex, std::vector<Coordinate>& coordinates) const {
  coordinates.push_back(kind_of_[vertex]);
  for (std::size_t digit = shape_.slots.size() - 1; digit-- > 0;)
    coordinates.push_back(vertex >> digit * digit_bits_ & UINT32_MAX >> (kVertexBits - digit_bits_));
}

Position ExplicitAsImplicit::position(Vertex vertex) const {
  Position coordinates;
  coordinates.reserve(shape_.slots.size());
  append_position(vertex, coordinates);
  return coordinates;
}

Vertex ExplicitAsImplicit::vertex_of(std::span<const Coordinate> digits) const {
  std::uint64_t vertex = 0;
  for (const Coordinate digit : digits) vertex = vertex << digit_bits_ | digit;
  return static_cast<Vertex>(vertex);
}

void ExplicitAsImplicit::add_kinds(std::span<const Priority> priorities) {
  std::unordered_map<std::uint64_t, Coordinate> known;
  std::vector<SlotIndex> digits(shape_.slots.size() - 1);
  std::iota(digits.begin(), digits.end(), kVertexSlot);
  kind_of_.reserve(game_.size());
  for (Vertex vertex = 0; vertex < game_.size(); ++vertex) {
    const Player owner = game_.owner[vertex];
    const std::uint64_t pair = std::uint64_t{priorities[vertex]} * 2 + static_cast<unsigned>(owner);
    const auto [entry, is_new] = known.try_emplace(pair, static_cast<Coordinate>(known.size()));
    const Coordinate kind = entry->second;
    kind_of_.push_back(kind);
    if (!is_new) continue;
    const std::string name = (owner == Player::kEven ? "even " : "odd ") + std::to_string(priorities[vertex]);
    shape_.kinds.push_back({name, owner, priorities[vertex], {kind}});
    shape_.groups.push_back({name, kind, {}, digits, digits, false});
  }
}

void ExplicitAsImplicit::add_target_kinds() {
  const auto tidy = [](std::vector<Coordinate>& kinds) {
    std::sort(kinds.begin(), kinds.end());
    kinds.erase(std::unique(kinds.begin(), kinds.end()), kinds.end());
  };
  // Recently seen pairs of kinds, so that few repetitions are left for the sorting. A larger filter
  // would catch more, and miss the cache.
  constexpr std::size_t kFilterSize = 1 << 12;
  std::vector<std::uint64_t> seen(kFilterSize, UINT64_MAX);
  for (Vertex vertex = 0; vertex < game_.size(); ++vertex) {
    for (const Vertex successor : game_.successors(vertex)) {
      const std::uint64_t edge = std::uint64_t{kind_of_[vertex]} * shape_.kinds.size() + kind_of_[successor];
      if (std::exchange(seen[edge % kFilterSize], edge) == edge) continue;
      shape_.groups[kind_of_[vertex]].target_kinds.push_back(kind_of_[successor]);
    }
  }
  for (Group& group : shape_.groups) tidy(group.target_kinds);
}

void ExplicitAsImplicit::append_moves(GroupIndex group, std::span<const Coordinate> read,
                                      std::vector<Coordinate>& moves) const {
  const Vertex vertex = vertex_of(read);
  if (kind_of_[vertex] != group) return;
  for (const Vertex successor : game_.successors(vertex)) append_position(successor, moves);
}

std::string ExplicitAsImplicit::describe(PositionView position) const {
  const Vertex vertex = vertex_of(position.subspan(1));
  return name_ ? name_(vertex) : "vertex " + std::to_string(vertex);
}

}  // namespace munu
