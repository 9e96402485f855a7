#include "generator/emit/move_code.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <numeric>
#include <utility>

#include "generator/emit/code_writer.hpp"

namespace munu::generator {
namespace {

// A table may have a million numbers, so they are written in place.
template <class Item, class Fields>
void append_array(std::string& code, std::string_view type, const std::string& name,
                  const std::vector<Item>& items, Fields fields_of) {
  constexpr std::size_t kItemsPerLine = 6;
  if (items.empty()) return;
  code += fmt::format("constexpr SelectionTable::{} {}[] = {{", type, name);
  for (std::size_t at = 0; at < items.size(); ++at) {
    code += at % kItemsPerLine == 0 ? '\n' : ' ';
    char before = '{';
    for (const int field : fields_of(items[at])) {
      const fmt::format_int digits(field);
      (code += std::exchange(before, ',')).append(digits.data(), digits.size());
    }
    code += "},";
  }
  code += "\n};\n";
}

class MoveWriter {
 public:
  MoveWriter(const Definition& definition, const Operator& op)
      : definition_(definition), op_(op), writer_(definition, op, "move", "!move.decided()") {}

  std::string write() {
    std::string code;
    for (const Piece& piece : op_.pieces) {
      const std::string name = move_function_name(definition_, op_, piece);
      if (name.empty()) continue;
      if (piece.selections) append_table(code, piece, name);
      code += fmt::format(
          "void {}(Move& move, [[maybe_unused]] Key key, [[maybe_unused]] Value value) {{\n{}}}\n\n", name,
          piece.selections ? selection_code(piece, name) : clauses_code(piece.clauses));
    }
    return code;
  }

 private:
  void append_table(std::string& code, const Piece& piece, const std::string& name) {
    const SelectionRuns& table = *piece.selections;
    const auto [known, is_new] = table_names_.emplace(&table, name);
    if (is_new) {
      append_array(code, "Block", name + "_blocks", table.blocks, [](auto it) {
        return std::array{it.first_row, it.first_run};
      });
      append_array(code, "Run", name + "_runs", table.runs, [](auto it) {
        return std::array{it.length, it.length_slope};
      });
      append_array(code, "Column", name + "_columns", table.columns, [](auto it) {
        return std::array{it.start, it.start_slope, it.step};
      });
    }
    if (!piece.arguments.empty())
      code += fmt::format("constexpr unsigned {}_arguments[] = {{{}}};\n", name,
                          fmt::join(piece.arguments, ", "));
    const auto unless_empty = [](const auto& items, const std::string& array) {
      return items.empty() ? "{}" : array;
    };
    code += fmt::format("constexpr SelectionTable {}_table = {{{}, {}_blocks, {}, {}}};\n", name,
                        unless_empty(piece.arguments, name + "_arguments"), known->second,
                        unless_empty(table.runs, known->second + "_runs"),
                        unless_empty(table.columns, known->second + "_columns"));
  }

  std::string selection_code(const Piece& piece, const std::string& name) const {
    std::string row = "value";
    Value stride = piece.top + 1;
    for (auto parameter = piece.data.rbegin(); parameter != piece.data.rend(); ++parameter) {
      row += fmt::format(" + {} * Value{{move.datum({})}}", stride, *parameter);
      stride *= definition_.sort_at(op_.parameters[*parameter].sort).size();
    }
    return fmt::format("move.select({}_table, key, {});\n", name, row);
  }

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
  std::map<const SelectionRuns*, std::string> table_names_;
};

}  // namespace

std::string move_function_name(const Definition& definition, const Operator& op, const Piece& piece) {
  if (piece.clauses.empty() && !piece.selections) return "";
  const std::string name =
      function_name("move", static_cast<std::size_t>(&op - definition.operators.data()), op);
  return &piece == &op.pieces.back() ? name : fmt::format("{}_part{}", name, &piece - op.pieces.data());
}

std::string move_code(const Definition& definition, const Operator& op) {
  return MoveWriter(definition, op).write();
}

}  // namespace munu::generator
