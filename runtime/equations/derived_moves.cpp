#include "runtime/equations/derived_moves.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "runtime/equations/application.hpp"

namespace munu {
namespace {

// About a second for one position, of which a game has many.
constexpr std::uint64_t kMostStepsOfAMove = 4'000'000;
constexpr Integer kMostValuesListed = 4096;

class MoveDeriver {
 public:
  MoveDeriver(const System& system, const Term& term, Key key, const AtomMaker& make_atom)
      : system_(system),
        term_(term),
        application_(system, term),
        circuit_(application_.circuit(key, Circuit::Purpose::kMoves)),
        make_atom_(make_atom) {}

  Formula derive(Value value) {
    const Operand root = reaches(circuit_.root(), just(value));
    const bool is_last_node =
        !is_constant(root) && Formula::is_node(root) && Formula::node_of(root) == formula_.root();
    if (is_constant(root)) formula_ = {};
    if (!is_last_node)
      formula_.nodes.push_back({root == kAlways ? Player::kOdd : Player::kEven, formula_.operands.size()});
    if (!is_last_node && !is_constant(root)) formula_.operands.push_back(root);
    return std::move(formula_);
  }

 private:
  using Operand = Formula::Operand;
  using Values = std::vector<ExactRange>;

  // An input of a gate, as the gate below it whose values are to be tried, and the gates in between.
  struct Axis {
    std::size_t place;
    GateId source;
    std::vector<GateId> between;  // from the input downwards
    bool is_linear;
    Integer count;
  };

  static bool is_constant(Operand operand) { return operand == kAlways || operand == kNever; }
  const Gate& gate(GateId id) const { return circuit_[id]; }
  bool is_linear(GateId id) const {
    const Type type = gate(id).type;
    return !type.is_range() &&
           (!type.is(Type::Kind::kElement) || system_.element_at(type.lattice).is_chain());
  }
  // In the direction that the gate takes.
  bool precedes(GateId id, const ExactRange& first, const ExactRange& second) const {
    return circuit_.rises(id) ? system_.below(gate(id).type, first, second)
                              : system_.below(gate(id).type, second, first);
  }
  void spend(Integer steps) {
    if ((work_ += steps) <= kMostStepsOfAMove) return;
    throw LimitError(fmt::format("the moves of '{}' are too large for a game; --engine values needs none",
                                 system_.function_of(term_).name));
  }

  Operand connect(bool is_any, std::vector<Operand> operands) {
    const Operand deciding = is_any ? kAlways : kNever;
    if (std::find(operands.begin(), operands.end(), deciding) != operands.end()) return deciding;
    std::erase_if(operands, is_constant);
    if (operands.size() <= 1) return !operands.empty() ? operands[0] : is_any ? kNever : kAlways;
    formula_.nodes.push_back({is_any ? Player::kEven : Player::kOdd, formula_.operands.size()});
    formula_.operands.insert(formula_.operands.end(), operands.begin(), operands.end());
    return Formula::kNodeBit | formula_.root();
  }

  Operand reaches(GateId id, const ExactRange& goal) {
    spend(1);
    if (precedes(id, goal, gate(id).least)) return kAlways;
    if (!precedes(id, goal, gate(id).most)) return kNever;
    const std::tuple request(id, goal.low, goal.high);
    if (const auto known = known_.find(request); known != known_.end()) return known->second;
    return known_[request] = work_out(id, goal);
  }

  Operand work_out(GateId id, const ExactRange& goal) {
    const Gate own = gate(id);
    const bool rises = circuit_.rises(id);
    const bool joins = is_join(own);
    const bool is_bound = joins || is_meet(own);
    const bool is_product =
        own.type.is(Type::Kind::kElement) && !system_.element_at(own.type.lattice).parts().empty();
    std::vector<Operand> parts;
    if (own.is(Operation::kRead)) {
      for (const Value element : system_.element_at(own.type.lattice).generators(value_of(goal.low)))
        parts.push_back(make_atom_(static_cast<unsigned>(own.value), own.key, element));
    } else if (is_bound && (joins != rises || is_linear(id))) {
      for (const GateId input : own.inputs) {
        if (!gate(input).is_constant()) parts.push_back(reaches(input, goal));
      }
      return connect(joins == rises, std::move(parts));
    } else if (is_product && (is_bound || own.is(Operation::kIf) || own.is(Operation::kTuple))) {
      const Lattice& product = system_.element_at(own.type.lattice);
      for (std::size_t at = 0; at < product.parts().size(); ++at) {
        const GateId part = circuit_.part(id, at);
        if (!gate(part).is_constant())
          parts.push_back(reaches(part, just(product.part(value_of(goal.low), at))));
      }
    } else if (own.is(Operation::kPart)) {
      return reaches(own.inputs[0], just(with_one_part(own, value_of(goal.low), rises)));
    } else if (own.inputs.size() > 2 && (is_bound || own.is(Operation::kAdd))) {
      return reaches(halved(id), goal);
    } else if (own.is(Operation::kBelow) && rises && gate(own.inputs[0]).is_constant()) {
      return reaches(own.inputs[1], ExactRange(gate(own.inputs[0]).least));
    } else {
      return by_least_tuples(id, goal);
    }
    return connect(false, std::move(parts));
  }

