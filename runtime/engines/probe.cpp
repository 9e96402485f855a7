// Breadth-first search closes no cycle of a concurrent model until it has listed all that is nearer. A dive
// follows one play instead, under random but fixed ranks of the groups. Such a scheduler is unfair, so the
// play soon repeats itself. Now and then the part that is known is solved for each player, who loses wherever
// a play leaves it; so no verdict rests on the dives' luck.
#include "runtime/engines/probe.hpp"

#include <chrono>
#include <ctime>
#include <random>

#include "runtime/engines/explicit/engines.hpp"
#include "runtime/games/components.hpp"
#include "runtime/games/expander.hpp"
#include "runtime/games/unfold.hpp"

namespace munu {
namespace {

// More finds rarer plays, and takes time from the other engines where there is none to find.
constexpr std::size_t kMostProbedPositions = std::size_t{1} << 17;
constexpr std::size_t kFirstProbedPositions = 256;
// Dives are many and short at first, and longer as the known part grows.
constexpr std::size_t kShortestDive = 64;
constexpr std::size_t kDivesPerDoubling = 32;
// Values that double at each step, which no other engine would get to, end the probe here.
constexpr std::chrono::milliseconds kLongestExpansion{100};

std::chrono::nanoseconds time_of_thread() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return std::chrono::seconds(now.tv_sec) + std::chrono::nanoseconds(now.tv_nsec);
}

class Prober {
 public:
  Prober(const ImplicitGame& game, const EngineOptions& options)
      : shape_(game.shape()),
        options_(options),
        cycles_(find_sccs(kind_graph(shape_))),
        expander_(game, KeyLayout(shape_), Expander::Extent::kUntilWin),
        waiting_(shape_.kinds.size()) {
    expander_.track_groups();
  }

  std::optional<Verdict> run() {
    const std::vector<Word> initial = expander_.layout().pack(shape_.initial);
    store_.adopt(expander_.layout());
    number(initial.data());
    for (std::size_t goal = kFirstProbedPositions; goal <= kMostProbedPositions && can_go_on(); goal *= 2) {
      while (expanded_ < goal && can_go_on()) dive(std::max(kShortestDive, goal / kDivesPerDoubling));
      for (const Player player : {Player::kOdd, Player::kEven}) {
        if (std::optional<Verdict> verdict = win_within_known_part(player)) return verdict;
      }
    }
    return std::nullopt;
  }

 private:
  struct Node {
    Coordinate kind;
    bool is_open;  // its moves are not known
    std::uint32_t moves = 0;
    std::size_t first_move = 0;
  };

  bool can_go_on() const {
    // The game that is solved, and its solver, take about as much again.
    const std::size_t bytes =
        2 * (store_.bytes() + nodes_.size() * sizeof(Node) + targets_.size() * sizeof(Vertex));
    return !open_kinds_.empty() && !is_too_slow_ && bytes < options_.memory_bytes;
  }

  Vertex number(const Word* key) {
    const Vertex vertex = store_.insert(key);
    if (vertex < nodes_.size()) return vertex;
    const Coordinate kind = expander_.layout().kind(key);
    nodes_.push_back({kind, !shape_.kinds[kind].groups.empty()});
    if (!nodes_.back().is_open) return vertex;
    if (waiting_[kind].empty()) open_kinds_.push_back(kind);
    waiting_[kind].push_back(vertex);
    return vertex;
  }

  // Each kind is as likely as any other, however few its positions are.
  Vertex take_waiting() {
    std::swap(open_kinds_[random_() % open_kinds_.size()], open_kinds_.back());
    std::vector<Vertex>& waiting = waiting_[open_kinds_.back()];
    std::swap(waiting[random_() % waiting.size()], waiting.back());
    const Vertex vertex = waiting.back();
    waiting.pop_back();
    if (waiting.empty()) open_kinds_.pop_back();
    return vertex;
  }

  void dive(std::size_t length) {
    const Word ranks = random_();
    Vertex vertex = take_waiting();
    for (; length > 0 && vertex != kNoVertex && nodes_[vertex].is_open && !is_too_slow_; --length)
      vertex = expand(vertex, ranks);
  }

  // Returns the open successor to go on with: if possible one from which the play can come back.
  Vertex expand(Vertex vertex, Word ranks) {
    options_.check_stop();
    const auto start = time_of_thread();
    const KeyRows& successors = expander_.expand(store_.key(vertex));
    is_too_slow_ = time_of_thread() - start > kLongestExpansion;
    store_.adopt(expander_.layout());
    ++expanded_;
    const Coordinate kind = nodes_[vertex].kind;
    nodes_[vertex] = {kind, false, static_cast<std::uint32_t>(successors.size()), targets_.size()};
    Vertex best = kNoVertex;
    std::tuple<bool, Word, Word> best_rank;
    for (std::size_t row = 0; row < successors.size(); ++row) {
      const Vertex target = targets_.emplace_back(number(successors[row]));
      const std::tuple rank(cycles_.component[nodes_[target].kind] == cycles_.component[kind],
                            scramble(ranks + expander_.group_of(row)), scramble(ranks ^ row));
      if (!nodes_[target].is_open || (best != kNoVertex && rank < best_rank)) continue;
      best = target;
      best_rank = rank;
    }
    return best;
  }

  std::optional<Verdict> win_within_known_part(Player player) {
    Game game;
    for (const Node& node : nodes_) {
      const Kind& kind = shape_.kinds[node.kind];
      game.add_vertex(node.is_open ? player : kind.owner, kind.priority,
                      std::span(targets_).subspan(node.first_move, node.moves));
    }
    Solution solution = solve_auto(
        game,
        {.want_strategy = options_.want_strategy, .stop = options_.stop, .await_turn = options_.await_turn});
    if (solution.winner[0] != player) return std::nullopt;
    if (options_.statistics != nullptr) options_.statistics->set("positions", std::uint64_t{nodes_.size()});
    if (!options_.want_strategy) return Verdict{player, nullptr};
    return Verdict{player,
                   unfolded_strategy({expander_.layout(), std::move(store_)}, std::move(solution.strategy))};
  }

  const GameShape& shape_;
  const EngineOptions& options_;
  Sccs cycles_;  // of kinds
  Expander expander_;
  PositionStore store_;
  std::vector<Node> nodes_;
  std::vector<Vertex> targets_;
  std::vector<std::vector<Vertex>> waiting_;  // by kind; a dive may have expanded some since
  std::vector<Coordinate> open_kinds_;        // those with waiting positions
  std::size_t expanded_ = 0;
  bool is_too_slow_ = false;
  std::mt19937_64 random_{shape_.groups.size()};
};

}  // namespace

std::optional<Verdict> probe(const ImplicitGame& game, const EngineOptions& options) {
  return Prober(game, options).run();
}

}  // namespace munu
