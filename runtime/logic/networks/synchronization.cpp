// A backtracking search. It takes a step of one operand, and settles each of its actions: the action stays
// as it is, or it communicates, with partners that may draw in steps of later operands. Once nothing is left
// to settle, that is a joint step, which a step of a later operand may extend.
#include "runtime/logic/networks/synchronization.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "runtime/base/stack.hpp"

namespace munu::logic {
namespace {

class Synchronizer {
 public:
  Synchronizer(Specializer& specializer, const std::vector<JointSteps>& operands, const ActionOperator* comm,
               const ActionFilter& filter, Place place)
      : specializer_(specializer),
        spec_(specializer.spec()),
        automaton_(filter),
        place_(place),
        is_used_(operands.size()) {
    for (std::uint32_t operand = 0; operand < operands.size(); ++operand) {
      for (const JointStep& step : operands[operand]) add_option(operand, step);
    }
    for (std::size_t index = 0; comm != nullptr && index < comm->members.size(); ++index)
      add_rule(comm->members[index]);
  }

  JointSteps run() {
    extend(0, FilterAutomaton::kStart);
    return std::move(steps_);
  }

 private:
  using State = FilterAutomaton::State;
  using CommRule = ActionOperator::Member;

  struct Option {
    std::uint32_t operand;
    const JointStep* step;
    NameBag names;  // in the order of the actions
  };
  // One action of an option.
  struct Offer {
    std::uint32_t option;
    std::uint32_t action;
    bool operator<(Offer other) const {
      return std::tie(option, action) < std::tie(other.option, other.action);
    }
  };
  enum class Fate : std::uint8_t { kOpen, kStays, kCommunicates };
  struct Taken {
    Offer offer;
    Fate fate;
  };

  void add_option(std::uint32_t operand, const JointStep& step) {
    const auto number = static_cast<std::uint32_t>(options_.size());
    Option& option = options_.emplace_back(Option{operand, &step, {}});
    for (const ActionTerm& action : step.summand.actions) {
      const ActionName name = name_of_action(spec_, action.action);
      offers_[name].push_back({number, static_cast<std::uint32_t>(option.names.size())});
      option.names.push_back(name);
      std::vector<std::uint32_t>& supply = suppliers_[name];
      const auto known = supply.end() - std::lower_bound(supply.begin(), supply.end(), operand);
      if (known < std::count(option.names.begin(), option.names.end(), name)) supply.push_back(operand);
    }
    all_.push_back(number);
    if (option.names.empty()) silent_.push_back(number);
  }

  void add_rule(const CommRule& rule) {
    for (const ActionName name : rule.names) rules_[name] = &rule;
    const std::uint32_t end = supply_end(rule.names);
    results_end_[rule.result] = std::max(results_end_[rule.result], end);
  }

  // The first operand such that it and the later ones cannot give `count` actions of this name.
  std::uint32_t supply_end(ActionName name, std::size_t count) {
    const std::vector<std::uint32_t>& supply = suppliers_[name];
    return count <= supply.size() ? supply[supply.size() - count] + 1 : 0;
  }

  // The same for a multi-action, whose names may also result from communication.
  std::uint32_t supply_end(const NameBag& names) {
    std::uint32_t end = kNone;
    for (const ActionName name : names)
      end = std::min(end, std::max(supply_end(name, occurrences(names, name)), results_end_[name]));
    return end;
  }

  static std::size_t occurrences(std::span<const ActionName> names, ActionName name) {
    const auto [first, last] = std::equal_range(names.begin(), names.end(), name);
    return static_cast<std::size_t>(last - first);
  }

  const ActionTerm& action_of(Offer offer) const {
    return options_[offer.option].step->summand.actions[offer.action];
  }
  ActionName name_of(Offer offer) const { return options_[offer.option].names[offer.action]; }

  // The names of the rule besides one occurrence of `name`.
  static NameBag partners_of(const CommRule& rule, ActionName name) {
    NameBag names = rule.names;
    names.erase(std::find(names.begin(), names.end(), name));
    return names;
  }

  TermId same_data(Offer left, Offer right) {
    const ActionTerm& first = action_of(left);
    const ActionTerm& second = action_of(right);
    if (spec_.actions[first.action].domain != spec_.actions[second.action].domain) return kFalseTerm;
    TermList equalities;
    for (std::size_t index = 0; index < first.arguments.size(); ++index) {
      const TermId equal =
          specializer_.specialize(spec_.terms.equality(first.arguments[index], second.arguments[index]));
      if (equal == kFalseTerm) return equal;
      equalities.push_back(equal);
    }
    return spec_.terms.conjunction(std::move(equalities));
  }

