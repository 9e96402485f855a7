// The attractor takes time linear in the edges that enter it. On large games that time would go to cache
// misses and mispredicted branches, so edges are handled in batches, by loops that prefetch and do not
// branch. A wide frontier is visited in the order of its numbers and on several threads: first they share out
// the frontier to gather edges, then the sources to update them. No state has two writers, and the result is
// the same for any number of threads.
#include <algorithm>
#include <array>
#include <atomic>
#include <cstring>
#include <vector>

#include "runtime/base/parallel.hpp"
#include "runtime/engines/explicit/arena.hpp"
#include "runtime/engines/explicit/prefetch.hpp"

namespace munu {

template <bool kKeepMoves>
class Arena::Attractor {
 public:
  explicit Attractor(Arena& arena) : arena_(arena) {}

  void run() {
    bool is_sorted = false;
    while (arena_.scanned_ < arena_.top_ && arena_.live_count() != 0) {
      const Place begin = std::exchange(arena_.scanned_, arena_.top_);
      const bool is_wide = arena_.is_wide(arena_.top_ - begin);
      if (is_wide && !is_sorted) arena_.sort_trail(begin, arena_.top_);
      const auto frontier = arena_.trail(begin, arena_.top_);
      if (is_wide) {
        widen(frontier);
      } else {
        advance(frontier);
      }
      is_sorted = is_wide;
    }
    arena_.scanned_ = arena_.top_;
  }

 private:
  // A longer batch hides more cache misses, but has to stay in the first-level cache itself.
  static constexpr std::size_t kBatchEdges = 1024;
  static constexpr std::size_t kStride = Predecessors::kPadding;
  // Smaller tasks balance better, and cost more to hand out.
  static constexpr std::size_t kVerticesPerTask = 2048;
  // A longer round makes the threads meet less often, and keeps more edges in memory.
  static constexpr std::size_t kTasksPerRound = 32;
  // Each updater writes fewer states, but reads all edges of a round.
  static constexpr unsigned kMostUpdaters = 8;
  static constexpr Vertex kBitsPerCacheLine = 512;

  // Targets are only looked at when moves are kept.
  struct Batch {
    std::array<Vertex, kBatchEdges + kStride> sources;
    std::array<Vertex, kBatchEdges + kStride> targets;
    std::size_t size = 0;

    void copy_edge(std::size_t to, std::size_t from) {
      sources[to] = sources[from];
      if constexpr (kKeepMoves) targets[to] = targets[from];
    }
  };
  struct Gathered {
    Array<Vertex> sources;
    Array<Vertex> targets;
  };

  // Hands the edges from live vertices into the frontier to `consume`, until that returns false. Returns the
  // steps taken.
  template <class Consume>
  Effort::Steps gather(std::span<const Vertex> frontier, const Consume& consume) const {
    const EdgeIndex* const first = arena_.predecessors_.first.data();
    const Vertex* const sources = arena_.predecessors_.sources.data();
    Effort::Steps steps = frontier.size();
    Batch batch;
    std::size_t size = 0;
    const auto flush = [&] {
      std::size_t live = 0;
      for (std::size_t edge = 0; edge < size; ++edge) {
        batch.copy_edge(live, edge);
        live += arena_.live_.count(batch.sources[edge]);
      }
      steps += std::exchange(size, 0);
      batch.size = live;
      return consume(batch);
    };
    for (std::size_t index = 0; index < frontier.size(); ++index) {
      prefetch_lists(frontier, index, first, sources);
      const Vertex target = frontier[index];
      const EdgeIndex last = first[target + 1];
      EdgeIndex edge = first[target];
      do {  // most lists take one stride, whatever their length, so this branch is predicted
        std::memcpy(&batch.sources[size], sources + edge, sizeof(Vertex) * kStride);
        if constexpr (kKeepMoves) std::fill_n(&batch.targets[size], kStride, target);
        const EdgeIndex length = std::min<EdgeIndex>(last - edge, kStride);
        edge += length;
        size += length;
        if (size >= kBatchEdges && !flush()) return steps;
      } while (edge < last);
    }
    flush();
    return steps;
  }

