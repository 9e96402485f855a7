#include "runtime/logic/data/default_terms.hpp"

#include "runtime/base/stack.hpp"

namespace munu::logic {

TermId DefaultTerms::of(SortId sort, Place place) {
  require_stack_room();
  if (const auto known = known_.find(sort); known != known_.end()) return known->second;
  const TermId term = make(sort, place);
  return known_[sort] = term;
}

TermId DefaultTerms::make(SortId id, Place place) {
  Terms& terms = spec_.terms;
  const Sort& sort = spec_.sorts[id];
  if (id == kBoolSort || is_numeric(id)) return terms.literal(Value::small(id == kPosSort ? 1 : 0), id);
  if (sort.parts.size() == 1)
    return terms.make(sort.is_set() ? Op::kSet : sort.is_bag() ? Op::kBag : Op::kList, id, {});
  TermList operands;
  if (sort.kind == SortKind::kFunction) {
    for (const SortId part : sort.domain()) operands.push_back(terms.new_variable("x", part, place));
    operands.push_back(of(sort.parts.back(), place));
    return terms.make(Op::kLambda, id, std::move(operands));
  }
  if (sort.constructors.empty()) return spec_.function_term(constant_of(id, place));
  operands.push_back(spec_.function_term(sort.simplest));
  for (const SortId argument : spec_.domain_of(sort.simplest)) operands.push_back(of(argument, place));
  return operands.size() == 1 ? operands[0] : terms.make(Op::kApply, id, std::move(operands));
}

FunctionId DefaultTerms::constant_of(SortId sort, Place place) {
  for (FunctionId id = 0; id < spec_.functions.size(); ++id) {
    if (spec_.functions[id].sort == sort) return id;
  }
  const std::string name = spec_.unused_name("some_" + spec_.sorts[sort].name);
  spec_.declarations.push_back("map " + name + ": " + spec_.sorts[sort].name + ";");
  return spec_.add_function({name, sort, Role::kMapping, place, 0, {}, {}});
}

}  // namespace munu::logic
