#include "runtime/equations/game/composer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "runtime/base/memory.hpp"
#include "runtime/base/progress.hpp"

namespace munu {
namespace {

constexpr PositionNumber kProgressInterval = 1 << 20;

[[noreturn]] void refuse_whole_game() {
  throw LimitError(
      "the whole game would have 2^32 vertices or edges; --engine values needs no game, and --query explores "
      "only what one question needs");
}

// Positions have their numbers before their moves are known, so the inner nodes collect apart from them.
class GameCollector {
 public:
  GameCollector(PositionNumber positions, bool with_parents)
      : position_count_(positions), with_parents_(with_parents) {
    if (positions >= kNoVertex) refuse_whole_game();
  }

  void add(const Formula& formula, Priority priority) {
    check_stop();
    const std::size_t first_inner = position_count_ + inner_.size();
    if (first_inner + formula.nodes.size() >= kNoVertex ||
        result_.game.edge_count() + inner_.edge_count() + formula.operands.size() >= kNoVertex) {
      refuse_whole_game();
    }
    if (with_parents_) result_.parents.resize(result_.parents.size() + formula.root(), result_.game.size());
    for (std::size_t node = 0; node <= formula.root(); ++node) {
      Game& game = node == formula.root() ? result_.game : inner_;
      for (const Formula::Operand operand : formula.operands_of(node)) {
        game.targets.push_back(static_cast<Vertex>(
            Formula::is_node(operand) ? first_inner + Formula::node_of(operand) : operand));
      }
      game.first_edge.push_back(static_cast<EdgeIndex>(game.targets.size()));
      game.owner.push_back(formula.nodes[node].owner);
      game.priority.push_back(priority);
    }
    if (result_.game.size() % kProgressInterval == 0) {
      report_progress(fmt::format("{} of {} positions", result_.game.size(), position_count_));
    }
  }

  FixpointGame finish() {
    Game& game = result_.game;
    for (EdgeIndex& edge : inner_.first_edge) edge += static_cast<EdgeIndex>(game.edge_count());
    game.first_edge.pop_back();
    append(game.first_edge, inner_.first_edge);
    append(game.owner, inner_.owner);
    append(game.priority, inner_.priority);
    append(game.targets, inner_.targets);
    return std::move(result_);
  }

 private:
  template <class T>
  static void append(Array<T>& whole, Array<T>& part) {
    whole.reserve(whole.size() + part.size());
    whole.insert(whole.end(), part.begin(), part.end());
    part = Array<T>();
  }

