#include "runtime/logic/processes/process.hpp"

namespace munu::logic {

TermList results_of(const Summand& summand) {
  TermList results;
  for (const ActionTerm& action : summand.actions)
    results.insert(results.end(), action.arguments.begin(), action.arguments.end());
  for (const Assignment& assignment : summand.assignments) results.push_back(assignment.value);
  return results;
}

std::vector<TermId*> results_in(Summand& summand) {
  std::vector<TermId*> results;
  results.reserve(summand.assignments.size() + summand.actions.size());
  for (ActionTerm& action : summand.actions) {
    for (TermId& argument : action.arguments) results.push_back(&argument);
  }
  for (Assignment& assignment : summand.assignments) results.push_back(&assignment.value);
  return results;
}

Occurrences find_occurrences(const std::vector<ActionPattern>& patterns, const Process& process) {
  Occurrences occurrences(patterns.size());
  std::unordered_map<ActionId, std::vector<std::uint32_t>> steps_with;  // under kNone, those of tau
  for (std::uint32_t step = 0; step < process.summands.size(); ++step) {
    if (process.summands[step].actions.empty()) steps_with[kNone].push_back(step);
    for (const ActionTerm& action : process.summands[step].actions) {
      std::vector<std::uint32_t>& steps = steps_with[action.action];
      if (steps.empty() || steps.back() != step) steps.push_back(step);
    }
  }
  for (std::size_t index = 0; index < patterns.size(); ++index) {
    const ActionPattern& pattern = patterns[index];
    for (const std::uint32_t step : steps_with[pattern.parts.empty() ? kNone : pattern.parts[0].action]) {
      const std::vector<ActionTerm>& actions = process.summands[step].actions;
      if (actions.size() != pattern.parts.size()) continue;
      const auto pair = [&](const ActionPattern::Part& part, std::size_t action) {
        return part.action == actions[action].action ? std::optional(actions[action].arguments)
                                                     : std::nullopt;
      };
      add_pairings(pattern, step, pair, occurrences[index]);
    }
    if (occurrences[index].empty() && !pattern.parts.empty()) {
      pattern.node.place().warn("no summand carries the action '" + pattern.node.excerpt() + "'");
    }
  }
  return occurrences;
}

}  // namespace munu::logic
