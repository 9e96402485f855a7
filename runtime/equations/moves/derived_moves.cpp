#include "runtime/equations/moves/derived_moves.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "runtime/equations/evaluation/application.hpp"

namespace munu {
namespace {

// About a second for one position, of which a game has many.
constexpr std::uint64_t kMostStepsOfAMove = 4'000'000;
constexpr Integer kMostValuesListed = 4096;

bool is_alike_at_all_keys(const Function& op) {
  return op.role != Function::Role::kAcrossKeys &&
         std::none_of(op.parameters.begin(), op.parameters.end(),
                      [](const Parameter& parameter) { return parameter.is_settled; });
}

}  // namespace

class DerivedMoves::Deriver {
 public:
  Deriver(const System& system, const Term& term, Key key)
      : system_(system),
        term_(term),
        key_(key),
        is_for_all_keys_(is_alike_at_all_keys(system.function_of(term))),
        application_(system, term),
        circuit_(application_.circuit(key, Circuit::Purpose::kMoves)) {
    if (system.function_of(term).is_plain) find_parts(circuit_.root());
  }

  bool is_for(const Term& term, Key key) const { return &term == &term_ && key == key_; }

  std::vector<Value> part_tops() const {
    std::vector<Value> tops;
    for (const GateId part : parts_) tops.push_back(static_cast<Value>(span_of(part)));
    return tops;
  }

  Formula::Operand derive(const Request& request, Formula& formula) {
    request_ = &request;
    formula_ = &formula;
    known_.clear();
    work_ = 0;
    if (request.part == 0) return reaches(circuit_.root(), just(request.value));
    const GateId part = parts_[request.part - 1];
    return work_out(part, step_of(part, request.value));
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
    Integer count;      // of the steps to try,
    Integer first = 0;  // from this one on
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
    work_ += steps;
    if (work_ <= kMostStepsOfAMove) return;
    throw MoveTooLarge(fmt::format("the moves of '{}' are too large for a game; --engine values needs none",
                                   system_.function_of(term_).name));
  }

  void find_parts(GateId id) {
    if (gate(id).is_constant() || gate(id).is(Operation::kRead) || !is_linear(id)) return;
    if (is_join(gate(id)) || is_meet(gate(id))) {
      for (const GateId input : std::vector(gate(id).inputs)) find_parts(input);
      return;
    }
    const std::vector<Axis> axes = axes_of(id);
    for (const Axis& axis : axes) {
      const bool is_asked_often =
          axes.size() > 1 && axis.is_linear && !gate(axis.source).is(Operation::kRead);
      if (is_asked_often && axis.count <= INT32_MAX) parts_.push_back(axis.source);
      find_parts(axis.source);
    }
  }

  Operand connect(bool is_any, std::vector<Operand> operands) {
    const Operand deciding = is_any ? kAlways : kNever;
    if (std::find(operands.begin(), operands.end(), deciding) != operands.end()) return deciding;
    std::erase_if(operands, is_constant);
    if (operands.size() <= 1) return !operands.empty() ? operands[0] : is_any ? kNever : kAlways;
    formula_->nodes.push_back({is_any ? Player::kEven : Player::kOdd, formula_->operands.size()});
    formula_->operands.insert(formula_->operands.end(), operands.begin(), operands.end());
    return Formula::kNodeBit | formula_->root();
  }

  Operand reaches(GateId id, const ExactRange& goal) {
    spend(1);
    if (precedes(id, goal, gate(id).least)) return kAlways;
    if (!precedes(id, goal, gate(id).most)) return kNever;
    const auto part = std::find(parts_.begin(), parts_.end(), id);
    if (part != parts_.end() && request_->part_atom)
      return request_->part_atom(static_cast<std::size_t>(part - parts_.begin()) + 1,
                                 static_cast<Value>(distance(gate(id).least, goal)));
    if (gate(id).is(Operation::kRead)) return atoms_of(gate(id), value_of(goal.low));
    const std::tuple request(id, goal.low, goal.high);
    if (const auto known = known_.find(request); known != known_.end()) return known->second;
    return known_[request] = work_out(id, goal);
  }

  Operand atoms_of(const Gate& read, Value value) {
    const Lattice& lattice = system_.element_at(read.type.lattice);
    const auto atom = [&](Value element) {
      return request_->atom(static_cast<unsigned>(read.value), is_for_all_keys_ ? request_->key : read.key,
                            element);
    };
    if (lattice.is_chain()) return atom(value);
    std::vector<Operand> atoms;
    for (const Value element : lattice.generators(value)) atoms.push_back(atom(element));
    return connect(false, std::move(atoms));
  }

  Operand rises_to(GateId id, Value element) {
    if (!gate(id).is_constant()) return reaches(id, just(element));
    return system_.below(gate(id).type, just(element), gate(id).least) ? kAlways : kNever;
  }

  bool is_distributive(Type type) {
    if (!type.is(Type::Kind::kElement)) return false;
    const Lattice& lattice = system_.element_at(type.lattice);
    const auto [known, is_new] = is_distributive_.try_emplace(type.lattice, false);
    if (is_new) known->second = lattice.has_listable_basis() && lattice.is_distributive();
    return known->second;
  }

