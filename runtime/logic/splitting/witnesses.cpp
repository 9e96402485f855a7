#include "runtime/logic/splitting/witnesses.hpp"

#include <algorithm>

#include "runtime/logic/data/bounds.hpp"
#include "runtime/logic/data/rewriting.hpp"

namespace munu::logic {

TermId some_guard_holds(Specializer& specializer, std::span<const Branch> instances) {
  Specification& spec = specializer.spec();
  TermList guards;
  TermList searched;
  TermList searches;
  for (const Branch& one : instances) {
    if (are_evidently_bounded(specializer.spec(), one.variables, one.guard)) {
      guards.push_back(make_exists(spec, one.variables, one.guard));
    } else {
      searched.insert(searched.end(), one.variables.begin(), one.variables.end());
      searches.push_back(one.guard);
    }
  }
  guards.push_back(
      make_exists(spec, set_of(std::move(searched)), spec.terms.disjunction(std::move(searches))));
  return spec.terms.disjunction(std::move(guards));
}

void merge_partial_guards(Specializer& specializer, Player owner, std::vector<Branch>& instances) {
  auto partial = std::stable_partition(instances.begin(), instances.end(), [&](const Branch& one) {
    return specializer.totality().is_total(one.guard) &&
           are_evidently_bounded(specializer.spec(), one.variables, one.guard);
  });
  if (partial == instances.end()) return;
  if (partial->target != win_for(owner)) partial = instances.begin();
  partial->is_last_resort = partial != instances.begin();
  if (partial + 1 == instances.end()) return;
  partial->guard = some_guard_holds(specializer, {partial, instances.end()});
  partial->variables.clear();
  instances.erase(partial + 1, instances.end());
}

}  // namespace munu::logic
