#include "runtime/logic/data/specification.hpp"

namespace munu::logic {

TermId Specification::function_term(FunctionId id) {
  const Function& function = functions[id];
  if (function.role != Role::kConstructor) return terms.make(Op::kFunction, function.sort, {}, id);
  if (domain_of(id).empty()) return terms.literal(Value::small(function.position), function.sort);
  const TermId term = terms.make(Op::kFunction, function.sort, {}, id);
  terms.set_constructor(term, function.rules.empty());
  return term;
}

std::span<const SortId> Specification::domain_of(FunctionId function) const {
  const Sort& sort = sorts[functions[function].sort];
  return sort.kind == SortKind::kFunction ? sort.domain() : std::span<const SortId>();
}

SortId Specification::sort_after(FunctionId function, std::size_t count) const {
  SortId sort = functions[function].sort;
  for (std::size_t taken = 0; taken < count; sort = sorts[sort].parts.back())
    taken += sorts[sort].domain().size();
  return sort;
}

const Function* Specification::applied(TermId id, Role role) const {
  const Term& term = terms[id];
  if (term.op != Op::kApply || terms[term.operands[0]].op != Op::kFunction) return nullptr;
  const Function& function = functions[terms[term.operands[0]].payload];
  return function.role == role && function.rules.empty() ? &function : nullptr;
}

std::string Specification::unused_name(std::string name) const {
  while (function_names.contains(name) || sort_names.contains(name)) name += '\'';
  return name;
}

FunctionId Specification::add_function(Function function) {
  const auto id = static_cast<FunctionId>(functions.size());
  function_names[function.name].push_back(id);
  functions.push_back(std::move(function));
  return id;
}

FunctionId Specification::add_constructor(SortId sort, Function function) {
  std::vector<FunctionId>& constructors = sorts.edit(sort).constructors;
  function.position = static_cast<std::uint32_t>(constructors.size());
  return constructors.emplace_back(add_function(std::move(function)));
}

ActionId Specification::add_action(Action action) {
  std::vector<ActionId>& namesakes = action_names[action.name];
  for (const ActionId id : namesakes) {
    if (actions[id].domain == action.domain) return id;
  }
  actions.push_back(std::move(action));
  return namesakes.emplace_back(static_cast<ActionId>(actions.size() - 1));
}

}  // namespace munu::logic
