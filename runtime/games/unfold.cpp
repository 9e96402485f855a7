#include "runtime/games/unfold.hpp"

#include <string>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/progress.hpp"
#include "runtime/games/expander.hpp"

namespace munu {
namespace {

// Successors are numbered in batches of about this many words: longer ones overlap more cache misses, but
// have to stay in the cache themselves.
constexpr std::size_t kUnfoldBatchWords = 2048;
constexpr Vertex kVerticesBetweenReports = 1 << 16;

class Unfolder {
 public:
  Unfolder(const ImplicitGame& game, const UnfoldOptions& options)
      : shape_(game.shape()),
        options_(options),
        expander_(game, KeyLayout(shape_),
                  options.prune ? Expander::Extent::kUntilWin : Expander::Extent::kAllMoves) {}

  std::optional<Unfolding> run() {
    const std::vector<Word> initial = expander_.layout().pack(shape_.initial);
    follow_layout();
    store_.insert(initial.data());
    Vertex next_report = kVerticesBetweenReports;
    while (game_.size() < store_.size()) {
      const std::size_t batch_end = game_.size() + kUnfoldBatchWords;
      while (game_.size() < std::min<std::size_t>(store_.size(), batch_end) &&
             batch_.size() * batch_.width() < kUnfoldBatchWords) {
        if (options_.stop != nullptr && options_.stop->load(std::memory_order_relaxed)) return std::nullopt;
        check_stop();
        add_vertex();
      }
      number_batch();
      if (options_.after_batch) options_.after_batch(store_.size());
      if (store_.size() > options_.most_vertices || bytes() > options_.most_bytes) return std::nullopt;
      if (game_.size() < next_report) continue;
      next_report += kVerticesBetweenReports;
      report_progress(std::to_string(store_.size()) + " vertices found");
    }
    return Unfolding{std::move(game_), {expander_.layout(), std::move(store_)}};
  }

 private:
  void follow_layout() {
    store_.adopt(expander_.layout());
    batch_.widen(expander_.layout().words());
  }

  void add_vertex() {
    const Vertex vertex = game_.size();
    const Kind& kind = shape_.kinds[expander_.layout().kind(store_.key(vertex))];
    const KeyRows& successors = expander_.expand(store_.key(vertex));
    follow_layout();
    if (options_.strategy != nullptr && kind.owner == options_.player) {
      add_chosen(vertex, successors);
    } else {
      std::copy_n(successors[0], successors.size() * successors.width(), batch_.append(successors.size()));
    }
    const std::size_t edges = game_.targets.size() + batch_.size();
    if (edges >= kNoVertex)
      throw LimitError("an explicit game holds fewer than 2^32 edges; try --engine symbolic");
    game_.owner.push_back(kind.owner);
    game_.priority.push_back(kind.priority);
    game_.first_edge.push_back(static_cast<EdgeIndex>(edges));
  }

  void add_chosen(Vertex vertex, const KeyRows& successors) {
    if (successors.empty()) return;
    const KeyLayout& layout = expander_.layout();
    if (options_.prune && wins_at_once(shape_, options_.player, layout.kind(successors[0])))
      return batch_.append_copy(successors[0]);
    const Position choice = options_.strategy->choose(layout.unpack(store_.key(vertex)));
    if (choice.size() != shape_.slots.size() || choice[0] >= shape_.kinds.size()) return;
    const std::vector<Word> chosen = layout.pack_if_fitting(choice);
    for (std::size_t row = 0; row < successors.size() && !chosen.empty(); ++row) {
      if (KeyRows::equal(successors[row], chosen.data(), chosen.size()))
        return batch_.append_copy(chosen.data());
    }
  }

  void number_batch() {
    const std::size_t first = game_.targets.size();
    game_.targets.resize(first + batch_.size());
    store_.insert_all(batch_[0], batch_.width(), batch_.size(), game_.targets.data() + first);
    batch_.clear();
  }

  std::uint64_t bytes() const {
    constexpr std::size_t kVertexBytes = sizeof(Player) + sizeof(Priority) + sizeof(EdgeIndex);
    return store_.bytes() + game_.size() * kVertexBytes + game_.edge_count() * sizeof(Vertex);
  }

  const GameShape& shape_;
  const UnfoldOptions& options_;
  Expander expander_;
  PositionStore store_;
  KeyRows batch_;
  Game game_;
};

class UnfoldedStrategy : public Strategy {
 public:
  UnfoldedStrategy(PositionTable positions, Array<Vertex> choices)
      : positions_(std::move(positions)), choices_(std::move(choices)) {}

  Position choose(PositionView position) const override {
    const Vertex vertex = positions_.find(position);
    if (vertex == kNoVertex || choices_[vertex] == kNoVertex) return {};
    return positions_.position(choices_[vertex]);
  }

 private:
  PositionTable positions_;
  Array<Vertex> choices_;
};

}  // namespace

Vertex PositionTable::find(PositionView position) const {
  const std::vector<Word> key = layout.pack_if_fitting(position);
  return key.empty() ? kNoVertex : store.find(key.data());
}

Vertex PositionTable::insert(PositionView position) {
  const std::vector<Word> key = layout.pack(position);
  store.adopt(layout);
  return store.insert(key.data());
}

std::optional<Unfolding> unfold(const ImplicitGame& game, const UnfoldOptions& options) {
  return Unfolder(game, options).run();
}

std::unique_ptr<Strategy> unfolded_strategy(PositionTable positions, Array<Vertex> choices) {
  return std::make_unique<UnfoldedStrategy>(std::move(positions), std::move(choices));
}

}  // namespace munu
