// How a table was saved, as far as its first rows tell.
#pragma once

#include <functional>
#include <optional>

#include "runtime/formats/csv.hpp"

namespace munu {

// What is known of a table before it is read.
struct TableForm {
  std::size_t columns = 0;
  std::optional<char> separator;
  // Whether the fields could be data. This decides between separators.
  std::function<bool(std::span<const CsvField>)> suits;
};

struct SampleRow {
  std::size_t start = 0;
  std::size_t end = 0;
  CsvRow fields;
};

struct TableLayout {
  std::size_t columns = 0;
  char separator = ',';
  CsvReader::Style style = CsvReader::Style::kSpreadsheet;
  std::size_t start = 0;
  // Columns at the left that hold no data: an empty margin, or the row names of pandas and R.
  std::size_t skipped = 0;
  bool has_row_names = false;     // which shows in the header, so `start` is then past that
  std::vector<SampleRow> sample;  // the first rows from `start` on, without comments

  // Spreadsheets pad rows with separators, so a row may have more fields as long as they are gaps.
  bool has_width(const CsvRow& row) const;
  // A title has the width only by such padding.
  bool is_full(const CsvRow& row) const;
  bool is_comment(const CsvRow& row) const;
  std::span<const CsvField> data_of(const CsvRow& row) const {
    return std::span(row).subspan(skipped, columns);
  }
};

// Whether the table is as Soufflé writes one: its name ends in `.facts`, and tabs separate its fields.
bool is_raw_table(const Source& source, std::size_t columns, std::optional<char> separator);
// Warns where another separator would do as well.
TableLayout find_layout(const Source& source, const TableForm& form);

std::size_t count_filled(const CsvRow& row);
// "commas", "tabs" and so on.
std::string name_separator(char separator);

}  // namespace munu
