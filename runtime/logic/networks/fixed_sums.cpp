// Removes the sum variables that equalities fix, also from within constructors: in `frame(d, b) == m`, d and
// b become projections of m.
#include <fmt/format.h>

#include <algorithm>

#include "runtime/base/stack.hpp"
#include "runtime/logic/networks/network.hpp"

namespace munu::logic {
namespace {

constexpr std::uint32_t kRecognizerField = kNone;

// Declares the accessor, in the text for printing too.
FunctionId declare_accessor(Specification& spec, FunctionId id, std::uint32_t field) {
  const Function constructor = spec.functions[id];
  const std::span<const SortId> domain = spec.domain_of(id);
  const SortId record = spec.sort_after(id, domain.size());
  const bool recognizes = field == kRecognizerField;
  const auto unused = [&](std::string name) {
    while (spec.function_names.contains(name)) name += '\'';
    return name;
  };
  const std::string name =
      unused(recognizes ? "is_" + constructor.name : constructor.name + "_" + std::to_string(field + 1));
  const SortId sort = spec.sorts.function({&record, 1}, recognizes ? kBoolSort : domain[field]);
  std::string text = "map " + name + ": " + spec.sorts.text(sort) + ";";
  for (const FunctionId other : spec.sorts[record].constructors) {
    if (other != id && !recognizes) continue;
    std::string arguments;
    std::size_t index = 0;
    for (const SortId part : spec.domain_of(other)) {
      const std::string variable = unused("x" + std::to_string(index));
      text += (index == 0 ? "\nvar " : " ") + variable + ": " + spec.sorts.text(part) + ";";
      arguments += (index++ == 0 ? "(" : ", ") + variable;
    }
    text += fmt::format("\neqn {}({}{}{}) = ", name, spec.functions[other].name, arguments,
                        index == 0 ? "" : ")");
    text += (!recognizes ? unused("x" + std::to_string(field)) : other == id ? "true" : "false") + ";";
  }
  spec.declarations.push_back(std::move(text));
  return spec.add_function({name,
                            sort,
                            recognizes ? Role::kRecognizer : Role::kProjection,
                            constructor.place,
                            0,
                            {{constructor.position, recognizes ? 0 : field}},
                            {}});
}

TermId accessed(Specification& spec, FunctionId constructor, std::uint32_t field, TermId record) {
  const auto is_wanted = [&](FunctionId id) {
    const Function& function = spec.functions[id];
    const auto found = function.fields.find(spec.functions[constructor].position);
    if (found == function.fields.end() || !function.rules.empty() ||
        spec.domain_of(id)[0] != spec.terms.sort(record))
      return false;
    return field == kRecognizerField ? function.role == Role::kRecognizer && function.fields.size() == 1
                                     : function.role == Role::kProjection && found->second == field;
  };
  FunctionId id = 0;
  while (id < spec.functions.size() && !is_wanted(id)) ++id;
  if (id == spec.functions.size()) id = declare_accessor(spec, constructor, field);
  return spec.terms.make(Op::kApply, spec.sort_after(id, 1), {spec.function_term(id), record});
}

// An equality of a constructor on some of the variables with a term without them, taken apart.
std::optional<TermId> decomposed(Specification& spec, TermId equality, const VariableSet& variables) {
  Terms& terms = spec.terms;
  for (std::size_t side = 0; side < 2 && terms[equality].op == Op::kEqual; ++side) {
    const TermId pattern = terms[equality].operands[side];
    const TermId record = terms[equality].operands[1 - side];
    const TermList& parts = terms[pattern].operands;
    if (terms[pattern].op != Op::kApply || terms[parts[0]].op != Op::kFunction) continue;
    const auto constructor = static_cast<FunctionId>(terms[parts[0]].payload);
    if (spec.functions[constructor].role != Role::kConstructor ||
        !spec.functions[constructor].rules.empty() || terms.sort(record) != terms.sort(pattern) ||
        !overlap(variables, terms.free_variables(pattern)) ||
        overlap(variables, terms.free_variables(record))) {
      continue;
    }
    TermList tests;
    if (spec.sort_of(record).constructors.size() > 1)
      tests.push_back(accessed(spec, constructor, kRecognizerField, record));
    for (std::uint32_t field = 0; field + 1 < parts.size(); ++field)
      tests.push_back(terms.equality(parts[field + 1], accessed(spec, constructor, field, record)));
    return terms.conjunction(std::move(tests));
  }
  return std::nullopt;
}

void solve_fully(Specification& spec, Selection selection, std::vector<Selection>& all) {
  require_stack_room();
  for (Selection& solved : solve_equalities(spec, std::move(selection))) {
    const VariableSet variables = set_of(solved.variables);
    TermList conjuncts = spec.terms.conjuncts(solved.guard);
    bool changed = false;
    for (TermId& conjunct : conjuncts) {
      const std::optional<TermId> parts =
          variables.empty() ? std::nullopt : decomposed(spec, conjunct, variables);
      changed = changed || parts;
      conjunct = parts.value_or(conjunct);
    }
    if (changed) {
      solved.guard = spec.terms.conjunction(std::move(conjuncts));
      solve_fully(spec, std::move(solved), all);
    } else {
      all.push_back(std::move(solved));
    }
  }
}

}  // namespace

std::vector<Summand> without_fixed_sums(Specializer& specializer, const Summand& summand) {
  std::vector<Selection> all;
  solve_fully(specializer.spec(), {summand.variables, summand.guard, results_of(summand)}, all);
  std::vector<Summand> summands;
  for (Selection& solved : all) {
    const TermId guard = specializer.conjunction({solved.guard});
    if (guard == kFalseTerm) continue;
    Summand& added = summands.emplace_back(summand);
    added.variables = std::move(solved.variables);
    added.guard = guard;
    auto result = solved.results.begin();
    for (ActionTerm& action : added.actions) {
      for (TermId& argument : action.arguments) argument = specializer.specialize(*result++);
    }
    for (Assignment& assignment : added.assignments) assignment.value = specializer.specialize(*result++);
  }
  return summands;
}

void add_solved(Specializer& specializer, const Edge& edge, std::vector<Edge>& edges) {
  for (Summand& solved : without_fixed_sums(specializer, edge.summand))
    edges.push_back({edge.hops, std::move(solved), edge.terminates});
}

}  // namespace munu::logic