  Operand work_out(GateId id, const ExactRange& goal) {
    const Gate own = gate(id);
    const bool rises = circuit_.rises(id);
    const bool joins = is_join(own);
    const bool is_bound = joins || is_meet(own);
    const bool is_product =
        own.type.is(Type::Kind::kElement) && !system_.element_at(own.type.lattice).parts().empty();
    std::vector<Operand> parts;
    if (is_bound && (joins != rises || is_linear(id))) {
      for (const GateId input : own.inputs) {
        if (!gate(input).is_constant()) parts.push_back(reaches(input, goal));
      }
      return connect(joins == rises, std::move(parts));
    } else if (joins && is_distributive(own.type)) {
      for (const Value element : system_.element_at(own.type.lattice).generators(value_of(goal.low))) {
        std::vector<Operand> ways;
        for (const GateId input : own.inputs) ways.push_back(rises_to(input, element));
        parts.push_back(connect(true, std::move(ways)));
      }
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
      // A number too wide to search may still have few values to list.
      axis.is_linear = axis.is_linear && span_of(axis.source) < INT64_MAX;
      axis.count = axis.is_linear ? span_of(axis.source) + 1 : Integer(values_of(axis.source).size());
      axes.push_back(std::move(axis));
    }
    // The last axis is searched by halving, if it can be.
    std::stable_sort(axes.begin(), axes.end(), [](const Axis& left, const Axis& right) {
      return std::pair(left.is_linear, left.count) < std::pair(right.is_linear, right.count);
    });
    return axes;
  }

  static Integer distance(const ExactRange& from, const ExactRange& to) {
    const Integer difference = saturated(kExact.subtract(to.low, from.low));
    return glue::least(glue::greatest(difference, -difference), kCountless);
  }
  Integer span_of(GateId id) const { return distance(gate(id).least, gate(id).most); }
  // Of a linear gate: so many steps from where it starts.
  ExactRange step_of(GateId id, Integer step) const {
    return just(kExact.add(gate(id).least.low, circuit_.rises(id) ? step : -step));
  }

  ExactRange source_value(const Axis& axis, Integer step) {
    if (axis.is_linear) return step_of(axis.source, axis.first + step);
    return values_of(axis.source)[static_cast<std::size_t>(step)];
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

  bool suffices(GateId id, const Values& inputs, const ExactRange& goal) {
    return precedes(id, goal, application_.evaluator().apply(gate(id), inputs));
  }

  // The first step on a linear axis that reaches the goal with those other inputs, or else its count.
  Integer first_sufficient(GateId id, const Axis& axis, Values& inputs, const ExactRange& goal) {
    return glue::highest_level(static_cast<Value>(axis.count), [&](Value count) {
      inputs[axis.place] = input_value(axis, count - 1);
      return !suffices(id, inputs, goal);
    });
  }

  // Leaves out the steps that no other inputs make enough, and those past one that is enough alone.
  void trim(GateId id, Axis& axis, const ExactRange& goal) {
    Values lowest = constants_of(id);
    Values highest;
    for (const GateId input : gate(id).inputs) highest.push_back(gate(input).most);
    const Integer end = glue::least(first_sufficient(id, axis, lowest, goal) + 1, axis.count);
    axis.first = first_sufficient(id, axis, highest, goal);
    axis.count = end - axis.first;
  }

  Operand by_least_tuples(GateId id, const ExactRange& goal) {
    std::vector<Axis> axes = axes_of(id);
    for (Axis& axis : axes) {
      if (axis.is_linear && axes.size() > 1) trim(id, axis, goal);
    }
    const Axis& last = axes.back();
    Values values = constants_of(id);
    std::vector<Values> least;
    for_each_choice(axes, axes.size() - (last.is_linear ? 1 : 0), values, [&](std::vector<Integer> steps) {
      if (last.is_linear) steps.back() = first_sufficient(id, last, values, goal);
      if (last.is_linear ? steps.back() == last.count : !suffices(id, values, goal)) return;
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
  Key key_;
  bool is_for_all_keys_;
  Application application_;
  Circuit circuit_;
  std::vector<GateId> parts_;
  std::map<int, bool> is_distributive_;  // by lattice
  std::map<GateId, Values> values_;
  std::map<GateId, GateId> halved_;

  // Of the move that is being derived.
  const Request* request_ = nullptr;
  Formula* formula_ = nullptr;
  std::map<std::tuple<GateId, Number, Number>, Operand> known_;
  Integer work_ = 0;
};

DerivedMoves::DerivedMoves(const System& system) : system_(system) {}
DerivedMoves::~DerivedMoves() = default;

DerivedMoves::Deriver& DerivedMoves::deriver_for(const Term& term, Key key) {
  const Function& op = system_.function_of(term);
  if (!is_alike_at_all_keys(op)) {
    if (!latest_ || !latest_->is_for(term, key)) latest_ = std::make_unique<Deriver>(system_, term, key);
    return *latest_;
  }
  std::vector<Member> use = {term.index};
  for (std::size_t at = 0; at < op.parameters.size(); ++at) {
    if (!op.parameters[at].is_value()) use.push_back(system_.terms[system_.operand_of(term, at)].index);
  }
  std::unique_ptr<Deriver>& deriver = for_all_keys_[use];
  if (!deriver) deriver = std::make_unique<Deriver>(system_, term, key);
  return *deriver;
}

Formula::Operand DerivedMoves::derive(const Request& request, Formula& formula) {
  return deriver_for(request.term, request.key).derive(request, formula);
}

std::vector<Value> DerivedMoves::parts_of(const Term& term) {
  const bool may_have_some = system_.function_of(term).is_plain && system_.key_count(term.lattice) != 0;
  return may_have_some ? deriver_for(term, 0).part_tops() : std::vector<Value>();
}

}  // namespace munu
