// Sort expressions and declarations, with the functions that a struct brings.
#pragma once

#include <set>
#include <vector>

#include "runtime/logic/data/specification.hpp"

namespace munu::logic {

// For did_you_mean: `names` and the keys of a map.
template <class Map>
std::vector<std::string> keys_of(const Map& map, std::vector<std::string> names = {}) {
  for (const auto& entry : map) names.emplace_back(entry.first);
  return names;
}

class SortReader {
 public:
  explicit SortReader(Specification& spec) : spec_(spec) {}

  // Names may be used before their declaration, so all `sort` sections come at once.
  void declare_sorts(const std::vector<Node>& items);
  SortId read(Node node);
  // A sort, or a product of sorts.
  std::vector<SortId> read_product(Node node);
  bool is_known(std::string_view name) const;

  // Refuses a second function of one name and sort, and a second constant of one name.
  void check_new_function(const Function& function) const;
  // Works out sizes, and refuses a sort without a finite value. Due after constructors are added.
  void measure();

 private:
  SortId resolve(Node node);
  SortId resolve_name(Node name);
  SortId resolve_struct(Node node, std::string_view alias);
  void fill_structs();
  void add_accessor(Node name, Role role, SortId from, SortId to, std::uint32_t position,
                    std::uint32_t field);
  void choose_simplest();
  void measure_sort(SortId sort, std::vector<bool>& seen);

  Specification& spec_;
  NameMap<Node> aliases_;
  std::set<std::string> resolving_;
  NameMap<SortId> structs_;  // by their text: equal structs are one sort
  std::vector<std::pair<SortId, Node>> unfilled_;
};

}  // namespace munu::logic
