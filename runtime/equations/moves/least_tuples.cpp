#include "runtime/equations/moves/least_tuples.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "runtime/base/progress.hpp"

namespace munu {
namespace {

// About a second for one position, of which a game has many.
constexpr Integer kMostStepsOfAMove = 8'000'000;
constexpr Integer kMostValuesListed = 4096;
constexpr Integer kComparisonsPerStep = 8;

}  // namespace

void LeastTuples::spend(Integer steps) {
  check_stop();
  work_ += steps;
  if (work_ <= kMostStepsOfAMove) return;
  throw MoveTooLarge(fmt::format("the moves of '{}' are too large for a game; --engine values needs none",
                                 evaluator_.frame.function->name));
}

bool LeastTuples::is_linear(GateId id) const {
  const Type type = circuit_[id].type;
  return !type.is_range() &&
         (!type.is(Type::Kind::kElement) || universe_.element_at(type.lattice).is_chain());
}

bool LeastTuples::precedes(GateId id, const ExactRange& first, const ExactRange& second) const {
  const Type type = circuit_[id].type;
  return circuit_.rises(id) ? universe_.below(type, first, second) : universe_.below(type, second, first);
}

Integer LeastTuples::steps_to(GateId id, const ExactRange& value) const {
  const Integer difference = saturated(kExact.subtract(value.low, circuit_[id].least.low));
  return glue::least(glue::greatest(difference, -difference), kCountless);
}

ExactRange LeastTuples::value_after(GateId id, Integer steps) const {
  return just(kExact.add(circuit_[id].least.low, circuit_.rises(id) ? steps : -steps));
}

GateId LeastTuples::halved(GateId id) {
  if (const auto known = halved_.find(id); known != halved_.end()) return known->second;
  const Gate own = circuit_[id];
  const auto middle = own.inputs.begin() + std::ssize(own.inputs) / 2;
  const auto gate_of = [&](std::vector<GateId> some) {
    return some.size() == 1 ? some[0] : circuit_.add(own, std::move(some));
  };
  const GateId first = gate_of({own.inputs.begin(), middle});
  const GateId second = gate_of({middle, own.inputs.end()});
  return halved_[id] = gate_of({first, second});
}

std::vector<LeastTuples::Axis> LeastTuples::axes_of(GateId id) {
  std::vector<Axis> axes;
  const std::vector<GateId> inputs = circuit_[id].inputs;
  for (std::size_t place = 0; place < inputs.size(); ++place) {
    if (circuit_[inputs[place]].is_constant()) continue;
    Axis axis = {place, inputs[place], {}, is_linear(inputs[place]), 0};
    // A scaled number has far fewer values than its range has.
    Axis lower = axis;
    while (lower.is_linear) {
      std::vector<GateId> moving = circuit_[lower.source].inputs;
      std::erase_if(moving, [&](GateId input) { return circuit_[input].is_constant(); });
      if (moving.size() != 1 || !is_linear(moving[0])) break;
      lower.between.push_back(lower.source);
      lower.source = moving[0];
      if (span_of(lower.source) <= span_of(axis.source)) axis = lower;
    }
    // A number too wide to search may still have few values to list.
    axis.is_linear = axis.is_linear && span_of(axis.source) < INT64_MAX;
    axis.count = axis.is_linear ? span_of(axis.source) + 1 : std::ssize(listing_of(axis.source).values);
    axes.push_back(std::move(axis));
  }
  // The last axis is searched by halving, if it can be.
  std::stable_sort(axes.begin(), axes.end(), [](const Axis& left, const Axis& right) {
    return std::pair(left.is_linear, left.count) < std::pair(right.is_linear, right.count);
  });
  return axes;
}

LeastTuples::Values LeastTuples::lowest_inputs(GateId id) const {
  Values values;
  for (const GateId input : circuit_[id].inputs) values.push_back(circuit_[input].least);
  return values;
}

ExactRange LeastTuples::source_value(const Axis& axis, Integer step) {
  if (axis.is_linear) return value_after(axis.source, axis.first + step);
  return listing_of(axis.source).values[static_cast<std::size_t>(step)];
}

ExactRange LeastTuples::input_value(const Axis& axis, Integer step) {
  ExactRange value = source_value(axis, step);
  for (auto id = axis.between.rbegin(); id != axis.between.rend(); ++id) {
    Values inputs = lowest_inputs(*id);
    for (std::size_t at = 0; at < inputs.size(); ++at) {
      if (!circuit_[circuit_[*id].inputs[at]].is_constant()) inputs[at] = value;
    }
    value = evaluator_.apply(circuit_[*id], inputs);
  }
  return value;
}

// Sets `inputs` to every choice of steps on the axes, in ascending order, and gives `visit` the steps.
template <class Visit>
void LeastTuples::for_each_choice(std::span<const Axis> axes, Values& inputs, Visit visit) {
  Integer total = 1;
  for (const Axis& axis : axes) total = product_of_counts(total, axis.count);
  spend(total);
  std::vector<Integer> steps(axes.size(), 0);
  for (; total > 0; --total) {
    for (std::size_t at = 0; at < axes.size(); ++at)
      inputs[axes[at].place] = input_value(axes[at], steps[at]);
    visit(steps);
    for (std::size_t at = axes.size(); at-- > 0;) {
      ++steps[at];
      if (steps[at] < axes[at].count) break;
      steps[at] = 0;
    }
  }
}

const LeastTuples::Listing& LeastTuples::listing_of(GateId id) {
  if (const auto known = listings_.find(id); known != listings_.end()) return known->second;
  const Gate own = circuit_[id];
  if (own.inputs.size() > 2 && (is_join(own) || is_meet(own))) return listing_of(halved(id));
  Values values;
  if (own.is(Operation::kRead)) {
    const Lattice& lattice = universe_.element_at(own.type.lattice);
    if (lattice.traits().size > kMostValuesListed) spend(kCountless);
    for (Value place = 0; place < lattice.traits().size; ++place)
      values.push_back(just(lattice.element_at(place)));
  } else {
    std::set<std::pair<Number, Number>> seen;
    Values inputs = lowest_inputs(id);
    for_each_choice(axes_of(id), inputs, [&](const std::vector<Integer>& /*steps*/) {
      const ExactRange value = evaluator_.apply(own, inputs);
      if (seen.emplace(value.low, value.high).second) values.push_back(value);
    });
  }
  return listings_[id] = ordered(id, values);
}

LeastTuples::Listing LeastTuples::ordered(GateId id, const Values& values) {
  spend(Integer(values.size()) * Integer(values.size()) / kComparisonsPerStep);
  std::multimap<std::ptrdiff_t, ExactRange> by_rank;
  for (const ExactRange& value : values) {
    const auto precedes_it = [&](const ExactRange& other) { return precedes(id, other, value); };
    by_rank.emplace(std::count_if(values.begin(), values.end(), precedes_it), value);
  }
  Listing listing;
  for (const auto& [rank, value] : by_rank) {
    std::vector<Integer>& covers = listing.lower_covers.emplace_back();
    for (std::size_t lower = listing.values.size(); lower-- > 0;) {
      const auto is_above_it = [&](Integer cover) {
        return precedes(id, listing.values[lower], listing.values[static_cast<std::size_t>(cover)]);
      };
      if (precedes(id, listing.values[lower], value) &&
          std::none_of(covers.begin(), covers.end(), is_above_it))
        covers.push_back(lower);
    }
    listing.values.push_back(value);
  }
  return listing;
}

bool LeastTuples::suffices(GateId id, const Values& inputs, const ExactRange& goal) {
  return precedes(id, goal, evaluator_.apply(circuit_[id], inputs));
}

// The first step on a linear axis that reaches the goal with those other inputs, if it comes before `end`.
Integer LeastTuples::first_sufficient(GateId id, const Axis& axis, Integer end, Values& inputs,
                                      const ExactRange& goal) {
  const auto are_too_few = [&](Integer count) {
    inputs[axis.place] = input_value(axis, count - 1);
    return !suffices(id, inputs, goal);
  };
  // From one choice of the other inputs to the next, it mostly stays or moves by one.
  for (const Integer count : {end, end - 1}) {
    if (count == 0 || are_too_few(count)) return count;
  }
  return glue::highest_level(static_cast<Value>(end - 2), are_too_few);
}

bool LeastTuples::can_be_lowered(GateId id, const Axis& axis, Integer step, Values& inputs,
                                 const ExactRange& goal) {
  const auto suffices_at = [&](Integer lower) {
    inputs[axis.place] = input_value(axis, lower);
    return suffices(id, inputs, goal);
  };
  const ExactRange own = inputs[axis.place];
  bool can = axis.is_linear && step > 0 && suffices_at(step - 1);
  if (!axis.is_linear) {
    const std::vector<Integer>& covers = listing_of(axis.source).lower_covers[static_cast<std::size_t>(step)];
    can = std::any_of(covers.begin(), covers.end(), suffices_at);
  }
  inputs[axis.place] = own;
  return can;
}

// Leaves out the steps that no other inputs make enough, and those past one that is enough alone.
void LeastTuples::trim(GateId id, Axis& axis, const ExactRange& goal) {
  Values lowest = lowest_inputs(id);
  Values highest;
  for (const GateId input : circuit_[id].inputs) highest.push_back(circuit_[input].most);
  const Integer end = glue::least(first_sufficient(id, axis, axis.count, lowest, goal) + 1, axis.count);
  axis.first = first_sufficient(id, axis, end, highest, goal);
  axis.count = end - axis.first;
}

std::vector<LeastTuples::Values> LeastTuples::find(GateId id, std::vector<Axis> axes,
                                                   const ExactRange& goal) {
  for (Axis& axis : axes) {
    if (axis.is_linear && axes.size() > 1) trim(id, axis, goal);
  }
  const Axis& last = axes.back();
  const std::span<const Axis> chosen = std::span(axes).first(axes.size() - (last.is_linear ? 1 : 0));
  // On two linear axes the least tuples are a staircase, each step of which lies below the one before.
  const bool is_staircase = axes.size() == 2 && axes[0].is_linear;
  Integer end = last.count;
  Values inputs = lowest_inputs(id);
  std::vector<Values> tuples;
  for_each_choice(chosen, inputs, [&](const std::vector<Integer>& steps) {
    const Integer last_step = last.is_linear ? first_sufficient(id, last, end, inputs, goal) : 0;
    if (last.is_linear ? last_step == end : !suffices(id, inputs, goal)) return;
    if (last.is_linear) inputs[last.place] = input_value(last, last_step);
    if (is_staircase) end = last_step;
    for (std::size_t at = 0; at < chosen.size() && !is_staircase; ++at) {
      if (can_be_lowered(id, chosen[at], steps[at], inputs, goal)) return;
    }
    Values& tuple = tuples.emplace_back(axes.size());
    for (std::size_t at = 0; at < axes.size(); ++at)
      tuple[at] = source_value(axes[at], at < chosen.size() ? steps[at] : last_step);
  });
  return tuples;
}

}  // namespace munu
