// Everything that the input files declare, and the terms and values over it.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "runtime/logic/data/terms.hpp"
#include "runtime/logic/data/value_store.hpp"
#include "runtime/logic/syntax/syntax.hpp"

namespace munu::logic {

using ActionId = std::uint32_t;

struct Action {
  std::string name;
  std::vector<SortId> domain;
  Place made_at = {};  // of the `comm` or `rename` that makes it, if it is not declared
};

template <class Entry>
using NameMap = std::map<std::string, Entry, std::less<>>;

struct Specification {
  ValueStore values;
  Sorts sorts;
  Terms terms;
  std::deque<Function> functions;
  std::vector<Action> actions;
  // Equations with a built-in at their head, by that operator and the sort of its first operand.
  std::map<std::pair<Op, SortId>, std::vector<Rule>> builtin_rules;

  NameMap<SortId> sort_names;
  NameMap<std::vector<FunctionId>> function_names;
  NameMap<std::vector<ActionId>> action_names;
  NameMap<TermId> globals;  // each stands for one fixed value

  // Places and nodes point into these.
  std::vector<std::unique_ptr<Syntax>> texts;
  // The data declarations as they were written, for printing.
  std::vector<std::string> declarations;

  const Sort& sort_of(TermId term) const { return sorts[terms.sort(term)]; }
  // A constant of a struct is a literal.
  TermId function_term(FunctionId function);
  // The sorts of the arguments; none for a constant.
  std::span<const SortId> domain_of(FunctionId function) const;
  // What is left of a function's sort after `count` arguments, over as many applications as they fill.
  SortId sort_after(FunctionId function, std::size_t count) const;
  // The function that the term applies, if that has the role and no equations; else null.
  const Function* applied(TermId term, Role role) const;
  const Function* constructor_of(TermId term) const { return applied(term, Role::kConstructor); }
  // The name, with primes if a function or a sort has it.
  std::string unused_name(std::string name) const;
  FunctionId add_function(Function function);
  FunctionId add_constructor(SortId sort, Function function);
  // An action that is declared already stays one.
  ActionId add_action(Action action);
};

}  // namespace munu::logic
