// The facts of a relation, and the indexes through which operators find them.
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/base/array.hpp"
#include "runtime/glue/context.hpp"

namespace munu {

using glue::Member;

// Rows grouped by their first column, which is left out: the layout of a transition system.
struct GroupedRows {
  Array<std::uint32_t> first_row = {0};
  Array<Member> fields;
};

struct Relation {
  std::size_t arity = 0;
  Array<Member> rows;
  GroupedRows grouped;  // further facts

  std::size_t size() const { return rows.size() / arity + grouped.first_row.back(); }
};

struct IndexForm {
  int relation = 0;
  std::vector<int> columns;  // those that look-ups fix come first; an index may leave some out
  bool is_keyed = false;     // look-ups fix at least one
  bool operator==(const IndexForm&) const = default;
};

// The facts in one order of their columns, sorted and distinct. A look-up goes straight to the rows of its
// first column, and halves them for any further one.
class FactIndex {
 public:
  // May take the relation's rows where `is_last_use`.
  FactIndex(const IndexForm& form, Relation& relation, bool is_last_use);

  glue::FactGroups view() const;
  std::size_t size() const { return rows_.first_row.back(); }
  // The facts again, from an index of all columns.
  Relation restore(const IndexForm& form) const;

 private:
  void distribute(const IndexForm& form, const Relation& relation);
  void sort_groups();

  std::size_t width_ = 0;
  GroupedRows rows_;       // all in group 0 where the index is not keyed
  Array<Member> members_;  // of the groups, where few members have one
};

}  // namespace munu
