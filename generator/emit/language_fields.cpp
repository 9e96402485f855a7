// The fields of the template of moves.cpp: a glue::Language as constant tables.
#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "generator/emit/code_writer.hpp"
#include "generator/emit/escaping.hpp"
#include "generator/emit/fields.hpp"
#include "generator/emit/move_code.hpp"
#include "generator/emit/value_code.hpp"

namespace munu::generator {
namespace {

// How a move uses its arguments and the indexes.
class UseCounter {
 public:
  UseCounter(const Definition& definition, const Operator& op)
      : definition_(definition), asked_(definition.asked_value(op)) {
    // Only one clause applies at a time.
    for (const Clause& clause : op.moves) {
      std::map<unsigned, int> earlier = std::exchange(atoms, {});
      count(clause.formula, false);
      for (const auto& [argument, uses] : earlier) atoms[argument] = std::max(atoms[argument], uses);
    }
    // Moves that the system gives, or that are derived, may use any argument.
    for (unsigned argument = 0; argument < op.parameters.size(); ++argument) {
      if ((definition.is_arity_list || op.moves.empty()) && op.parameters[argument].varies())
        atoms.try_emplace(argument, 2);
    }
  }

  // 1 for a single atom at the asked element, else more.
  std::map<unsigned, int> atoms;
  std::set<int> indexes;

 private:
  void count(const Expression& expression) {
    for (const int index : definition_.indexes_in(expression)) indexes.insert(index);
  }

  void count(const MoveFormula& formula, bool is_repeated) {
    if (formula.kind == MoveFormula::Kind::kAtom) {
      atoms[formula.argument] += !is_repeated && formula.key.empty() && formula.value == asked_ ? 1 : 2;
    }
    count(formula.value);
    for (const Expression& member : formula.key) count(member);
    for (const Step& step : formula.steps) {
      if (step.kind == Step::Kind::kLookUp) indexes.insert(step.index);
      is_repeated = is_repeated || step.kind == Step::Kind::kLookUp || step.kind == Step::Kind::kRange;
      for (const Expression& operand : step.operands) count(operand);
    }
    for (const MoveFormula& operand : formula.operands) count(operand, is_repeated);
  }

  const Definition& definition_;
  Expression asked_;
};

class TableWriter {
 public:
  explicit TableWriter(const Definition& definition) : definition_(definition) {}

  // Defines an array of `spell` of each item, and returns what a glue::List is made from.
  template <class Items, class Spell>
  std::string array(std::string_view type, std::string_view name, const Items& items, Spell spell) {
    std::vector<std::string> spelt;
    std::size_t length = 0;
    for (const auto& item : items) length += spelt.emplace_back(spell(item)).size() + 2;
    if (spelt.empty()) return "{}";
    std::string unique = fmt::format("k{}{}", name, ++count_);
    const bool is_short = length < 60;
    code += fmt::format("constexpr {} {}[] = {{", type, unique);
    for (const std::string& item : spelt)
      code += is_short ? (&item == spelt.data() ? "" : ", ") + item : "\n    " + item + ",";
    code += is_short ? "};\n" : "\n};\n";
    return unique;
  }

  std::string texts(std::string_view name, const std::vector<std::string>& items) {
    return array("const char*", name, items, string_literal);
  }

  std::string op(const Operator& op) {
    const std::string notation =
        array("NotationItem", "Notation", op.notation.items, [](const NotationItem& item) {
          return fmt::format("{{{}, {}}}", item.token.empty() ? "nullptr" : string_literal(item.token),
                             item.parameter);
        });
    const ValueCodeNames names = value_code_names(definition_, op);
    const std::string arguments = array("ArgumentCode", "Arguments", names.arguments,
                                        [](const auto& each) { return "{" + each + "}"; });
    return fmt::format("{{{}, {}, {{{}, {}}}}}", notation, move(op), names.functions, arguments);
  }

  std::string code;

 private:
  std::string move(const Operator& op) {
    const UseCounter counter(definition_, op);
    const std::string uses = array("ArgumentUse", "Uses", counter.atoms, [](const auto& use) {
      return fmt::format("{{{}, {}}}", use.first, use.second == 1);
    });
    const std::string indexes =
        array("int", "Indexes", counter.indexes, [](int index) { return std::to_string(index); });
    return fmt::format("{{{}, {}, {}, {}, {}}}", move_function_name(definition_, op), uses, indexes,
                       op.moves.empty(), op.has_gaps);
  }

  const Definition& definition_;
  std::size_t count_ = 0;
};

}  // namespace

void add_language_fields(const Definition& definition, const Grammar& grammar, Fields& fields) {
  std::string operator_code;
  for (const Operator& op : definition.operators) {
    operator_code += operator_comment(op);
    append_indented(operator_code, move_code(definition, op));
    append_indented(operator_code, value_code(definition, op));
  }
  std::vector<std::string> keywords;
  for (const Terminal& terminal : grammar.terminals) {
    if (terminal.is_keyword) keywords.push_back(terminal.spelling);
  }
  TableWriter tables(definition);
  fields["operator_code"] = operator_code;
  fields["name"] = string_literal(definition.name);
  fields["has_adjacent_operands"] = std::string(grammar.has_adjacent_operands ? "true" : "false");
  fields["signature"] = long_literal(signature_to_json(definition));
  fields["operators"] = tables.array("OperatorSpec", "Operators", definition.operators,
                                     [&](const Operator& op) { return tables.op(op); });
  fields["keywords"] = tables.texts("Keywords", keywords);
  fields["tables"] = tables.code;
}

}  // namespace munu::generator
