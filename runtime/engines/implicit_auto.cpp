// Nothing cheap tells whether decision diagrams will compress a game: they win by any factor where they do,
// and lose by a large one where they do not. So an explicit search starts alone, the symbolic engine and a
// probe join it unless it ends at once, and the first answer counts.
//
// The search and the diagrams must find about the same positions, so the side that finds them much more
// slowly gets only short turns. It keeps those, since a small part may decide the game, and diagrams can
// catch up in one step.
#include "runtime/engines/implicit_auto.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <chrono>
#include <condition_variable>
#include <ctime>
#include <future>
#include <mutex>
#include <optional>
#include <thread>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/run.hpp"
#include "runtime/base/stack.hpp"
#include "runtime/engines/probe.hpp"
#include "runtime/games/components.hpp"

namespace munu {
namespace {

// A longer head start spares more small inputs the second engine, and delays it on the large ones.
constexpr std::chrono::milliseconds kHeadStart{10};
// Longer where a strategy is shown, so that a small input gives the same one on every run.
constexpr std::chrono::milliseconds kHeadStartForStrategy{1000};
// No explicit engine stores a position, its moves and its colour in less.
constexpr double kLeastBytesPerPosition = 32;
// Before this a side's pace says little, and the probe would only delay a quick answer.
constexpr std::chrono::milliseconds kWarmUp{60};
constexpr std::chrono::milliseconds kTimeBetweenReviews{20};
// How many times as fast one side must be for the other to give way. Diagrams start slowly.
constexpr double kLeadOfDiagrams = 3;
constexpr double kLeadOfSearch = 16;
// Until then they may be choosing an order and learning the groups, with nothing to show.
constexpr std::chrono::milliseconds kWarmUpOfDiagrams{1000};

// Time passes in rounds of slices. Longer ones waste less on caches; shorter ones let a quick side end
// sooner.
constexpr unsigned kSlices = 16;
constexpr long kSliceNanoseconds = 4'000'000;
// More slices cost the leader time, and fewer delay a surprise.
constexpr unsigned kSlicesOfTrailer = 3;
constexpr unsigned kSlicesOfOutrunSearch = 1;  // once the diagrams have counted the positions
constexpr unsigned kSlicesOfProbe = 2;

// The slices in which a side may run. The clock alone says whose turn it is, so a side that never asks cannot
// starve another.
class Turn {
 public:
  void set(unsigned first, unsigned count) { slices_ = ((1U << count) - 1) << first; }
  double share() const { return std::popcount(slices_.load()) / double{kSlices}; }
  void await(const std::atomic<bool>& stop) const {
    while (slices_ != kAll && !stop && (slices_ >> slice_of_the_moment() & 1U) == 0)
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }

 private:
  static constexpr unsigned kAll = (1U << kSlices) - 1;
  static long slice_of_the_moment() {
    timespec now{};
    clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
    return now.tv_nsec / kSliceNanoseconds % kSlices;
  }

  std::atomic<unsigned> slices_{kAll};
};

Verdict decide_explicitly(const ImplicitGame& game, const EngineOptions& options) {
  const bool colours = is_alternation_free(game.shape());
  if (options.statistics != nullptr) options.statistics->set("method", colours ? "top-down" : "unfolding");
  return colours ? decide(find_engine("top-down"), game, options)
                 : decide_unfolded(find_engine("auto"), game, options);
}

Verdict decide_symbolically(const ImplicitGame& game, const EngineOptions& options) {
  if (options.statistics != nullptr) options.statistics->set("method", "symbolic");
  return decide(find_engine("symbolic"), game, options);
}

std::optional<Verdict> decide_by_probe(const ImplicitGame& game, const EngineOptions& options) {
  if (options.statistics != nullptr) options.statistics->set("method", "probe");
  return probe(game, options);
}

// One side of the race. A strategy may keep its options, so it keeps the side too.
struct Contestant {
  using Method = std::function<std::optional<Verdict>(const ImplicitGame&, const EngineOptions&)>;

  Contestant(Method its_method, const EngineOptions& shared)
      : method(std::move(its_method)), options(shared) {
    options.stop = &stop;
    options.statistics = &statistics;
    options.memory_bytes /= 2;
    options.await_turn = [this] { turn.await(stop); };
    options.on_progress = [this](double found) { positions = found; };
  }

