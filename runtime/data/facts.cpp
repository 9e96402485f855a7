#include "runtime/data/facts.hpp"

#include <algorithm>
#include <boost/sort/spreadsort/integer_sort.hpp>
#include <numeric>
#include <utility>
#include <vector>

#include "runtime/base/diagnostics.hpp"

namespace munu {
namespace {

template <class Visit>
void for_each_fact(const Relation& relation, Visit visit) {
  for (std::size_t at = 0; at < relation.rows.size(); at += relation.arity) visit(&relation.rows[at]);
  const GroupedRows& grouped = relation.grouped;
  const std::size_t width = relation.arity - 1;
  std::vector<Member> fact(relation.arity);
  for (Member group = 0; group + 1 < grouped.first_row.size(); ++group) {
    fact[0] = group;
    for (std::size_t row = grouped.first_row[group]; row < grouped.first_row[group + 1]; ++row) {
      std::copy_n(&grouped.fields[row * width], width, &fact[1]);
      visit(fact.data());
    }
  }
}

// Sorts `count` rows at `from`, and writes the distinct ones to `to`, which lies no later.
class RowSorter {
 public:
  explicit RowSorter(std::size_t width) : width_(width) {}

  std::size_t sort(const Member* from, std::size_t count, Member* to) {
    if (width_ == 0) return std::min<std::size_t>(count, 1);
    if (is_ascending(from, count)) {
      if (to != from) std::copy_n(from, count * width_, to);
      return count;
    }
    return width_ <= 2 ? sort_packed(from, count, to) : sort_wide(from, count, to);
  }

 private:
  bool is_ascending(const Member* row, std::size_t count) const {
    for (; count > 1; --count, row += width_) {
      if (!std::lexicographical_compare(row, row + width_, row + width_, row + 2 * width_)) return false;
    }
    return true;
  }

  std::size_t sort_packed(const Member* from, std::size_t count, Member* to) {
    keys_.resize(count);
    for (std::size_t row = 0; row < count; ++row) {
      keys_[row] = std::uint64_t{from[row * width_]} << 32U | from[row * width_ + width_ - 1];
    }
    boost::sort::spreadsort::integer_sort(keys_.begin(), keys_.end());
    keys_.erase(std::unique(keys_.begin(), keys_.end()), keys_.end());
    for (const std::uint64_t key : keys_) {
      to[0] = static_cast<Member>(key >> 32U);
      to[width_ - 1] = static_cast<Member>(key);
      to += width_;
    }
    return keys_.size();
  }

  std::size_t sort_wide(const Member* from, std::size_t count, Member* to) {
    copy_.assign(from, from + count * width_);
    keys_.resize(count);
    // The first column goes into the key, so only rows that share it are looked at.
    for (std::size_t row = 0; row < count; ++row) keys_[row] = std::uint64_t{from[row * width_]} << 32U | row;
    boost::sort::spreadsort::integer_sort(keys_.begin(), keys_.end());
    const auto row_at = [&](std::uint64_t key) { return &copy_[static_cast<std::uint32_t>(key) * width_]; };
    for (auto run = keys_.begin(), end = run; run != keys_.end(); run = end) {
      end = std::find_if(run, keys_.end(), [&](std::uint64_t key) { return key >> 32U != *run >> 32U; });
      std::sort(run, end, [&](std::uint64_t left, std::uint64_t right) {
        return std::lexicographical_compare(row_at(left), row_at(left) + width_, row_at(right),
                                            row_at(right) + width_);
      });
    }
    const auto same = [&](std::uint64_t left, std::uint64_t right) {
      return std::equal(row_at(left), row_at(left) + width_, row_at(right));
    };
    keys_.erase(std::unique(keys_.begin(), keys_.end(), same), keys_.end());
    for (const std::uint64_t row : keys_) to = std::copy_n(row_at(row), width_, to);
    return keys_.size();
  }

