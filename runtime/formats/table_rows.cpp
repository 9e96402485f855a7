#include "runtime/formats/table_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/progress.hpp"

namespace munu {

TableRows::TableRows(const Source& source, TableLayout layout)
    : source_(source), layout_(std::move(layout)), reader_(source, layout_.separator, layout_.style) {
  reader_.go_to(layout_.start);
  layout_.sample.clear();
}

bool TableRows::holds_data(const CsvRow& row) {
  if (!row[0].text.starts_with('#') || row[0].is_quoted || layout_.style == CsvReader::Style::kRaw)
    return true;
  const bool is_comment = layout_.is_comment(row);
  if (layout_.is_full(row) && !std::exchange(has_warned_of_hash_, true)) {
    warn(source_, row[0].offset,
         is_comment ? "this row is taken for a comment; quote its first field if it is a fact"
                    : "this row is taken for a fact; a comment has a blank after its '#'");
  }
  return !is_comment;
}

// Between tabs, two stray quotes would make one field of several rows.
void TableRows::doubt_long_quotation(const CsvField& field) {
  const bool spans_rows =
      field.text.find('\n') != std::string::npos && field.text.find('\t') != std::string::npos;
  if (spans_rows && !std::exchange(has_warned_of_quote_, true))
    warn(source_, field.offset,
         "this quotation is taken to span several lines; in a file named *.facts none does");
}

void TableRows::fit_to_columns(CsvRow& row) const {
  const std::size_t width = layout_.skipped + layout_.columns;
  if (!layout_.has_width(row)) {
    while (row.size() > width && row.back().is_gap()) row.pop_back();
    InputError error(
        source_, row[std::min(width, row.size() - 1)].offset,
        fmt::format("this row has {} field{}, but the relation has {}{}", row.size(),
                    row.size() == 1 ? "" : "s", layout_.columns,
                    layout_.skipped == 0 ? "" : fmt::format(", after {} left out", layout_.skipped)));
    if (layout_.style != CsvReader::Style::kRaw)
      error.add_note(
          fmt::format("the fields are read as separated by {}; --facts-separator names another separator",
                      name_separator(layout_.separator)));
    throw InputError(error);
  }
  for (std::size_t column = 0; column < layout_.skipped && !layout_.has_row_names; ++column) {
    if (!row[column].is_gap())
      throw InputError(source_, row[column].offset, "this field stands to the left of the table");
  }
  row.resize(width);
  row.erase(row.begin(), row.begin() + static_cast<std::ptrdiff_t>(layout_.skipped));
}

bool TableRows::next_row(CsvRow& row) {
  check_stop();
  do {
    if (!reader_.next_row(row)) return false;
  } while (!holds_data(row));
  if (row.size() != layout_.columns || layout_.skipped != 0) fit_to_columns(row);
  for (const CsvField& field : row) {
    if (field.is_quoted && layout_.separator == '\t') doubt_long_quotation(field);
  }
  return true;
}

}  // namespace munu
