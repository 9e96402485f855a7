#include "runtime/formats/table_layout.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runtime/base/compression.hpp"
#include "runtime/base/diagnostics.hpp"

namespace munu {
namespace {

// More rows tell more separators apart, and each is read once for every separator.
constexpr std::size_t kSampleRows = 200;

bool is_row_number(const CsvField& field) {
  return !field.text.empty() && field.text.find_first_not_of("0123456789") == std::string::npos;
}

std::size_t used_width(const CsvRow& row) {
  std::size_t width = row.size();
  while (row[width - 1].is_gap()) --width;
  return width;
}

void take_sample(const Source& source, TableLayout& layout) {
  CsvReader reader(source, layout.separator, layout.style);
  reader.go_to(layout.start);
  try {
    for (SampleRow row; layout.sample.size() < kSampleRows;) {
      row.start = reader.position();
      if (!reader.next_row(row.fields)) return;
      row.end = reader.position();
      if (!layout.is_comment(row.fields)) layout.sample.push_back(row);
    }
  } catch (const InputError&) {
    // Reading the table will meet the fault again, if this is its separator.
  }
}

void find_margin(TableLayout& layout) {
  std::size_t width = 0;
  std::size_t margin = SIZE_MAX;
  for (const SampleRow& row : layout.sample) {
    if (count_filled(row.fields) < std::min<std::size_t>(2, layout.columns)) continue;
    std::size_t gaps = 0;
    while (row.fields[gaps].is_gap()) ++gaps;
    width = std::max(width, used_width(row.fields));
    margin = std::min(margin, gaps);
  }
  if (width > layout.columns && width - layout.columns <= margin) layout.skipped = width - layout.columns;
}

// pandas and write.csv head the row names with an empty field, and write.table with none.
void find_row_names(TableLayout& layout) {
  std::vector<SampleRow>& rows = layout.sample;
  const auto is_wider = [&](const SampleRow& row) {
    return row.fields.size() > layout.columns && used_width(row.fields) == layout.columns + 1;
  };
  const auto is_numbered = [](const SampleRow& row) { return is_row_number(row.fields[0]); };
  const auto wide = std::find_if(rows.begin(), rows.end(), is_wider);
  if (wide == rows.end()) return;
  const std::string& corner = wide->fields[0].text;
  const bool has_corner = corner.empty() || corner == "Unnamed: 0";
  if (!has_corner && wide == rows.begin()) return;
  const auto header = has_corner ? wide : wide - 1;
  const bool are_numbered = std::all_of(header + 1, rows.end(), is_numbered);
  if (std::any_of(rows.begin(), header, [](const SampleRow& row) { return count_filled(row.fields) > 1; }))
    return;
  if (!has_corner && (header->fields.size() != layout.columns || !are_numbered ||
                      (wide->fields[0].text != "1" && !header->fields[0].is_quoted) ||
                      std::any_of(header->fields.begin(), header->fields.end(), is_row_number)))
    return;
  layout.skipped = 1;
  layout.has_row_names = true;
  layout.start = header->end;
  rows.erase(rows.begin(), header + 1);
}

TableLayout layout_with(char separator, const Source& source, const TableForm& form, std::size_t start) {
  TableLayout layout;
  layout.columns = form.columns;
  layout.separator = separator;
  layout.start = start;
  take_sample(source, layout);
  find_margin(layout);
  if (layout.skipped == 0) find_row_names(layout);
  return layout;
}

// A point for each row that the separator splits as it should, and another if its fields suit.
std::size_t score_of(const TableLayout& layout, const TableForm& form) {
  std::size_t score = layout.has_row_names ? 1 : 0;
  for (const SampleRow& row : layout.sample) {
    // A tab at the end of a line is a blank, not a sign of TSV.
    const bool is_split = (layout.separator == '\t' ? used_width(row.fields) : row.fields.size()) > 1;
    if (is_split && layout.is_full(row.fields)) score += form.suits(layout.data_of(row.fields)) ? 2U : 1U;
  }
  return score;
}

// In text a comma has a blank after it, and between fields it mostly has none.
bool reads_like_punctuation(const TableLayout& layout, std::string_view text) {
  const CsvRow& row = layout.sample.back().fields;
  return row.size() > 1 && text[row[1].offset - 1] == ' ';
}

// Where no separator fits, the one that finds the most fields makes for the best message.
TableLayout least_bad_layout(std::vector<TableLayout> layouts, char usual) {
  const auto merit = [&](const TableLayout& layout) {
    const std::size_t fields = layout.sample.empty()      ? 1
                               : layout.separator == '\t' ? used_width(layout.sample[0].fields)
                                                          : layout.sample[0].fields.size();
    return std::pair(fields, layout.separator == usual);
  };
  return std::move(*std::max_element(
      layouts.begin(), layouts.end(),
      [&](const TableLayout& left, const TableLayout& right) { return merit(left) < merit(right); }));
}

std::optional<TableLayout> layout_with_blanks(const Source& source, const TableForm& form) {
  TableLayout layout = layout_with(' ', source, form, 0);
  const auto is_full = [&](const SampleRow& row) { return layout.is_full(row.fields); };
  if (form.columns == 1 || layout.sample.empty() ||
      !std::all_of(layout.sample.begin(), layout.sample.end(), is_full))
    return std::nullopt;
  warn(source, layout.sample[0].fields[0].offset,
       "blanks are taken for the separator; --facts-separator settles it");
  return layout;
}

TableLayout guess_layout(const Source& source, const TableForm& form) {
  const char usual = has_extension(source.name(), ".tsv") ? '\t' : ',';
  std::vector<TableLayout> layouts;
  std::vector<std::size_t> scores;
  for (const char separator : {'\t', ',', ';'}) {
    layouts.push_back(layout_with(separator, source, form, 0));
    scores.push_back(score_of(layouts.back(), form));
  }
  const std::size_t best = *std::max_element(scores.begin(), scores.end());
  if (best == 0) {
    TableLayout layout = least_bad_layout(std::move(layouts), usual);
    if (!layout.sample.empty() && layout.sample[0].fields.size() > 1) return layout;
    return layout_with_blanks(source, form).value_or(std::move(layout));
  }
  std::vector<TableLayout*> tied;
  for (std::size_t at = 0; at < layouts.size(); ++at) {
    if (scores[at] == best) tied.push_back(&layouts[at]);
  }
  if (tied.size() == 1 || tied[0]->sample.empty() || (usual == '\t' && tied[0]->separator == '\t'))
    return std::move(*tied[0]);
  if (tied[0]->separator == ',' && reads_like_punctuation(*tied[0], source.text()))
    std::swap(tied[0], tied[1]);
  warn(source, 0,
       fmt::format("{} are taken for the separator, though {} would do as well; --facts-separator settles it",
                   name_separator(tied[0]->separator), name_separator(tied[1]->separator)));
  return std::move(*tied[0]);
}

}  // namespace

bool TableLayout::has_width(const CsvRow& row) const {
  return row.size() == skipped + columns ||
         (row.size() > skipped + columns && used_width(row) <= skipped + columns);
}

bool TableLayout::is_full(const CsvRow& row) const {
  return has_width(row) && count_filled(row) >= std::min<std::size_t>(2, columns);
}

// "#1" may be a name.
bool TableLayout::is_comment(const CsvRow& row) const {
  const std::string& text = row[0].text;
  if (!text.starts_with('#') || row[0].is_quoted || style == CsvReader::Style::kRaw) return false;
  return text.starts_with("# ") || (count_filled(row) == 1 && columns > 1) ||
         (separator == ' ' && text == "#");
}

bool is_raw_table(const Source& source, std::size_t columns, std::optional<char> separator) {
  if (!has_extension(source.name(), ".facts") || separator.value_or('\t') != '\t') return false;
  const std::size_t first = source.text().find_first_not_of(" \n");
  return columns == 1 || source.line_at(first).find('\t') != std::string_view::npos;
}

TableLayout find_layout(const Source& source, const TableForm& form) {
  const std::string_view text = source.text();
  if (is_raw_table(source, form.columns, form.separator)) {
    TableLayout layout;
    layout.columns = form.columns;
    layout.separator = '\t';
    layout.style = CsvReader::Style::kRaw;
    take_sample(source, layout);
    return layout;
  }
  constexpr std::size_t kDeclaration = std::string_view("sep=;\n").size();
  const bool is_declared = text.starts_with("sep=") && text.find('\n') == kDeclaration - 1;
  if (is_declared)
    return layout_with(form.separator.value_or(text[kDeclaration - 2]), source, form, kDeclaration);
  TableLayout layout =
      form.separator ? layout_with(*form.separator, source, form, 0) : guess_layout(source, form);
  const auto named = std::find_if(layout.sample.begin(), layout.sample.end(),
                                  [](const SampleRow& row) { return !is_row_number(row.fields[0]); });
  if (layout.has_row_names && named != layout.sample.end())
    warn(source, named->fields[0].offset,
         "the first column has no header, so it is taken for row names and left out");
  return layout;
}

std::size_t count_filled(const CsvRow& row) {
  return static_cast<std::size_t>(
      std::count_if(row.begin(), row.end(), [](const CsvField& field) { return !field.is_gap(); }));
}

std::string name_separator(char separator) {
  switch (separator) {
    case ',': return "commas";
    case ';': return "semicolons";
    case '\t': return "tabs";
    case ' ': return "blanks";
    default: return fmt::format("'{}'", separator);
  }
}

}  // namespace munu
