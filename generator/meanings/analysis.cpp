#include "generator/meanings/analysis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "generator/meanings/from_moves.hpp"
#include "generator/meanings/lowering.hpp"
#include "generator/meanings/mishaps.hpp"
#include "generator/meanings/monotonicity.hpp"
#include "generator/meanings/propagation.hpp"
#include "generator/moves/consistency.hpp"
#include "generator/moves/derivation.hpp"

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

Piece piece_of(const Definition& definition, const Operator& op, std::vector<Clause> clauses) {
  return {definition.scalar(op).top(), std::move(clauses), nullptr, {}, {}};
}

// A basis element is below a meet where it is below both; below a join only in a distributive lattice.
std::vector<Clause> clauses_of_built_in(const Definition& definition, const Operator& op) {
  const Lattice& scalar = definition.scalar(op);
  const bool joins = op.name == "join";
  if (joins && !(scalar.traits().is_fixed && scalar.has_listable_basis() && scalar.is_distributive()))
    return {};
  const Expression asked = definition.asked_value(op);
  return {{{}, MoveFormula::combine(joins, {MoveFormula::atom(asked, 0), MoveFormula::atom(asked, 1)}), 0}};
}

void require_monotone(Definition& definition, Operator& op, const Expression& meaning, bool is_known) {
  op.body = lowered(definition, op, meaning);
  if (const std::optional<std::string> complaint = prove_monotone(definition, op, is_known))
    definition.refuse(op.meaning ? op.meaning_offset : op.offset,
                      fmt::format("'{}' {}", op.name, *complaint));
}

void analyse_clauses(Definition& definition, Operator& op) {
  const MeaningOfMoves found = meaning_of_moves(definition, op);
  require_monotone(definition, op, found.meaning, false);
  const bool is_complete = found.is_complete || clauses_are_complete(definition, op);
  const bool is_playable =
      has_one_lattice(definition, op) && (is_complete || definition.scalar(op).is_chain());
  op.pieces = {piece_of(definition, op, is_playable ? op.clauses : std::vector<Clause>())};
  op.pieces[0].has_gaps = is_playable && !is_complete;
}

void analyse_meaning(Definition& definition, Operator& op, const Expression& meaning) {
  const bool may_derive = has_derivable_moves(definition, op);
  std::optional<std::vector<Piece>> derived = may_derive ? derive_moves(definition, op) : std::nullopt;
  if (may_derive && !derived) sample_monotonicity(definition, op);
  const bool keeps_clauses = may_derive && !derived && !op.clauses.empty();
  if (may_derive && !derived && !keeps_clauses) {
    op.body = lowered(definition, op, meaning);
    if (prove_monotone(definition, op, false)) refuse_too_large(definition, op);
  } else if (!keeps_clauses) {
    require_monotone(definition, op, meaning, derived.has_value());
  }
  if (!op.clauses.empty()) compare_clauses(definition, op, !keeps_clauses);
  if (keeps_clauses) return analyse_clauses(definition, op);
  op.pieces = derived ? std::move(*derived) : std::vector{piece_of(definition, op, {})};
}

void list_indexes(const Definition& definition, Operator& op) {
  std::set<int> found;
  const auto note = [&](const Expression& expression) {
    for (const int index : definition.indexes_in(expression)) found.insert(index);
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
}

}  // namespace

void analyse_operators(Definition& definition) {
  for (const char* name : {"join", "meet"}) add_built_in(definition, name);
  for (Operator& op : definition.operators) {
    if (!op.clauses.empty()) require_clause_for_each_element(definition, op);
    if (op.is_built_in) {
      op.body = lowered(definition, op, op.meaning.value_or(Expression()));
      op.pieces = {piece_of(definition, op, clauses_of_built_in(definition, op))};
    } else if (op.meaning) {
      analyse_meaning(definition, op, *op.meaning);
    } else if (!op.clauses.empty()) {
      analyse_clauses(definition, op);
    } else {
      // Its moves come with the system.
      op.body = Expression::constant(definition.element_type(op), 0);
      op.pieces = {piece_of(definition, op, {})};
    }
    derive_propagation(definition, op);
    list_indexes(definition, op);
    list_mishaps(definition, op);
    definition.functions.push_back(op);
  }
}

}  // namespace munu::generator
