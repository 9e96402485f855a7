// The data of a table whose layout is known.
#pragma once

#include "runtime/formats/table_layout.hpp"

namespace munu {

class TableRows {
 public:
  TableRows(const Source& source, TableLayout layout);

  // Gives as many fields as there are columns, or throws. Returns false at the end.
  bool next_row(CsvRow& row);
  bool next_numbers(std::span<std::int64_t> row) { return layout_.skipped == 0 && reader_.next_numbers(row); }
  void keep_rows_of_blanks() { reader_.keep_rows_of_blanks(layout_.columns); }
  std::size_t position() const { return reader_.position(); }
  void go_to(std::size_t position) { reader_.go_to(position); }
  // For a second reading.
  void silence() { has_warned_of_hash_ = has_warned_of_quote_ = true; }

 private:
  bool holds_data(const CsvRow& row);
  void fit_to_columns(CsvRow& row) const;
  void doubt_long_quotation(const CsvField& field);

  Source source_;
  TableLayout layout_;
  CsvReader reader_;
  bool has_warned_of_hash_ = false;
  bool has_warned_of_quote_ = false;
};

}  // namespace munu
