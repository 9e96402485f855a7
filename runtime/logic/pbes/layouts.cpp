#include "runtime/logic/pbes/layouts.hpp"

#include "runtime/logic/evaluation/collections.hpp"

namespace munu::logic {
namespace {

// Also true for a function over another base.
bool has_other_keys(Machine& machine, const Layout& layout, Value function) {
  for (const Value& key : layout.keys) {
    const Value at_base = machine.apply(layout.base, Values(&key, 1));
    if (at_base == kUndefined || function == kUndefined) return true;
    function = table_operation(machine, Op::kUpdate, std::array{function, key, at_base});
  }
  return function != layout.base;
}

}  // namespace

void Layout::append_leaves(TermList& leaves) const {
  if (form == kWhole) leaves.push_back(variable);
  for (const Layout& part : parts) part.append_leaves(leaves);
}

Value Layout::compose(Machine& machine, const std::function<Value(VariableId)>& value_of_leaf) const {
  if (form == kWhole) return value_of_leaf(variable);
  std::vector<Value> values;
  values.reserve(parts.size());
  for (const Layout& part : parts) values.push_back(part.compose(machine, value_of_leaf));
  if (form == kList) return machine.store().list(values);
  if (form == kTable) return table_of(machine.store(), keys, values);
  if (form == kRecord) {
    const Specification& spec = machine.program().spec();
    return machine.store().make(Shape::kRecord, spec.functions[spec.terms[head].payload].position, values);
  }
  Value function = base;
  for (std::size_t index = 0; index < keys.size(); ++index)
    function = table_operation(machine, Op::kUpdate, std::array{function, keys[index], values[index]});
  return function;
}

bool Layout::decompose(Machine& machine, Value value,
                       const std::function<void(VariableId, Value)>& visit) const {
  if (form == kWhole) {
    visit(variable, value);
    return true;
  }
  const Specification& spec = machine.program().spec();
  if (form == kRecord && (!has_shape(value, Shape::kRecord) ||
                          value.object().tag != spec.functions[spec.terms[head].payload].position))
    return false;
  if (form == kUpdates && has_other_keys(machine, *this, value)) return false;
  for (std::size_t index = 0; index < parts.size(); ++index) {
    Value part = kUndefined;
    if (form == kRecord) {
      part = value.object()[index];
    } else if (form != kList) {
      const bool is_unary = spec.sort_of(variable).domain().size() == 1;
      part = machine.apply(value, is_unary ? Values(&keys[index], 1) : keys[index].object().items());
    } else if (has_shape(value, Shape::kCons)) {
      part = value.object()[0];
      value = value.object()[1];
    }
    if (part == kUndefined || !parts[index].decompose(machine, part, visit)) return false;
  }
  return form != kList || value == kEmptyList;
}

void Layouts::add(Layout layout) {
  TermList leaves;
  layout.append_leaves(leaves);
  const VariableId parameter = layout.variable;
  for (const VariableId leaf : leaves) parameter_of_leaf_[leaf] = parameter;
  layouts_[parameter] = std::move(layout);
}

const Layout* Layouts::find(VariableId parameter) const {
  const auto found = layouts_.find(parameter);
  return found == layouts_.end() ? nullptr : &found->second;
}

VariableSet Layouts::parameters_of(const VariableSet& leaves) const {
  if (layouts_.empty()) return leaves;
  TermList parameters = leaves;
  for (VariableId& variable : parameters) {
    if (const auto found = parameter_of_leaf_.find(variable); found != parameter_of_leaf_.end())
      variable = found->second;
  }
  return set_of(std::move(parameters));
}

TermList Layouts::leaves_of(const VariableSet& parameters) const {
  TermList leaves;
  for (const VariableId parameter : parameters) {
    const Layout* layout = find(parameter);
    if (layout == nullptr) {
      leaves.push_back(parameter);
    } else {
      layout->append_leaves(leaves);
    }
  }
  return leaves;
}

}  // namespace munu::logic