  std::size_t width_;
  std::vector<std::uint64_t> keys_;
  std::vector<Member> copy_;
};

// A group for every member makes look-ups direct, and costs four bytes for each member without facts.
constexpr std::size_t kMostMembersPerFact = 16;
constexpr std::size_t kMembersAlwaysGrouped = std::size_t{1} << 20;

// The members of a column, ascending; nothing if they are dense enough to serve as numbers of groups.
Array<Member> scattered_members(const Relation& relation, int column) {
  Member highest = 0;
  for_each_fact(relation, [&](const Member* fact) { highest = std::max(highest, fact[column]); });
  Array<Member> members;
  if (highest <= kMembersAlwaysGrouped + kMostMembersPerFact * relation.size()) return members;
  for_each_fact(relation, [&](const Member* fact) { members.push_back(fact[column]); });
  std::sort(members.begin(), members.end());
  members.erase(std::unique(members.begin(), members.end()), members.end());
  return members;
}

}  // namespace

FactIndex::FactIndex(const IndexForm& form, Relation& relation, bool is_last_use)
    : width_(form.columns.size() - (form.is_keyed ? 1 : 0)) {
  if (relation.size() > UINT32_MAX) throw LimitError("a relation holds fewer than 2^32 facts");
  const bool same_layout = form.is_keyed && form.columns.size() == relation.arity &&
                           std::is_sorted(form.columns.begin(), form.columns.end());
  if (is_last_use && same_layout && relation.rows.empty()) {
    rows_ = std::exchange(relation.grouped, {});
  } else {
    distribute(form, relation);
  }
  sort_groups();
}

void FactIndex::distribute(const IndexForm& form, const Relation& relation) {
  if (form.is_keyed) members_ = scattered_members(relation, form.columns[0]);
  const auto group_of = [&](const Member* fact) -> std::size_t {
    if (members_.empty()) return form.is_keyed ? fact[form.columns[0]] : 0;
    return glue::Rows{members_.data(), members_.size(), 1}.first_from(fact[form.columns[0]]);
  };
  Array<std::uint32_t>& first = rows_.first_row;
  std::size_t groups = 0;
  for_each_fact(relation, [&](const Member* fact) { groups = std::max(groups, group_of(fact) + 1); });
  first.assign(groups + 2, 0);
  for_each_fact(relation, [&](const Member* fact) { ++first[group_of(fact) + 2]; });
  std::partial_sum(first.begin(), first.end(), first.begin());
  rows_.fields.resize(first.back() * width_);
  const int* const stored = form.columns.data() + (form.is_keyed ? 1 : 0);
  for_each_fact(relation, [&](const Member* fact) {
    Member* row = rows_.fields.data() + first[group_of(fact) + 1]++ * width_;
    for (std::size_t column = 0; column < width_; ++column) row[column] = fact[stored[column]];
  });
  first.pop_back();
}

void FactIndex::sort_groups() {
  RowSorter sorter(width_);
  Member* const rows = rows_.fields.data();
  std::size_t from = 0;
  std::size_t to = 0;
  for (std::size_t group = 1; group < rows_.first_row.size(); ++group) {
    const std::size_t end = rows_.first_row[group];
    to += sorter.sort(rows + from * width_, end - from, rows + to * width_);
    rows_.first_row[group] = static_cast<std::uint32_t>(to);
    from = end;
  }
}

glue::FactGroups FactIndex::view() const {
  return {rows_.first_row.data(), rows_.first_row.size() - 1, rows_.fields.data(), width_,
          members_.empty() ? nullptr : members_.data()};
}

Relation FactIndex::restore(const IndexForm& form) const {
  Relation relation{form.columns.size(), Array<Member>(rows_.first_row.back() * form.columns.size()), {}};
  const int* const stored = form.columns.data() + (form.is_keyed ? 1 : 0);
  for (Member group = 0; group + 1 < rows_.first_row.size(); ++group) {
    for (std::size_t row = rows_.first_row[group]; row < rows_.first_row[group + 1]; ++row) {
      Member* const fact = &relation.rows[row * relation.arity];
      if (form.is_keyed) fact[form.columns[0]] = members_.empty() ? group : members_[group];
      for (std::size_t column = 0; column < width_; ++column)
        fact[stored[column]] = rows_.fields[row * width_ + column];
    }
  }
  return relation;
}

}  // namespace munu
