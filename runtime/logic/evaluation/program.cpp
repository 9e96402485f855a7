#include "runtime/logic/evaluation/program.hpp"

#include <algorithm>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/stack.hpp"
#include "runtime/logic/evaluation/enumeration.hpp"
#include "runtime/logic/evaluation/machine.hpp"

namespace munu::logic {
namespace {

// Running a deep term asks for stack room once in this many levels.
constexpr std::size_t kLevelsPerStackCheck = 32;
// A comprehension over at most this many values becomes a finite set, which has one representation.
constexpr std::uint64_t kMaxListedComprehension = 1024;
// A junction under a quantifier may be indexed best by the bound variables. Each spare costs another index.
constexpr std::size_t kSpareColumns = 2;
constexpr std::size_t kMostCasesWithSpares = 1024;

}  // namespace

std::uint32_t FrameLayout::add(VariableId variable) {
  const auto slot = static_cast<std::uint32_t>(live_.size());
  live_.push_back(variable);
  slots_[variable].push_back(slot);
  size_ = std::max(size_, slot + 1);
  return slot;
}

void FrameLayout::remove(std::size_t count) {
  for (; count > 0; --count, live_.pop_back()) slots_[live_.back()].pop_back();
}

bool FrameLayout::has(VariableId variable) const {
  const auto found = slots_.find(variable);
  return found != slots_.end() && !found->second.empty();
}

Value Program::evaluate(TermId term) {
  if (spec_.terms[term].op == Op::kLiteral) return spec_.terms[term].value();
  Machine machine(*this);
  return (*compile_closed(term))(nullptr, machine);
}

std::optional<Value> Program::try_to_evaluate(TermId term) {
  const Code* code = compile_closed(term);
  try {
    Machine machine(*this, kTentativeEffort);
    return (*code)(nullptr, machine);
  } catch (const LimitError&) {
    return std::nullopt;
  }
}

Code& Program::add_code(Code::Run run, const Term& term) {
  Code& code = codes_.emplace_back();
  code.run = run;
  code.op = term.op;
  code.sort = term.sort;
  return code;
}

Code& Program::compile_with_operands(Code::Run run, const Term& term, TermSpan operands,
                                     FrameLayout& layout) {
  Code& code = add_code(run, term);
  code.operands.reserve(operands.size());
  for (const TermId operand : operands) {
    code.operands.push_back(compile(operand, layout));
    code.is_cheap &= code.operands.back()->is_cheap;
  }
  return code;
}

const Code* Program::compile(TermId id, FrameLayout& layout) {
  require_stack_room();
  const Term& term = spec_.terms[id];
  const bool closed = !term.has_variables || (is_binder(term.op) && spec_.terms.free_variables(id).empty());
  ++depth_;
  const Code* code = closed ? compile_closed(id) : compile_shared(id, layout);
  --depth_;
  if ((depth_ + 1) % kLevelsPerStackCheck != 0 || code->operands.empty()) return code;
  Code& checked = add_code(instructions::with_stack_room, term);
  checked.operands = {code};
  checked.is_cheap = code->is_cheap;
  return &checked;
}

CodeList Program::compile_together(TermSpan roots, FrameLayout& layout) {
  const Terms& terms = spec_.terms;
  CodeList list{{}, static_cast<std::uint32_t>(layout.variables().size())};
  const auto is_leaf = [&](TermId id) { return terms[id].operands.empty() || !terms[id].has_variables; };
  std::unordered_set<TermId> seen;
  for (TermList pending(roots.begin(), roots.end()); !pending.empty();) {
    const TermId id = pending.back();
    const Term& term = terms[id];
    pending.pop_back();
    // An operator on leaves is as fast as a look at the slot.
    if (is_leaf(id) || (term.op != Op::kApply && std::ranges::all_of(term.operands, is_leaf))) continue;
    if (!seen.insert(id).second) {
      if (!layout.shared_.contains(id)) layout.shared_[id] = {layout.add(kNoTerm)};
    } else if (!is_binder(term.op)) {
      pending.insert(pending.end(), term.operands.begin(), term.operands.end());
    }
  }
  list.shared_slots = static_cast<std::uint32_t>(layout.shared_.size());
  layout.scope_of_shared_ = layout.variables().size();
  for (const TermId root : roots) list.codes.push_back(compile(root, layout));
  layout.shared_.clear();
  layout.remove(list.shared_slots);
  return list;
}

const Code* Program::compile_shared(TermId id, FrameLayout& layout) {
  const auto found = layout.shared_.find(id);
  if (found == layout.shared_.end() || layout.variables().size() != layout.scope_of_shared_)
    return compile_open(id, layout);
  auto& [slot, known] = found->second;
  if (known != nullptr) return known;
  Code& code = add_code(instructions::shared, spec_.terms[id]);
  code.slot = slot;
  code.operands = {compile_open(id, layout)};
  code.is_cheap = code.operands[0]->is_cheap;
  return known = &code;
}

const Code* Program::compile_closed(TermId id) {
  if (const auto known = closed_codes_.find(id); known != closed_codes_.end()) return known->second;
  const Term& term = spec_.terms[id];
  Code& code = add_code(term.op == Op::kLiteral ? instructions::constant : instructions::remembered, term);
  if (term.op == Op::kLiteral) {
    code.constant = term.value();
  } else {
    FrameLayout layout;
    code.operands = {compile_open(id, layout)};
    code.slot = layout.size();
    // A named constant is computed once, and is mostly a number.
    code.is_cheap = code.operands[0]->is_cheap || (term.op == Op::kFunction && is_numeric(term.sort));
  }
  return closed_codes_[id] = &code;
}

const Code* Program::compile_open(TermId id, FrameLayout& layout) {
  const Term& term = spec_.terms[id];
  MUNU_ASSERT(!term.has_actions);
  switch (term.op) {
    case Op::kVariable: {
      Code& code = add_code(instructions::load, term);
      code.slot = layout.slot(id);
      return &code;
    }
    case Op::kFunction:
    case Op::kApply: return compile_application(id, layout);
    case Op::kExists: return compile_exists(id, layout);
    case Op::kLambda:
    case Op::kComprehension: return compile_closure(id, layout);
    default: break;
  }
  Code& code = compile_with_operands(instructions::for_operator(term.op), term, term.operands, layout);
  if (!term.operands.empty()) code.routine = builtin_rules(term.op, code.operands[0]->sort);
  if (term.op == Op::kEqual && code.operands[0]->run == instructions::load &&
      code.operands[1]->run == instructions::constant && code.operands[1]->constant.is_small()) {
    code.run = instructions::slot_equals_small;
    code.slot = code.operands[0]->slot;
    code.constant = code.operands[1]->constant;
  }
  if (term.op == Op::kAnd || term.op == Op::kOr) index_junction(code, term, layout);
  return &code;
}

void Program::index_junction(Code& code, const Term& term, FrameLayout& layout) {
  if (term.operands.size() <= CaseIndex::kFewCases) return;
  std::vector<Selection> deciding;
  deciding.reserve(term.operands.size());
  for (const TermId operand : term.operands)
    deciding.push_back({{}, term.op == Op::kOr ? operand : spec_.terms.negation(operand), {}});
  GuardIndex index(*this, deciding, layout, deciding.size() <= kMostCasesWithSpares ? kSpareColumns : 0);
  if (!index.is_selective()) return;
  code.guards = &junction_indices_.emplace_back(std::move(index));
  code.run = instructions::indexed_junction;
}

const Code* Program::compile_application(TermId id, FrameLayout& layout) {
  const Term& term = spec_.terms[id];
  TermList arguments;
  const Term& head = spec_.terms[spine_of(spec_.terms, id, arguments)];
  if (head.op == Op::kFunction) {
    if (head.payload >= routines_.size()) add_routines();
    // A call goes straight to the rules unless one of them could fire on fewer arguments.
    const Function& function = spec_.functions[head.payload];
    const bool direct = std::none_of(function.rules.begin(), function.rules.end(), [&](const Rule& rule) {
      if (spec_.terms.sort(rule.left) == term.sort) return false;
      TermList taken;
      spine_of(spec_.terms, rule.left, taken);
      return taken.size() < arguments.size();
    });
    if (direct && (function.role == Role::kMapping || arguments.size() <= routines_[head.payload].arity)) {
      return compile_call(term, static_cast<FunctionId>(head.payload), arguments, layout);
    }
  }
  if (spec_.terms[term.operands[0]].op == Op::kLambda) return compile_where(term, layout);
  Code& code = compile_with_operands(instructions::for_operator(Op::kApply), term, term.operands, layout);
  code.is_cheap = false;
  return &code;
}

const Code* Program::compile_call(const Term& term, FunctionId id, TermSpan arguments, FrameLayout& layout) {
  const Function& function = spec_.functions[id];
  Code& code = compile_with_operands(instructions::call, term, arguments, layout);
  code.routine = &routines_[id];
  if (function.rules.empty()) {
    if (function.role == Role::kConstructor && !arguments.empty()) code.run = instructions::construct;
    if (is_accessor(function.role) && !arguments.empty()) code.run = instructions::access;
    return &code;
  }
  code.is_cheap = false;
  if (!code.routine->picks.empty() && arguments.size() == code.routine->arity &&
      code.operands[0]->run == instructions::load) {
    code.run = instructions::pick;
    code.slot = code.operands[0]->slot;
  }
  for (std::size_t index = 0; index < std::min<std::size_t>(arguments.size(), 64); ++index) {
    const bool is_strict = index < strict_[id].size() && strict_[id][index];
    if (!is_strict && !code.operands[index]->is_cheap) code.lazy_operands |= std::uint64_t{1} << index;
  }
  return &code;
}

// The values go to their slots one by one, so those are reserved first.
const Code* Program::compile_where(const Term& term, FrameLayout& layout) {
  const Term& lambda = spec_.terms[term.operands[0]];
  const std::size_t count = lambda.bound().size();
  const std::uint32_t first = layout.add(kNoTerm);
  for (std::size_t index = 1; index < count; ++index) layout.add(kNoTerm);
  Code& code = compile_with_operands(instructions::bind, term, TermSpan(term.operands).subspan(1), layout);
  code.slot = first;
  code.is_cheap = false;
  layout.remove(count);
  for (const VariableId variable : lambda.bound()) layout.add(variable);
  code.operands.push_back(compile(lambda.body(), layout));
  layout.remove(count);
  return &code;
}

Binding& Program::new_binding(TermSpan variables, FrameLayout& layout, std::uint64_t most_values) {
  Binding& binding = bindings_.emplace_back();
  for (const VariableId variable : variables) {
    const SortId sort = spec_.terms.sort(variable);
    binding.unknowns.push_back({layout.add(variable), sort, spec_.terms.variable(variable)});
    binding.all_values.push_back(spec_.sorts[sort].size <= most_values ? all_values(spec_, sort)
                                                                       : std::vector<Value>());
  }
  return binding;
}

void Program::add_bounds(Binding& binding, TermSpan variables, TermId guard, FrameLayout& layout) {
  Terms& terms = spec_.terms;
  const VariableSet bound = set_of({variables.begin(), variables.end()});
  for (const TermId conjunct : terms.conjuncts(guard)) {
    const bool negated = terms[conjunct].op == Op::kNot;
    const Term& comparison = terms[negated ? terms[conjunct].operands[0] : conjunct];
    if (comparison.op != Op::kLess && comparison.op != Op::kAtMost) continue;
    for (std::size_t side = 0; side < 2; ++side) {
      const VariableId variable = comparison.operands[side];
      TermId limit = comparison.operands[1 - side];
      if (!contains(bound, variable) || !is_integral(terms.sort(variable)) ||
          overlap(bound, terms.free_variables(limit)))
        continue;
      const bool is_upper = (side == 0) != negated;
      if ((comparison.op == Op::kLess) != negated) {
        limit = terms.make(is_upper ? Op::kSubtract : Op::kAdd, kIntSort,
                           {limit, terms.literal(Value::small(1), kPosSort)});
      }
      // A call might rely on an earlier conjunct to end.
      const Code* code = compile(limit, layout);
      if (!code->is_cheap && terms[limit].has_variables) continue;
      Unknown& unknown = binding.unknowns[static_cast<std::size_t>(
          std::find(variables.begin(), variables.end(), variable) - variables.begin())];
      if (const Code*& known = is_upper ? unknown.at_most : unknown.at_least; known == nullptr) known = code;
    }
  }
}

// Numbers and small sorts are narrowed about as fast as a list is walked.
void Program::add_shortlist(Binding& binding, TermSpan variables, TermId guard) {
  Terms& terms = spec_.terms;
  const auto is_structured = [&](VariableId variable) {
    return !is_numeric(terms.sort(variable)) && spec_.sort_of(variable).size > kFewCombinations;
  };
  if (std::none_of(variables.begin(), variables.end(), is_structured)) return;
  const VariableSet bound = set_of({variables.begin(), variables.end()});
  TermList own = terms.conjuncts(guard);
  const auto is_about_more = [&](TermId conjunct) {
    return !without(terms.free_variables(conjunct), bound).empty();
  };
  std::erase_if(own, is_about_more);
  if (own.empty()) return;
  const TermId test = terms.conjunction(std::move(own));
  FrameLayout layout;
  Binding& alone = new_binding(variables, layout, kFewCombinations);
  add_bounds(alone, variables, test, layout);
  binding.shortlist = std::make_unique<Shortlist>();
  binding.shortlist->binding = &alone;
  binding.shortlist->test = compile(test, layout);
  binding.shortlist->frame_size = layout.size();
}

void Program::add_sieve(Binding& binding, TermSpan variables, TermId guard, FrameLayout& layout) {
  std::uint64_t combinations = 1;
  for (const std::vector<Value>& values : binding.all_values) {
    if (values.empty()) return;
    combinations = size_product(combinations, values.size());
  }
  if (combinations <= kFewCombinations) return;
  auto sieve = std::make_unique<Sieve>();
  for (const TermId conjunct : spec_.terms.conjuncts(guard)) {
    const VariableSet free = spec_.terms.free_variables(conjunct);
    const auto is_tested = [&](VariableId variable) { return contains(free, variable); };
    if (std::ranges::count_if(variables, is_tested) != 1) break;
    const auto unknown = std::ranges::find_if(variables, is_tested) - variables.begin();
    sieve->tests.push_back({static_cast<std::size_t>(unknown), compile(conjunct, layout)});
  }
  if (!sieve->tests.empty()) binding.sieve = std::move(sieve);
}

const Binding* Program::bind(TermSpan variables, TermId guard, FrameLayout& layout) {
  Binding& binding = new_binding(variables, layout, kFewCombinations);
  add_bounds(binding, variables, guard, layout);
  add_shortlist(binding, variables, guard);
  add_sieve(binding, variables, guard, layout);
  return &binding;
}

const Code* Program::compile_exists(TermId id, FrameLayout& layout) {
  const Term& term = spec_.terms[id];
  std::vector<std::uint32_t> free_slots;
  for (const VariableId free : spec_.terms.free_variables(id)) free_slots.push_back(layout.slot(free));
  Binding& binding = new_binding(term.bound(), layout, kFewCombinations);
  add_bounds(binding, term.bound(), term.body(), layout);
  add_sieve(binding, term.bound(), term.body(), layout);
  binding.free_slots = std::move(free_slots);
  Code& code = compile_with_operands(instructions::for_operator(Op::kExists), term,
                                     TermSpan(term.operands).last(1), layout);
  code.binding = &binding;
  code.is_cheap = false;
  layout.remove(term.bound().size());
  return &code;
}

const Code* Program::compile_closure(TermId id, FrameLayout& layout) {
  const Term& term = spec_.terms[id];
  const VariableSet captured = spec_.terms.free_variables(id);
  Code& code = compile_with_operands(instructions::for_operator(term.op), term, captured, layout);
  FrameLayout inner;
  for (const VariableId variable : captured) inner.add(variable);
  code.binding =
      &new_binding(term.bound(), inner, term.op == Op::kComprehension ? kMaxListedComprehension : 0);

  code.is_cheap = code.is_cheap && term.op == Op::kLambda;

  const auto [entry, is_new] = closure_numbers_.try_emplace(id, static_cast<std::uint32_t>(closures_.size()));
  code.slot = entry->second;
  if (!is_new) return &code;
  Closure& closure = closures_.emplace_back();
  closure_texts_.push_back({id, captured});
  closure.parameters = code.binding->unknowns;
  closure.body = compile(term.body(), inner);
  closure.frame_size = inner.size();
  return &code;
}

}  // namespace munu::logic
