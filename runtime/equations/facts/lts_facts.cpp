// A transition system as the facts of `step`.
#include <fmt/format.h>

#include <algorithm>

#include "runtime/base/unicode.hpp"
#include "runtime/equations/facts/reader.hpp"

namespace munu {
namespace {

// The member that each state is; nothing where that is the state's own number.
Array<Member> adopt_states(System& system, int sort, const Lts& lts) {
  const Sort numbered = Sort::range("State", lts.first_number, lts.size());
  if (system.sort_at(sort).is_open()) {
    system.declare_sort(sort, numbered);
    return {};
  }
  const Sort& states = system.sort_at(sort);
  if (system.dialect.has_basis_file) {
    if (states.size() >= lts.size()) return {};
    throw InputError(fmt::format("the transition system has {} states, but the basis only {} lines",
                                 lts.size(), states.size()));
  }
  Array<Member> members(lts.size());
  for (Lts::State state = 0; state < lts.size(); ++state) {
    members[state] = states.find(numbered.member_name(state));
    if (members[state] == kNoMember)
      throw InputError("--lts names states by their numbers, but " +
                       states.complaint_about(numbered.member_name(state)));
  }
  return members;
}

}  // namespace

void add_lts(System& system, Lts lts) {
  const int states = find_named(system.sort_forms, "State").value_or(-1);
  const int actions = find_named(system.sort_forms, "Action").value_or(-1);
  const auto step = static_cast<std::size_t>(find_named(system.relations, "step").value_or(-1));
  const std::vector<int> wanted = {states, actions, states};
  if (step >= system.relations.size() ||
      !std::equal(wanted.begin(), wanted.end(), system.relations[step].sorts.begin(),
                  system.relations[step].sorts.end())) {
    throw InputError(fmt::format(
        "--lts fills the relation step(State, Action, State), which the language {} does not declare",
        system.language.name));
  }
  system.dialect.has_lts = true;
  const Array<Member> members = adopt_states(system, states, lts);
  std::vector<Member> labels;
  for (const std::string& label : lts.labels) {
    labels.push_back(system.sort_at(actions).mention(in_plain_form(label).value_or(label)));
    if (labels.back() == kNoMember)
      throw InputError("--lts: the label " + system.sort_at(actions).complaint_about(label));
  }
  Relation& relation = system.facts.relation(static_cast<int>(step));
  for (Lts::State state = 0; state < members.size(); ++state) {
    for (const Lts::Step& each : lts.steps_from(state))
      relation.rows.insert(relation.rows.end(), {members[state], labels[each.label], members[each.target]});
  }
  if (!members.empty()) return;
  relation.grouped.fields.resize(2 * lts.steps.size());
  Member* field = relation.grouped.fields.data();
  for (const Lts::Step& each : lts.steps) {
    *field++ = labels[each.label];
    *field++ = each.target;
  }
  relation.grouped.first_row = std::move(lts.first_step);
}

}  // namespace munu
