// Which bound variables are worth replacing by each of their values, and what those values are.
#include <algorithm>
#include <unordered_set>

#include "runtime/base/stack.hpp"
#include "runtime/logic/data/rewriting.hpp"
#include "runtime/logic/evaluation/enumeration.hpp"
#include "runtime/logic/evaluation/specializer.hpp"

namespace munu::logic {
namespace {

// Each instance may become a group, and engines spend some time on every group in every step.
constexpr std::size_t kMaxValues = 1024;
constexpr std::size_t kMaxInstances = 4096;
// The search for a variable's values is given up after so many candidates and calls.
constexpr std::uint64_t kSearchEffort = 30'000;

class SteeringFinder {
 public:
  SteeringFinder(Specializer& specializer, const VariableSet& among, const Scope& scope)
      : specializer_(specializer), spec_(specializer.spec()), among_(among), scope_(scope) {}

  Specializer::Steering run(TermSpan roots) {
    for (const TermId root : roots) visit(root);
    return {set_of(std::move(found_.of_cases)), set_of(std::move(found_.of_parts))};
  }

 private:
  enum class Mentions : std::uint8_t { kNothing, kOtherVariable, kStructure };

  Mentions visit(TermId id) {
    const Term& term = spec_.terms[id];
    if (!term.has_variables) return Mentions::kNothing;
    if (term.op == Op::kVariable) {
      if (specializer_.is_structure(scope_[id])) return Mentions::kStructure;
      return contains(among_, id) ? Mentions::kNothing : Mentions::kOtherVariable;
    }
    if (const auto known = known_.find(id); known != known_.end()) return known->second;
    require_stack_room();
    Mentions most = Mentions::kNothing;
    bool takes_structure = false;
    for (const TermId operand : term.operands) {
      const Mentions mentions = visit(operand);
      most = std::max(most, mentions);
      const Sort& sort = spec_.sort_of(operand);
      takes_structure = takes_structure || (mentions == Mentions::kStructure && !sort.is_enumeration &&
                                            !is_numeric(spec_.terms.sort(operand)));
    }
    if (term.op == Op::kLambda && most == Mentions::kStructure) add_keys(id);
    const bool is_call = term.op == Op::kApply && spec_.constructor_of(id) == nullptr;
    const bool is_case =
        term.op == Op::kIf || (is_call && specializer_.case_function(term.operands[0]) != nullptr);
    if (const TermId selector = term.operands[is_call ? 1 : 0]; is_case) {
      if (most != Mentions::kNothing && contains(among_, selector)) found_.of_cases.push_back(selector);
    } else if (takes_structure && (is_call || term.op == Op::kElement || term.op == Op::kUpdate)) {
      add_indices(TermSpan(term.operands).first(term.op == Op::kUpdate ? 2 : term.operands.size()));
    }
    return known_[id] = most;
  }

  // Adds the variables that the lambda may compare with its arguments, as i in `lambda k. if(k == i, v,
  // f(k))`.
  void add_keys(TermId lambda) {
    const Terms& terms = spec_.terms;
    for (const VariableId variable : spec_.terms.free_variables(lambda)) {
      const auto is_comparable = [&](VariableId argument) {
        return terms.sort(argument) == terms.sort(variable) ||
               (is_integral(terms.sort(argument)) && is_integral(terms.sort(variable)));
      };
      if (contains(among_, variable) && std::ranges::any_of(terms[lambda].bound(), is_comparable))
        found_.of_parts.push_back(variable);
    }
  }

  void add_indices(TermSpan operands) {
    TermList indices;
    std::copy_if(operands.begin(), operands.end(), std::back_inserter(indices),
                 [&](TermId operand) { return visit(operand) != Mentions::kStructure; });
    for (const VariableId variable : spec_.terms.free_variables(indices)) {
      if (contains(among_, variable)) found_.of_parts.push_back(variable);
    }
  }

