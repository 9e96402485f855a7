#include "tests/engines/colouring/vector_games.hpp"

#include <algorithm>

namespace munu::test {
namespace {

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : state_(seed) {}
  void stir(std::uint64_t more) { state_ = next() ^ more; }
  Coordinate below(std::size_t bound) { return static_cast<Coordinate>(next() % bound); }
  bool one_in(Coordinate odds) { return below(odds) == 0; }

 private:
  std::uint64_t next() {
    std::uint64_t mixed = state_ += 0x9e3779b97f4a7c15U;
    mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9U;
    mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111ebU;
    return mixed ^ (mixed >> 31);
  }
  std::uint64_t state_;
};

// The number of values that each slot takes. A slot with one is padding, which lengthens the keys.
std::vector<Coordinate> add_random_slots(GameShape& shape, Dice& dice, Coordinate scale) {
  std::vector<Coordinate> ranges = {0};
  shape.slots.push_back({"kind"});
  const bool is_padded = dice.one_in(3);
  for (Coordinate room = scale; room >= 2;) {
    if (is_padded) {
      shape.slots.push_back({"padding", 1U << dice.below(31)});
      ranges.push_back(1);
    }
    ranges.push_back(2 + dice.below(std::min<Coordinate>(room - 1, dice.one_in(4) ? 300 : 4)));
    shape.slots.push_back({"slot", dice.one_in(2) ? ranges.back() : 0});
    room /= ranges.back();
  }
  return ranges;
}

// The first two kinds are the sinks. The others lie in blocks, and no move leads to an earlier block.
void add_random_kinds(GameShape& shape, Dice& dice, Alternating alternating) {
  shape.kinds = {{"true", Player::kOdd, 0, {}}, {"false", Player::kEven, 1, {}}};
  std::vector<Coordinate> block_start = {0, 0};
  for (Coordinate blocks = 1 + dice.below(5); blocks > 0; --blocks) {
    const auto first = static_cast<Coordinate>(shape.kinds.size());
    const Priority parity = dice.below(2);
    for (Coordinate kinds = 1 + dice.below(3); kinds > 0; --kinds) {
      const Priority priority = alternating == Alternating::kNo ? parity + 2 * dice.below(2) : dice.below(4);
      shape.kinds.push_back(
          {"K" + std::to_string(shape.kinds.size()), static_cast<Player>(dice.below(2)), priority, {}});
      block_start.push_back(first);
    }
  }
  for (Coordinate kind = 2; kind < shape.kinds.size(); ++kind) {
    for (Coordinate groups = 1 + dice.below(5); groups > 0; --groups) {
      Group group{"group", kind, {}, {}, {}, !dice.one_in(4)};
      for (Coordinate targets = 1 + dice.below(2); targets > 0; --targets) {
        group.target_kinds.push_back(
            dice.one_in(2) ? kind : block_start[kind] + dice.below(shape.kinds.size() - block_start[kind]));
      }
      if (dice.one_in(5)) group.target_kinds.push_back(dice.below(2));
      for (SlotIndex slot = 1; slot < shape.slots.size(); ++slot) {
        if (dice.one_in(2)) group.reads.push_back(slot);
        if (dice.one_in(2)) group.writes.push_back(slot);
      }
      shape.groups.push_back(std::move(group));
    }
  }
}

}  // namespace

VectorGame::VectorGame(GameShape shape, Rule rule)
    : shape_(std::move(shape)),
      initial_(shape_.initial),
      rule_(std::move(rule)),
      coordinates_(shape_.slots.size(), {{0, 0}}),
      values_(shape_.slots.size(), {0}) {
  for (GroupIndex group = 0; group < shape_.groups.size(); ++group) {
    shape_.kinds[shape_.groups[group].kind].groups.push_back(group);
  }
  for (SlotIndex slot = 1; slot < initial_.size(); ++slot)
    shape_.initial[slot] = coordinate_of(slot, initial_[slot]);
}

Coordinate VectorGame::coordinate_of(SlotIndex slot, Coordinate value) const {
  if (shape_.slots[slot].known_size != 0) return value;
  const std::lock_guard lock(mutex_);
  const auto [entry, is_new] =
      coordinates_[slot].try_emplace(value, static_cast<Coordinate>(values_[slot].size()));
  if (is_new) values_[slot].push_back(value);
  return entry->second;
}

Coordinate VectorGame::value_of(SlotIndex slot, Coordinate coordinate) const {
  if (shape_.slots[slot].known_size != 0) return coordinate;
  const std::lock_guard lock(mutex_);
  return values_[slot].at(coordinate);
}

void VectorGame::append_moves(GroupIndex index, std::span<const Coordinate> read,
                              std::vector<Coordinate>& moves) const {
  const Group& group = shape_.groups[index];
  Values values;
  for (const SlotIndex slot : group.reads) values.push_back(value_of(slot, read[values.size()]));
  const Values given = rule_(index, values);
  for (std::size_t at = 0; at < given.size();) {
    moves.push_back(given[at++]);
    for (const SlotIndex slot : group.writes) moves.push_back(coordinate_of(slot, given[at++]));
  }
}