  double pace() const { return (positions + 1) / seconds; }

  void run(const ImplicitGame& game) {
    try {
      run_on_deep_stack([&] { verdict = method(game, options); });
    } catch (const Cancelled&) {
      return;
    } catch (const MemoryBudgetError&) {
      overflow = std::current_exception();
    } catch (const std::bad_alloc&) {
      overflow = std::current_exception();
    } catch (...) {
      failure = std::current_exception();
    }
  }

  Method method;
  EngineOptions options;
  std::atomic<bool> stop{false};
  Turn turn;
  std::atomic<double> positions{0};
  double seconds = 0;  // that its turns have lasted
  Statistics statistics;
  std::optional<Verdict> verdict;
  std::exception_ptr failure;  // one that more memory would not cure
  std::exception_ptr overflow;
  bool is_running = false;  // under the race's lock; the outcome above may be read only while it is false
};

class WinnersStrategy : public Strategy {
 public:
  explicit WinnersStrategy(std::shared_ptr<Contestant> winner) : winner_(std::move(winner)) {}
  Position choose(PositionView position) const override {
    return winner_->verdict->strategy->choose(position);
  }

 private:
  std::shared_ptr<Contestant> winner_;
};

Verdict verdict_of(const std::shared_ptr<Contestant>& winner, const EngineOptions& options) {
  if (options.statistics != nullptr) {
    for (const auto& [name, value] : winner->statistics.entries()) options.statistics->set(name, value);
  }
  Verdict verdict{winner->verdict->winner, nullptr};
  if (winner->verdict->strategy) verdict.strategy = std::make_unique<WinnersStrategy>(winner);
  if (winner->verdict->check_by_sets)
    verdict.check_by_sets = [winner] { return winner->verdict->check_by_sets(); };
  return verdict;
}

// The calling thread is the referee, and each side has a thread of its own.
class Race {
 public:
  Race(const ImplicitGame& game, const EngineOptions& options) : game_(game), options_(options) {
    search_->options.threads = std::max(1U, options.threads / 2);
    probe_->options.memory_bytes = options.memory_bytes / 32;
    diagrams_->options.on_explored = [this](double positions) { return on_explored(positions); };
  }
  Race(const Race&) = delete;
  Race& operator=(const Race&) = delete;
  ~Race() {
    for (const auto& side : sides_) side->stop = true;
    threads_.clear();
    // The winner's strategy may go on asking.
    for (const auto& side : sides_) {
      side->stop = false;
      side->turn.set(0, kSlices);
    }
  }

  Verdict run() {
    referee();
    check_stop();
    for (const auto& side : sides_) {
      if (side->verdict) return verdict_of(side, options_);
    }
    if (search_->failure) std::rethrow_exception(search_->failure);
    if (is_too_large_to_list() && diagrams_->overflow) std::rethrow_exception(diagrams_->overflow);
    // Half of the memory was not enough for either.
    return decide_explicitly(game_, options_);
  }

 private:
  using Lock = std::unique_lock<std::mutex>;
  using Seconds = std::chrono::duration<double>;

  void referee() {
    Lock lock(mutex_);
    start(*search_);
    const auto is_over = [&] { return is_decided() || !(search_->is_running || diagrams_->is_running); };
    const auto pass = [&](Seconds time) {
      const Seconds before = elapsed();
      changed_.wait_for(lock, time);
      for (const auto& side : sides_) side->seconds += side->turn.share() * (elapsed() - before).count();
    };
    const Seconds head_start = options_.want_strategy ? kHeadStartForStrategy : kHeadStart;
    while (search_->is_running && elapsed() < head_start) pass(head_start - elapsed());
    diagrams_->seconds = 0;
    if (!is_decided()) start(*diagrams_);
    for (bool is_warm = false; !is_over(); pass(kTimeBetweenReviews)) {
      if (!is_warm && elapsed() > head_start + kWarmUp) {
        is_warm = true;
        start(*probe_);
      }
      if (is_too_large_to_list()) shrink_search(lock);
      if (is_over()) break;
      share_time(is_warm);
    }
    for (const auto& side : sides_) side->stop = true;
    for (const auto& side : sides_) halt(*side, lock);
  }

