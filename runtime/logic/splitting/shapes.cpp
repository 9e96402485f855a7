#include "runtime/logic/splitting/shapes.hpp"

#include <algorithm>

#include "runtime/base/stack.hpp"
#include "runtime/logic/evaluation/enumeration.hpp"

namespace munu::logic {
namespace {

// Of one parameter. Every part lengthens every position of an explicit engine.
constexpr std::size_t kMaxParts = 600;
constexpr std::uint64_t kMaxKeys = 256;

}  // namespace

bool Shapes::may_have_parts(SortId id) const {
  const Sort& sort = spec_.sorts[id];
  if (sort.kind != SortKind::kFunction)
    return sort.kind == SortKind::kList || (sort.kind == SortKind::kStruct && !sort.is_enumeration);
  const auto is_plain = [&](SortId part) { return specializer_.totality().is_plain(part); };
  return !specializer_.program().matches_on(id) &&
         std::all_of(sort.domain().begin(), sort.domain().end(), is_plain);
}

Layout Shapes::guess(VariableId parameter, TermId value) {
  parts_left_ = kMaxParts;
  Layout layout = guess_part(parameter, value);
  return parts_left_ == 0 ? Layout{Layout::kWhole, parameter} : layout;
}

Layout Shapes::guess_part(VariableId variable, TermId value) {
  require_stack_room();
  Layout layout{Layout::kWhole, variable};
  const SortId id = terms_.sort(variable);
  const Sort& sort = spec_.sorts[id];
  if (parts_left_ > 0) --parts_left_;
  if (parts_left_ == 0 || !may_have_parts(id)) return layout;
  const TermList& operands = terms_[value].operands;
  if (terms_[value].op == Op::kList) {
    layout.form = Layout::kList;
    for (const TermId element : operands)
      add_part(layout, "." + std::to_string(layout.parts.size()), sort.parts[0], element);
  } else if (const Function* constructor = spec_.constructor_of(value)) {
    layout.form = Layout::kRecord;
    layout.head = operands[0];
    for (std::uint32_t field = 0; field + 1 < operands.size(); ++field) {
      add_part(layout, "." + field_name(*constructor, id, field), spec_.sorts[constructor->sort].parts[field],
               operands[field + 1]);
    }
  } else if (sort.kind == SortKind::kFunction) {
    TermList bases;
    std::vector<Value> keys;
    if (spec_.sorts.size_of(sort.domain()) <= kMaxKeys) {
      layout.form = Layout::kTable;
      layout.head = terms_.literal(spec_.values.make(Shape::kTable, 0, Values(&kZeroValue, 1)), id);
      keys = all_keys(spec_, id);
    } else if (sort.domain().size() == 1 && find_updates(value, bases, keys) && set_of(bases).size() == 1) {
      const std::optional<Value> base = specializer_.value_of(bases[0]);
      if (!base) return layout;
      layout = {Layout::kUpdates, variable, {}, bases[0], *base};
    }
    for (const Value key : layout.form == Layout::kWhole ? std::vector<Value>() : keys)
      add_key(layout, key, value);
  }
  return layout;
}

std::string Shapes::field_name(const Function& constructor, SortId sort, std::uint32_t field) const {
  for (FunctionId id = 0; id < spec_.functions.size(); ++id) {
    const Function& function = spec_.functions[id];
    const auto found = function.fields.find(constructor.position);
    if (function.role == Role::kProjection && found != function.fields.end() && found->second == field &&
        spec_.domain_of(id)[0] == sort)
      return function.name;
  }
  return std::to_string(field);
}

void Shapes::add_part(Layout& layout, const std::string& suffix, SortId sort, TermId value) {
  const Variable& whole = terms_.variable(layout.variable);
  layout.parts.push_back(guess_part(terms_.new_variable(whole.name + suffix, sort, whole.place), value));
}

// A slot's name has no commas or spaces, so that --order can list it.
void Shapes::add_key(Layout& layout, Value key, TermId function) {
  const Sort& sort = spec_.sort_of(layout.variable);
  const Values arguments = sort.domain().size() == 1 ? Values(&key, 1) : key.object().items();
  std::string suffix;
  for (std::size_t index = 0; index < arguments.size(); ++index)
    suffix += "." + specializer_.program().text(arguments[index], sort.parts[index]);
  std::erase(suffix, ' ');
  std::replace(suffix.begin(), suffix.end(), ',', ';');
  layout.keys.push_back(key);
  add_part(layout, suffix, sort.parts.back(), at_key(layout, key, function));
}

TermId Shapes::at_key(const Layout& layout, Value key, TermId function) {
  const std::span<const SortId> domain = spec_.sort_of(layout.variable).domain();
  TermList arguments;
  for (const Value argument : domain.size() == 1 ? Values(&key, 1) : key.object().items())
    arguments.push_back(specializer_.term_of(argument, domain[arguments.size()]).value());
  return specializer_.apply(function, arguments);
}

// False unless the function is made of closed ones by choices, and by updates at constant keys.
bool Shapes::find_updates(TermId function, TermList& bases, std::vector<Value>& keys) {
  require_stack_room();
  specializer_.spend(1);
  const Term& term = terms_[function];
  if (term.op == Op::kIf)
    return find_updates(term.operands[1], bases, keys) && find_updates(term.operands[2], bases, keys);
  if (term.op != Op::kUpdate) {
    bases.push_back(function);
    return specializer_.is_closed(function);
  }
  const std::optional<Value> key = specializer_.value_of(term.operands[1]);
  if (!key || !specializer_.term_of(*key, spec_.sorts[term.sort].parts[0]) ||
      !find_updates(term.operands[0], bases, keys))
    return false;
  if (std::find(keys.begin(), keys.end(), *key) == keys.end()) keys.push_back(*key);
  return true;
}

TermId Shapes::term_of(const Layout& layout) {
  if (layout.form == Layout::kWhole) return layout.variable;
  const SortId sort = terms_.sort(layout.variable);
  TermList parts;
  if (layout.form == Layout::kRecord) parts.push_back(layout.head);
  for (const Layout& part : layout.parts) parts.push_back(term_of(part));
  if (layout.form == Layout::kList) return terms_.make(Op::kList, sort, std::move(parts));
  if (layout.form == Layout::kRecord) return terms_.make(Op::kApply, sort, std::move(parts));
  const std::span<const SortId> domain = spec_.sorts[sort].domain();
  TermId function = layout.head;
  for (std::size_t index = 0; index < parts.size(); ++index) {
    const TermId key = domain.size() == 1 ? specializer_.term_of(layout.keys[index], domain[0]).value()
                                          : terms_.literal(layout.keys[index], kUndeterminedSort);
    function = terms_.make(Op::kUpdate, sort, {function, key, parts[index]});
  }
  return function;
}

bool Shapes::fit(Layout& layout, TermId value, Assignments& assignments) {
  if (layout.form == Layout::kWhole) {
    assignments.push_back({layout.variable, value});
    return true;
  }
  const Term& term = terms_[value];
  bool has_shape = true;
  bool fits = true;
  if (layout.form == Layout::kList) {
    has_shape = term.op == Op::kList && term.operands.size() == layout.parts.size();
  } else if (layout.form == Layout::kRecord) {
    has_shape = term.op == Op::kApply && term.operands[0] == layout.head;
  } else if (layout.form == Layout::kUpdates) {
    TermList bases;
    std::vector<Value> keys = layout.keys;
    const auto is_base = [&](TermId base) { return specializer_.value_of(base) == layout.base; };
    has_shape = find_updates(value, bases, keys) && keys.size() <= kMaxKeys &&
                std::all_of(bases.begin(), bases.end(), is_base);
    fits = keys.size() == layout.keys.size();
    parts_left_ = kMaxParts;
    while (has_shape && layout.keys.size() < keys.size())
      add_key(layout, keys[layout.keys.size()], layout.head);
  }
  if (!has_shape) {
    layout = {Layout::kWhole, layout.variable};
    return false;
  }
  for (std::size_t index = 0; index < layout.parts.size(); ++index) {
    const TermId part = layout.keys.empty() ? term.operands[index + (layout.form == Layout::kRecord ? 1 : 0)]
                                            : at_key(layout, layout.keys[index], value);
    fits = fit(layout.parts[index], part, assignments) && fits;
  }
  return fits;
}

}  // namespace munu::logic
