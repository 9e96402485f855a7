#include "runtime/equations/game/query_game.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace munu {
namespace {

// Kind 0 is the question. Each priority then has a kind of Even's and one of Odd's; group and kind have the
// same number.
constexpr Coordinate kQuestion = 0;
constexpr std::uint64_t kMaxQuestionSize = 100'000'000;
// A smaller move is composed again for each inner node, which costs less than keeping it.
constexpr std::size_t kNodesWorthKeeping = 4;

Coordinate kind_for(Priority priority, Player owner) {
  return 1 + 2 * priority + static_cast<Coordinate>(owner);
}

void extend_list(std::string& list, std::string_view name) {
  constexpr std::size_t kLongestList = 30;
  if (list.ends_with("/...")) return;
  list += list.empty() ? "" : "/";
  list += list.size() < kLongestList ? name : "...";
}

}  // namespace

QueryGame::QueryGame(const System& system, Query query, Layout::Detail detail)
    : system_(system), query_(std::move(query)), layout_(system, Ranking::kLayered, detail) {
  if (query_.value->count_to_visit(0) > kMaxQuestionSize)
    throw LimitError(fmt::format("the value in a query has at most {} entries", kMaxQuestionSize));
  add_slots();
  shape_.initial.assign(shape_.slots.size(), 0);
  add_kinds();
  shape_.slots[0].known_size = static_cast<Coordinate>(shape_.kinds.size());
}

const std::vector<int>& QueryGame::key_sorts_of(std::uint32_t anchor) const {
  return system_.lattice_at(layout_.term_of(anchor).lattice).key_sorts;
}

// Lattices with other keys share the slots.
void QueryGame::add_slots() {
  shape_.slots = {{"kind", 0}, {"term", static_cast<Coordinate>(layout_.anchors().size())}};
  Value levels = 1;
  for (std::uint32_t anchor = 0; anchor < layout_.anchors().size(); ++anchor) {
    levels = std::max(levels, layout_.levels_of(anchor));
    std::size_t slot = 2;
    for (const int sort : key_sorts_of(anchor)) {
      if (slot == shape_.slots.size()) shape_.slots.push_back({system_.sort_at(sort).name(), 1});
      shape_.slots[slot].known_size = std::max(shape_.slots[slot].known_size, system_.sort_at(sort).size());
      ++slot;
    }
  }
  if (levels > INT32_MAX)
    throw LimitError("a game has fewer than 2^31 levels at a key; --engine values needs none");
  shape_.slots.push_back({"level", static_cast<Coordinate>(levels)});
  shape_.slots.push_back({"node", 0});
}

void QueryGame::add_kinds() {
  std::vector<SlotIndex> slots;
  for (SlotIndex slot = 1; slot < shape_.slots.size(); ++slot) slots.push_back(slot);
  const auto add_kind = [&](const std::string& name, Player owner, Priority priority,
                            std::vector<Coordinate> targets) {
    const auto kind = static_cast<Coordinate>(shape_.kinds.size());
    std::sort(targets.begin(), targets.end());
    targets.erase(std::unique(targets.begin(), targets.end()), targets.end());
    shape_.kinds.push_back({name, owner, priority, {kind}});
    shape_.groups.push_back({name, kind, std::move(targets), slots, slots, false});
  };
  const Array<Anchor>& anchors = layout_.anchors();
  add_kind("query", Player::kOdd, 0, {kind_for(anchors[query_.equation].priority, Player::kEven)});

  const Digraph graph = equation_graph(system_);
  std::vector<std::vector<Coordinate>> targets;
  std::vector<std::string> names;  // the variables of each priority
  for (std::size_t equation = 0; equation < system_.equations.size(); ++equation) {
    const Priority priority = anchors[equation].priority;
    if (priority >= targets.size()) targets.resize(priority + 1);
    names.resize(targets.size());
    const Equation& own = system_.equations[equation];
    if ((own.sign == Sign::kLeast) == (favoured_by(priority) == Player::kOdd))
      extend_list(names[priority], system_.name_of(own));
    for (const Vertex used : graph.successors(static_cast<Vertex>(equation)))
      targets[priority].push_back(kind_for(anchors[used].priority, Player::kEven));
  }
  for (Priority priority = 0; priority < targets.size(); ++priority) {
    targets[priority].insert(targets[priority].end(),
                             {kind_for(priority, Player::kEven), kind_for(priority, Player::kOdd)});
    if (!system_.constants.empty()) targets[priority].push_back(kind_for(0, Player::kEven));
    const std::string name = names[priority].empty() ? "no fixpoint" : names[priority];
    add_kind(name, Player::kEven, priority, targets[priority]);
    add_kind(name, Player::kOdd, priority, std::move(targets[priority]));
  }
}

