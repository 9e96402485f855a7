#include "runtime/values/history.hpp"

#include <algorithm>

namespace munu::values {

History::History(const System& system, const Plan& plan)
    : system_(system), plan_(plan), passes_(plan.blocks.size()) {
  constexpr unsigned kLogBitsOfTime = 5;
  for (const Node& node : plan.nodes)
    last_steps_.push_back(
        std::make_shared<Table>(system.key_count(system.terms[node.term].lattice), kLogBitsOfTime));
  record(0, 0);
}

void History::record(Value value, Time previous) {
  if (steps_.size() == UINT32_MAX) throw LimitError("an explanation looks back on fewer than 2^32 changes");
  steps_.push_back({value, previous});
}

void History::open(BlockId block, bool rises) {
  passes_[block].push_back({now(), 0, rises});
  record(0, 0);
}

void History::step(NodeId node, Key key, Value value) {
  record(value, static_cast<Time>(last_steps_[node]->set(key, now())));
}

void History::close(BlockId block) {
  passes_[block].back().closed = now();
  record(0, 0);
}

const History::Pass& History::pass_at(NodeId node, Time time) const {
  const std::vector<Pass>& passes = passes_[plan_.nodes[node].block];
  return std::partition_point(passes.begin() + 1, passes.end(),
                              [&](const Pass& pass) { return pass.opened < time; })[-1];
}

History::Time History::last_step(NodeId node, Key key, Time time) const {
  auto step = static_cast<Time>((*last_steps_[node])[key]);
  while (step != 0 && step >= time) step = steps_[step].previous;
  return step > pass_at(node, time).opened ? step : 0;
}

Value History::value_at(NodeId node, Key key, Time time) const {
  if (const Time step = last_step(node, key, time); step != 0) return steps_[step].value;
  return pass_at(node, time).rises ? 0
                                   : system_.element_of(system_.terms[plan_.nodes[node].term].lattice).top();
}

History::Time History::before_reaching(NodeId node, Key key, Value value, Time time) const {
  const Lattice& lattice = system_.element_of(system_.terms[plan_.nodes[node].term].lattice);
  const Pass& pass = pass_at(node, time);
  const auto has_reached = [&](Time step) {
    return pass.rises ? lattice.below(value, steps_[step].value) : lattice.below(steps_[step].value, value);
  };
  Time step = last_step(node, key, time);
  while (steps_[step].previous > pass.opened && has_reached(steps_[step].previous))
    step = steps_[step].previous;
  return step;
}

History::Time History::after_first_step(NodeId node, Key key, Time time) const {
  const Time opened = pass_at(node, time).opened;
  Time step = last_step(node, key, time);
  while (steps_[step].previous > opened) step = steps_[step].previous;
  return step + 1;
}

}  // namespace munu::values
