// What the `phi_` lines are to the engines: moves for a game, and a meaning for `values`.
#include "runtime/equations/system/system.hpp"

namespace munu {
namespace {

class GivenMeaning {
 public:
  GivenMeaning(const System& system, std::uint32_t op)
      : dialect_(system.dialect), function_(system.functions[op]), lines_(dialect_.line_of[op]) {}

  // Halves the keys, so that finding a line is quick.
  Expression of_keys(std::size_t first, std::size_t end) const {
    if (end - first == 1 && lines_[first] == Dialect::kNoLine) return function_.body;
    if (end - first == 1) {
      std::size_t step = dialect_.lines[lines_[first]].first_step;
      return of_steps(step);
    }
    const std::size_t middle = (first + end) / 2;
    const Expression is_early =
        Expression::test(Operation::kLess, {Expression::leaf(Operation::kVariable, member(), 0),
                                            Expression::number(static_cast<Value>(middle))});
    Expression choice = Expression::test(Operation::kIf, {is_early});
    choice.operands.push_back(of_keys(first, middle));
    choice.operands.push_back(of_keys(middle, end));
    return choice;
  }

 private:
  Type member() const { return function_.variables[0].type; }

  Expression of_steps(std::size_t& next) const {
    const GivenStep& step = dialect_.steps[next++];
    if (step.kind == GivenStep::Kind::kAtom)
      return Expression::apply(Operation::kRead, Type::truth(),
                               {Expression::constant(member(), step.element)}, step.argument);
    if (step.kind == GivenStep::Kind::kTrue || step.kind == GivenStep::Kind::kFalse)
      return Expression::truth(step.kind == GivenStep::Kind::kTrue);
    Expression all =
        Expression::test(step.kind == GivenStep::Kind::kAny ? Operation::kOr : Operation::kAnd, {});
    while (dialect_.steps[next].kind != GivenStep::Kind::kEnd) all.operands.push_back(of_steps(next));
    ++next;
    return all;
  }

  const Dialect& dialect_;
  const Function& function_;
  const std::vector<std::uint32_t>& lines_;
};

}  // namespace

bool Dialect::give_move(std::uint32_t op, Key key, glue::Move& move) const {
  if (!gives_moves_of(op) || line_of[op][key] == kNoLine) return false;
  replay(line_of[op][key], move);
  return true;
}

void Dialect::replay(std::uint32_t line, glue::Move& move) const {
  for (std::size_t at = lines[line].first_step; at < lines[line].end_step; ++at) {
    const GivenStep& step = steps[at];
    switch (step.kind) {
      case GivenStep::Kind::kAny: move.begin_any(); break;
      case GivenStep::Kind::kAll: move.begin_all(); break;
      case GivenStep::Kind::kEnd: move.end(); break;
      case GivenStep::Kind::kTrue: move.test(true); break;
      case GivenStep::Kind::kFalse: move.test(false); break;
      case GivenStep::Kind::kAtom: move.atom(step.argument, step.element, 1); break;
    }
  }
}

void adopt_given_meaning(System& system, std::uint32_t op) {
  Expression body = GivenMeaning(system, op).of_keys(0, system.dialect.line_of[op].size());
  system.functions[op].body = std::move(body);
  system.functions[op].role = Function::Role::kAcrossKeys;
}

}  // namespace munu
