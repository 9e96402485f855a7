#include "runtime/logic/data/terms.hpp"

#include <algorithm>
#include <iterator>

#include "runtime/base/stack.hpp"
#include "runtime/logic/data/intern_table.hpp"

namespace munu::logic {

Terms::Terms() {
  literal(kFalseValue, kBoolSort);
  literal(kTrueValue, kBoolSort);
}

VariableId Terms::new_variable(std::string name, SortId sort, Place place) {
  variables_.push_back({std::move(name), place});
  return intern(Op::kVariable, sort, variables_.size() - 1, {});
}

VariableId Terms::fresh_copy(VariableId original) {
  return new_variable(variable(original).name, sort(original), variable(original).place);
}

TermId Terms::intern(Op op, SortId sort, std::uint64_t payload, TermList operands) {
  std::uint64_t hash = mix_hash(mix_hash(static_cast<std::uint64_t>(op) << 32, sort), payload);
  for (const TermId operand : operands) hash = mix_hash(hash, operand);
  const TermId known = index_.find(static_cast<std::uint32_t>(hash), [&](TermId id) {
    const Term& other = terms_[id];
    return other.op == op && other.sort == sort && other.payload == payload && other.operands == operands;
  });
  if (known != HashIndex::kMissing) return known;
  Term term{op, op == Op::kVariable, op == Op::kAction, sort, payload, std::move(operands)};
  for (const TermId operand : term.operands) {
    term.has_variables = term.has_variables || terms_[operand].has_variables;
    term.has_actions = term.has_actions || terms_[operand].has_actions;
  }
  const auto id = static_cast<TermId>(terms_.size());
  terms_.push_back(std::move(term));
  index_.add(static_cast<std::uint32_t>(hash), id);
  return id;
}

TermId Terms::make(Op op, SortId sort, TermList operands, std::uint64_t payload) {
  switch (op) {
    case Op::kNot:
      if (operands[0] <= kTrueTerm) return operands[0] == kTrueTerm ? kFalseTerm : kTrueTerm;
      if (terms_[operands[0]].op == Op::kNot) return terms_[operands[0]].operands[0];
      break;
    case Op::kAnd:
    case Op::kOr: return make_junction(op, std::move(operands));
    case Op::kEqual: return make_equality(operands[0], operands[1]);
    case Op::kIf:
      // A branch of a narrower sort would change which overload a printed term picks.
      if (operands[0] <= kTrueTerm) {
        const TermId chosen = operands[operands[0] == kTrueTerm ? 1 : 2];
        if (terms_[chosen].sort == sort) return chosen;
      }
      break;
    case Op::kExists: {
      const TermId body = operands.back();
      operands.pop_back();
      const VariableSet used = free_variables(body);
      std::erase_if(operands, [&](VariableId bound) { return !contains(used, bound); });
      if (operands.empty()) return body;
      operands.push_back(body);
      break;
    }
    default: break;
  }
  return intern(op, sort, payload, std::move(operands));
}

TermId Terms::make_junction(Op op, TermList operands) {
  const TermId neutral = op == Op::kAnd ? kTrueTerm : kFalseTerm;
  std::erase(operands, neutral);
  if (operands.empty()) return neutral;
  for (const TermId operand : operands) {
    if (operand <= kTrueTerm) return operand;
  }
  return operands.size() == 1 ? operands[0] : intern(op, kBoolSort, 0, std::move(operands));
}

void Terms::set_constructor(TermId function, bool is_constructor) {
  if (is_constructor) {
    constructors_.insert(function);
  } else {
    constructors_.erase(function);
  }
}

bool Terms::is_constructed(const Term& term) const {
  return term.op == Op::kLiteral || (term.op == Op::kApply && constructors_.contains(term.operands[0]));
}

TermId Terms::make_equality(TermId left, TermId right) {
  require_stack_room();
  const Term& first = terms_[left];
  const Term& second = terms_[right];
  if (left == right) return kTrueTerm;
  if (first.op == Op::kLiteral && second.op == Op::kLiteral) {
    return first.payload == second.payload ? kTrueTerm : kFalseTerm;
  }
  if (is_constructed(first) && is_constructed(second)) {
    if (first.op != second.op || first.operands[0] != second.operands[0]) return kFalseTerm;
    TermList equalities;
    for (std::size_t index = 1; index < first.operands.size(); ++index) {
      equalities.push_back(make_equality(first.operands[index], second.operands[index]));
    }
    return conjunction(std::move(equalities));
  }
  return intern(Op::kEqual, kBoolSort, 0, {left, right});
}

// A term's operands have smaller numbers than the term.
std::uint32_t Terms::printed_size(TermId term) {
  while (printed_sizes_.size() <= term) {
    std::uint64_t size = 1;
    for (const TermId operand : terms_[printed_sizes_.size()].operands) size += printed_sizes_[operand];
    printed_sizes_.push_back(static_cast<std::uint32_t>(std::min<std::uint64_t>(size, UINT32_MAX)));
  }
  return printed_sizes_[term];
}

const VariableSet& Terms::free_in_binder(TermId binder) {
  if (const auto known = free_in_binders_.find(binder); known != free_in_binders_.end()) return known->second;
  require_stack_room();
  const Term& term = terms_[binder];
  VariableSet free = without(free_variables(term.body()), set_of({term.bound().begin(), term.bound().end()}));
  return free_in_binders_.emplace(binder, std::move(free)).first->second;
}

VariableSet Terms::free_variables(TermSpan roots) {
  TermList pending;
  for (const TermId root : roots) {
    if (root != kNoTerm && terms_[root].has_variables) pending.push_back(root);
  }
  visits_.resize(terms_.size());
  const std::uint64_t visit = ++visit_;
  TermList found;
  TermList binders;
  while (!pending.empty()) {
    const TermId id = pending.back();
    pending.pop_back();
    const Term& term = terms_[id];
    if (!term.has_variables || visits_[id] == visit) continue;
    visits_[id] = visit;
    if (term.op == Op::kVariable) {
      found.push_back(id);
    } else if (is_binder(term.op)) {
      binders.push_back(id);
    } else {
      pending.insert(pending.end(), term.operands.begin(), term.operands.end());
    }
  }
  for (const TermId binder : binders) {
    const VariableSet& free = free_in_binder(binder);
    found.insert(found.end(), free.begin(), free.end());
  }
  return set_of(std::move(found));
}

TermList Terms::conjuncts(TermId root) {
  TermList found;
  TermList pending = {root};
  std::unordered_set<TermId> expanded;
  while (!pending.empty()) {
    const TermId id = pending.back();
    pending.pop_back();
    const Term& term = terms_[id];
    const bool is_negated_or = term.op == Op::kNot && terms_[term.operands[0]].op == Op::kOr;
    // A conjunction that is repeated at every level would give exponentially many conjuncts.
    if ((term.op == Op::kAnd || is_negated_or) && id != root && !expanded.insert(id).second) continue;
    if (term.op == Op::kAnd) {
      pending.insert(pending.end(), term.operands.rbegin(), term.operands.rend());
    } else if (is_negated_or) {
      const TermList& operands = terms_[term.operands[0]].operands;
      for (std::size_t index = operands.size(); index-- > 0;) pending.push_back(negation(operands[index]));
    } else if (id != kTrueTerm) {
      found.push_back(id);
    }
  }
  return found;
}

bool contains(const VariableSet& set, VariableId variable) {
  return std::binary_search(set.begin(), set.end(), variable);
}

bool overlap(const VariableSet& left, const VariableSet& right) {
  if (left.size() > right.size()) return overlap(right, left);
  return std::any_of(left.begin(), left.end(),
                     [&](VariableId variable) { return contains(right, variable); });
}

VariableSet set_of(TermList variables) {
  std::sort(variables.begin(), variables.end());
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
  return variables;
}

VariableSet united(const VariableSet& left, const VariableSet& right) {
  VariableSet result;
  std::set_union(left.begin(), left.end(), right.begin(), right.end(), std::back_inserter(result));
  return result;
}

VariableSet common_to(const VariableSet& left, const VariableSet& right) {
  VariableSet result;
  std::copy_if(left.begin(), left.end(), std::back_inserter(result),
               [&](VariableId variable) { return contains(right, variable); });
  return result;
}

VariableSet without(const VariableSet& left, const VariableSet& right) {
  VariableSet result;
  std::copy_if(left.begin(), left.end(), std::back_inserter(result),
               [&](VariableId variable) { return !contains(right, variable); });
  return result;
}

}  // namespace munu::logic
