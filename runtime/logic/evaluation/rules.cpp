// Compiles the user's equations to patterns and code, indexed by one argument.
#include <algorithm>

#include "runtime/base/stack.hpp"
#include "runtime/logic/evaluation/guard_index.hpp"
#include "runtime/logic/evaluation/program.hpp"

namespace munu::logic {
namespace {

constexpr std::size_t kMaxIndexKeys = 256;
constexpr std::size_t kNoKey = SIZE_MAX;

std::size_t index_key(const Pattern& pattern) {
  std::size_t key = kNoKey;
  if (pattern.kind == Pattern::kLiteral && pattern.literal.is_small())
    key = static_cast<std::size_t>(pattern.literal.number());
  if (pattern.kind == Pattern::kObject && pattern.shape == Shape::kRecord) key = pattern.index;
  if (pattern.kind == Pattern::kObject && pattern.shape == Shape::kCons) key = 1;
  return key < kMaxIndexKeys ? key : kNoKey;
}

// A thread's memory of calls outlives a program, so no two routines may ever share a number.
std::uint64_t new_serial() {
  static std::atomic<std::uint64_t> last = 0;
  return ++last;
}

// A rule like `case(e, x, x) = x` evaluates all its arguments, so rules that need fewer go before it.
bool only_merges_cases(const Terms& terms, const Rule& rule) {
  const TermList& operands = terms[rule.left].operands;
  return terms[rule.right].op == Op::kVariable && operands.size() > 3 && operands[1] != rule.right &&
         std::all_of(operands.begin() + 2, operands.end(),
                     [&](TermId operand) { return operand == rule.right; });
}

bool is_case_function(const Specification& spec, FunctionId id) {
  const std::span<const SortId> domain = spec.domain_of(id);
  const std::vector<Rule>& rules = spec.functions[id].rules;
  const auto returns_argument = [&](const Rule& rule) {
    const Term& left = spec.terms[rule.left];
    return left.op == Op::kApply && spec.terms[left.operands[0]].op == Op::kFunction &&
           rule.condition == kTrueTerm && spec.terms[rule.right].op == Op::kVariable;
  };
  return domain.size() > 2 && spec.sorts[domain[0]].is_enumeration && !rules.empty() &&
         std::ranges::all_of(rules, returns_argument);
}

// Stops at the first rule that tests more than the first argument, since that rule may match any later case.
void find_picks(Routine& routine) {
  const auto binds = [](const Pattern& pattern) { return pattern.kind == Pattern::kBind; };
  for (const CompiledRule& rule : routine.rules) {
    if (rule.patterns[0].kind != Pattern::kLiteral ||
        !std::all_of(rule.patterns.begin() + 1, rule.patterns.end(), binds))
      return;
    // The variables have their slots in the order of the arguments.
    const auto slot = std::ranges::find(rule.variables, rule.source.right) - rule.variables.begin();
    std::uint32_t& picked = routine.picks[static_cast<std::size_t>(rule.patterns[0].literal.number())];
    if (picked == kNoField) picked = static_cast<std::uint32_t>(1 + slot);
  }
}

// Finds what rules demand of their arguments, in patterns and in conditions.
class RuleDemands {
 public:
  explicit RuleDemands(std::vector<std::vector<std::uint32_t>>& columns) : columns_(columns) {}

  std::vector<CaseIndex::Demand> of(Program& program, const CompiledRule& rule, TermId condition,
                                    const FrameLayout& layout) {
    column_of_slot_.clear();
    visit(rule.patterns);
    const auto column_of = [&](TermId term) -> std::optional<std::uint32_t> {
      const auto found = layout.has(term) ? column_of_slot_.find(layout.slot(term)) : column_of_slot_.end();
      return found == column_of_slot_.end() ? std::nullopt : std::optional(found->second);
    };
    for (CaseIndex::Demand& demand : demands_of(program, condition, column_of))
      demands_.push_back(std::move(demand));
    return std::exchange(demands_, {});
  }

