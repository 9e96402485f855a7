#include "runtime/logic/types/sort_reader.hpp"

#include <algorithm>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/stack.hpp"

namespace munu::logic {
namespace {

std::optional<SortId> basic_sort(std::string_view name) {
  if (name == "Bool") return kBoolSort;
  if (name == "Pos") return kPosSort;
  if (name == "Nat") return kNatSort;
  if (name == "Int") return kIntSort;
  if (name == "Real") return kRealSort;
  return std::nullopt;
}

SortKind container_kind(std::string_view name) {
  if (name == "List") return SortKind::kList;
  if (name == "Set") return SortKind::kSet;
  if (name == "FSet") return SortKind::kFiniteSet;
  return name == "Bag" ? SortKind::kBag : SortKind::kFiniteBag;
}

}  // namespace

bool SortReader::is_known(std::string_view name) const {
  return basic_sort(name) || spec_.sort_names.contains(name) || aliases_.contains(name);
}

void SortReader::declare_sorts(const std::vector<Node>& items) {
  // A declaration may be repeated, but not changed.
  const auto check_new = [&](Node name) {
    if (is_known(name.token())) name.fail("the sort '" + std::string(name.token()) + "' is declared twice");
    return std::string(name.token());
  };
  for (const Node item : items) {
    if (item.is(Form::kAssignment)) {
      const auto earlier = aliases_.find(item.token());
      if (earlier == aliases_.end() || earlier->second.canonical() != item[0].canonical())
        aliases_[check_new(item)] = item[0];
      continue;
    }
    for (const Node name : item) {
      if (spec_.sort_names.contains(name.token())) continue;
      const std::string text = check_new(name);
      spec_.sort_names[text] = spec_.sorts.declare(SortKind::kAbstract, text);
    }
  }
  for (const Node item : items) {
    if (item.is(Form::kAssignment)) resolve_name(item);
  }
  fill_structs();
}

SortId SortReader::read(Node node) {
  const SortId sort = resolve(node);
  if (!unfilled_.empty()) {
    fill_structs();
    measure();
  }
  return sort;
}

std::vector<SortId> SortReader::read_product(Node node) {
  std::vector<SortId> sorts;
  for (const Node factor : node.flattened(Form::kProduct)) sorts.push_back(read(factor));
  return sorts;
}

SortId SortReader::resolve(Node node) {
  require_stack_room();
  switch (node.form()) {
    case Form::kName: return resolve_name(node);
    case Form::kContainer: return spec_.sorts.compose(container_kind(node.token()), {resolve(node[0])});
    case Form::kStruct: return resolve_struct(node, "");
    case Form::kArrow: {
      std::vector<SortId> domain;
      for (const Node factor : node[0].flattened(Form::kProduct)) domain.push_back(resolve(factor));
      return spec_.sorts.function(domain, resolve(node[1]));
    }
    default: node.fail("a product of sorts may only stand left of '->' or in an action's declaration");
  }
}

SortId SortReader::resolve_name(Node node) {
  const std::string name(node.token());
  if (const auto basic = basic_sort(name)) return *basic;
  if (const auto known = spec_.sort_names.find(name); known != spec_.sort_names.end()) return known->second;
  const auto alias = aliases_.find(name);
  if (alias == aliases_.end()) {
    node.fail("unknown sort '" + name + "'" +
              did_you_mean(
                  name, keys_of(aliases_, keys_of(spec_.sort_names, {"Bool", "Pos", "Nat", "Int", "Real"}))));
  }
  if (!resolving_.insert(name).second) node.fail("the sort '" + name + "' is defined by itself");
  const Node definition = alias->second;
  return spec_.sort_names[name] =
             definition.is(Form::kStruct) ? resolve_struct(definition, name) : resolve(definition);
}

// The fields are read later, which lets a struct contain itself.
SortId SortReader::resolve_struct(Node node, std::string_view alias) {
  const auto [entry, is_new] = structs_.try_emplace(node.canonical(), spec_.sorts.count());
  if (is_new) {
    std::string name(alias.empty() ? node.text() : alias);
    unfilled_.emplace_back(spec_.sorts.declare(SortKind::kStruct, alias.empty() ? "(" + name + ")" : name),
                           node);
  }
  return entry->second;
}

void SortReader::check_new_function(const Function& function) const {
  const auto namesakes = spec_.function_names.find(function.name);
  if (namesakes == spec_.function_names.end()) return;
  const bool is_constant = spec_.sorts[function.sort].kind != SortKind::kFunction;
  for (const FunctionId id : namesakes->second) {
    const Function& other = spec_.functions[id];
    if (other.sort != function.sort && !(is_constant && spec_.domain_of(id).empty())) continue;
    InputError error(*function.place.source, function.place.offset,
                     "'" + function.name + "' is declared twice");
    if (other.place.source != nullptr)
      error.add_note(*other.place.source, other.place.offset, "first declared here");
    throw InputError(error);
  }
}

void SortReader::add_accessor(Node name, Role role, SortId from, SortId to, std::uint32_t position,
                              std::uint32_t field) {
  Function accessor{
      std::string(name.token()), spec_.sorts.function({&from, 1}, to), role, name.token_place(), 0, {}, {}};
  for (const FunctionId id : spec_.function_names[accessor.name]) {
    Function& shared = spec_.functions[id];
    if (shared.sort == accessor.sort && shared.role == role && shared.fields.emplace(position, field).second)
      return;
  }
  check_new_function(accessor);
  accessor.fields[position] = field;
  spec_.add_function(std::move(accessor));
}

void SortReader::fill_structs() {
  while (!unfilled_.empty()) {
    const auto [sort, node] = unfilled_.back();
    unfilled_.pop_back();
    for (std::uint32_t position = 0; position < node.size(); ++position) {
      const Node constructor = node[position];
      std::vector<SortId> domain;
      for (const Node field : constructor[0]) {
        domain.push_back(resolve(field.is(Form::kField) ? field[0] : field));
        if (!field.is(Form::kField)) continue;
        add_accessor(field, Role::kProjection, sort, domain.back(), position,
                     static_cast<std::uint32_t>(domain.size() - 1));
      }
      const SortId own_sort = domain.empty() ? sort : spec_.sorts.function(domain, sort);
      Function function{
          std::string(constructor.token()), own_sort, Role::kConstructor, constructor.place(), 0, {}, {}};
      check_new_function(function);
      spec_.add_constructor(sort, std::move(function));
      if (constructor.size() == 2)
        add_accessor(constructor[1], Role::kRecognizer, sort, kBoolSort, position, 0);
    }
  }
}

void SortReader::choose_simplest() {
  std::vector<bool> inhabited(spec_.sorts.count());
  const auto has_value = [&](SortId sort) {
    while (spec_.sorts[sort].kind == SortKind::kFunction) sort = spec_.sorts[sort].parts.back();
    return inhabited[sort] || spec_.sorts[sort].constructors.empty();
  };
  const auto rank = [&](FunctionId id) {
    return std::pair<bool, std::string_view>(!spec_.domain_of(id).empty(), spec_.functions[id].name);
  };
  for (bool changed = true; changed;) {
    changed = false;
    for (SortId id = 0; id < inhabited.size(); ++id) {
      if (inhabited[id]) continue;
      std::optional<FunctionId> best;
      for (const FunctionId constructor : spec_.sorts[id].constructors) {
        const auto domain = spec_.domain_of(constructor);
        if (std::all_of(domain.begin(), domain.end(), has_value) &&
            (!best || rank(constructor) < rank(*best)))
          best = constructor;
      }
      if (!best) continue;
      spec_.sorts.edit(id).simplest = *best;
      inhabited[id] = true;
      changed = true;
    }
  }
  for (SortId id = 0; id < inhabited.size(); ++id) {
    const Sort& sort = spec_.sorts[id];
    if (inhabited[id] || sort.constructors.empty()) continue;
    spec_.functions[sort.constructors[0]].place.fail("the sort '" + sort.name +
                                                     "' is empty: its constructors build no finite value");
  }
}

// A recursive sort is met again while its size is still kInfiniteSize, and so stays infinite.
void SortReader::measure_sort(SortId id, std::vector<bool>& seen) {
  if (seen[id]) return;
  seen[id] = true;
  require_stack_room();
  Sort& sort = spec_.sorts.edit(id);
  sort.size = kInfiniteSize;
  if (sort.kind == SortKind::kList || sort.is_bag()) return;
  for (const SortId part : sort.parts) measure_sort(part, seen);
  spec_.sorts.measure_composite(id);
  if (sort.constructors.empty()) return;
  std::uint64_t size = 0;
  sort.is_enumeration = sort.kind == SortKind::kStruct;
  for (const FunctionId constructor : sort.constructors) {
    const std::span<const SortId> domain = spec_.domain_of(constructor);
    for (const SortId argument : domain) measure_sort(argument, seen);
    if (!domain.empty()) sort.is_enumeration = false;
    size = size_sum(size, spec_.sorts.size_of(domain));
  }
  sort.size = size;
}

void SortReader::measure() {
  choose_simplest();
  std::vector<bool> seen(spec_.sorts.count());
  seen[kBoolSort] = true;
  for (SortId id = 0; id < seen.size(); ++id) measure_sort(id, seen);
}

}  // namespace munu::logic