  PositionNumber position_count_;
  bool with_parents_;
  FixpointGame result_;
  Game inner_;
};

}  // namespace

const Formula& Composer::compose(const FixpointPosition& position) {
  const TermId id = layout_.anchors()[position.anchor].term;
  const Term& term = system_.terms[id];
  const Value value = layout_.element_at(position);
  const bool is_application = term.kind == TermKind::kApplication;
  anchor_ = position.anchor;
  start();
  if (layout_.is_root(position.anchor)) {
    refer(id, position.key, value);
  } else {
    substitute(term, position.key, value);
  }
  // What lies below a level that the clauses reach is reached too.
  if (is_application && system_.move_of(term).has_gaps && position.level + 1 < layout_.shape_of(term).levels)
    add_operand(layout_.encode(position) + 1);
  return finish();
}

// A derived move is never substituted, so it is that of the position.
void Composer::derive() {
  const Call& own = call();
  const auto atom = [&](unsigned argument, Key key, Value element) {
    const TermId id = system_.operand_of(*own.term, argument);
    const Lattice& lattice = *layout_.shape_of(system_.terms[id]).element;
    const std::uint32_t anchor = layout_.anchor_of(id);
    if (anchor != Layout::kNoAnchor) return layout_.encode({anchor, key, lattice.level_of(element)});
    return lattice.below(element, system_.literal_at(system_.terms[id].index, key)) ? kAlways : kNever;
  };
  const auto part_atom = [&](std::size_t part, Value element) {
    const Value level = layout_.shape_of(*own.term).element->level_of(element);
    return layout_.encode({layout_.anchor_of_part(layout_.anchors()[anchor_].term, part), own.key, level});
  };
  add_derived({*own.term, own.key, own.value, atom, part_atom, layout_.part_of(anchor_)});
}

void Composer::atom(unsigned argument, Key key, Value value) {
  if (decided_) return;
  const TermId id = system_.operand_of(*call().term, argument);
  const Lattice& lattice = *layout_.shape_of(system_.terms[id]).element;
  if (value <= 0 || key == glue::kNoKey) return test(value <= 0);
  if (lattice.is_chain())
    return value > layout_.shape_of(system_.terms[id]).levels ? test(false) : refer(id, key, value);
  if (lattice.level_of(value) >= 0) return refer(id, key, value);
  begin_all();
  for (const Value generator : lattice.generators(value)) atom(argument, key, generator);
  end();
}

void Composer::refer(TermId id, Key key, Value value) {
  const std::uint32_t anchor = layout_.anchor_of(id);
  const Term& term = system_.terms[id];
  if (anchor == Layout::kNoAnchor) return substitute(term, key, value);
  const Lattice& lattice = *layout_.shape_of(term).element;
  add_operand(layout_.anchors()[anchor].first + key * static_cast<Key>(layout_.shape_of(term).levels) +
              static_cast<Key>(lattice.is_chain() ? value - 1 : lattice.level_of(value)));
}

void Composer::substitute(const Term& term, Key key, Value value) {
  if (term.kind == TermKind::kLiteral)
    return test(layout_.shape_of(term).element->below(value, system_.literal_at(term.index, key)));
  add_move({&term, key, value});
}

GameSize estimate_game(const Layout& layout) {
  // A few hubs among the samples must not speak for all positions.
  constexpr PositionNumber kSamples = 48;
  constexpr std::size_t kLargestIgnored = 6;
  const auto positions = static_cast<double>(layout.size());
  if (layout.size() >= kNoVertex) return {positions, positions};
  Composer composer(layout);
  std::vector<std::pair<std::size_t, std::size_t>> sizes;
  std::mt19937_64 random(1);
  for (PositionNumber sample = 0; sample < std::min(kSamples, layout.size()); ++sample) {
    const Formula& formula =
        composer.compose(layout.decode(layout.size() <= kSamples ? sample : random() % layout.size()));
    sizes.emplace_back(formula.operands.size(), formula.nodes.size());
  }
  std::sort(sizes.begin(), sizes.end());
  GameSize size;
  for (std::size_t at = 0; at + kLargestIgnored < sizes.size(); ++at) {
    size.edges += static_cast<double>(sizes[at].first) * positions / static_cast<double>(sizes.size());
    size.vertices += static_cast<double>(sizes[at].second) * positions / static_cast<double>(sizes.size());
  }
  return {std::max(size.vertices, positions), size.edges};
}

void require_game_to_fit(GameSize size, std::uint64_t memory_bytes) {
  if (std::max(size.vertices, size.edges) >= kNoVertex) refuse_whole_game();
  if (size.least_bytes() <= static_cast<double>(memory_bytes)) return;
  throw LimitError(
      fmt::format("the whole game, of about {:.2g} vertices and {:.2g} edges, would pass the memory budget "
                  "of {} (--memory raises it); "
                  "--engine values needs no game, and --query explores only what one question needs",
                  size.vertices, size.edges, format_size(memory_bytes)));
}

FixpointGame compose_game(const Layout& layout, bool with_parents) {
  GameCollector collector(layout.size(), with_parents);
  Composer composer(layout);
  for (std::uint32_t anchor = 0; anchor < layout.anchors().size(); ++anchor) {
    const Value levels = layout.levels_of(anchor);
    for (Key key = 0; key < layout.shape_of(layout.term_of(anchor)).keys; ++key) {
      for (Value level = 0; level < levels; ++level) {
        collector.add(composer.compose({anchor, key, level}), layout.anchors()[anchor].priority);
      }
    }
  }
  return collector.finish();
}

}  // namespace munu
