#include "runtime/engines/symbolic/zielonka.hpp"

#include <algorithm>

#include "runtime/base/stack.hpp"

namespace munu::symbolic {

void Zielonka::Winnings::add(Player player, const Region& region) {
  (*this)[player].insert((*this)[player].end(), region.begin(), region.end());
}

Region Zielonka::alive_between(std::size_t first, std::size_t end) const {
  Region region;
  for (std::size_t index = first; index < end; ++index) {
    if (!subgame_[kinds_[index]].empty()) region.push_back({kinds_[index], subgame_[kinds_[index]]});
  }
  return region;
}

// The first kind from `first` on that has positions left and favours the other player.
std::size_t Zielonka::end_of_run(std::size_t first, Player player) const {
  while (first < kinds_.size() && (favoured(first) == player || subgame_[kinds_[first]].empty())) ++first;
  return first;
}

void Zielonka::solve(const Region& escapes) {
  kinds_.clear();
  for (const KindSet& piece : escapes) {
    if (game_.reached[piece.kind].empty()) continue;
    kinds_.push_back(piece.kind);
    subgame_.add({{piece.kind, game_.reached[piece.kind]}});
  }
  std::stable_sort(kinds_.begin(), kinds_.end(), [&](Coordinate left, Coordinate right) {
    return game_.shape.kinds[left].priority > game_.shape.kinds[right].priority;
  });

  const Player player = favoured(0);
  const auto undecided = [&] { return !subgame_.lost_goal(kinds_[0]); };
  Winnings won;
  settle_exits(opponent(player), escapes, won);
  // Where every cycle that is left is hers, the player wins the rest however its dead ends and exits fall.
  if (undecided() && end_of_run(0, player) < kinds_.size()) settle_exits(player, escapes, won);
  if (undecided()) won.add(Player::kEven, recurse(0, true)[Player::kEven]);

  subgame_.remove(alive_between(0, kinds_.size()));
  for (const KindSet& piece : won[Player::kEven]) {
    outcome_.even_wins[piece.kind] = game_.mdd.unite(outcome_.even_wins[piece.kind], piece.positions);
  }
}

// Takes out what the player wins by forcing play to one of her escapes or to a dead end of the opponent.
void Zielonka::settle_exits(Player player, const Region& escapes, Winnings& won) {
  Region own;
  for (const KindSet& piece : escapes) {
    if (game_.owner(piece.kind) == player) {
      own.push_back(piece);
      subgame_.claim(player, piece);
    } else {
      subgame_.suspect(piece.kind, piece.positions);
    }
  }
  subgame_.remove(own);
  won.add(player, own);
  won.add(player, subgame_.attract(player, own, true));
}

// Solves the subgame, in which no kind before `first` has a position, and leaves it empty.
Zielonka::Winnings Zielonka::recurse(std::size_t first, bool outermost) {
  require_stack_room();
  Winnings won;
  while (true) {
    while (first < kinds_.size() && subgame_[kinds_[first]].empty()) ++first;
    if (first == kinds_.size()) return won;
    const Player player = favoured(first);
    const Player other = opponent(player);
    const std::size_t lower = end_of_run(first, player);
    Proof& proof = outcome_.proof_of(player);
    const std::size_t first_claim = proof.size();

    const Region top = alive_between(first, lower);
    for (const KindSet& piece : top) subgame_.claim(player, piece);
    const std::size_t end_of_top = proof.size();
    subgame_.remove(top);
    const Region attracted = subgame_.attract(player, top, false);
    Winnings inner = recurse(lower, false);
    subgame_.add(inner[player]);
    subgame_.add(attracted);
    subgame_.add(top);

    const Region conquered = subgame_.attract(other, inner[other], outermost);
    won.add(other, inner[other]);
    won.add(other, conquered);
    if (outermost && subgame_.lost_goal(kinds_[0])) return won;
    if (conquered.empty()) {
      for (std::size_t place = first_claim; place < end_of_top; ++place)
        proof[place].lookahead = proof.size() - place;
      const Region rest = alive_between(first, kinds_.size());
      subgame_.remove(rest);
      won.add(player, rest);
      return won;
    }
    proof.resize(first_claim);
  }
}

}  // namespace munu::symbolic
