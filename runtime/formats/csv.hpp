// Rows of fields with a known separator. formats/table_rows.hpp finds out how a file is laid out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "runtime/base/source.hpp"

namespace munu {

struct CsvField {
  std::string text;           // without its quotes, or the blanks around it
  std::string_view spelling;  // in the raw style, all that stands between the separators
  std::size_t offset = 0;
  bool is_quoted = false;

  bool is_gap() const { return text.empty() && !is_quoted; }
};
using CsvRow = std::vector<CsvField>;

class CsvReader {
 public:
  enum class Style : std::uint8_t {
    kSpreadsheet,
    kRaw,  // as Soufflé writes facts: quotes hide neither a separator nor a line end. The source need not
           // have plain names
  };
  // With the separator ' ', a run of blanks is one; with '\n', each line is one field.
  CsvReader(const Source& source, char separator, Style style);

  // Skips blank rows, and returns false at the end.
  bool next_row(CsvRow& row);
  // From now on a line that is not empty and has that many fields is a row, even if all are blank.
  void keep_rows_of_blanks(std::size_t width) { width_of_blank_rows_ = width; }
  // Many times as fast, for a row of nothing but short integers. Any other row stays unread.
  bool next_numbers(std::span<std::int64_t> row);

  char separator() const { return separator_; }
  std::size_t position() const { return at_; }
  void go_to(std::size_t position) { at_ = position; }

 private:
  void read_field(CsvField& field, bool may_be_quoted);
  void read_raw_field(CsvField& field);
  bool read_quoted_field(CsvField& field);
  bool read_quotation(CsvField& field, char escape);
  bool ends_field() const { return at_ == text_.size() || text_[at_] == separator_ || text_[at_] == '\n'; }
  bool passes_separator();
  void skip_blanks();

  Source source_;
  std::string_view text_;
  char separator_;
  Style style_;
  bool is_ascii_;
  std::size_t at_ = 0;
  std::size_t width_of_blank_rows_ = 0;
};

// In quotes if it needs them.
void append_csv_field(std::string_view field, std::string& text);
void append_tsv_field(std::string_view field, std::string& text);

// A spreadsheet would take such a name for a formula, unless an apostrophe stands before it.
bool needs_apostrophe(std::string_view name);
std::string with_apostrophe(std::string_view name);
std::string_view without_apostrophe(std::string_view field);

// What R, pandas, spreadsheets and databases write where there is no value.
bool marks_missing_value(std::string_view field);

}  // namespace munu
