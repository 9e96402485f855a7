// Within a component the kinds take turns, each expanding what the others have sent it. As long as no
// position arrives twice the component is graded, and the turns are kept as layers for the solver.
//
// The moves that lead back to a kind can also be chained or saturated. Saturation knows only the moves
// learned so far, so it alternates with plain steps, and waits until those have done as much work as it did
// last time. A model that shows one new value a step thus costs about twice what breadth-first search would,
// not a saturation a step.
#include "runtime/engines/symbolic/exploration.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "runtime/base/diagnostics.hpp"
#include "runtime/engines/symbolic/learner.hpp"
#include "runtime/games/move_plan.hpp"

namespace munu::symbolic {
namespace {

constexpr std::size_t kMostCopies = 16;
// About a tenth of a second. Later, more of the groups that can move have done so, but more work is lost.
constexpr std::uint64_t kStepsBeforeRevision = 500'000;

struct OrderChanged {};

class Explorer {
 public:
  Explorer(SymbolicGame& game, Pruning pruning, bool& may_revise_order)
      : game_(game),
        may_revise_order_(may_revise_order),
        mdd_(game.mdd),
        learner_(game, pruning),
        method_(pruning == Pruning::kAfterEachWin ? Exploration::kBreadthFirst : game.options.exploration),
        waiting_(game.reached.size()),
        copied_to_(game.reached.size()) {}

  void run(const Region& start) {
    for (const KindSet& piece : start) send(piece.kind, piece.positions, Layer::kEntered);
    for (Sccs::Index component = game_.graph.sccs.count(); component-- > 0;) {
      explore_component(component);
      for (const Coordinate kind : game_.graph.sccs.members(component)) follow_exits(kind);
    }
    // Only the check of a proof needs these.
    if (!game_.options.want_strategy) game_.expanded.assign(game_.expanded.size(), {});
  }

 private:
  void send(Coordinate kind, const mdd::Set& positions, std::size_t source) {
    Layer& layer = waiting_[kind];
    if (layer.positions.empty()) layer = {kind, {}, source};
    layer.positions =
        game_.graph.blind[kind] ? mdd::Set::everything() : mdd_.unite(layer.positions, positions);
  }

  void follow_exits(Coordinate kind) {
    for (const std::uint32_t index : game_.links_from[kind]) {
      const Link& link = game_.links[index];
      if (game_.graph.together(kind, link.target)) continue;
      // A link exists only once a reachable position has used it.
      const bool blind = game_.graph.blind[link.target];
      send(link.target, blind ? mdd::Set::everything() : mdd_.post(game_.expanded[kind], link.moves),
           Layer::kEntered);
    }
  }

  void explore_component(Sccs::Index component) {
    const auto kinds = game_.graph.sccs.members(component);
    for (const Coordinate kind : kinds) {
      if (!waiting_[kind].positions.empty()) turns_.emplace(game_.graph.rank[kind], kind);
    }
    contested_ = std::any_of(kinds.begin(), kinds.end(),
                             [&](Coordinate kind) { return game_.owner(kind) != game_.owner(kinds[0]); });
    graded_ = true;
    next_saturation_ = 0;
    std::vector<Layer>& layers = game_.layers[component];
    for (std::uint32_t rank = 0; !turns_.empty();) {
      auto turn = turns_.lower_bound(rank);
      if (turn == turns_.end()) turn = turns_.begin();
      rank = turn->first + 1;
      const Coordinate kind = turn->second;
      turns_.erase(turn);
      take_turn(std::exchange(waiting_[kind], {}), layers);
      if (graded_) continue;
      layers.clear();
      revise_order();
    }
  }

  // Linearising pairs each sender with each receiver, and most such groups never move. They mislead the
  // choice of the order until a run has told them apart. Groups of a graded game move first late in a play.
  void revise_order() {
    if (mdd_.usage().steps < kStepsBeforeRevision || !std::exchange(may_revise_order_, false)) return;
    SlotOrder order = revise_slot_order(game_.shape, game_.graph, game_.order, game_.is_idle, game_.options);
    if (order.slot_at == game_.order.slot_at) return;
    game_.order = std::move(order);
    throw OrderChanged();
  }

  void take_turn(const Layer& layer, std::vector<Layer>& layers) {
    const Coordinate kind = layer.kind;
    const mdd::Set arrived = mdd_.subtract(layer.positions, game_.reached[kind]);
    graded_ = graded_ && arrived == layer.positions;
    if (arrived.empty()) return;
    mdd::Set fresh = admit(kind, arrived);
    game_.tick();
    if (const mdd::Set further = mdd_.subtract(run_ahead(kind, fresh), game_.reached[kind]);
        !further.empty()) {
      fresh = mdd_.unite(fresh, admit(kind, further));
      graded_ = false;
    }
    for (const std::uint32_t index : game_.links_from[kind]) {
      const Link& link = game_.links[index];
      if (!game_.graph.together(kind, link.target)) continue;
      if (link.moves.is_identity()) copied_to_[kind].insert(link.target);
      const mdd::Set image = mdd_.post(fresh, link.moves);
      if (image.empty()) continue;
      send(link.target, image, layers.size());
      turns_.emplace(game_.graph.rank[link.target], link.target);
    }
    if (graded_) layers.push_back(layer);
  }

