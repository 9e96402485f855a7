#include "runtime/meanings/universe.hpp"

#include "runtime/lattices/constructors.hpp"

namespace munu {

Universe::Universe(Signature signature) : Signature(std::move(signature)) {
  for (const SortForm& form : sort_forms) sorts.push_back(Sort::from_form(form));
  remake_elements();
}

Universe::Universe(const Universe& other)
    : Signature(other), sorts(other.sorts), named_members(other.named_members) {
  remake_elements();
}

void Universe::remake_elements() {
  elements.clear();
  try {
    for (const LatticeForm& form : element_forms) elements.push_back(make_lattice({form, sorts, elements}));
  } catch (const LatticeFault& fault) {
    throw InputError(fault.what());
  }
}

void Universe::close_sorts() {
  for (Sort& sort : sorts) sort.find_numbers();
  for (const auto& [sort, name] : named_member_forms)
    named_members.push_back(sort_at(sort).find_or_outsider(name));
  remake_elements();
}

Key Universe::key_count(int lattice) const {
  Integer count = 1;
  for (const int sort : lattice_at(lattice).key_sorts) count = product_of_counts(count, sort_at(sort).size());
  if (!glue::is_narrow(count)) throw LimitError("a lattice has fewer than 2^63 keys");
  return static_cast<Key>(count);
}

Key Universe::key_of(int lattice, std::span<const Member> members) const {
  Key key = 0;
  for (std::size_t column = 0; column < members.size(); ++column) {
    const Member size = sort_at(lattice_at(lattice).key_sorts[column]).size();
    if (members[column] >= size) return glue::kNoKey;
    key = key * size + members[column];
  }
  return key;
}

std::vector<Member> Universe::members_of(int lattice, Key key) const {
  const std::vector<int>& key_sorts = lattice_at(lattice).key_sorts;
  std::vector<Member> members(key_sorts.size());
  for (std::size_t column = members.size(); column-- > 0;) {
    members[column] = static_cast<Member>(key % sort_at(key_sorts[column]).size());
    key /= sort_at(key_sorts[column]).size();
  }
  return members;
}

bool Universe::below(Type type, const ExactRange& lower, const ExactRange& upper) const {
  if (type.is_range()) return glue::within(lower, upper);
  if (!type.is(Type::Kind::kElement)) return lower.low <= upper.low;
  return element_at(type.lattice).below(value_of(lower.low), value_of(upper.low));
}

}  // namespace munu
