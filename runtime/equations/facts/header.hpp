// Where the facts of a table start: after any title and header.
#pragma once

#include <optional>

#include "runtime/equations/system/system.hpp"
#include "runtime/formats/table_layout.hpp"

namespace munu {

// A guess about a table's first row, which the other facts may yet put in doubt.
struct FirstRowGuess {
  int relation = 0;
  std::vector<std::string> header;  // empty where the row was taken for a fact
  bool names_sorts = false;
  std::size_t first_field = 0;  // of that fact, among the relation's
  std::string warning;
};

// The offset of the first fact is left in `layout.start`. Warns of a guess that is doubtful already.
std::optional<FirstRowGuess> skip_to_facts(const System& system, int relation, const Source& source,
                                           TableLayout& layout, std::optional<bool> has_header);

// Whether the text's first line is the header that munu writes over a single column.
bool starts_with_name_of_sort(const Source& source, const Sort& sort);

}  // namespace munu
