// The members of a set argument, found by some of their columns.
#pragma once

#include "runtime/lattices/table.hpp"
#include "runtime/meanings/universe.hpp"

namespace munu {

class SetIndex {
 public:
  SetIndex(const Universe& universe, int lattice, const ScanForm& form);

  // A set that starts full, or is unknown, stands for all keys.
  void reset(const Table* set);
  void clear();
  void add(Key key);
  // Valid until the next change.
  glue::Rows find(std::span<const Member> fixed);

 private:
  void list_all();

  const ScanForm& form_;
  std::vector<Member> sizes_;  // by column of the set
  std::size_t width_;
  Table list_of_;  // by the fixed columns; from 1
  std::vector<std::vector<Member>> lists_;
  bool is_full_ = false;
  std::vector<Member> members_;
};

}  // namespace munu
