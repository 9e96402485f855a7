#include "runtime/meanings/evaluator.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace munu {
namespace {

struct GivenOperands {
  std::span<const ExactRange> values;

  std::size_t size() const { return values.size(); }
  Number number(std::size_t at) const { return values[at].low; }
  ExactRange range(std::size_t at) const { return values[at]; }
};

constexpr Integer truth_of(bool holds) { return holds ? 1 : 0; }

Member member_of(const Number& number) { return static_cast<Member>(saturated(number)); }

template <class Get, class Combine>
auto combine_all(std::size_t count, Get get, Combine combine) {
  auto result = get(0);
  for (std::size_t at = 1; at < count; ++at) result = combine(result, get(at));
  return result;
}

}  // namespace

// Operands that are worked out when they are asked for.
class Evaluator::Lazy {
 public:
  Lazy(Evaluator& evaluator, const Expression& expression)
      : evaluator_(evaluator), all_(expression.operands) {}

  std::size_t size() const { return all_.size(); }
  Number number(std::size_t at) const { return evaluator_.evaluate(all_[at]); }
  ExactRange range(std::size_t at) const { return evaluator_.evaluate_any(all_[at]); }

 private:
  Evaluator& evaluator_;
  const std::vector<Expression>& all_;
};

template <class Operands>
bool Evaluator::is_decided(bool deciding, const Operands& operands) {
  const std::uint64_t earlier = failures;
  bool is_decided_by_a_failure = false;
  for (std::size_t at = 0; at < operands.size(); ++at) {
    const std::uint64_t before = failures;
    if ((operands.number(at) != 0) != deciding) continue;
    if (failures == before) {
      failures = earlier;
      return true;
    }
    is_decided_by_a_failure = true;
  }
  return is_decided_by_a_failure;
}

template <class Operands>
Number Evaluator::scalar_of(const Head& head, const Operands& operands) {
  const auto at = [&](std::size_t operand) { return operands.number(operand); };
  const auto all_by = [&](auto combine) { return combine_all(operands.size(), at, combine); };
  switch (head.operation) {
    case Operation::kAdd: return all_by([](const Number& a, const Number& b) { return kExact.add(a, b); });
    case Operation::kSubtract: return kExact.subtract(at(0), at(1));
    case Operation::kMultiply: return kExact.multiply(at(0), at(1));
    case Operation::kDivide: return divide(at(0), at(1));
    case Operation::kMinimum: return all_by([](const Number& a, const Number& b) { return least(a, b); });
    case Operation::kMaximum: return all_by([](const Number& a, const Number& b) { return greatest(a, b); });
    case Operation::kFiniteOr: return finite_or(at(0), at(1));
    case Operation::kWithin: return truth_of(glue::within(operands.range(0), operands.range(1)));
    case Operation::kEqual: return truth_of(at(0) == at(1));
    case Operation::kLess: return truth_of(at(0) < at(1));
    case Operation::kAtMost: return truth_of(at(0) <= at(1));
    case Operation::kNot: return truth_of(at(0) == 0);
    case Operation::kAnd: return truth_of(!is_decided(false, operands));
    case Operation::kOr: return truth_of(is_decided(true, operands));
    case Operation::kIf: return at(at(0) != 0 ? 1 : 2);
    case Operation::kNumberOf: return number_of(head.value, member_of(at(0)));
    case Operation::kMemberOf: return universe_.sort_at(head.value).find_number(saturated(at(0)));
    case Operation::kRankOf: {
      const Member member = member_of(at(0));
      if (member == kNoMember) fail("compares what is no member of " + universe_.sort_at(head.value).name());
      return universe_.sort_at(head.value).rank(member);
    }
    case Operation::kChecked: {
      std::vector<Number> slots(operands.size());
      for (std::size_t slot = 0; slot < slots.size(); ++slot) slots[slot] = at(slot);
      slots.swap(slots_);
      Number result = evaluate(*head.body);
      slots.swap(slots_);
      return result;
    }
    default: return element_of(head, operands);
  }
}

