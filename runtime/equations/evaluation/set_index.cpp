#include "runtime/equations/evaluation/set_index.hpp"

namespace munu {
namespace {

constexpr unsigned kLogBitsOfAListNumber = 5;

std::vector<Member> column_sizes(const Universe& universe, int lattice) {
  std::vector<Member> sizes;
  for (const int sort : universe.lattice_at(lattice).key_sorts)
    sizes.push_back(universe.sort_at(sort).size());
  return sizes;
}

Key count_of(const std::vector<Member>& sizes, std::span<const int> columns) {
  Key count = 1;
  for (const int column : columns) count *= sizes[static_cast<std::size_t>(column)];
  return count;
}

}  // namespace

SetIndex::SetIndex(const Universe& universe, int lattice, const ScanForm& form)
    : form_(form),
      sizes_(column_sizes(universe, lattice)),
      width_(sizes_.size() - form.fixed_count),
      list_of_(count_of(sizes_, std::span(form.columns).first(form.fixed_count)), kLogBitsOfAListNumber),
      lists_(1),
      members_(sizes_.size()) {}

void SetIndex::clear() {
  list_of_.reset(0);
  lists_.assign(1, {});
  is_full_ = false;
}

void SetIndex::reset(const Table* set) {
  clear();
  is_full_ = set == nullptr || set->start != 0;
  if (!is_full_) set->for_each_other_than(0, [&](Key key, Value) { add(key); });
}

void SetIndex::add(Key key) {
  if (is_full_) return;
  for (std::size_t column = sizes_.size(); column-- > 1; key /= sizes_[column])
    members_[column] = static_cast<Member>(key % sizes_[column]);
  members_[0] = static_cast<Member>(key);
  Key fixed = 0;
  for (const int column : std::span(form_.columns).first(form_.fixed_count))
    fixed = fixed * sizes_[static_cast<std::size_t>(column)] + members_[static_cast<std::size_t>(column)];
  auto list = static_cast<std::size_t>(list_of_[fixed]);
  if (list == 0) {
    list = lists_.size();
    list_of_.set(fixed, static_cast<Value>(list));
    lists_.emplace_back();
  }
  for (const int column : std::span(form_.columns).last(width_))
    lists_[list].push_back(members_[static_cast<std::size_t>(column)]);
}

void SetIndex::list_all() {
  const std::span<const int> free = std::span(form_.columns).last(width_);
  lists_[0].resize(count_of(sizes_, free) * width_);
  for (std::size_t row = 0; row * width_ < lists_[0].size(); ++row) {
    std::size_t rest = row;
    for (std::size_t at = width_; at-- > 0; rest /= sizes_[static_cast<std::size_t>(free[at])])
      lists_[0][row * width_ + at] = static_cast<Member>(rest % sizes_[static_cast<std::size_t>(free[at])]);
  }
}

glue::Rows SetIndex::find(std::span<const Member> fixed) {
  Key key = 0;
  for (std::size_t at = 0; at < fixed.size(); ++at) {
    const Member size = sizes_[static_cast<std::size_t>(form_.columns[at])];
    if (fixed[at] >= size) return {};
    key = key * size + fixed[at];
  }
  if (is_full_ && lists_[0].empty()) list_all();
  const std::vector<Member>& list = lists_[static_cast<std::size_t>(list_of_.at(key, kLogBitsOfAListNumber))];
  return {list.data(), width_ == 1 ? list.size() : list.size() / width_, width_};
}

}  // namespace munu