  // Counts each edge against its source, and leaves in the batch the sources that were taken by that.
  void update(Batch& batch) const {
    VertexState* const states = arena_.state_.data();
    const VertexState open = arena_.open_;
    const std::size_t size = batch.size;
    std::size_t taken = 0;
    for (std::size_t edge = 0; edge < size; ++edge) {
      if (edge + kLookAhead < size) __builtin_prefetch(states + batch.sources[edge + kLookAhead], 1);
      VertexState& state = states[batch.sources[edge]];
      const bool is_taken = state.follows(open.player());
      state = VertexState::select(is_taken, open, state.with_one_successor_less());
      batch.copy_edge(taken, edge);
      taken += is_taken ? 1 : 0;
    }
    batch.size = taken;
    for (std::size_t edge = 0; edge < taken; ++edge) {
      arena_.live_.erase(batch.sources[edge]);
      if constexpr (kKeepMoves) arena_.moves_[batch.sources[edge]] = batch.targets[edge];
    }
  }

  void advance(std::span<const Vertex> frontier) {
    arena_.effort_.spend(gather(frontier, [&](Batch& batch) {
      update(batch);
      for (std::size_t edge = 0; edge < batch.size; ++edge)
        arena_.trail_[arena_.top_++] = batch.sources[edge];
      return arena_.live_count() != 0;
    }));
  }

  // Leaves the next frontier sorted.
  void widen(std::span<const Vertex> frontier) {
    const bool in_parallel = thread_count() > 1;
    std::vector<Gathered> gathered(in_parallel ? kTasksPerRound : 0);
    std::atomic<std::size_t> taken = 0;
    const auto take = [&](Batch& batch) {
      update(batch);
      for (std::size_t edge = 0; edge < batch.size; ++edge) arena_.sorter_.insert(batch.sources[edge]);
      taken.fetch_add(batch.size, std::memory_order_relaxed);
      return true;
    };
    while (!frontier.empty() && taken < arena_.live_count()) {
      const auto round = frontier.first(std::min(frontier.size(), kVerticesPerTask * kTasksPerRound));
      frontier = frontier.subspan(round.size());
      arena_.effort_.spend(in_parallel && round.size() > 2 * kVerticesPerTask
                               ? share_out(round, gathered, take)
                               : gather(round, take));
    }
    arena_.sorter_.list(arena_.trail_.data() + arena_.top_);
    arena_.sorter_.clear();
    arena_.top_ += static_cast<Place>(taken);
  }

  template <class Consume>
  Effort::Steps share_out(std::span<const Vertex> round, std::span<Gathered> gathered,
                          const Consume& consume) const {
    gathered = gathered.first((round.size() + kVerticesPerTask - 1) / kVerticesPerTask);
    std::atomic<Effort::Steps> steps = 0;
    parallel_for(gathered.size(), [&](std::size_t task) {
      const auto rest = round.subspan(task * kVerticesPerTask);
      steps += gather_into(gathered[task], rest.first(std::min(rest.size(), kVerticesPerTask)));
    });
    // Ranges end at whole cache lines of the bit sets.
    const unsigned updaters = std::min(thread_count(), kMostUpdaters);
    const Vertex width = (arena_.game_.size() / updaters / kBitsPerCacheLine + 1) * kBitsPerCacheLine;
    parallel_for(updaters, [&](std::size_t updater) {
      for (const Gathered& edges : gathered)
        pass_on(edges, static_cast<Vertex>(updater) * width, width, consume);
    });
    return steps;
  }

  Effort::Steps gather_into(Gathered& edges, std::span<const Vertex> frontier) const {
    const auto append = [](Array<Vertex>& to, const Vertex* from, std::size_t count) {
      to.resize(to.size() + count);
      std::copy_n(from, count, to.data() + to.size() - count);
    };
    edges.sources.clear();
    edges.targets.clear();
    return gather(frontier, [&](const Batch& batch) {
      append(edges.sources, batch.sources.data(), batch.size);
      if constexpr (kKeepMoves) append(edges.targets, batch.targets.data(), batch.size);
      return true;
    });
  }

  // The edges whose sources are among the `width` vertices from `lowest` on.
  template <class Consume>
  static void pass_on(const Gathered& edges, Vertex lowest, Vertex width, const Consume& consume) {
    Batch batch;
    for (std::size_t edge = 0; edge < edges.sources.size();) {
      std::size_t size = 0;
      for (; edge < edges.sources.size() && size < kBatchEdges; ++edge) {
        batch.sources[size] = edges.sources[edge];
        if constexpr (kKeepMoves) batch.targets[size] = edges.targets[edge];
        size += edges.sources[edge] - lowest < width ? 1U : 0U;
      }
      batch.size = size;
      consume(batch);
    }
  }

  Arena& arena_;
};

void Arena::attract() { keeps_moves() ? Attractor<true>(*this).run() : Attractor<false>(*this).run(); }

}  // namespace munu
