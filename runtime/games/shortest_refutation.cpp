#include "runtime/games/shortest_refutation.hpp"

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <utility>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/progress.hpp"
#include "runtime/games/components.hpp"
#include "runtime/games/expander.hpp"
#include "runtime/games/moves.hpp"
#include "runtime/games/unfold.hpp"

namespace munu {
namespace {

// Tells the moves that are steps of the model from those that stay in a state. Asking the game is slow, and
// the answer is the same for like moves of a group.
class StepDetector {
 public:
  explicit StepDetector(const ImplicitGame& game) : finder_(game) {}

  bool is_step(const KeyLayout& layout, const Word* from, const Word* to, GroupIndex group) {
    const auto ask = [&] { return !finder_.move_to(layout.unpack(from), layout.unpack(to)).steps.empty(); };
    if (layout.is_sink(layout.kind(to))) return ask();
    const bool same_cells =
        ((from[0] ^ to[0]) & ~layout.kind_mask()) == 0 && std::equal(from + 1, from + layout.words(), to + 1);
    int& steps_seen = steps_seen_[same_cells ? 1 : 0][Word{group} << 32 | layout.kind(to)];
    // A loop of the model may happen to give the same move as one that stays.
    const int steps_needed = same_cells ? 64 : 1;
    if (steps_seen >= 0 && steps_seen < steps_needed) steps_seen = ask() ? steps_seen + 1 : -1;
    return steps_seen > 0;
  }

 private:
  MoveFinder finder_;
  std::unordered_map<Word, int> steps_seen_[2];
};

class RefutationSearch {
 public:
  explicit RefutationSearch(const ImplicitGame& game)
      : shape_(game.shape()), expander_(game, KeyLayout(shape_), Expander::Extent::kAllMoves), steps_(game) {
    expander_.track_groups();
  }

  std::unique_ptr<Strategy> run(std::uint64_t most_bytes) {
    const std::vector<Word> initial = expander_.layout().pack(shape_.initial);
    store_.adopt(expander_.layout());
    layer_ = {store_.insert(initial.data())};
    nodes_.resize(1);
    std::optional<std::size_t> depth;
    std::size_t size_at_last_search = 0;
    for (std::size_t layers = 1; !layer_.empty(); ++layers) {
      explore_layer(most_bytes);
      const bool is_due =
          !dead_ends_.empty() && nodes_.size() > size_at_last_search + size_at_last_search / 4;
      if (!is_due && !layer_.empty() && depth != layers) continue;
      size_at_last_search = nodes_.size();
      depth = search_backwards();
      if (depth && *depth <= layers) break;
    }
    if (!depth) return nullptr;
    return unfolded_strategy({expander_.layout(), std::move(store_)}, std::move(choices_));
  }

 private:
  struct Node {
    EdgeIndex last_edge = 0;
    std::uint32_t needed = 0;  // refuted successors
    bool is_expanded = false;
  };
  struct Edge {
    Vertex source;
    EdgeIndex previous;  // with the same target
    bool is_step;
  };
  struct Refuted {
    Vertex source;
    Vertex successor;
  };

  void explore_layer(std::uint64_t most_bytes) {
    while (!layer_.empty()) {
      check_stop();
      if (store_.bytes() + nodes_.size() * sizeof(Node) + edges_.size() * sizeof(Edge) > most_bytes)
        throw MemoryBudgetError("the search for a shortest counterexample is beyond its budget");
      const Vertex vertex = layer_.back();
      layer_.pop_back();
      if (!std::exchange(nodes_[vertex].is_expanded, true)) expand(vertex);
    }
    layer_.assign(next_layer_.rbegin(), next_layer_.rend());
    next_layer_.clear();
  }

  void expand(Vertex vertex) {
    const KeyLayout& layout = expander_.layout();
    const Player owner = shape_.kinds[layout.kind(store_.key(vertex))].owner;
    const KeyRows& successors = expander_.expand(store_.key(vertex));
    store_.adopt(layout);
    const auto proves = [&](std::size_t row) {
      return wins_at_once(shape_, Player::kEven, layout.kind(successors[row]));
    };
    if (owner == Player::kEven) {
      if (successors.empty()) dead_ends_.push_back(vertex);
      for (std::size_t row = 0; row < successors.size(); ++row) {
        if (proves(row)) return;
      }
    }
    nodes_[vertex].needed = owner == Player::kEven ? static_cast<std::uint32_t>(successors.size()) : 1;
    targets_.resize(successors.size());
    store_.insert_all(successors[0], successors.width(), successors.size(), targets_.data());
    nodes_.resize(store_.size());
    for (std::size_t row = 0; row < successors.size(); ++row) {
      if (proves(row)) continue;
      const bool is_step =
          steps_.is_step(layout, store_.key(vertex), successors[row], expander_.group_of(row));
      Node& target = nodes_[targets_[row]];
      edges_.push_back(
          {vertex, std::exchange(target.last_edge, static_cast<EdgeIndex>(edges_.size())), is_step});
      if (!target.is_expanded) (is_step ? next_layer_ : layer_).push_back(targets_[row]);
    }
  }

  // The least depth of a refutation within what is explored.
  std::optional<std::size_t> search_backwards() {
    choices_.assign(nodes_.size(), kNoVertex);
    Array<std::uint32_t> refuted(nodes_.size(), 0);
    std::vector<Refuted> now;
    std::vector<Refuted> later;
    const auto announce = [&](Vertex vertex) {
      for (EdgeIndex edge = nodes_[vertex].last_edge; edge != 0; edge = edges_[edge].previous) {
        (edges_[edge].is_step ? later : now).push_back({edges_[edge].source, vertex});
      }
    };
    if (!dead_ends_.empty() && dead_ends_[0] == 0) return 0;
    std::for_each(dead_ends_.begin(), dead_ends_.end(), announce);
    for (std::size_t depth = 0; !now.empty() || !later.empty(); ++depth) {
      while (!now.empty()) {
        check_stop();
        const Refuted news = now.back();
        now.pop_back();
        if (++refuted[news.source] != nodes_[news.source].needed) continue;
        choices_[news.source] = news.successor;
        if (news.source == 0) return depth;
        announce(news.source);
      }
      now.swap(later);
    }
    return std::nullopt;
  }

  const GameShape& shape_;
  Expander expander_;
  StepDetector steps_;
  PositionStore store_;
  Array<Node> nodes_;
  Array<Edge> edges_ = {Edge{}};
  std::vector<Vertex> layer_;
  std::vector<Vertex> next_layer_;
  std::vector<Vertex> dead_ends_;
  std::vector<Vertex> targets_;
  Array<Vertex> choices_;
};

}  // namespace

bool is_safety_game(const GameShape& shape) {
  const CycleWinners cycles = find_cycle_winners(kind_graph(shape));
  return !cycles.alternation &&
         std::find(cycles.winner.begin(), cycles.winner.end(), Player::kOdd) == cycles.winner.end();
}

std::unique_ptr<Strategy> find_shortest_refutation(const ImplicitGame& game, std::uint64_t most_bytes) {
  // Edges are numbered in 32 bits.
  return RefutationSearch(game).run(std::min(most_bytes, std::uint64_t{1} << 34));
}

}  // namespace munu
