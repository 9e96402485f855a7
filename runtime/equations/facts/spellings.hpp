// Which fields of `.facts` files keep their blanks, quotes and invisible marks. Such a field is tidied like
// any other, unless it would then get the name of a different field of its sort, in any file or column.
#pragma once

#include <span>
#include <vector>

#include "runtime/equations/system/system.hpp"
#include "runtime/formats/csv.hpp"

namespace munu {

struct RawTable {
  int relation = 0;
  Source rows;
  bool has_header = false;
};

class FactSpellings {
 public:
  // Before any of the tables is added. Reads them only if one has a field to tidy.
  FactSpellings(const System& system, std::span<const RawTable> tables);

  std::string_view name_of(int sort, const CsvField& field) const {
    return field.text != field.spelling && is_kept(sort, field) ? field.spelling : field.text;
  }
  // Whether two fields of the sort would be one if they were tidied.
  bool has_twins(int sort) const { return kept_[static_cast<std::size_t>(sort)].size() > 0; }

 private:
  bool is_kept(int sort, const CsvField& field) const;

  const System& system_;
  std::vector<NameTable> kept_;        // by sort
  std::vector<Member> given_members_;  // by sort, how many it had before the tables
};

}  // namespace munu
