#include "generator/emit/magnitudes.hpp"

#include <algorithm>
#include <cmath>

namespace munu::generator {
namespace {

// Both limits leave far more room than doubles lose by rounding.
constexpr double kMostInAValue = 0x1.8p62;
constexpr double kMostInAnInteger = 0x1.8p126;
constexpr double kMostInAFact = 0x1p63;
constexpr double kMostRowsOfAStep = 0x1p32;

}  // namespace

Magnitudes::Magnitudes(const Definition& definition, const Operator& op)
    : definition_(definition), op_(op), variables_(op.variables.size(), kMostInAFact) {
  const auto calls_it = [&](const Expression& part) {
    return part.is(Operation::kCall) && &definition.operators[static_cast<std::size_t>(part.value)] == &op;
  };
  const auto has_call = [&](const Expression& part) {
    return calls_it(part) || (part.body && part.body->any_part(calls_it));
  };
  is_called_ = std::any_of(definition.operators.begin(), definition.operators.end(),
                           [&](const Operator& other) { return other.body.any_part(has_call); });
}

Width Magnitudes::width_of(const Expression& expression) {
  const double bound = bound_of(expression);
  return bound < kMostInAValue ? Width::kValue : bound < kMostInAnInteger ? Width::kInteger : Width::kNumber;
}

// Each plan may bind a variable in another way, so the greatest bound stays.
void Magnitudes::bind(std::span<const Step> steps) {
  for (const Step& step : steps) {
    if (step.kind != Step::Kind::kLet || step.variables[0] == Step::kIgnored) continue;
    double& bound = variables_[static_cast<std::size_t>(step.variables[0])];
    bound = std::max(bound, bound_of(step.operands[0]));
  }
}

void Magnitudes::bind_slots(const Expression& checked) {
  std::vector<double> slots;
  slots.reserve(checked.operands.size());
  for (const Expression& operand : checked.operands) slots.push_back(bound_of(operand));
  slots_ = std::move(slots);
}

double Magnitudes::bound_of_element(int lattice) const {
  const Lattice& element = definition_.element_at(lattice);
  return element.is_chain() ? static_cast<double>(element.top()) : kMostInAFact;
}

double Magnitudes::bound_of_fold(const Expression& fold) {
  bind(fold.steps);
  double bound = std::max(bound_of(fold.operands[0]), bound_of(fold.operands[1]));
  for (const Step& step : fold.steps) {
    if (fold.combine != Operation::kAdd || step.kind == Step::Kind::kFilter || step.kind == Step::Kind::kLet)
      continue;
    bound *= step.kind == Step::Kind::kScan ? kMostInAFact : kMostRowsOfAStep;
  }
  return bound;
}

double Magnitudes::bound_of(const Expression& expression) {
  const Type type = expression.type;
  if (type.is(Type::Kind::kElement)) return bound_of_element(type.lattice);
  if (type.is(Type::Kind::kTruth) || type.is(Type::Kind::kMember)) return kMostRowsOfAStep;
  const auto place = static_cast<std::size_t>(expression.value);
  switch (expression.operation) {
    case Operation::kConstant: return std::max(std::fabs(static_cast<double>(expression.value)), 1.0);
    case Operation::kArgument:
    case Operation::kRead:
    case Operation::kPart:
    case Operation::kCall:
    case Operation::kExact: return type.is_range() ? kMostInAFact : bound_of_element(type.lattice);
    case Operation::kNumberOf:
    case Operation::kRankOf: return kMostInAFact;
    case Operation::kDatum: return is_called_ ? kMostInAnInteger : kMostInAFact;
    case Operation::kSlot: return slots_[place];
    case Operation::kVariable: {
      const Type own = op_.variables[place].type;
      return own.is(Type::Kind::kElement) ? bound_of_element(own.lattice) : variables_[place];
    }
    case Operation::kFold: return bound_of_fold(expression);
    case Operation::kChecked: bind_slots(expression); return bound_of(*expression.body);
    default: break;
  }
  // The others lie within their operands, or their sum or product.
  double bound = 1;
  const std::size_t first = expression.is(Operation::kIf) ? 1 : 0;
  for (std::size_t at = first; at < expression.operands.size(); ++at) {
    const double own = bound_of(expression.operands[at]);
    const bool adds = at > 0 && (expression.is(Operation::kAdd) || expression.is(Operation::kSubtract));
    bound = adds ? bound + own : expression.is(Operation::kMultiply) ? bound * own : std::max(bound, own);
  }
  return bound;
}

}  // namespace munu::generator
