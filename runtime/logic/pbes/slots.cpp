#include "runtime/logic/pbes/slots.hpp"

#include <boost/pending/disjoint_sets.hpp>
#include <unordered_set>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/stack.hpp"
#include "runtime/logic/data/totality.hpp"
#include "runtime/logic/evaluation/collections.hpp"
#include "runtime/logic/evaluation/enumeration.hpp"

namespace munu::logic {
namespace {

constexpr std::uint64_t kMaxListedValues = 256;
constexpr std::uint64_t kMaxTabulatedArguments = 1024;

// What is known in advance about the values that each slot takes.
class Domains {
 public:
  Domains(Program& program, const std::unordered_map<VariableId, SlotIndex>& indices, SlotIndex end)
      : program_(program),
        terms_(program.spec().terms),
        totality_(program.spec()),
        indices_(indices),
        dependents_(end),
        may_be_stuck_(end),
        copies_(end),
        constants_(end),
        is_open_(end) {}

  void add(const Assignment& assignment) {
    const SlotIndex slot = indices_.at(assignment.variable);
    if (!seen_.insert(std::uint64_t{slot} << 32 | assignment.value).second) return;
    if (!totality_.is_total(assignment.value)) stuck_.push_back(slot);
    for (const VariableId read : terms_.free_variables(assignment.value)) {
      if (indices_.contains(read)) dependents_[indices_.at(read)].push_back(slot);
    }
    add_source(slot, assignment.value);
  }

  void finish() {
    while (!stuck_.empty()) {
      const SlotIndex slot = stuck_.back();
      stuck_.pop_back();
      if (!may_be_stuck_[slot])
        stuck_.insert(stuck_.end(), dependents_[slot].begin(), dependents_[slot].end());
      may_be_stuck_[slot] = true;
    }
    for (SlotIndex slot = 0; slot < constants_.size(); ++slot) {
      const std::size_t root = copies_.find_set(std::size_t{slot});
      if (root == slot) continue;
      is_open_[root] = is_open_[root] || is_open_[slot];
      constants_[root].insert(constants_[root].end(), constants_[slot].begin(), constants_[slot].end());
    }
  }

  bool always_has_value(SlotIndex slot) const { return !may_be_stuck_[slot]; }
  bool is_plain(SortId sort) { return totality_.is_plain(sort); }

  // Such as a program counter's. Empty if the slot is given more than constants.
  std::vector<Value> constants(SlotIndex slot) {
    const std::size_t root = copies_.find_set(std::size_t{slot});
    std::vector<Value> values;
    if (is_open_[root]) return values;
    for (const TermId constant : set_of(constants_[root])) values.push_back(program_.evaluate(constant));
    return values;
  }

 private:
  void add_source(SlotIndex slot, TermId id) {
    require_stack_room();
    const Term& term = terms_[id];
    if (!term.has_variables && totality_.is_total(id)) {
      constants_[slot].push_back(id);
    } else if (indices_.contains(id)) {
      copies_.union_set(std::size_t{slot}, std::size_t{indices_.at(id)});
    } else if (term.op == Op::kIf) {
      add_source(slot, term.operands[1]);
      add_source(slot, term.operands[2]);
    } else {
      is_open_[slot] = true;
    }
  }

  Program& program_;
  Terms& terms_;
  Totality totality_;
  const std::unordered_map<VariableId, SlotIndex>& indices_;
  std::unordered_set<std::uint64_t> seen_;
  std::vector<std::vector<SlotIndex>> dependents_;
  std::vector<SlotIndex> stuck_;
  std::vector<bool> may_be_stuck_;
  boost::disjoint_sets_with_storage<> copies_;
  std::vector<TermList> constants_;
  std::vector<bool> is_open_;
};

bool is_tabulated(const Specification& spec, const Sort& sort, Domains& domains) {
  if (sort.kind != SortKind::kFunction || !domains.is_plain(sort.parts.back())) return false;
  std::uint64_t arguments = 1;
  for (const SortId part : sort.domain()) {
    arguments = size_product(arguments, domains.is_plain(part) ? spec.sorts[part].size : kInfiniteSize);
  }
  return arguments <= kMaxTabulatedArguments;
}

}  // namespace

Value ParameterSlot::canonical(Machine& machine, Value value) const {
  if (keys_.empty() || value.is_exact()) return value;
  const Value table = tabulate(machine, value, keys_, machine.program().spec().sorts[sort_].domain().size());
  return table == kUndefined ? value : table;
}

Coordinate ParameterSlot::number(Machine& machine, Value value) const {
  const Coordinate coordinate = numbering_.number(canonical(machine, value));
  MUNU_ASSERT(known_size_ == 0 || coordinate < known_size_);
  return coordinate;
}

Slots::Slots(Program& program, const NormalForm& form, SlotIndex first) : first_(first) {
  Specification& spec = program.spec();
  TermList variables = form.common;
  for (const NormalEquation& equation : form.equations) {
    if (!equation.branches.empty())
      variables.insert(variables.end(), equation.parameters.begin(), equation.parameters.end());
  }
  for (const VariableId variable :
       form.layouts.leaves_of(form.layouts.parameters_of(set_of(std::move(variables))))) {
    indices_[variable] = end();
    slots_.emplace_back(variable, spec.terms.sort(variable));
  }

  Domains domains(program, indices_, end());
  const auto add_all = [&](const Assignments& assignments) {
    for (const Assignment& assignment : assignments) {
      if (indices_.contains(assignment.variable)) domains.add(assignment);
    }
  };
  add_all(form.initial_values);
  for (const NormalEquation& equation : form.equations) {
    for (const Branch& branch : equation.branches) {
      if (!form.is_sink(branch.target)) add_all(branch.assignments);
    }
  }
  domains.finish();

  for (SlotIndex index = first; index < end(); ++index) {
    ParameterSlot& slot = slots_[index - first];
    const Sort& sort = spec.sorts[slot.sort_];
    std::vector<Value> values;
    if (domains.always_has_value(index) && domains.is_plain(slot.sort_)) {
      slot.is_direct_ = sort.is_enumeration;
      if (!slot.is_direct_) values = domains.constants(index);
      if (!slot.is_direct_ && values.empty() && sort.size <= kMaxListedValues)
        values = all_values(spec, slot.sort_);
    }
    for (const Value value : values) slot.numbering_.number(value);
    slot.known_size_ = slot.is_direct_ ? static_cast<Coordinate>(sort.size) : slot.numbering_.size();
    // Coordinate 0 means the same in every process.
    if (slot.known_size_ == 0) slot.numbering_.number(kZeroValue);
    if (is_tabulated(spec, sort, domains) && !program.matches_on(slot.sort_))
      slot.keys_ = all_keys(spec, slot.sort_);
  }
}

}  // namespace munu::logic
