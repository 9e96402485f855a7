#include "generator/meanings/analysis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "generator/meanings/from_moves.hpp"
#include "generator/meanings/lowering.hpp"
#include "generator/meanings/mishaps.hpp"
#include "generator/meanings/monotonicity.hpp"
#include "generator/meanings/propagation.hpp"
#include "generator/moves/clauses.hpp"
#include "generator/moves/consistency.hpp"

namespace munu::generator {
namespace {

bool is_taken(const Definition& definition, const std::string& word) {
  return std::any_of(definition.operators.begin(), definition.operators.end(), [&](const Operator& op) {
    const std::vector<NotationItem>& items = op.notation.items;
    return op.name == word || std::any_of(items.begin(), items.end(),
                                          [&](const NotationItem& item) { return item.token == word; });
  });
}

// One for each lattice, in their order.
void add_built_in(Definition& definition, const std::string& name) {
  if (definition.is_arity_list || is_taken(definition, name)) return;
  for (int lattice = 0; lattice < static_cast<int>(definition.lattices.size()); ++lattice) {
    Operator op = definition.new_operator(name, lattice);
    op.is_built_in = true;
    const int element = definition.lattice_at(lattice).element;
    Expression meaning = Expression::apply_in(element, name == "join" ? Operation::kJoin : Operation::kMeet,
                                              Type::element(element), {});
    for (const char* parameter : {"x", "y"}) {
      meaning.operands.push_back(Expression::leaf(Operation::kArgument, meaning.type,
                                                  static_cast<std::int64_t>(op.parameters.size())));
      op.parameters.push_back({parameter, Parameter::kValue, lattice});
    }
    op.meaning = std::move(meaning);
    definition.operators.push_back(std::move(op));
  }
}

void analyse_clauses(Definition& definition, Operator& op) {
  const MeaningOfMoves found = meaning_of_moves(definition, op);
  op.body = lowered(definition, op, found.meaning);
  if (const std::optional<std::string> complaint = prove_monotone(definition, op))
    definition.refuse(op.offset, fmt::format("'{}' {}", op.name, *complaint));
  const bool is_complete = found.is_complete || clauses_are_complete(definition, op);
  if (!has_one_lattice(definition, op) || (!is_complete && !definition.scalar(op).is_chain())) return;
  op.moves = op.clauses;
  op.has_gaps = !is_complete;
}

[[noreturn]] void refuse_unproven(const Definition& definition, const Operator& op,
                                  const std::string& complaint) {
  const auto is_open = [&](const Parameter& parameter) {
    return !parameter.is_value() && definition.sort_at(parameter.sort).is_open();
  };
  const std::string message = fmt::format("'{}' {}", op.name, complaint);
  if (!op.is_plain || std::any_of(op.parameters.begin(), op.parameters.end(), is_open))
    definition.refuse(op.meaning_offset, message);
  throw LimitError(definition.source, op.meaning_offset, message + "; write a 'move' clause");
}

void analyse_meaning(Definition& definition, Operator& op, const Expression& meaning) {
  op.is_plain = has_plain_meaning(definition, op);
  op.body = lowered(definition, op, meaning);
  const std::optional<std::string> complaint = prove_monotone(definition, op);
  // No proof has looked at the cases of a table on data alone.
  if (op.is_plain && (complaint || op.body.is(Operation::kTable))) refuse_counterexample(definition, op);
  if (complaint && (!op.is_plain || op.clauses.empty())) refuse_unproven(definition, op, *complaint);
  if (!op.clauses.empty()) compare_clauses(definition, op, !complaint);
  if (complaint) return analyse_clauses(definition, op);
  if (!op.is_plain) return;
  op.moves = clauses_of_polynomial(definition, op);
  op.body = with_reads_merged(std::move(op.body));
}

void list_indexes(const Definition& definition, Operator& op) {
  std::set<int> found;
  std::set<int> scans;
  const auto note = [&](const Expression& expression) {
    for (const int index : definition.indexes_in(expression)) found.insert(index);
    expression.any_part([&](const Expression& part) {
      for (const Step& step : part.steps) {
        if (step.kind == Step::Kind::kScan) scans.insert(step.index);
      }
      return false;
    });
  };
  const auto note_rules = [&](const std::vector<Rule>& rules) {
    for (const Rule& rule : rules) note(Expression::exists(rule.steps, Expression::truth(true)));
  };
  note(op.body);
  note(op.audit);
  for (const std::vector<Rule>* seeds : {&op.seed_rise, &op.seed_fall}) note_rules(*seeds);
  for (const ArgumentRules& rules : op.rules) {
    for (const std::vector<Rule>* each : {&rules.readers, &rules.rise, &rules.fall}) note_rules(*each);
  }
  op.indexes.assign(found.begin(), found.end());
  op.scans_in_code.assign(scans.begin(), scans.end());
}

}  // namespace

void analyse_operators(Definition& definition) {
  for (const char* name : {"join", "meet"}) add_built_in(definition, name);
  for (Operator& op : definition.operators) {
    if (!op.clauses.empty()) require_clause_for_each_element(definition, op);
    if (op.is_built_in) {
      op.body = lowered(definition, op, op.meaning.value_or(Expression()));
      op.moves = clauses_of_polynomial(definition, op);
    } else if (op.meaning) {
      analyse_meaning(definition, op, *op.meaning);
    } else if (!op.clauses.empty()) {
      analyse_clauses(definition, op);
    } else {
      // Its moves come with the system.
      op.body = Expression::constant(definition.element_type(op), 0);
    }
    derive_propagation(definition, op);
    list_indexes(definition, op);
    list_mishaps(definition, op);
    definition.functions.push_back(op);
  }
}

}  // namespace munu::generator