std::string VectorGame::describe(PositionView position) const {
  std::string text = shape_.kinds[position[0]].name;
  for (SlotIndex slot = 1; slot < position.size(); ++slot)
    text += " " + export_coordinate(slot, position[slot]);
  return text;
}

std::string VectorGame::export_coordinate(SlotIndex slot, Coordinate coordinate) const {
  return std::to_string(value_of(slot, coordinate));
}

Coordinate VectorGame::import_coordinate(SlotIndex slot, std::string_view bytes) const {
  return coordinate_of(slot, static_cast<Coordinate>(std::stoul(std::string(bytes))));
}

Game VectorGame::plainly_unfolded() const {
  std::vector<Values> positions = {initial_};
  std::map<Values, Vertex> numbers = {{initial_, 0}};
  Game game;
  while (game.size() < positions.size()) {
    const Values from = positions[game.size()];
    const Kind& kind = shape_.kinds[from[0]];
    std::vector<Vertex> successors;
    for (const GroupIndex index : kind.groups) {
      Values read;
      for (const SlotIndex slot : shape_.groups[index].reads) read.push_back(from[slot]);
      const Values moves = rule_(index, read);
      for (std::size_t at = 0; at < moves.size();) {
        Values to = from;
        to[0] = moves[at++];
        for (const SlotIndex slot : shape_.groups[index].writes) to[slot] = moves[at++];
        if (shape_.kinds[to[0]].groups.empty()) to.resize(1);
        const auto [entry, is_new] = numbers.try_emplace(to, static_cast<Vertex>(positions.size()));
        if (is_new) positions.push_back(to);
        successors.push_back(entry->second);
      }
    }
    game.add_vertex(kind.owner, kind.priority, successors);
  }
  return game;
}

VectorGame random_vector_game(std::uint64_t seed, Alternating alternating, Coordinate scale) {
  Dice dice(seed);
  GameShape shape;
  const std::vector<Coordinate> ranges = add_random_slots(shape, dice, scale);
  add_random_kinds(shape, dice, alternating);
  shape.initial = {dice.one_in(50) ? dice.below(2) : 2};
  for (SlotIndex slot = 1; slot < ranges.size(); ++slot) shape.initial.push_back(dice.below(ranges[slot]));
  // Where sinks are common, a few positions decide the game.
  const Coordinate sink_odds = 1 + dice.below(scale / 4 + 1);
  const Coordinate least_moves = dice.below(2);
  return {shape, [=](GroupIndex index, const VectorGame::Values& read) {
            const Group& group = shape.groups[index];
            Dice roll(seed * 1000 + index);
            for (const Coordinate value : read) roll.stir(value);
            VectorGame::Values moves;
            for (Coordinate count = least_moves + roll.below(3); count > 0; --count) {
              const Coordinate kind = group.target_kinds[roll.below(group.target_kinds.size())];
              moves.push_back(kind >= 2 || roll.one_in(sink_odds) ? kind : group.target_kinds[0]);
              for (const SlotIndex slot : group.writes) moves.push_back(roll.below(ranges[slot]));
            }
            return moves;
          }};
}

VectorGame paper_game(const std::function<void(const std::string&)>& on_move) {
  struct Subformula {
    const char* name;
    Player owner;
    Priority priority;
    char action;  // of a diamond
    std::vector<Coordinate> operands;
  };
  const std::vector<Subformula> formula = {
      {"mu X", Player::kEven, 1, 0, {1, 4}}, {"left ||", Player::kEven, 1, 0, {2, 3}},
      {"nu Y", Player::kEven, 0, 'b', {2}},  {"<a>X", Player::kEven, 1, 'a', {0}},
      {"mu X'", Player::kOdd, 1, 0, {5, 6}}, {"nu Y'", Player::kEven, 0, 'b', {5}},
      {"<a>X'", Player::kEven, 1, 'a', {4}}};
  GameShape shape{{{"kind"}, {"state", 2}}, {}, {}, {0, 0}};
  for (const Subformula& part : formula) {
    shape.groups.push_back({part.name, static_cast<Coordinate>(shape.kinds.size()), part.operands, {1}, {1}});
    shape.kinds.push_back({part.name, part.owner, part.priority, {}});
  }
  return {shape, [=](GroupIndex index, const VectorGame::Values& state) {
            const Subformula& part = formula[index];
            on_move(part.name);
            VectorGame::Values moves;
            if (part.action != 0 && state[0] == 1) return moves;
            for (const Coordinate operand : part.operands)
              moves.insert(moves.end(), {operand, part.action == 'b' ? 1 : state[0]});
            return moves;
          }};
}

}  // namespace munu::test
