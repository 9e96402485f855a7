// An attractor works from its frontier, and chains from kind to kind. The player's own moves within a kind
// are saturated. The opponent's positions are tried only when one of their successors has just been taken,
// and by looking for a move that stays, so no complement is ever built.
#include "runtime/engines/symbolic/subgame.hpp"

#include <utility>

namespace munu::symbolic {

Subgame::Subgame(SymbolicGame& game, Outcome& outcome, const std::optional<Position>& goal)
    : game_(game),
      mdd_(game.mdd),
      outcome_(outcome),
      kinds_(game.reached.size()),
      converses_(game.links.size()) {
  // Saturation does not tell which positions are closer to the target, and a strategy needs to know.
  const Exploration method = game.options.exploration;
  saturating_ =
      !game.options.want_strategy && (method == Exploration::kAuto || method == Exploration::kSaturation);
  if (goal) {
    goal_kind_ = goal->front();
    goal_ = game.encode(*goal);
  }
  for (std::uint32_t index = 0; index < game.links.size(); ++index) {
    const Link& link = game.links[index];
    if (!game.graph.together(link.source, link.target)) continue;
    // A kind's link to itself comes first, since saturating it widens the frontier for the others.
    std::vector<std::uint32_t>& links_in = kinds_[link.target].links_in;
    links_in.insert(link.source == link.target ? links_in.begin() : links_in.end(), index);
  }
}

void Subgame::add(const Region& region) {
  for (const KindSet& piece : region)
    kinds_[piece.kind].alive = mdd_.unite(kinds_[piece.kind].alive, piece.positions);
}

void Subgame::remove(const Region& region) {
  for (const KindSet& piece : region)
    kinds_[piece.kind].alive = mdd_.subtract(kinds_[piece.kind].alive, piece.positions);
}

bool Subgame::lost_goal(Coordinate any_kind) const {
  return goal_kind_ && game_.graph.together(*goal_kind_, any_kind) &&
         !mdd_.contains(kinds_[*goal_kind_].alive, goal_);
}

void Subgame::suspect(Coordinate kind, const mdd::Set& escapes) {
  kinds_[kind].escapes = escapes;
  escape_kinds_.push_back(kind);
  add_suspects(kind, kinds_[kind].alive);
}

Region Subgame::attract(Player player, const Region& targets, bool is_final) {
  for (const KindSet& piece : targets) extend_frontier(piece.kind, piece.positions);
  while (!frontier_kinds_.empty() || !suspect_kinds_.empty()) {
    const bool pulling = !frontier_kinds_.empty();
    std::deque<Coordinate>& queue = pulling ? frontier_kinds_ : suspect_kinds_;
    const Coordinate kind = queue.front();
    if (is_final && lost_goal(kind)) break;
    queue.pop_front();
    if (!game_.graph.blind[kind]) game_.tick();
    if (pulling) {
      pull(player, kind);
    } else {
      try_suspects(kind);
    }
  }
  for (; !frontier_kinds_.empty(); frontier_kinds_.pop_front()) kinds_[frontier_kinds_.front()].frontier = {};
  for (; !suspect_kinds_.empty(); suspect_kinds_.pop_front()) kinds_[suspect_kinds_.front()].suspects = {};
  for (const Coordinate kind : std::exchange(escape_kinds_, {})) kinds_[kind].escapes = {};
  Region taken;
  for (const Coordinate kind : std::exchange(changed_kinds_, {})) {
    taken.push_back({kind, mdd_.subtract(std::exchange(kinds_[kind].before, {}), kinds_[kind].alive)});
  }
  return taken;
}

void Subgame::claim(Player player, const KindSet& piece) {
  if (game_.options.want_strategy && !piece.positions.empty())
    outcome_.proof_of(player).push_back({piece.kind, piece.positions});
}

void Subgame::take(Coordinate kind, const mdd::Set& positions) {
  KindState& state = kinds_[kind];
  const mdd::Set rest = mdd_.subtract(state.alive, positions);
  if (rest != state.alive && state.before.empty()) {
    state.before = state.alive;
    changed_kinds_.push_back(kind);
  }
  state.alive = rest;
}

void Subgame::extend_frontier(Coordinate kind, const mdd::Set& positions) {
  if (positions.empty()) return;
  if (kinds_[kind].frontier.empty()) frontier_kinds_.push_back(kind);
  kinds_[kind].frontier = mdd_.unite(kinds_[kind].frontier, positions);
}

void Subgame::add_suspects(Coordinate kind, const mdd::Set& positions) {
  if (positions.empty()) return;
  if (kinds_[kind].suspects.empty()) suspect_kinds_.push_back(kind);
  kinds_[kind].suspects = mdd_.unite(kinds_[kind].suspects, positions);
}

void Subgame::pull(Player player, Coordinate kind) {
  mdd::Set frontier = std::exchange(kinds_[kind].frontier, {});
  for (const std::uint32_t index : kinds_[kind].links_in) {
    const Coordinate source = game_.links[index].source;
    const mdd::Set& alive = kinds_[source].alive;
    if (alive.empty()) continue;
    if (game_.owner(source) != player) {
      add_suspects(source, mdd_.pre(frontier, converse(index), alive));
    } else if (source == kind && saturate(index, frontier)) {
      take(kind, frontier);
    } else if (const mdd::Set pulled = mdd_.pre(frontier, converse(index), alive); !pulled.empty()) {
      claim(player, {source, pulled});
      take(source, pulled);
      extend_frontier(source, pulled);
    }
  }
}

bool Subgame::saturate(std::uint32_t link, mdd::Set& frontier) {
  try {
    if (saturating_)
      frontier = mdd_.pre_closure(frontier, converse(link), kinds_[game_.links[link].source].alive);
  } catch (const mdd::BudgetExhausted&) {
    saturating_ = false;
  }
  return saturating_;
}

void Subgame::try_suspects(Coordinate kind) {
  mdd::Set forced = mdd_.subtract(std::exchange(kinds_[kind].suspects, {}), kinds_[kind].escapes);
  for (const std::uint32_t index : game_.links_from[kind]) {
    if (forced.empty()) return;
    const Link& link = game_.links[index];
    const mdd::Set& alive = kinds_[link.target].alive;
    if (!alive.empty()) forced = mdd_.subtract(forced, mdd_.with_some_move(forced, link.moves, alive));
  }
  claim(opponent(game_.owner(kind)), {kind, forced});
  take(kind, forced);
  extend_frontier(kind, forced);
}

const mdd::Converse& Subgame::converse(std::uint32_t link) {
  if (converses_[link].empty()) converses_[link] = mdd_.transpose(game_.links[link].moves);
  return converses_[link];
}

}  // namespace munu::symbolic