template <class Operands>
Number Evaluator::element_of(const Head& head, const Operands& operands) {
  const Lattice& lattice = universe_.element_at(head.lattice);
  const auto at = [&](std::size_t operand) { return value_of(operands.number(operand)); };
  const auto turned = [&](Value number) {
    return lattice.traits().is_dual ? lattice.top() - number : number;
  };
  switch (head.operation) {
    case Operation::kJoin:
      return combine_all(operands.size(), at, [&](Value a, Value b) { return lattice.join(a, b); });
    case Operation::kMeet:
      return combine_all(operands.size(), at, [&](Value a, Value b) { return lattice.meet(a, b); });
    case Operation::kBelow: return truth_of(lattice.below(at(0), at(1)));
    case Operation::kStrictlyBelow: return truth_of(lattice.strictly_below(at(0), at(1)));
    case Operation::kExact: return turned(at(0));
    case Operation::kAdmit:
      return lattice.traits().numbers == Numbers::kChain
                 ? turned(glue::clamped(saturated(operands.number(0)), lattice.top()))
                 : lattice.admit(saturated(operands.range(0)));
    case Operation::kEmbed: return lattice.embed(static_cast<Member>(at(0)));
    case Operation::kPart: return lattice.part(at(0), static_cast<std::size_t>(head.value));
    default: {
      MUNU_ASSERT(head.is(Operation::kTuple));
      std::vector<Value> parts(operands.size());
      for (std::size_t part = 0; part < parts.size(); ++part) parts[part] = at(part);
      return lattice.tuple(parts.data());
    }
  }
}

template <class Operands>
ExactRange Evaluator::range_of(const Head& head, const Operands& operands) {
  const auto at = [&](std::size_t operand) { return operands.range(operand); };
  const bool is_flat = head.type.is(Type::Kind::kFlat);
  switch (head.operation) {
    case Operation::kAdd: return kExact.add_ranges(at(0), at(1));
    case Operation::kSubtract: return kExact.subtract_ranges(at(0), at(1));
    case Operation::kMultiply:
      return is_flat ? kExact.multiply_flats(at(0), at(1)) : kExact.multiply_ranges(at(0), at(1));
    case Operation::kJoin:
      return combine_all(operands.size(), at, is_flat ? glue::flat_hull<Number> : glue::hull<Number>);
    case Operation::kMeet: return combine_all(operands.size(), at, glue::overlap<Number>);
    case Operation::kIf: return at(operands.number(0) != 0 ? 1 : 2);
    case Operation::kSpan: return glue::between(operands.number(0), operands.number(operands.size() - 1));
    default:
      MUNU_ASSERT(head.is(Operation::kExact));
      return universe_.element_at(head.lattice).exact(value_of(operands.number(0)));
  }
}

void Evaluator::enter(const Function& function, std::span<const Member> key) {
  frame.function = &function;
  frame.arguments.assign(function.parameters.size(), 0);
  frame.variables.assign(function.variables.size(), 0);
  std::copy(key.begin(), key.end(), frame.variables.begin());
}

Number Evaluator::evaluate(const Expression& expression) {
  ++work;
  const auto place = static_cast<std::size_t>(expression.value);
  switch (expression.operation) {
    case Operation::kConstant: return expression.value;
    case Operation::kInfinity: return expression.value * glue::kInfinite;
    case Operation::kVariable: return frame.variables[place];
    case Operation::kArgument:
    case Operation::kDatum: return frame.arguments[place];
    case Operation::kSlot: return slots_[place];
    case Operation::kNamedMember:
    case Operation::kRead:
    case Operation::kHolds:
    case Operation::kTable:
    case Operation::kFails:
    case Operation::kRequire: return evaluate_rest(expression);
    case Operation::kFold: return evaluate_fold(expression).low;
    case Operation::kCall:
    case Operation::kAuditCall: return evaluate_call(expression);
    case Operation::kSearch: return evaluate_search(expression);
    default: return scalar_of(expression, Lazy(*this, expression));
  }
}

ExactRange Evaluator::evaluate_any(const Expression& expression) {
  if (!expression.type.is_range()) return just(evaluate(expression));
  // A constant range is everything or nothing.
  if (expression.is(Operation::kConstant)) return expression.value != 0 ? glue::kEverything : glue::kNothing;
  return expression.is(Operation::kFold) ? evaluate_fold(expression)
                                         : range_of(expression, Lazy(*this, expression));
}