  // The same gate with two inputs, each of which takes half of the present ones.
  GateId halved(GateId id) {
    if (const auto known = halved_.find(id); known != halved_.end()) return known->second;
    const Gate own = gate(id);
    const auto middle = own.inputs.begin() + static_cast<std::ptrdiff_t>(own.inputs.size() / 2);
    const GateId first = circuit_.add(own, {own.inputs.begin(), middle});
    return halved_[id] = circuit_.add(own, {first, circuit_.add(own, {middle, own.inputs.end()})});
  }

  // The product in which the other parts ask for nothing.
  Value with_one_part(const Gate& part, Value value, bool rises) const {
    const Lattice& product = system_.element_at(part.lattice);
    std::vector<Value> parts;
    for (const Lattice* each : product.parts()) parts.push_back(rises ? 0 : each->top());
    parts[static_cast<std::size_t>(part.value)] = value;
    return product.tuple(parts.data());
  }

  std::vector<Axis> axes_of(GateId id) {
    std::vector<Axis> axes;
    const std::vector<GateId> inputs = gate(id).inputs;
    for (std::size_t place = 0; place < inputs.size(); ++place) {
      if (gate(inputs[place]).is_constant()) continue;
      Axis axis = {place, inputs[place], {}, is_linear(inputs[place]), 0};
      // A scaled number has far fewer values than its range has.
      Axis lower = axis;
      while (lower.is_linear) {
        std::vector<GateId> moving = gate(lower.source).inputs;
        std::erase_if(moving, [&](GateId input) { return gate(input).is_constant(); });
        if (moving.size() != 1 || !is_linear(moving[0])) break;
        lower.between.push_back(std::exchange(lower.source, moving[0]));
        if (span_of(lower.source) <= span_of(axis.source)) axis = lower;
      }
      axis.count = axis.is_linear ? span_of(axis.source) + 1 : Integer(values_of(axis.source).size());
      axes.push_back(std::move(axis));
    }
    // The last axis is searched by halving, if it can be.
    std::stable_sort(axes.begin(), axes.end(), [](const Axis& left, const Axis& right) {
      return std::pair(left.is_linear, left.count) < std::pair(right.is_linear, right.count);
    });
    return axes;
  }

  Integer span_of(GateId id) const {
    const Integer difference = saturated(kExact.subtract(gate(id).most.low, gate(id).least.low));
    return glue::least(glue::greatest(difference, -difference), kCountless);
  }

  ExactRange source_value(const Axis& axis, Integer step) {
    if (!axis.is_linear) return values_of(axis.source)[static_cast<std::size_t>(step)];
    return just(kExact.add(gate(axis.source).least.low, circuit_.rises(axis.source) ? step : -step));
  }

  Values constants_of(GateId id) const {
    Values values;
    for (const GateId input : gate(id).inputs) values.push_back(gate(input).least);
    return values;
  }

  ExactRange input_value(const Axis& axis, Integer step) {
    ExactRange value = source_value(axis, step);
    for (auto id = axis.between.rbegin(); id != axis.between.rend(); ++id) {
      Values values = constants_of(*id);
      for (std::size_t at = 0; at < values.size(); ++at)
        values[at] = gate(gate(*id).inputs[at]).is_constant() ? values[at] : value;
      value = application_.evaluator().apply(gate(*id), values);
    }
    return value;
  }

  // Calls `visit` with every choice of steps on the first `count` axes, in ascending order.
  template <class Visit>
  void for_each_choice(const std::vector<Axis>& axes, std::size_t count, Values& values, Visit visit) {
    Integer total = 1;
    for (std::size_t at = 0; at < count; ++at) total = product_of_counts(total, axes[at].count);
    spend(total);
    std::vector<Integer> steps(axes.size(), 0);
    for (; total > 0; --total) {
      for (std::size_t at = 0; at < count; ++at) values[axes[at].place] = input_value(axes[at], steps[at]);
      visit(steps);
      for (std::size_t at = count; at-- > 0 && ++steps[at] == axes[at].count;) steps[at] = 0;
    }
  }

