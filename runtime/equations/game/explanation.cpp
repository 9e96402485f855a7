#include "runtime/equations/game/explanation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace munu {
namespace {

constexpr std::size_t kDeepestIndentation = 40;

class Explainer {
 public:
  Explainer(const QueryGame& game, Player winner, const Strategy& strategy)
      : game_(game),
        layout_(game.layout()),
        system_(layout_.system()),
        winner_(winner),
        strategy_(strategy) {}

  std::vector<std::string> run() {
    for (const Position& claim : grounds_of(game_.shape().initial, nullptr)) explain(claim);
    if (is_cut_)
      lines_.push_back(
          fmt::format("... (cut at {} lines; ask about a claim above for more)", kMaxExplanationLines));
    return std::move(lines_);
  }

 private:
  std::vector<Position> played_from(const Position& position) const {
    if (game_.shape().kinds[position[0]].owner == winner_) return {strategy_.choose(position)};
    return game_.successors(position);
  }

  // A part of a meaning says nothing to the user, and the `a or b` in `a or b or c` too little.
  bool is_worth_a_line(const FixpointPosition& claim, const Term* parent) const {
    if (layout_.is_root(claim.anchor)) return true;
    if (layout_.part_of(claim.anchor) != 0) return false;
    const Term& term = term_of(claim);
    if (parent == nullptr || parent->kind != TermKind::kApplication || term.kind != TermKind::kApplication)
      return true;
    return term.index != parent->index || term.span.begin != parent->span.begin;
  }

  const Term& term_of(const FixpointPosition& claim) const {
    return system_.terms[layout_.anchors()[claim.anchor].term];
  }

  // The next claims in the user's terms, past the inner nodes of moves.
  std::vector<Position> grounds_of(const Position& position, const Term* parent) const {
    std::vector<Position> grounds;
    std::set<Position> seen;
    std::vector<Position> unvisited = played_from(position);
    std::reverse(unvisited.begin(), unvisited.end());
    while (!unvisited.empty()) {
      const Position next = std::move(unvisited.back());
      unvisited.pop_back();
      if (!seen.insert(next).second) continue;
      const std::optional<FixpointPosition> claim = game_.claim_at(next);
      if (claim && is_worth_a_line(*claim, parent)) {
        grounds.push_back(next);
      } else {
        const std::vector<Position> further = played_from(next);
        unvisited.insert(unvisited.end(), further.rbegin(), further.rend());
      }
    }
    return grounds;
  }

  // The outermost equation on the cycle decides it.
  std::string why_the_cycle_ends(std::size_t depth) const {
    std::uint32_t outermost = 0;
    for (; depth < path_.size(); ++depth) {
      if (layout_.is_root(path_[depth])) outermost = std::max(outermost, path_[depth]);
    }
    return fmt::format("  (again: a cycle through {}, a {} fixpoint)", layout_.name_of(outermost),
                       system_.equations[outermost].sign == Sign::kLeast ? "least" : "greatest");
  }

  // The limit on lines also bounds the depth of this recursion.
  void explain(const Position& position) {
    is_cut_ = is_cut_ || lines_.size() >= kMaxExplanationLines;
    const std::optional<FixpointPosition> claim = game_.claim_at(position);
    if (is_cut_ || !claim) return;
    lines_.push_back(indentation(path_.size()) +
                     layout_.describe(*claim, winner_ == Player::kEven ? "<=" : "not <="));
    if (const auto known = depths_.find(position); known != depths_.end()) {
      lines_.back() += known->second == kExplained ? "  (see above)" : why_the_cycle_ends(known->second);
      return;
    }
    const std::vector<Position> grounds = grounds_of(position, &term_of(*claim));
    if (grounds.empty()) return;
    depths_[position] = path_.size();
    path_.push_back(claim->anchor);
    for (const Position& ground : grounds) explain(ground);
    path_.pop_back();
    depths_[position] = kExplained;
  }

  static constexpr std::size_t kExplained = SIZE_MAX;

  const QueryGame& game_;
  const Layout& layout_;
  const System& system_;
  Player winner_;
  const Strategy& strategy_;
  std::vector<std::string> lines_;
  std::vector<std::uint32_t> path_;  // anchors
  std::map<Position, std::size_t> depths_;
  bool is_cut_ = false;
};

}  // namespace

std::string indentation(std::size_t depth) {
  return std::string(2 * std::min(depth, kDeepestIndentation), ' ');
}

std::vector<std::string> explain_verdict(const QueryGame& game, Player winner, const Strategy& strategy) {
  return Explainer(game, winner, strategy).run();
}

}  // namespace munu
