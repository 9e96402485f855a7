#include "runtime/logic/evaluation/guard_index.hpp"

#include <algorithm>

#include "runtime/base/stack.hpp"
#include "runtime/logic/evaluation/machine.hpp"

namespace munu::logic {
namespace {

// Such a term can be evaluated ahead of its guard: it calls nothing that could fail or run for ever.
bool is_spelled_out(const Specification& spec, TermId id) {
  require_stack_room();
  const Term& term = spec.terms[id];
  const bool is_record = spec.constructor_of(id) != nullptr;
  if (!is_record && term.op != Op::kList) return term.op == Op::kLiteral;
  return std::all_of(term.operands.begin() + (is_record ? 1 : 0), term.operands.end(),
                     [&](TermId operand) { return is_spelled_out(spec, operand); });
}

// The right side of `eqn idle = 0`, for `idle`.
TermId without_name(const Specification& spec, TermId id) {
  if (spec.terms[id].op != Op::kFunction) return id;
  const std::vector<Rule>& rules = spec.functions[spec.terms[id].payload].rules;
  return !rules.empty() && rules[0].left == id && rules[0].condition == kTrueTerm ? rules[0].right : id;
}

// False unless the term is such an equality, or a disjunction of those in one column.
bool add_alternatives(Program& program, TermId id, const ColumnOf& column_of, CaseIndex::Demand& demand) {
  require_stack_room();
  const Term& term = program.spec().terms[id];
  if (term.op == Op::kOr) {
    return std::all_of(term.operands.begin(), term.operands.end(),
                       [&](TermId operand) { return add_alternatives(program, operand, column_of, demand); });
  }
  for (std::size_t side = 0; term.op == Op::kEqual && side < 2; ++side) {
    const TermId value = without_name(program.spec(), term.operands[side]);
    if (!is_spelled_out(program.spec(), value)) continue;
    const std::optional<std::uint32_t> column = column_of(term.operands[1 - side]);
    if (!column || (!demand.one_of.empty() && demand.column != *column)) continue;
    demand.column = *column;
    demand.one_of.push_back(program.evaluate(value));
    return true;
  }
  return false;
}

}  // namespace

std::vector<CaseIndex::Demand> demands_of(Program& program, TermId guard, const ColumnOf& column_of) {
  std::vector<CaseIndex::Demand> demands;
  for (const TermId conjunct : program.spec().terms.conjuncts(guard)) {
    CaseIndex::Demand demand{};
    if (add_alternatives(program, conjunct, column_of, demand)) demands.push_back(std::move(demand));
  }
  return demands;
}

GuardIndex::GuardIndex(Program& program, std::span<const Selection> selections, FrameLayout& layout,
                       std::size_t spare_columns)
    : count_(static_cast<std::uint32_t>(selections.size())) {
  if (count_ <= CaseIndex::kFewCases) return;
  const Specification& spec = program.spec();
  std::unordered_map<TermId, std::uint32_t> numbers;
  std::vector<std::vector<CaseIndex::Demand>> demands;
  for (const Selection& selection : selections) {
    // A column is a variable of the state, or a field of one.
    const auto column_of = [&](TermId term) -> std::optional<std::uint32_t> {
      TermId root = term;
      while (spec.applied(root, Role::kProjection) != nullptr) root = spec.terms[root].operands[1];
      if (!layout.has(root) || std::count(selection.variables.begin(), selection.variables.end(), root) != 0)
        return std::nullopt;
      const auto [entry, is_new] = numbers.try_emplace(term, static_cast<std::uint32_t>(columns_.size()));
      if (is_new) columns_.push_back({layout.slot(root), program.compile(term, layout)});
      return entry->second;
    };
    demands.push_back(demands_of(program, selection.guard, column_of));
  }
  cases_ = CaseIndex::make(demands, spare_columns);
}

CaseIndex::Cases GuardIndex::candidates(Machine& machine, Value* frame) const {
  return cases_->find([&](std::uint32_t number) {
    const Column& column = columns_[number];
    // An argument that is evaluated on demand may never be needed.
    const bool is_pending = frame[column.slot].is_thunk() && frame[column.slot].thunk().code != nullptr;
    return is_pending ? kUnknown : (*column.code)(frame, machine);
  });
}

}  // namespace munu::logic