  void share_time(bool is_warm) {
    const unsigned probe = probe_->is_running ? kSlicesOfProbe : 0;
    const bool has_one_thread = options_.threads == 1;
    const unsigned all = kSlices - (has_one_thread ? probe : 0);
    std::optional<unsigned> search;
    std::optional<unsigned> diagrams;
    if (!search_->is_running) {
      search = 0;
    } else if (!diagrams_->is_running) {
      diagrams = 0;
    } else if (is_warm && diagrams_->pace() > kLeadOfDiagrams * search_->pace()) {
      search = positions_ > 0 ? kSlicesOfOutrunSearch : kSlicesOfTrailer;
    } else if (Seconds(diagrams_->seconds) > kWarmUpOfDiagrams && positions_ == 0 &&
               search_->pace() > kLeadOfSearch * diagrams_->pace()) {
      diagrams = kSlicesOfTrailer;
    } else if (has_one_thread) {
      search = all / 2;
    }
    const auto rest = [&](std::optional<unsigned> other) {
      return has_one_thread ? all - other.value_or(0) : all;
    };
    const unsigned of_diagrams = diagrams.value_or(rest(search));
    search_->turn.set(0, search.value_or(rest(diagrams)));
    diagrams_->turn.set(all - of_diagrams, of_diagrams);
    probe_->turn.set(kSlices - kSlicesOfProbe, kSlicesOfProbe);
  }

  // Starts the search again in the memory that the diagrams leave it.
  void shrink_search(Lock& lock) {
    if (search_->options.memory_bytes <= options_.memory_bytes / 8) return;
    halt(*search_, lock);
    search_->options.memory_bytes = options_.memory_bytes / 8;
    changed_.notify_all();
    if (!is_decided() && !search_->overflow) start(*search_);
  }

  // Returns the memory that the diagrams may use from now on.
  std::uint64_t on_explored(double positions) {
    Lock lock(mutex_);
    diagrams_->positions = positions_ = positions;
    changed_.notify_all();
    if (!is_too_large_to_list()) return options_.memory_bytes / 2;
    changed_.wait(lock, [&] {
      return !search_->is_running || search_->options.memory_bytes <= options_.memory_bytes / 8;
    });
    return options_.memory_bytes / 8 * 7;
  }

  void start(Contestant& side) {
    side.stop = false;
    side.is_running = true;
    threads_.push_back(std::async(std::launch::async, [this, &side, &run = current_run()] {
      const Run::Membership membership(run);
      side.run(game_);
      const Lock lock(mutex_);
      side.is_running = false;
      changed_.notify_all();
    }));
  }

  void halt(Contestant& side, Lock& lock) {
    side.stop = true;
    changed_.wait(lock, [&] { return !side.is_running; });
  }

  // Only the search's failure is final: it may decide before it meets the others' fault in the input.
  bool is_decided() const {
    return (!search_->is_running && (search_->verdict || search_->failure)) ||
           (!diagrams_->is_running && diagrams_->verdict) || (!probe_->is_running && probe_->verdict);
  }
  bool is_too_large_to_list() const {
    return positions_ * kLeastBytesPerPosition > static_cast<double>(options_.memory_bytes);
  }
  Seconds elapsed() const { return std::chrono::steady_clock::now() - start_; }

  const ImplicitGame& game_;
  const EngineOptions& options_;
  const std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::shared_ptr<Contestant> search_ = std::make_shared<Contestant>(decide_explicitly, options_);
  std::shared_ptr<Contestant> diagrams_ = std::make_shared<Contestant>(decide_symbolically, options_);
  std::shared_ptr<Contestant> probe_ = std::make_shared<Contestant>(decide_by_probe, options_);
  const std::array<std::shared_ptr<Contestant>, 3> sides_ = {search_, diagrams_, probe_};
  double positions_ = 0;  // until the diagrams have counted them
  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<std::future<void>> threads_;
};

}  // namespace

Verdict decide_auto(const ImplicitGame& game, const EngineOptions& options) {
  // Where no group is worth caching, as on a transition system, there is no locality for diagrams to use.
  const auto& groups = game.shape().groups;
  const bool has_locality =
      std::any_of(groups.begin(), groups.end(), [](const Group& group) { return group.worth_caching; });
  return has_locality ? Race(game, options).run() : decide_explicitly(game, options);
}

}  // namespace munu
