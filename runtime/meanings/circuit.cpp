#include "runtime/meanings/circuit.hpp"

#include <utility>

namespace munu {
namespace {

// At a few hundred bytes each.
constexpr std::size_t kMostGates = 10'000'000;

}  // namespace

Circuit::Circuit(const Universe& universe, Evaluator& evaluator, Purpose purpose)
    : universe_(universe),
      evaluator_(evaluator),
      purpose_(purpose),
      root_(ground(evaluator.frame.function->body)) {}

GateId Circuit::push(Gate gate) {
  if (gates_.size() == kMostGates)
    throw LimitError("to be explained or played, a meaning has at most 10,000,000 parts at one key");
  gates_.push_back(std::move(gate));
  return static_cast<GateId>(gates_.size() - 1);
}

GateId Circuit::constant(Type type, const ExactRange& value) {
  return push({{Operation::kConstant, type}, {}, 0, value, value, value});
}

GateId Circuit::add(const Head& head, std::vector<GateId> inputs) {
  Gate gate = {head, std::move(inputs)};
  std::vector<ExactRange> values(gate.inputs.size());
  for (ExactRange Gate::*const moment : {&Gate::least, &Gate::most, &Gate::now}) {
    for (std::size_t at = 0; at < values.size(); ++at) values[at] = gates_[gate.inputs[at]].*moment;
    gate.*moment = evaluator_.apply(head, values);
  }
  return push(std::move(gate));
}

GateId Circuit::because(GateId gate, std::vector<GateId> conditions, std::vector<Finding> facts) {
  if (!wants_reasons() || (conditions.empty() && facts.empty())) return gate;
  conditions.insert(conditions.begin(), gate);
  const Gate& own = gates_[gate];
  return push({{Operation::kSlot, own.type},
               std::move(conditions),
               0,
               own.least,
               own.most,
               own.now,
               std::move(facts)});
}

GateId Circuit::part(GateId product, std::size_t index) {
  const Gate whole = gates_[product];
  if (whole.is(Operation::kTuple)) return whole.inputs[index];
  const int own = universe_.element_forms[static_cast<std::size_t>(whole.type.lattice)].parts[index];
  const Type type = Type::element(own);
  const bool is_choice = whole.is(Operation::kIf);
  if (!is_choice && !whole.is(Operation::kJoin) && !whole.is(Operation::kMeet))
    return add({Operation::kPart, type, static_cast<std::int64_t>(index), whole.type.lattice}, {product});
  std::vector<GateId> inputs = whole.inputs;
  for (std::size_t at = is_choice ? 1 : 0; at < inputs.size(); ++at) inputs[at] = part(inputs[at], index);
  return add({whole.operation, type, whole.value, own}, std::move(inputs));
}

bool Circuit::decides(const Head& head, GateId input) const {
  return gates_[input].is_constant() &&
         head.is(gates_[input].least.low != 0 ? Operation::kOr : Operation::kAnd);
}

GateId Circuit::ground(const Expression& expression) {
  switch (expression.operation) {
    case Operation::kArgument:
    case Operation::kRead: return ground_read(expression);
    case Operation::kIf: return ground_choice(expression);
    case Operation::kFold: return ground_fold(expression);
    case Operation::kCall: return ground_call(expression);
    case Operation::kSearch: return ground_search(expression);
    case Operation::kPart:
      return part(ground(expression.operands[0]), static_cast<std::size_t>(expression.value));
    case Operation::kHolds:
      if (wants_reasons()) {
        Finding finding = evaluator_.test_fact(expression);
        const GateId truth = constant(expression.type, just(finding.holds ? 1 : 0));
        return because(truth, {}, {std::move(finding)});
      }
      [[fallthrough]];
    case Operation::kTable: return constant(expression.type, evaluator_.evaluate_any(expression));
    default: break;
  }
  if (expression.operands.empty()) return constant(expression.type, evaluator_.evaluate_any(expression));
  std::vector<GateId> inputs;
  for (const Expression& operand : expression.operands) {
    inputs.push_back(ground(operand));
    if (decides(expression, inputs.back())) break;
  }
  return add(expression, std::move(inputs));
}

GateId Circuit::ground_read(const Expression& read) {
  const auto place = static_cast<unsigned>(read.value);
  if (!call_arguments_.empty()) return call_arguments_[place];
  const Key key = evaluator_.key_of(read);
  if (key == glue::kNoKey) return constant(read.type, just(0));
  const Parameter& parameter = evaluator_.frame.function->parameters[place];
  const ExactRange now =
      just(parameter.is_settled || wants_reasons() ? evaluator_.inputs->read(place, key) : 0);
  const ExactRange top = just(universe_.element_of(parameter.lattice).top());
  return push({{Operation::kRead, Type::element(universe_.lattice_at(parameter.lattice).element), read.value},
               {},
               key,
               parameter.is_settled ? now : just(0),
               parameter.is_settled ? now : top,
               now});
}

GateId Circuit::ground_choice(const Expression& choice) {
  const GateId condition = ground(choice.operands[0]);
  if (gates_[condition].is_constant())
    return because(ground(choice.operands[gates_[condition].least.low != 0 ? 1 : 2]), {condition}, {});
  const GateId first = ground(choice.operands[1]);
  return add(choice, {condition, first, ground(choice.operands[2])});
}

GateId Circuit::ground_fold(const Expression& fold) {
  const Head combiner = fold.combiner();
  const std::size_t depth = evaluator_.open_look_ups();
  std::vector<GateId> inputs = {ground(fold.operands[0])};
  evaluator_.any_match(fold.steps, [&] {
    const GateId body = ground(fold.operands[1]);
    inputs.push_back(wants_reasons() ? because(body, {}, evaluator_.open_facts(depth)) : body);
    return decides(combiner, body);
  });
  return add(combiner, std::move(inputs));
}

GateId Circuit::ground_call(const Expression& call) {
  const Function& callee = universe_.function_at(call.value);
  Evaluator::Frame frame = {&callee, {}, std::vector<Number>(callee.variables.size(), 0)};
  std::vector<GateId> arguments;
  for (const Expression& operand : call.operands) {
    arguments.push_back(ground(operand));
    frame.arguments.push_back(gates_[arguments.back()].now.low);
  }
  std::swap(evaluator_.frame, frame);
  call_arguments_.swap(arguments);
  const GateId result = ground(callee.body);
  call_arguments_.swap(arguments);
  std::swap(evaluator_.frame, frame);
  return result;
}

// The first level reads all that a higher one does. A reason needs the last level reached, or the next.
GateId Circuit::ground_search(const Expression& search) {
  const Integer top = saturated(evaluator_.evaluate(search.operands[1]));
  const Integer reached = wants_reasons() ? saturated(evaluator_.evaluate(search)) : 0;
  const Integer first = purpose_ == Purpose::kReasonsForAtLeast ? reached : reached + 1;
  const Integer last = purpose_ == Purpose::kMoves ? top : glue::least(first, top);
  const bool bounds_above = purpose_ == Purpose::kReasonsForAtMost || purpose_ == Purpose::kReads;
  const GateId floor = constant(search.type, just(bounds_above ? reached : 0));
  std::vector<GateId> levels = {floor};
  for (Integer level = glue::greatest(first, 1); level <= last; ++level) {
    evaluator_.frame.variables[static_cast<std::size_t>(search.value)] = level;
    const GateId holds = ground(search.operands[0]);
    const GateId claim = constant(search.type, just(bounds_above ? top : level));
    levels.push_back(add({Operation::kIf, search.type, 1}, {holds, claim, floor}));
  }
  return add({Operation::kMaximum, search.type}, std::move(levels));
}

}  // namespace munu