  template <class Then>
  void with_option(std::uint32_t number, const Then& then) {
    const Option& option = options_[number];
    is_used_[option.operand] = true;
    chosen_.push_back(number);
    for (std::uint32_t action = 0; action < option.names.size(); ++action)
      taken_.push_back({{number, action}, Fate::kOpen});
    then();
    taken_.resize(taken_.size() - option.names.size());
    chosen_.pop_back();
    is_used_[option.operand] = false;
  }

  template <class Then>
  void with_fate(std::size_t index, Fate fate, TermId condition, const Then& then) {
    if (condition == kFalseTerm) return;
    taken_[index].fate = fate;
    conditions_.push_back(condition);
    then();
    conditions_.pop_back();
    taken_[index].fate = Fate::kOpen;
  }

  // The first operand such that it and the later ones cannot complete any multi-action that the filter
  // admits.
  std::uint32_t hopeless_from(State state) {
    if (automaton_.accepts(state)) return kNone;
    std::uint32_t latest = 0;
    for (const NameBag& missing : automaton_.missing(state)) latest = std::max(latest, supply_end(missing));
    return latest;
  }

  template <class Entry, class NumberOf>
  auto from_operand(const std::vector<Entry>& entries, std::uint32_t operand,
                    const NumberOf& number_of) const {
    return std::span(
        std::partition_point(entries.begin(), entries.end(),
                             [&](Entry entry) { return options_[number_of(entry)].operand < operand; }),
        entries.end());
  }

  void extend(std::uint32_t first_operand, State state) {
    require_stack_room();
    const std::uint32_t end = hopeless_from(state);
    for (const std::uint32_t number :
         from_operand(automaton_.is_full(state) ? silent_ : all_, first_operand, std::identity())) {
      const std::uint32_t operand = options_[number].operand;
      if (operand >= end) break;
      const std::size_t first = taken_.size();
      if (!is_used_[operand]) with_option(number, [&] { settle(first, operand + 1, state); });
    }
  }

  // The actions before `index` are settled. Partners come from `first_operand` on.
  void settle(std::size_t index, std::uint32_t first_operand, State state) {
    require_stack_room();
    while (index < taken_.size() && taken_[index].fate != Fate::kOpen) ++index;
    if (index == taken_.size()) {
      if (automaton_.accepts(state)) add_step();
      return extend(first_operand, state);
    }
    const Offer offer = taken_[index].offer;
    const auto found = rules_.find(name_of(offer));
    const CommRule* rule = found == rules_.end() ? nullptr : found->second;
    const NameBag partners = rule == nullptr ? NameBag() : partners_of(*rule, name_of(offer));
    if (const State next = automaton_.after(state, name_of(offer)); next != FilterAutomaton::kRejected) {
      const TermId apart =
          rule == nullptr ? kTrueTerm : spec_.terms.negation(meets_staying(offer, partners, 0));
      results_.emplace_back(offer, nullptr);
      with_fate(index, Fate::kStays, apart, [&] { settle(index, first_operand, next); });
      results_.pop_back();
    }
    const State next = rule == nullptr ? FilterAutomaton::kRejected : automaton_.after(state, rule->result);
    if (next == FilterAutomaton::kRejected) return;
    results_.emplace_back(offer, rule);
    with_fate(index, Fate::kCommunicates, kTrueTerm, [&] {
      find_partners(offer, partners, std::nullopt, first_operand,
                    [&] { settle(index, first_operand, next); });
    });
    results_.pop_back();
  }

  // The condition that actions which stay, one for each name, all have the offer's data. The offer may not
  // stay then, since actions that can communicate must.
  TermId meets_staying(Offer offer, std::span<const ActionName> names, std::size_t first) {
    require_stack_room();
    if (names.empty()) return kTrueTerm;
    TermList ways;
    for (std::size_t index = first; index < taken_.size(); ++index) {
      if (taken_[index].fate != Fate::kStays || name_of(taken_[index].offer) != names[0]) continue;
      const TermId same = same_data(offer, taken_[index].offer);
      if (same == kFalseTerm) continue;
      const bool repeats = names.size() > 1 && names[1] == names[0];
      ways.push_back(
          spec_.terms.conjunction({same, meets_staying(offer, names.subspan(1), repeats ? index + 1 : 0)}));
    }
    return spec_.terms.disjunction(std::move(ways));
  }

