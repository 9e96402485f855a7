#include "runtime/equations/system/warnings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runtime/equations/system/priorities.hpp"
#include "runtime/games/scc.hpp"

namespace munu {
namespace {

// Whether it divides what an argument gives.
bool rounds(const System& system, const Function& op, const Expression& whole) {
  return whole.any_part([&](const Expression& part) {
    if (part.is(Operation::kChecked)) return rounds(system, op, *part.body);
    if (op.is_data(part) && !part.contains(Operation::kSlot)) return false;
    if (part.is(Operation::kCall))
      return rounds(system, system.function_at(part.value), system.function_at(part.value).body);
    return part.is(Operation::kDivide) && !part.operands[1].is_constant(1);
  });
}

// By component: whether it has fixpoints of both kinds.
std::vector<bool> find_alternation(const System& system, const Sccs& sccs) {
  std::vector<bool> alternates(sccs.count(), false);
  for (Sccs::Index component = 0; component < sccs.count(); ++component) {
    const std::span<const Vertex> members = sccs.members(component);
    for (const Vertex member : members) {
      if (system.equations[member].sign != system.equations[members[0]].sign) alternates[component] = true;
    }
  }
  return alternates;
}

void gather_summed_indexes(const System& system, const Function& op, std::vector<int>& indexes) {
  op.body.any_part([&](const Expression& part) {
    if (part.is(Operation::kCall)) gather_summed_indexes(system, system.function_at(part.value), indexes);
    for (const Step& step : part.steps) {
      if (part.combine == Operation::kAdd && step.kind == Step::Kind::kLookUp) indexes.push_back(step.index);
    }
    return false;
  });
}

std::string complaint_about_merging(const System& system, const Function& op, int index) {
  const RelationForm& relation = system.relation_at(system.index_at(index).relation);
  const std::size_t count = system.facts.count_merged(system, index);
  const std::string facts = fmt::format("{} fact{} of '{}'", count, count == 1 ? "" : "s", relation.name);
  if (system.index_at(index).columns.size() == relation.sorts.size()) {
    return fmt::format(
        "the sum in '{}' counts equal facts once, and so leaves out {}; a further column would "
        "tell them apart",
        op.name, facts);
  }
  return fmt::format(
      "the sum in '{}' counts facts once that differ only at '_', and so leaves out {}; a variable "
      "in its place would tell them apart",
      op.name, facts);
}

}  // namespace

void warn_of_rounding(System& system) {
  std::vector<bool> is_rounding;
  for (const Function& op : system.functions)
    is_rounding.push_back(system.operator_is_used[is_rounding.size()] && rounds(system, op, op.body));
  if (std::count(is_rounding.begin(), is_rounding.end(), true) == 0) return;

  const Sccs sccs = equation_graph(system).components();
  const std::vector<bool> alternates = find_alternation(system, sccs);
  std::vector<bool> is_on_cycle(system.terms.size(), false);
  for (Vertex equation = 0; equation < system.equations.size(); ++equation) {
    if (!alternates[sccs.component[equation]]) continue;
    for (TermId id = system.equations[equation].first_term; id <= system.equations[equation].body; ++id) {
      const Term& term = system.terms[id];
      is_on_cycle[id] =
          term.kind == TermKind::kVariable && sccs.component[term.index] == sccs.component[equation];
      if (term.kind != TermKind::kApplication) continue;
      for (std::size_t at = 0; at < system.function_of(term).parameters.size(); ++at)
        is_on_cycle[id] = is_on_cycle[id] || is_on_cycle[system.operand_of(term, at)];
      if (!is_on_cycle[id] || !is_rounding[term.index]) continue;
      system.warn_once(term,
                       fmt::format("'{}' rounds its division down on a cycle through both kinds of fixpoint, "
                                   "where the answer can be far from that of exact fractions",
                                   system.function_of(term).name));
      is_rounding[term.index] = false;
    }
  }
}

void warn_of_merged_facts(System& system) {
  for (std::uint32_t op = 0; op < system.functions.size(); ++op) {
    std::vector<int> indexes;
    if (system.operator_is_used[op]) gather_summed_indexes(system, system.functions[op], indexes);
    for (const int index : indexes) {
      if (system.facts.count_merged(system, index) == 0) continue;
      const auto use = std::find_if(system.terms.begin(), system.terms.end(), [&](const Term& term) {
        return term.kind == TermKind::kApplication && term.index == op;
      });
      system.warn_once(*use, complaint_about_merging(system, system.functions[op], index));
    }
  }
}

}  // namespace munu
