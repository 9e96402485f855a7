#include "runtime/equations/evaluation/application.hpp"

#include <fmt/format.h>

#include <set>

#include "runtime/equations/system/value_text.hpp"

namespace munu {
namespace {

std::vector<const Table*> settled_tables(const System& system, const Term& term) {
  std::vector<const Table*> tables;
  for (const Parameter& parameter : system.function_of(term).parameters)
    tables.push_back(parameter.is_settled ? system.settled.at(system.operand_of(term, tables.size())).get()
                                          : nullptr);
  return tables;
}

}  // namespace

Application::Application(const System& system, const Term& term, std::vector<const Table*> tables)
    : system_(system),
      term_(term),
      function_(system.function_of(term)),
      tables_(std::move(tables)),
      evaluator_(system, this) {}

Application::Application(const System& system, const Term& term)
    : Application(system, term, settled_tables(system, term)) {}

glue::Rows Application::scan(int index, std::span<const Member> fixed) {
  const ScanForm& form = function_.scans[static_cast<std::size_t>(index)];
  const auto [known, is_new] =
      scans_.try_emplace(index, system_, function_.parameters[form.parameter].lattice, form);
  if (is_new) known->second.reset(tables_[form.parameter]);
  return known->second.find(fixed);
}

Value Application::read(unsigned parameter, Key key) {
  if (earlier_value) return earlier_value(parameter, key);
  return tables_[parameter] != nullptr ? (*tables_[parameter])[key] : 0;
}

void Application::enter(Key key) {
  evaluator_.enter(function_,
                   key == glue::kNoKey ? std::vector<Member>() : system_.members_of(function_.result, key));
  for (unsigned at = 0; at < function_.parameters.size(); ++at) {
    const Parameter& parameter = function_.parameters[at];
    Number& argument = evaluator_.frame.arguments[at];
    if (parameter.is_value()) {
      argument = system_.lattice_at(parameter.lattice).has_keys() ? 0 : read(at, 0);
      continue;
    }
    const Member datum = system_.terms[system_.operand_of(term_, at)].index;
    argument = parameter.sort == glue::kIntegerSort
                   ? system_.sort_at(parameter.sort).number(datum).value_or(0)
                   : Value{datum};
  }
}

template <class Work>
auto Application::located(Key key, Work work) {
  try {
    enter(key);
    return work();
  } catch (const Undefined& fault) {
    refuse_undefined(system_, term_, key == glue::kNoKey ? std::nullopt : std::optional(key), fault.what());
  }
}

Value Application::evaluate(Key key) {
  return located(key, [&] { return value_of(evaluator_.evaluate(function_.body)); });
}

Circuit Application::circuit(Key key, Circuit::Purpose purpose) {
  return located(key, [&] { return Circuit(system_, evaluator_, purpose); });
}

void Application::audit() {
  try {
    located(glue::kNoKey, [&] { return evaluator_.evaluate(function_.audit); });
  } catch (const Unmet& unmet) {
    refuse(unmet);
  }
}

// A remark that ends in a full stop is complete.
void Application::refuse(const Unmet& unmet) const {
  std::string message = system_.remarks[unmet.remark];
  if (message.ends_with('.')) {
    message.pop_back();
  } else {
    message += ", but it is " + decimal_of(unmet.number);
  }
  refuse(std::move(message), unmet.facts);
}

void Application::refuse(std::string message, const std::vector<Finding>& facts) const {
  for (const Finding& fact : facts)
    message += (&fact == facts.data() ? " for " : " and ") + fact_spelling(system_, fact);
  if (facts.empty()) system_.refuse(term_, message);
  const Finding& last = facts.back();
  const std::optional<FactPlace> place =
      system_.facts.locate(last.relation, [&](std::size_t column, std::string_view text) {
        const int sort = system_.relation_at(last.relation).sorts[column];
        return last.members[column] == kNoMember || system_.lattice_of_column(sort) != kNoLattice ||
               system_.sort_at(sort).find(text) == last.members[column];
      });
  if (!place) system_.refuse(term_, message);
  throw InputError(place->source, place->offset, message);
}

void refuse_undefined(const System& system, const Term& term, std::optional<Key> key, std::string_view what) {
  const bool has_key = key && system.lattice_at(term.lattice).has_keys();
  system.refuse(term, fmt::format("'{}' {}{}", system.function_of(term).name, what,
                                  has_key ? " at " + key_spelling(system, term.lattice, *key) : ""));
}

void audit_derived_moves(const System& system) {
  std::set<std::uint32_t> audited;
  for (const Term& term : system.terms) {
    if (term.kind != TermKind::kApplication || !system.needs_derived_moves(term)) continue;
    const Function& op = system.function_of(term);
    if (op.needs_audit() && (op.takes_data() || audited.insert(term.index).second))
      Application(system, term).audit();
  }
}

}  // namespace munu