  Specializer& specializer_;
  Specification& spec_;
  const VariableSet& among_;
  const Scope& scope_;
  std::unordered_map<TermId, Mentions> known_;
  Specializer::Steering found_;
};

}  // namespace

Specializer::Steering Specializer::find_steering(TermSpan roots, const VariableSet& among,
                                                 const Scope& scope) {
  return SteeringFinder(*this, among, scope).run(roots);
}

// The conjuncts that are about this variable alone, once the scope is put in.
TermId Specializer::own_condition(VariableId variable, const VariableSet& unfixed, const TermList& conjuncts,
                                  Scope& scope) {
  TermList own;
  for (const TermId conjunct : conjuncts) {
    const VariableSet free = terms_.free_variables(conjunct);
    if (!contains(free, variable) || overlap(without(free, {variable}), unfixed)) continue;
    Substitution values;
    for (const VariableId other : without(free, {variable})) values[other] = scope[other];
    const bool is_constant =
        std::all_of(values.begin(), values.end(), [&](const auto& entry) { return is_closed(entry.second); });
    const Term& test = terms_[terms_[conjunct].op == Op::kNot ? terms_[conjunct].operands[0] : conjunct];
    if (is_constant) {
      own.push_back(substitute(spec_, conjunct, values));
    } else if (test.op == Op::kLess || test.op == Op::kAtMost) {
      // The bound may be constant all the same, such as the length of a list whose elements are not known.
      const TermId bound = specialize(conjunct, scope);
      if (terms_.free_variables(bound) == VariableSet{variable}) own.push_back(bound);
    }
  }
  return terms_.conjunction(std::move(own));
}

// A value on which the condition is stuck counts, so that a run reports it if it gets there.
std::optional<TermList> Specializer::solutions(VariableId variable, TermId condition) {
  if (condition == kTrueTerm && spec_.sort_of(variable).size > kMaxValues) return std::nullopt;
  const auto [entry, is_new] = solutions_.try_emplace({variable, condition});
  if (!is_new) return entry->second;
  FrameLayout layout;
  const Binding* binding = program_.bind(TermSpan(&variable, 1), condition, layout);
  const Code* test = program_.compile(condition, layout);
  Machine machine(program_, kSearchEffort);
  if (const auto values = list_solutions(machine, *binding, *test, layout.size(), kMaxValues)) {
    TermList found;
    for (const Value value : *values)
      found.push_back(term_of(value, terms_.sort(variable)).value_or(kNoTerm));
    if (std::count(found.begin(), found.end(), kNoTerm) == 0) entry->second = std::move(found);
  }
  spend(kSearchEffort - machine.effort_left());
  return entry->second;
}

bool Specializer::list_instances(const TermList& unfixed, const VariableSet& wanted,
                                 const TermList& conjuncts, Scope& scope, Instance& instance,
                                 std::vector<Instance>& instances) {
  require_stack_room();
  for (const VariableId variable : unfixed) {
    if (!contains(wanted, variable)) continue;
    const std::optional<TermList> values =
        solutions(variable, own_condition(variable, set_of(unfixed), conjuncts, scope));
    if (!values) continue;
    TermList rest = unfixed;
    std::erase(rest, variable);
    return std::all_of(values->begin(), values->end(), [&](TermId value) {
      spend(1);
      Scope inner(&scope);
      inner.bind(variable, value);
      instance.emplace_back(variable, value);
      const bool fits = list_instances(rest, wanted, conjuncts, inner, instance, instances);
      instance.pop_back();
      return fits;
    });
  }
  instances.push_back(instance);
  return instances.size() <= kMaxInstances;
}

bool Specializer::for_each_instance(const TermList& variables, const VariableSet& wanted, TermId guard,
                                    Scope& scope, const InstanceVisitor& visit) {
  // They hide any outer variables with the same identity.
  Scope hiding(&scope);
  for (const VariableId variable : variables) hiding.bind(variable, variable);
  std::vector<Instance> instances;
  Instance partial;
  if (!list_instances(variables, wanted, terms_.conjuncts(guard), hiding, partial, instances)) return false;
  for (const Instance& instance : instances) {
    Scope inner(&hiding);
    TermList rest = variables;
    for (const auto& [variable, value] : instance) {
      inner.bind(variable, value);
      std::erase(rest, variable);
    }
    visit(inner, rest);
  }
  return true;
}

}  // namespace munu::logic
