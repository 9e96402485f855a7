#include "runtime/formats/csv.hpp"

#include <algorithm>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/text.hpp"
#include "runtime/base/unicode.hpp"

namespace munu {
namespace {

bool is_csv_blank(char letter) { return letter == ' ' || letter == '\t'; }

bool is_sign_of_formula(char letter) {
  return letter == '=' || letter == '+' || letter == '-' || letter == '@';
}

bool has_sign_of_formula_after(std::string_view skipped, std::string_view text) {
  const std::size_t first = text.find_first_not_of(skipped);
  return first != std::string_view::npos && is_sign_of_formula(text[first]);
}

// A spreadsheet may split at more separators than the one that was meant.
bool hides_formula(std::string_view field) {
  for (std::size_t at = 0; at < field.size(); ++at) {
    const bool may_split = field[at] == ',' || field[at] == ';' || field[at] == '\t';
    if (may_split && has_sign_of_formula_after(" ", field.substr(at + 1))) return true;
  }
  return false;
}

// As a grammar writes '+' or '=='.
bool is_quoted_token(std::string_view text) {
  return text.size() > 2 && text.starts_with('\'') && text.ends_with('\'') && !text.starts_with("''") &&
         !text.ends_with("''");
}

// What the quotation holds, if `text` is one. A quote inside it is written twice.
std::optional<std::string> inside_of_quotation(std::string_view text) {
  if (text.size() < 2 || !text.starts_with('"') || !text.ends_with('"')) return std::nullopt;
  text = text.substr(1, text.size() - 2);
  if (text.find('"') == std::string_view::npos) return std::string(text);
  std::string inside;
  while (!text.empty()) {
    if (text.starts_with('"') && !text.starts_with("\"\"")) return std::nullopt;
    inside += text[0];
    text.remove_prefix(text[0] == '"' ? 2 : 1);
  }
  return inside;
}

void append_field(std::string_view field, char separator, std::string& text) {
  const auto is_special = [&](char letter) {
    return letter == separator || letter == '"' || letter == '\n' || letter == '\r';
  };
  if (!field.empty() && !is_csv_blank(field.front()) && !is_csv_blank(field.back()) && field.front() != '#' &&
      !marks_missing_value(field) && std::none_of(field.begin(), field.end(), is_special) &&
      !hides_formula(field)) {
    text += field;
    return;
  }
  text += '"';
  for (const char letter : field) text.append(letter == '"' ? 2 : 1, letter);
  text += '"';
}

}  // namespace

void append_csv_field(std::string_view field, std::string& text) { append_field(field, ',', text); }
void append_tsv_field(std::string_view field, std::string& text) { append_field(field, '\t', text); }

// A name that has the apostrophe already gets another, so that it reads back as itself.
bool needs_apostrophe(std::string_view name) {
  return has_sign_of_formula_after("'", name) && !is_quoted_token(name);
}

// The name -x' would become the token '-x', so it gets an apostrophe at its end too.
std::string with_apostrophe(std::string_view name) {
  const bool is_primed = !name.starts_with('\'') && name.ends_with('\'');
  return "'" + std::string(name) + (is_primed ? "'" : "");
}

std::string_view without_apostrophe(std::string_view field) {
  if (!field.starts_with('\'') || !needs_apostrophe(field)) return field;
  field.remove_prefix(1);
  if (!field.starts_with('\'') && field.ends_with('\'')) field.remove_suffix(1);
  return field;
}

bool marks_missing_value(std::string_view field) {
  return field == "NA" || field == "NaN" || field == "N/A" || field == "#N/A" || field == "<NA>" ||
         field == "\\N";
}

CsvReader::CsvReader(const Source& source, char separator, Style style)
    : source_(source),
      text_(source.text()),
      separator_(separator),
      style_(style),
      is_ascii_(source.is_ascii()) {}

// Here and below, the zero bytes after the text end any loop.
void CsvReader::skip_blanks() {
  for (const char* const text = text_.data(); text[at_] != separator_ && is_csv_blank(text[at_]);) ++at_;
}

// Whether a quotation starts the field and fills it. `escape` stands before a quote inside it.
bool CsvReader::read_quotation(CsvField& field, char escape) {
  field.text.clear();
  for (at_ = field.offset + 1;;) {
    const std::size_t quote = text_.find('"', at_);
    if (quote == std::string_view::npos) {
      at_ = std::string_view::npos;
      return false;
    }
    const bool is_doubled = escape == '"' && text_.substr(quote).starts_with("\"\"");
    const bool is_escaped = escape != '"' && quote > at_ && text_[quote - 1] == escape;
    field.text += text_.substr(at_, quote - at_ - (is_escaped ? 1 : 0));
    at_ = quote + (is_doubled ? 2 : 1);
    if (!is_doubled && !is_escaped) break;
    field.text += '"';
  }
  skip_blanks();
  return ends_field();
}

bool CsvReader::read_quoted_field(CsvField& field) {
  if (read_quotation(field, '"')) return true;
  const std::size_t fault = at_;
  // R's write.table escapes with a backslash.
  if (read_quotation(field, '\\') && field.text.find('\n') == std::string::npos) return true;
  // Between tabs, most programs write a quote as they would any letter.
  if (separator_ == '\t' || separator_ == '\n') return false;
  if (fault == std::string_view::npos)
    throw InputError(source_, field.offset, "this quotation is never closed");
  throw InputError(source_, fault,
                   "expected a separator after the quoted field; a quote inside one is written twice");
}

void CsvReader::read_field(CsvField& field, bool may_be_quoted) {
  const char* const text = text_.data();
  while (separator_ == ' ' && is_csv_blank(text[at_])) ++at_;
  skip_blanks();
  field.offset = at_;
  field.is_quoted = text[at_] == '"' && may_be_quoted && read_quoted_field(field);
  if (field.is_quoted) return;
  std::size_t end = field.offset;
  while (text[end] != separator_ && text[end] != '\n' && text[end] != '\0') ++end;
  at_ = end;
  while (end > field.offset && is_csv_blank(text[end - 1])) --end;
  field.text.assign(text + field.offset, end - field.offset);
}

void CsvReader::read_raw_field(CsvField& field) {
  const char* const text = text_.data();
  field.offset = at_;
  std::size_t end = at_;
  while (text[end] != separator_ && text[end] != '\n' && text[end] != '\0') ++end;
  field.spelling = {text + at_, end - at_};
  at_ = end;
  const std::optional<std::string> plain = is_ascii_ ? std::nullopt : in_plain_form(field.spelling);
  const std::string_view trimmed = trim_blanks(plain ? std::string_view(*plain) : field.spelling);
  std::optional<std::string> inside = trimmed.starts_with('"') ? inside_of_quotation(trimmed) : std::nullopt;
  field.is_quoted = inside.has_value();
  if (inside) {
    field.text = std::move(*inside);
  } else {
    field.text = trimmed;
  }
}

bool CsvReader::next_numbers(std::span<std::int64_t> row) {
  constexpr std::ptrdiff_t kMostDigits = 18;
  const char* next = text_.data() + at_;
  for (std::int64_t& number : row) {
    const bool is_negative = *next == '-';
    const char* const first = next += is_negative ? 1 : 0;
    std::uint64_t digits = 0;
    for (; *next >= '0' && *next <= '9'; ++next)
      digits = digits * 10 + static_cast<std::uint64_t>(*next - '0');
    if (next == first || next - first > kMostDigits ||
        *next++ != (&number == &row.back() ? '\n' : separator_))
      return false;
    number = is_negative ? -static_cast<std::int64_t>(digits) : static_cast<std::int64_t>(digits);
  }
  at_ = static_cast<std::size_t>(next - text_.data());
  return true;
}

// Steps over what ended a field.
bool CsvReader::passes_separator() { return at_ < text_.size() && text_[at_++] != '\n'; }

bool CsvReader::next_row(CsvRow& row) {
  while (at_ < text_.size()) {
    // The quotes of a comment need not pair up.
    const bool may_be_quoted = !text_.substr(at_).starts_with("# ");
    const bool is_empty_line = text_[at_] == '\n';
    std::size_t count = 0;
    do {
      if (count == row.size()) row.emplace_back();
      if (style_ == Style::kRaw) {
        read_raw_field(row[count]);
      } else {
        read_field(row[count], may_be_quoted);
      }
      ++count;
    } while (passes_separator());
    row.resize(count);
    if (std::any_of(row.begin(), row.end(), [](const CsvField& field) { return !field.is_gap(); }))
      return true;
    if (count == width_of_blank_rows_ && !is_empty_line) return true;
  }
  return false;
}

}  // namespace munu