ExactRange Evaluator::apply(const Head& head, std::span<const ExactRange> operands) {
  ++work;
  return head.type.is_range() ? range_of(head, GivenOperands{operands})
                              : just(scalar_of(head, GivenOperands{operands}));
}

Number Evaluator::fail(std::string what) {
  ++failures;
  last_failure = std::move(what);
  return glue::kStandIn;
}

Number Evaluator::divide(const Number& dividend, const Number& divisor) {
  return kExact.quotient(dividend, divisor == 0 ? fail("divides by zero") : divisor);
}

Number Evaluator::number_of(std::int64_t sort, Member member) {
  const Sort& members = universe_.sort_at(sort);
  const std::optional<std::int64_t> number = members.number(member);
  return number ? *number : fail(members.complaint_about_number(member));
}

Number Evaluator::evaluate_rest(const Expression& expression) {
  const auto place = static_cast<std::size_t>(expression.value);
  switch (expression.operation) {
    case Operation::kNamedMember: return universe_.named_members[place];
    case Operation::kRead: {
      const Key key = key_of(expression);
      return key == glue::kNoKey ? 0 : inputs->read(static_cast<unsigned>(place), key);
    }
    case Operation::kHolds:
      return truth_of(inputs->find(static_cast<int>(place), members_of(expression.operands)).count != 0);
    case Operation::kFails: {
      const std::uint64_t earlier = failures;
      evaluate(expression.operands[0]);
      return truth_of(std::exchange(failures, earlier) != earlier);
    }
    case Operation::kRequire: {
      const Number number = evaluate(expression.operands[0]);
      if (number < 0)
        throw Unmet{place, number, open_facts()};  // NOLINT(misc-throw-by-value-catch-by-reference)
      return 1;
    }
    default: break;
  }
  const CaseTable& table = universe_.case_tables[place];
  subjects_.resize(table.width);
  for (std::size_t column = 0; column < table.width; ++column)
    subjects_[column] = value_of(evaluate(expression.operands[column]));
  const std::size_t first = table.first_match(subjects_);
  if (first == SIZE_MAX) return fail("has no case");
  work += std::min(first, table.loose.size());
  return evaluate(expression.operands[table.width + first]);
}

ExactRange Evaluator::evaluate_fold(const Expression& fold) {
  const Head combiner = fold.combiner();
  std::array<ExactRange, 2> pair = {evaluate_any(fold.operands[0]), {}};
  any_match(fold.steps, [&] {
    pair[1] = evaluate_any(fold.operands[1]);
    pair[0] = apply(combiner, pair);
    return combiner.is(pair[0].low != 0 ? Operation::kOr : Operation::kAnd);
  });
  return pair[0];
}

Evaluator::Frame Evaluator::frame_of(const Expression& call) {
  const Function& callee = universe_.function_at(call.value);
  Frame other = {&callee, {}, std::vector<Number>(callee.variables.size(), 0)};
  for (const Expression& operand : call.operands) other.arguments.push_back(evaluate(operand));
  return other;
}

Number Evaluator::evaluate_call(const Expression& call) {
  Frame other = frame_of(call);
  std::swap(frame, other);
  struct Return {
    Frame& current;
    Frame& callers;
    ~Return() { std::swap(current, callers); }
  } const at_end = {frame, other};
  return evaluate(call.is(Operation::kCall) ? frame.function->body : frame.function->audit);
}

Number Evaluator::evaluate_search(const Expression& search) {
  return glue::highest_level(value_of(evaluate(search.operands[1])), [&](Value level) {
    frame.variables[static_cast<std::size_t>(search.value)] = level;
    return holds(search.operands[0]);
  });
}

std::vector<Member> Evaluator::members_of(const std::vector<Expression>& operands) {
  std::vector<Member> members;
  members.reserve(operands.size());
  for (const Expression& operand : operands) members.push_back(member_of(evaluate(operand)));
  return members;
}

Key Evaluator::key_of(const Expression& read) {
  return universe_.key_of(frame.function->parameters[static_cast<std::size_t>(read.value)].lattice,
                          members_of(read.operands));
}

