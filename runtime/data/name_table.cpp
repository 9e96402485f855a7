#include "runtime/data/name_table.hpp"

#include <functional>

namespace munu {
namespace {

std::uint32_t hash_of_name(std::string_view name) {
  return static_cast<std::uint32_t>(std::hash<std::string_view>()(name));
}

}  // namespace

std::uint32_t NameTable::find(std::string_view name, std::uint32_t hash) const {
  return index_.find(hash, [&](std::uint32_t number) { return (*this)[number] == name; });
}

std::uint32_t NameTable::find(std::string_view name) const { return find(name, hash_of_name(name)); }

std::uint32_t NameTable::add(std::string_view name) {
  const std::uint32_t hash = hash_of_name(name);
  if (const std::uint32_t known = find(name, hash); known != kMissing) return known;
  index_.add(hash, size());
  letters_ += name;
  ends_.push_back(letters_.size());
  return size() - 1;
}

std::vector<std::string> NameTable::all() const {
  std::vector<std::string> names;
  names.reserve(size());
  for (std::uint32_t number = 0; number < size(); ++number) names.emplace_back((*this)[number]);
  return names;
}

}  // namespace munu