  // Partners of one name are taken in ascending order, after `previous`, so that each set is found once.
  void find_partners(Offer offer, std::span<const ActionName> names, std::optional<Offer> previous,
                     std::uint32_t first_operand, const std::function<void()>& then) {
    require_stack_room();
    if (names.empty()) return then();
    const bool repeats = names.size() > 1 && names[1] == names[0];
    const auto take = [&](std::size_t index, TermId same) {
      const Offer partner = taken_[index].offer;
      if (previous && partner < *previous) return;
      with_fate(index, Fate::kCommunicates, same, [&] {
        find_partners(offer, names.subspan(1), repeats ? std::optional(partner) : std::nullopt, first_operand,
                      then);
      });
    };
    const std::size_t count = taken_.size();
    const std::uint32_t end = supply_end(names[0], occurrences(names, names[0]));
    for (std::size_t index = 0; index < count; ++index) {
      if (taken_[index].fate == Fate::kOpen && name_of(taken_[index].offer) == names[0])
        take(index, same_data(offer, taken_[index].offer));
    }
    for (const Offer partner :
         from_operand(offers_[names[0]], first_operand, [](Offer own) { return own.option; })) {
      if (options_[partner.option].operand >= end) break;
      if (is_used_[options_[partner.option].operand] || (previous && partner < *previous)) continue;
      const TermId same = same_data(offer, partner);
      if (same != kFalseTerm) with_option(partner.option, [&] { take(count + partner.action, same); });
    }
  }

  void add_step() {
    JointStep step;
    TermList guards;
    for (const std::uint32_t number : set_of(chosen_)) {
      const JointStep& part = *options_[number].step;
      step.classes.insert(step.classes.end(), part.classes.begin(), part.classes.end());
      add_variables_and_assignments(step.summand, part.summand);
      guards.push_back(part.summand.guard);
    }
    guards.insert(guards.end(), conditions_.begin(), conditions_.end());
    step.summand.guard = specializer_.conjunction(std::move(guards));
    for (const auto& [offer, rule] : results_) {
      ActionTerm& action = step.summand.actions.emplace_back(action_of(offer));
      if (rule != nullptr) action.action = renamed_action(spec_, action.action, *rule);
    }
    for (Summand& solved : without_fixed_sums(specializer_, step.summand))
      steps_.push_back({step.classes, std::move(solved)});
    require_network_size(
        steps_.size(), place_,
        "ways to take steps together; an `allow` drops those of visible actions, so hide after it");
  }

  Specializer& specializer_;
  Specification& spec_;
  FilterAutomaton automaton_;
  Place place_;
  std::map<ActionName, const CommRule*> rules_;
  // All of these ascend by operand.
  std::vector<Option> options_;
  std::vector<std::uint32_t> all_;
  std::vector<std::uint32_t> silent_;
  std::map<ActionName, std::vector<Offer>> offers_;
  // An operand is listed once for each action of the name that one of its steps can give.
  std::map<ActionName, std::vector<std::uint32_t>> suppliers_;
  // For the result of a rule: supply_end of the rule's names.
  std::map<ActionName, std::uint32_t> results_end_;

  std::vector<bool> is_used_;
  std::vector<std::uint32_t> chosen_;
  std::vector<Taken> taken_;
  TermList conditions_;
  std::vector<std::pair<Offer, const CommRule*>> results_;  // null for an action that stays
  JointSteps steps_;
};

}  // namespace

ActionName name_of_action(const Specification& spec, ActionId action) {
  return spec.action_names.find(spec.actions[action].name)->second[0];
}

ActionId renamed_action(Specification& spec, ActionId action, const ActionOperator::Member& member) {
  Action result{spec.actions[member.result].name, spec.actions[action].domain, member.result_place};
  for (const ActionId declared : spec.action_names.at(result.name)) {
    if (spec.actions[declared].domain == result.domain) return declared;
  }
  spec.actions.push_back(std::move(result));
  return static_cast<ActionId>(spec.actions.size() - 1);
}

JointSteps synchronize(Specializer& specializer, const std::vector<JointSteps>& operands,
                       const ActionOperator* comm, const ActionFilter& filter, Place place) {
  return Synchronizer(specializer, operands, comm, filter, place).run();
}

}  // namespace munu::logic