 private:
  // Deeper patterns are rare, and their paths would take quadratic room.
  static constexpr std::size_t kLongestPath = 16;

  void visit(const std::vector<Pattern>& patterns) {
    for (std::uint32_t index = 0; index < patterns.size() && path_.size() < kLongestPath; ++index) {
      const Pattern& pattern = patterns[index];
      path_.push_back(index);
      if (pattern.kind == Pattern::kLiteral && pattern.literal.is_exact())
        demands_.push_back({column(), {pattern.literal}});
      if (pattern.kind == Pattern::kBind) column_of_slot_[pattern.index] = column();
      visit(pattern.items);
      path_.pop_back();
    }
  }

  std::uint32_t column() {
    const auto [entry, is_new] = numbers_.try_emplace(path_, static_cast<std::uint32_t>(columns_.size()));
    if (is_new) columns_.push_back(path_);
    return entry->second;
  }

  std::vector<std::vector<std::uint32_t>>& columns_;
  std::map<std::vector<std::uint32_t>, std::uint32_t> numbers_;
  std::vector<std::uint32_t> path_;
  std::unordered_map<std::uint32_t, std::uint32_t> column_of_slot_;
  std::vector<CaseIndex::Demand> demands_;
};

}  // namespace

Program::Program(Specification& spec, std::uint64_t enumeration_limit)
    : spec_(spec), enumeration_limit_(enumeration_limit), strict_(find_strict_arguments(spec)) {
  for (const auto& entry : spec.builtin_rules) builtin_routines_[entry.first];
  add_routines();
  for (Routine& routine : routines_) compile_rules(routine.function->rules, routine);
  for (auto& [key, routine] : builtin_routines_) compile_rules(spec.builtin_rules.at(key), routine);
}

void Program::add_routines() {
  for (auto id = static_cast<FunctionId>(routines_.size()); id < spec_.functions.size(); ++id) {
    Routine& routine = routines_.emplace_back();
    routine.id = id;
    routine.function = &spec_.functions[id];
    routine.arity = spec_.domain_of(id).size();
    if (is_case_function(spec_, id)) routine.picks.assign(spec_.sorts[spec_.domain_of(id)[0]].size, kNoField);
    for (const auto& [position, field] : routine.function->fields) {
      routine.fields.resize(position + 1, kNoField);
      routine.fields[position] = field;
    }
  }
}

const Routine* Program::builtin_rules(Op op, SortId sort) const {
  const auto found = builtin_routines_.find({op, sort});
  return found == builtin_routines_.end() ? nullptr : &found->second;
}

void Program::compile_rules(const std::vector<Rule>& rules, Routine& routine) {
  std::vector<Rule> ordered = rules;
  std::stable_partition(ordered.begin(), ordered.end(),
                        [&](const Rule& rule) { return !only_merges_cases(spec_.terms, rule); });
  RuleDemands finder(routine.columns);
  std::vector<std::vector<CaseIndex::Demand>> demands;
  for (const Rule& rule : ordered) {
    TermList arguments;
    if (routine.function == nullptr) {
      arguments = spec_.terms[rule.left].operands;
    } else {
      spine_of(spec_.terms, rule.left, arguments);
    }
    FrameLayout layout;
    CompiledRule compiled;
    const bool can_match = std::all_of(arguments.begin(), arguments.end(), [&](TermId argument) {
      return compile_pattern(argument, layout, compiled.patterns.emplace_back());
    });
    if (!can_match) continue;
    compiled.source = rule;
    compiled.variables = layout.variables();
    if (rule.condition != kTrueTerm) compiled.condition = compile(rule.condition, layout);
    compiled.right = compile(rule.right, layout);
    if (ordered.size() > CaseIndex::kFewCases)
      demands.push_back(finder.of(*this, compiled, rule.condition, layout));
    routine.frame_size = std::max(routine.frame_size, layout.size());
    routine.rules.push_back(std::move(compiled));
  }
  const auto is_cheap = [](const CompiledRule& rule) {
    return (rule.right->is_cheap || rule.right->run == instructions::remembered) &&
           (rule.condition == nullptr || rule.condition->is_cheap);
  };
  if (!std::all_of(routine.rules.begin(), routine.rules.end(), is_cheap)) routine.memo_serial = new_serial();
  index_rules(routine);
  if (!routine.picks.empty()) find_picks(routine);
  if (!demands.empty()) routine.cases = CaseIndex::make(demands);
}

// By the argument that the first rule tests first, which every call therefore evaluates.
void Program::index_rules(Routine& routine) const {
  std::size_t keys = 0;
  const std::size_t arity = routine.rules.empty() ? 0 : routine.rules[0].patterns.size();
  std::size_t& column = routine.indexed_argument;
  while (column < arity && routine.rules[0].patterns[column].kind == Pattern::kBind) ++column;
  const auto key_of = [&](const CompiledRule& rule) {
    return column < arity && rule.patterns.size() == arity ? index_key(rule.patterns[column]) : kNoKey;
  };
  for (const CompiledRule& rule : routine.rules)
    keys = key_of(rule) == kNoKey ? keys : std::max(keys, key_of(rule) + 1);
  if (std::any_of(routine.rules.begin(), routine.rules.end(),
                  [&](const CompiledRule& rule) { return rule.patterns.size() != arity; }))
    keys = 0;
  routine.candidates.resize(keys + 1);
  for (const CompiledRule& rule : routine.rules) {
    for (std::size_t key = 0; key <= keys; ++key) {
      if (key == keys || key_of(rule) == kNoKey || key_of(rule) == key)
        routine.candidates[key].push_back(&rule);
    }
  }
}

// False where no value can match, as for `n + 1`.
bool Program::compile_pattern(TermId id, FrameLayout& layout, Pattern& pattern) {
  require_stack_room();
  const Term& term = spec_.terms[id];
  if (term.op == Op::kVariable) {
    pattern.kind = layout.has(id) ? Pattern::kSame : Pattern::kBind;
    pattern.index = layout.has(id) ? layout.slot(id) : layout.add(id);
    return true;
  }
  if (term.operands.empty() && term.op != Op::kFunction) {
    pattern.kind = Pattern::kLiteral;
    pattern.literal = evaluate(id);
    return true;
  }
  pattern.kind = Pattern::kObject;
  TermList items;
  if (term.op == Op::kPrepend || term.op == Op::kList) {
    pattern.shape = Shape::kCons;
    items = term.operands;
    if (term.op == Op::kList)
      items = {items[0], spec_.terms.make(Op::kList, term.sort, {items.begin() + 1, items.end()})};
  } else if (const Term& head = spec_.terms[spine_of(spec_.terms, id, items)]; head.op == Op::kFunction) {
    const Function& function = spec_.functions[head.payload];
    const bool is_record = function.role == Role::kConstructor && !items.empty();
    if (spec_.sorts[term.sort].kind == SortKind::kFunction) matched_sorts_.insert(term.sort);
    pattern.shape = is_record ? Shape::kRecord : Shape::kTerm;
    pattern.index = is_record ? function.position : static_cast<std::uint32_t>(head.payload);
  } else if ((term.op == Op::kSet || term.op == Op::kBag) && !term.has_variables &&
             std::all_of(term.operands.begin(), term.operands.end(),
                         [&](TermId element) { return spec_.terms[element].op == Op::kLiteral; })) {
    pattern.kind = Pattern::kLiteral;
    pattern.literal = evaluate(id);
  } else {
    return false;
  }
  return std::all_of(items.begin(), items.end(), [&](TermId item) {
    return compile_pattern(item, layout, pattern.items.emplace_back());
  });
}

}  // namespace munu::logic
