// Why this suffices: take an endless play in which every move is as the claims say, and the first claim that
// it visits again and again. Other moves lead to earlier claims, so that one looks ahead. Lookaheads nest, so
// in the end play stays within this one, where its priority outranks the loser's.
#include "runtime/engines/symbolic/proof_check.hpp"

#include <algorithm>
#include <utility>

#include "runtime/engines/symbolic/learner.hpp"

namespace munu::symbolic {
namespace {

struct Flaw {
  std::string reason;
};

class ProofChecker {
 public:
  ProofChecker(SymbolicGame& game, Player winner)
      : game_(game), mdd_(game.mdd), winner_(winner), won_(game.reached.size()) {}

  void check(const Proof& proof) {
    learn_losers_moves();
    for (std::size_t place = 0; place < proof.size(); ++place) {
      game_.tick();
      take(proof[place], place);
      for (; !open_.empty() && open_.back().end == place + 1; open_.pop_back())
        require_forced(*open_.back().claim);
    }
    if (!open_.empty()) reject("the proof ends before it justifies ", *open_.back().claim);
    const Position& initial = game_.shape.initial;
    if (!mdd_.contains(won_[initial[0]], game_.encode(initial)))
      throw Flaw{"the winner cannot force a win from " + game_.source.describe(initial)};
  }

 private:
  // A claim that looks ahead, and is taken on trust until the proof has come to `end`.
  struct Assumption {
    const Claim* claim;
    std::size_t end;
    Priority lowest;  // of this one and those around it
  };

  void learn_losers_moves() {
    Learner learner(game_, Pruning::kNone);
    for (Coordinate kind = 0; kind < won_.size(); ++kind) {
      if (game_.owner(kind) == winner_) continue;
      game_.links_from[kind].clear();
      if (!game_.expanded[kind].empty()) learner.learn(kind, game_.expanded[kind]);
    }
  }

  void take(const Claim& claim, std::size_t place) {
    // Links to a blind kind leave out what they write, so it is won as a whole or not at all.
    if (game_.graph.blind[claim.kind] != (claim.positions == mdd::Set::everything()))
      reject("the proof has a set of the wrong form at ", claim);
    const Priority priority = game_.shape.kinds[claim.kind].priority;
    const Priority lowest = open_.empty() ? priority : std::min(priority, open_.back().lowest);
    if (favoured_by(priority) != winner_ && (claim.lookahead > 0 || priority > lowest))
      reject("the loser may win on a cycle through ", claim);

    if (claim.is_layer) {
      won_[claim.kind] = forced_part(claim);
      return;
    }
    if (claim.lookahead == 0) {
      require_forced(claim);
    } else if (open_.empty() || place + claim.lookahead <= open_.back().end) {
      open_.push_back({&claim, place + claim.lookahead, lowest});
    } else {
      reject("the proof's lookaheads cross at ", claim);
    }
    won_[claim.kind] = mdd_.unite(won_[claim.kind], claim.positions);
  }

  // The positions from which the winner can force the next move into what she has won.
  mdd::Set forced_part(const Claim& claim) {
    const bool is_hers = game_.owner(claim.kind) == winner_;
    mdd::Set forced = is_hers ? mdd::Set() : mdd_.intersect(claim.positions, game_.expanded[claim.kind]);
    for (const std::uint32_t index : game_.links_from[claim.kind]) {
      if (is_hers ? forced == claim.positions : forced.empty()) break;
      const Link& link = game_.links[index];
      forced =
          is_hers
              ? mdd_.unite(forced, mdd_.with_some_move(claim.positions, link.moves, won_[link.target]))
              : mdd_.intersect(forced, mdd_.with_all_moves(claim.positions, link.moves, won_[link.target]));
    }
    return forced;
  }

  void require_forced(const Claim& claim) {
    const mdd::Set forced = forced_part(claim);
    if (forced == claim.positions) return;
    reject(game_.owner(claim.kind) == winner_ ? "the winner has no move that keeps her win at "
                                              : "the loser can escape from ",
           {claim.kind, mdd_.subtract(claim.positions, forced)});
  }

  // Names one of the positions, or else the kind.
  [[noreturn]] void reject(std::string_view reason, const Claim& claim) const {
    if (claim.positions.empty() || claim.positions == mdd::Set::everything())
      throw Flaw{std::string(reason) + game_.shape.kinds[claim.kind].name};
    const std::vector<SlotIndex>& slot_at = game_.order.slot_at;
    const mdd::Rows rows = mdd_.enumerate(claim.positions, slot_at.size(), 1);
    Position position(slot_at.size() + 1, claim.kind);
    for (std::size_t level = 0; level < slot_at.size(); ++level) position[slot_at[level]] = rows[0][level];
    throw Flaw{std::string(reason) + game_.source.describe(position)};
  }

  SymbolicGame& game_;
  mdd::Manager& mdd_;
  Player winner_;
  std::vector<mdd::Set> won_;  // by kind: shown, or assumed
  std::vector<Assumption> open_;
};

}  // namespace

std::optional<std::string> find_proof_flaw(SymbolicGame& game, Player winner, const Proof& proof) {
  game.begin_phase("verify", proof.size());
  try {
    ProofChecker(game, winner).check(proof);
    return std::nullopt;
  } catch (Flaw& flaw) {
    return std::move(flaw.reason);
  } catch (const mdd::BudgetExhausted&) {
    throw game.budget_error("checking");
  }
}

}  // namespace munu::symbolic
