#include "generator/emit/move_code.hpp"

#include <fmt/format.h>

#include <numeric>

#include "generator/emit/code_writer.hpp"

namespace munu::generator {
namespace {

class MoveWriter {
 public:
  MoveWriter(const Definition& definition, const Operator& op)
      : definition_(definition), op_(op), writer_(definition, op, "move", "!move.decided()") {}

  std::string write() {
    return fmt::format(
        "void {}(Move& move, [[maybe_unused]] Key key, [[maybe_unused]] Value value) {{\n{}}}\n\n",
        move_function_name(definition_, op_),
        op_.moves.empty() ? "move.derive();\n" : clauses_code(op_.moves));
  }

 private:
  std::string clauses_code(const std::vector<Clause>& clauses) {
    std::vector<int> key(definition_.key_sorts(op_).size());
    std::iota(key.begin(), key.end(), 0);
    std::string code = writer_.unpacking(definition_.key_sorts(op_), key) +
                       writer_.declaration(static_cast<int>(key.size()), "value");
    for (std::size_t parameter = 0; parameter < op_.parameters.size(); ++parameter) {
      if (!op_.parameters[parameter].is_value()) code += writer_.datum_declaration(parameter);
    }
    for (const Clause& clause : clauses) {
      if (clause.guards.empty()) return code + formula_code(clause.formula);
      code += fmt::format("if ({}) {{\n", writer_.list(clause.guards, " && "));
      code += formula_code(clause.formula) + "return;\n}\n";
    }
    return code + "move.unmatched();\n";
  }

  std::string formula_code(const MoveFormula& formula) {
    if (formula.kind == MoveFormula::Kind::kTest)
      return fmt::format("if (!move.decided()) move.test({});\n", writer_.code_of(formula.value));
    if (formula.kind == MoveFormula::Kind::kAtom) {
      const std::string key =
          formula.key.empty() ? "key" : writer_.key_code(definition_.key_sorts(op_), formula.key);
      const std::string value = formula.value == definition_.asked_value(op_)
                                    ? "value"
                                    : "to_value(" + writer_.saturated_code(formula.value) + ")";
      return fmt::format("if (!move.decided()) move.atom({}, {}, {});\n", formula.argument, key, value);
    }
    const auto operands = [&] {
      std::string code;
      for (const MoveFormula& operand : formula.operands) code += formula_code(operand);
      return code;
    };
    return fmt::format("move.begin_{}();\n{}move.end();\n",
                       formula.kind == MoveFormula::Kind::kAny ? "any" : "all",
                       writer_.loops(formula.steps, operands));
  }

  const Definition& definition_;
  const Operator& op_;
  CodeWriter writer_;
};

}  // namespace

std::string move_function_name(const Definition& definition, const Operator& op) {
  return function_name("move", static_cast<std::size_t>(&op - definition.operators.data()), op);
}

std::string move_code(const Definition& definition, const Operator& op) {
  return MoveWriter(definition, op).write();
}

}  // namespace munu::generator