Finding Evaluator::finding_of(const OpenLookUp& look_up) const {
  const IndexForm& index = universe_.index_at(look_up.index);
  Finding finding = {index.relation, true, {}};
  finding.members.assign(universe_.relation_at(index.relation).sorts.size(), kNoMember);
  const std::size_t fixed = look_up.fixed->size();
  for (std::size_t place = 0; place < (look_up.row != nullptr ? index.columns.size() : fixed); ++place) {
    finding.members[static_cast<std::size_t>(index.columns[place])] =
        place < fixed ? (*look_up.fixed)[place] : look_up.row[place - fixed];
  }
  return finding;
}

Finding Evaluator::test_fact(const Expression& holds) {
  const std::vector<Member> fixed = members_of(holds.operands);
  const glue::Rows rows = inputs->find(static_cast<int>(holds.value), fixed);
  Finding finding =
      finding_of({static_cast<int>(holds.value), &fixed, rows.count != 0 ? rows.fields : nullptr});
  finding.holds = rows.count != 0;
  return finding;
}

std::vector<Finding> Evaluator::open_facts(std::size_t depth) const {
  std::vector<Finding> facts;
  for (; depth < open_.size(); ++depth) facts.push_back(finding_of(open_[depth]));
  return facts;
}

void Evaluator::spend() {
  if (++work > budget) throw Undefined("takes too long");
}

bool Evaluator::any_row(const Step& step, const std::function<bool()>& visit) {
  const bool is_scan = step.kind == Step::Kind::kScan;
  const std::vector<Member> fixed = members_of(step.operands);
  const glue::Rows rows = is_scan ? inputs->scan(step.index, fixed) : inputs->find(step.index, fixed);
  struct Close {
    std::vector<OpenLookUp>& open;
    std::size_t depth;
    ~Close() { open.resize(depth); }
  } const at_end = {open_, open_.size()};
  if (!is_scan) open_.push_back({step.index, &fixed, nullptr});
  for (std::size_t row = 0; row < rows.count; ++row) {
    spend();
    if (!is_scan) open_.back().row = rows.fields + row * rows.stride;
    for (std::size_t free = 0; free < step.variables.size(); ++free) {
      if (step.variables[free] == Step::kIgnored) continue;
      const auto variable = static_cast<std::size_t>(step.variables[free]);
      const bool is_member = frame.function->variables[variable].type.is(Type::Kind::kMember);
      frame.variables[variable] =
          is_member ? Number(rows.at(row, free)) : number_of(glue::kIntegerSort, rows.at(row, free));
    }
    if (visit()) return true;
  }
  return false;
}

bool Evaluator::any_match(std::span<const Step> steps, const std::function<bool()>& visit) {
  if (steps.empty()) return visit();
  const Step& step = steps[0];
  const auto rest = [&] { return any_match(steps.subspan(1), visit); };
  if (step.kind == Step::Kind::kLookUp || step.kind == Step::Kind::kScan) return any_row(step, rest);
  if (step.kind == Step::Kind::kFilter) return holds(step.operands[0]) && rest();
  const auto rest_with = [&](const Number& value) {
    if (step.variables[0] != Step::kIgnored)
      frame.variables[static_cast<std::size_t>(step.variables[0])] = value;
    return rest();
  };
  if (step.kind == Step::Kind::kLet) {
    const Type type = step.operands[0].type;
    const Number value = evaluate(step.operands[0]);
    return (!type.is(Type::Kind::kMember) || value < universe_.sort_at(type.sort).size()) && rest_with(value);
  }
  if (step.kind == Step::Kind::kNumbered) {
    const Sort& sort = universe_.sort_at(step.index);
    const Integer number = saturated(evaluate(step.operands[0]));
    Member member = sort.next_with_number(number, kNoMember);
    while (member != kNoMember && !rest_with(member)) member = sort.next_with_number(number, member);
    return member != kNoMember;
  }
  const Lattice* const lattice =
      step.kind == Step::Kind::kLevels ? &universe_.element_at(step.index) : nullptr;
  const Value count = lattice != nullptr ? lattice->levels() : universe_.sort_at(step.index).size();
  for (Value place = 0; place < count; ++place) {
    spend();
    if (rest_with(lattice != nullptr ? lattice->at_level(place) : place)) return true;
  }
  return false;
}

}  // namespace munu