  // Records new positions, learns their moves, and returns those that are to be expanded.
  mdd::Set admit(Coordinate kind, const mdd::Set& positions) {
    game_.reached[kind] = mdd_.unite(game_.reached[kind], positions);
    mdd::Set open = learner_.learn(kind, positions);
    game_.expanded[kind] = mdd_.unite(game_.expanded[kind], open);
    return open;
  }

  // The kind itself, and some in which each of its positions is bound to turn up unchanged.
  std::vector<Coordinate> copies_of(Coordinate kind, Coordinate home) {
    std::vector<Coordinate> copies = {kind};
    for (std::size_t next = 0; next < copies.size() && copies.size() < kMostCopies; ++next) {
      if (copies[next] != home && learner_.prunes(copies[next])) continue;
      for (const Coordinate target : copied_to_[copies[next]]) {
        if (std::count(copies.begin(), copies.end(), target) == 0) copies.push_back(target);
      }
    }
    return copies;
  }

  // The known moves that lead from the kind back to it, if need be by way of moves that change the kind
  // alone.
  mdd::Relation loop_of(Coordinate kind) {
    mdd::Relation loop;
    for (const Coordinate source : copies_of(kind, kind)) {
      if (source != kind && learner_.prunes(source)) continue;
      for (const std::uint32_t index : game_.links_from[source]) {
        const Link& link = game_.links[index];
        if (link.moves.is_identity() || (link.target != kind && copied_to_[link.target].empty())) continue;
        const std::vector<Coordinate> ends = copies_of(link.target, kind);
        if (std::count(ends.begin(), ends.end(), kind) > 0) loop = mdd_.unite(loop, link.moves);
      }
    }
    return loop;
  }

  // Reachable positions of the kind that lie some moves beyond `fresh`, by the moves known so far.
  mdd::Set run_ahead(Coordinate kind, const mdd::Set& fresh) {
    if (method_ == Exploration::kBreadthFirst) return {};
    // Where the players alternate, layers save more in solving than saturation would here.
    if (method_ == Exploration::kAuto && graded_ && contested_) return {};
    const mdd::Relation moves = loop_of(kind);
    if (moves.empty()) return {};
    if (method_ == Exploration::kChaining) {
      mdd::Set chained = fresh;
      for (const mdd::Relation& part : mdd_.split_by_level(moves))
        chained = mdd_.unite(chained, learner_.prune(kind, mdd_.post(chained, part)));
      return chained;
    }
    const std::uint64_t before = mdd_.usage().steps;
    if (before < next_saturation_) return {};
    mdd::Set closed = saturate(game_.expanded[kind], moves, mdd::Set::everything());
    if (const mdd::Set open = learner_.prune(kind, closed); open != closed)
      closed = saturate(game_.expanded[kind], moves, open);
    const std::uint64_t after = mdd_.usage().steps;
    next_saturation_ = after + (after - before);
    return closed;
  }

  mdd::Set saturate(const mdd::Set& positions, const mdd::Relation& moves, const mdd::Set& within) {
    try {
      return mdd_.post_closure(positions, moves, within);
    } catch (const mdd::BudgetExhausted&) {
      // Nothing is collected during a saturation, so plain steps may still fit.
      method_ = Exploration::kBreadthFirst;
      return {};
    }
  }

  SymbolicGame& game_;
  bool& may_revise_order_;
  mdd::Manager& mdd_;
  Learner learner_;
  Exploration method_;
  std::vector<Layer> waiting_;                   // by kind
  std::vector<std::set<Coordinate>> copied_to_;  // by kind: where the identity leads within the component
  std::map<std::uint32_t, Coordinate> turns_;    // by rank
  bool graded_ = true;
  bool contested_ = false;
  std::uint64_t next_saturation_ = 0;
};

}  // namespace

void explore(SymbolicGame& game, const std::function<Region()>& start) {
  bool may_revise_order = true;
  const auto explore_afresh = [&](Pruning pruning) {
    game.forget();
    Explorer(game, pruning, may_revise_order).run(start());
  };
  const auto attempt = [&](Pruning pruning) {
    try {
      explore_afresh(pruning);
    } catch (const OrderChanged&) {
      explore_afresh(pruning);
    }
  };
  const auto may_win = [&](const Group& group) { return may_win_at_once(game.shape, group); };
  if (std::none_of(game.shape.groups.begin(), game.shape.groups.end(), may_win))
    return attempt(Pruning::kNone);
  try {
    try {
      attempt(Pruning::kNoneWhileSmall);
    } catch (const GrowingDomain&) {
      attempt(Pruning::kAfterAllWins);
    }
  } catch (const Error&) {
    // The position that caused it may lie beyond a win.
    attempt(Pruning::kAfterEachWin);
  }
}

}  // namespace munu::symbolic