  // All that a gate can be, none before one that precedes it.
  const Values& values_of(GateId id) {
    if (const auto known = values_.find(id); known != values_.end()) return known->second;
    std::set<std::pair<Number, Number>> found;
    if (gate(id).is(Operation::kRead)) {
      const Lattice& lattice = system_.element_at(gate(id).type.lattice);
      if (lattice.traits().size > kMostValuesListed) spend(kCountless);
      for (Value place = 0; place < lattice.traits().size; ++place)
        found.emplace(lattice.element_at(place), lattice.element_at(place));
    } else if (const Gate own = gate(id); own.inputs.size() > 2 && (is_join(own) || is_meet(own))) {
      return values_of(halved(id));
    } else {
      const std::vector<Axis> axes = axes_of(id);
      Values values = constants_of(id);
      for_each_choice(axes, axes.size(), values, [&](const std::vector<Integer>&) {
        const ExactRange value = application_.evaluator().apply(own, values);
        found.emplace(value.low, value.high);
      });
    }
    spend(Integer(found.size()) * Integer(found.size()) / 8);
    std::multimap<std::size_t, ExactRange> by_rank;
    for (const auto& [low, high] : found) {
      const ExactRange value = {low, high};
      by_rank.emplace(std::count_if(found.begin(), found.end(),
                                    [&](const auto& other) {
                                      return precedes(id, {other.first, other.second}, value);
                                    }),
                      value);
    }
    Values& ordered = values_[id];
    for (const auto& entry : by_rank) ordered.push_back(entry.second);
    return ordered;
  }

  Operand by_least_tuples(GateId id, const ExactRange& goal) {
    const std::vector<Axis> axes = axes_of(id);
    const Axis& last = axes.back();
    const Head head = gate(id);
    Values values = constants_of(id);
    std::vector<Values> least;
    const auto suffices = [&] { return precedes(id, goal, application_.evaluator().apply(head, values)); };
    for_each_choice(axes, axes.size() - (last.is_linear ? 1 : 0), values, [&](std::vector<Integer> steps) {
      if (last.is_linear) {
        if (!glue::is_narrow(last.count)) spend(kCountless);
        steps.back() = glue::highest_level(static_cast<Value>(last.count), [&](Value count) {
          spend(1);
          values[last.place] = input_value(last, count - 1);
          return !suffices();
        });
      }
      if (last.is_linear ? steps.back() == last.count : !suffices()) return;
      Values tuple;
      for (const Axis& axis : axes) tuple.push_back(source_value(axis, steps[tuple.size()]));
      if (!is_covered(axes, least, tuple)) least.push_back(std::move(tuple));
    });
    std::vector<Operand> choices;
    for (const Values& tuple : least) {
      std::vector<Operand> needs;
      needs.reserve(axes.size());
      for (const Axis& axis : axes) needs.push_back(reaches(axis.source, tuple[needs.size()]));
      choices.push_back(connect(false, std::move(needs)));
    }
    return connect(true, std::move(choices));
  }

  // On two linear axes the least tuples are a staircase, so only the newest can cover another.
  bool is_covered(const std::vector<Axis>& axes, const std::vector<Values>& least, const Values& tuple) {
    const std::size_t count =
        axes.size() == 2 && axes[0].is_linear ? std::min<std::size_t>(least.size(), 1) : least.size();
    spend(count / 8);
    return std::any_of(least.end() - static_cast<std::ptrdiff_t>(count), least.end(),
                       [&](const Values& other) {
                         std::size_t at = 0;
                         while (at < axes.size() && precedes(axes[at].source, other[at], tuple[at])) ++at;
                         return at == axes.size();
                       });
  }

  const System& system_;
  const Term& term_;
  Application application_;
  Circuit circuit_;
  const AtomMaker& make_atom_;
  Formula formula_;
  std::map<std::tuple<GateId, Number, Number>, Operand> known_;
  std::map<GateId, Values> values_;
  std::map<GateId, GateId> halved_;
  Integer work_ = 0;
};

}  // namespace

Formula derive_move(const System& system, const Term& term, Key key, Value value,
                    const AtomMaker& make_atom) {
  try {
    return MoveDeriver(system, term, key, make_atom).derive(value);
  } catch (const Undefined& fault) {
    refuse_undefined(system, term, key, fault.what());
  }
}

}  // namespace munu