FixpointPosition QueryGame::decode(std::span<const Coordinate> coordinates) const {
  const Key key = system_.key_of(layout_.term_of(coordinates[0]).lattice,
                                 coordinates.subspan(1, key_sorts_of(coordinates[0]).size()));
  return {coordinates[0], key, coordinates[coordinates.size() - 2]};
}

void QueryGame::append(const FixpointPosition& position, Player owner, std::size_t node,
                       std::vector<Coordinate>& moves) const {
  const std::size_t first = moves.size();
  moves.resize(first + shape_.slots.size());
  moves[first] = kind_for(layout_.anchors()[position.anchor].priority, owner);
  moves[first + 1] = position.anchor;
  Key key = position.key;
  const std::vector<int>& sorts = key_sorts_of(position.anchor);
  for (std::size_t column = sorts.size(); column-- > 0;) {
    moves[first + 2 + column] = static_cast<Coordinate>(key % system_.sort_at(sorts[column]).size());
    key /= system_.sort_at(sorts[column]).size();
  }
  moves[moves.size() - 2] = static_cast<Coordinate>(position.level);
  moves.back() = static_cast<Coordinate>(node);
}

void QueryGame::append_question(std::vector<Coordinate>& moves) const {
  const Lattice& scalar = *layout_.shape_of(layout_.term_of(query_.equation)).element;
  query_.value->for_each_other_than(0, [&](Key key, Value value) {
    for (const Value part : scalar.generators(value))
      append({query_.equation, key, scalar.level_of(part)}, Player::kEven, 0, moves);
  });
}

std::shared_ptr<const Formula> QueryGame::formula_of(const FixpointPosition& position) const {
  const PositionNumber number = layout_.encode(position);
  std::unique_lock lock(mutex_);
  if (const auto known = nested_.find(number); known != nested_.end()) return known->second;
  if (idle_composers_.empty()) idle_composers_.push_back(std::make_unique<Composer>(layout_));
  std::unique_ptr<Composer> composer = std::move(idle_composers_.back());
  idle_composers_.pop_back();
  lock.unlock();
  auto formula = std::make_shared<const Formula>(composer->compose(position));
  lock.lock();
  idle_composers_.push_back(std::move(composer));
  if (formula->nodes.size() >= kNodesWorthKeeping) nested_.emplace(number, formula);
  return formula;
}

void QueryGame::append_moves(GroupIndex group, std::span<const Coordinate> read,
                             std::vector<Coordinate>& moves) const {
  if (group == kQuestion) return append_question(moves);
  const FixpointPosition position = decode(read);
  const std::shared_ptr<const Formula> formula = formula_of(position);
  // Node 0 is the position itself. It is Even's, as its kind is chosen before its move is known.
  const std::size_t node = read.back() == 0 ? formula->root() : read.back() - 1;
  if (read.back() == 0 && formula->nodes[node].owner == Player::kOdd)
    return append(position, Player::kOdd, node + 1, moves);
  for (const Formula::Operand operand : formula->operands_of(node)) {
    if (Formula::is_node(operand)) {
      append(position, formula->nodes[Formula::node_of(operand)].owner, Formula::node_of(operand) + 1, moves);
    } else {
      append(layout_.decode(operand), Player::kEven, 0, moves);
    }
  }
}

std::vector<Position> QueryGame::successors(PositionView position) const {
  std::vector<Coordinate> moves;
  append_moves(position[0], position.subspan(1), moves);
  std::vector<Position> found;
  for (std::size_t at = 0; at < moves.size(); at += position.size())
    found.emplace_back(&moves[at], &moves[at] + position.size());
  return found;
}

std::optional<FixpointPosition> QueryGame::claim_at(PositionView position) const {
  if (position[0] == kQuestion || position.back() != 0) return std::nullopt;
  return decode(position.subspan(1));
}

std::string QueryGame::describe(PositionView position) const {
  if (position[0] == kQuestion) return "query " + query_.text;
  const std::string claim = layout_.describe(decode(position.subspan(1)));
  return position.back() == 0 ? claim : fmt::format("{} (step {} of its move)", claim, position.back());
}

}  // namespace munu
