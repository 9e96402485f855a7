#include "runtime/engines/symbolic/proof_strategy.hpp"

#include <algorithm>
#include <utility>

#include "runtime/base/diagnostics.hpp"
#include "runtime/games/move_plan.hpp"

namespace munu::symbolic {

ProofStrategy::ProofStrategy(std::shared_ptr<SymbolicGame> game, const Outcome& outcome)
    : game_(std::move(game)), sides_{index(outcome.proofs[0]), index(outcome.proofs[1])} {}

ProofStrategy::Side ProofStrategy::index(const Proof& proof) const {
  Side side{proof, std::vector<Book>(game_->reached.size())};
  for (std::size_t place = 0; place < proof.size(); ++place)
    side.books[proof[place].kind].claims.push_back(place);
  for (Book& book : side.books) {
    mdd::Set covered;
    for (std::size_t i = 0; i < book.claims.size() / kChapterClaims * kChapterClaims; ++i) {
      covered = game_->mdd.unite(covered, proof[book.claims[i]].positions);
      if ((i + 1) % kChapterClaims == 0) book.covered.push_back(covered);
    }
  }
  return side;
}

std::size_t ProofStrategy::place_of(PositionView position, Player player) const {
  const Side& side = sides_[static_cast<std::size_t>(player)];
  const Book& book = side.books[position[0]];
  const std::vector<mdd::Value> coordinates = game_->encode(position);
  const auto lacks = [&](const mdd::Set& set) { return !game_->mdd.contains(set, coordinates); };
  const auto chapter = std::partition_point(book.covered.begin(), book.covered.end(), lacks);
  for (const std::size_t place :
       std::span(book.claims)
           .subspan(static_cast<std::size_t>(chapter - book.covered.begin()) * kChapterClaims)) {
    const Claim& claim = side.proof[place];
    if (lacks(claim.positions)) continue;
    return claim.is_layer && lacks(claim.even_wins) == (player == Player::kEven) ? kUnclaimed : place;
  }
  return kUnclaimed;
}

std::vector<Position> ProofStrategy::successors(PositionView position) const {
  std::vector<Position> found;
  std::vector<Coordinate> read;
  std::vector<Coordinate> moves;
  for (const GroupIndex index : game_->shape.kinds[position[0]].groups) {
    const Group& group = game_->shape.groups[index];
    read.clear();
    moves.clear();
    for (const SlotIndex slot : group.reads) read.push_back(position[slot]);
    game_->source.append_moves(index, read, moves);
    for (auto coordinate = moves.begin(); coordinate != moves.end();) {
      Position& next = found.emplace_back(position.begin(), position.end());
      next[0] = *coordinate++;
      for (const SlotIndex slot : group.writes) next[slot] = *coordinate++;
      if (wins_at_once(game_->shape, game_->owner(position[0]), next[0])) return {next};
    }
  }
  return found;
}

Position ProofStrategy::choose(PositionView position) const {
  const std::vector<Position> moves = successors(position);
  MUNU_ASSERT(!moves.empty());
  if (moves.size() == 1) return moves.front();
  std::vector<std::size_t> places;
  places.reserve(moves.size());
  for (const Position& next : moves) places.push_back(place_of(next, game_->owner(position[0])));
  return moves[static_cast<std::size_t>(std::min_element(places.begin(), places.end()) - places.begin())];
}

}  // namespace munu::symbolic
