#include "runtime/equations/facts/fields.hpp"

#include <algorithm>
#include <charconv>

#include "runtime/base/unicode.hpp"
#include "runtime/data/spelling.hpp"
#include "runtime/formats/csv.hpp"

namespace munu {
namespace {

constexpr std::size_t kDigitsInGroup = 3;
// A double has no more exact digits, so a longer number that was written as one has lost some.
constexpr std::size_t kExactDigits = 15;

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

// Whether there was a minus.
bool take_sign(std::string_view& text) {
  for (const std::string_view sign : {"-", "\u2212", "+"}) {
    if (!text.starts_with(sign)) continue;
    text.remove_prefix(sign.size());
    return sign != "+";
  }
  return false;
}

// The digits of 1,234,567, with the mark between the groups. One group after a comma may be a fraction.
std::optional<std::string> ungrouped_digits(std::string_view text, std::size_t least_marks) {
  std::string digits(take_digits(text));
  if (digits.empty() || digits.size() > kDigitsInGroup || digits[0] == '0' || text.empty())
    return std::nullopt;
  const char mark = text[0];
  if (std::string_view(",. '").find(mark) == std::string_view::npos) return std::nullopt;
  std::size_t marks = 0;
  for (; text.starts_with(mark); ++marks) {
    const std::string_view group = take_digits(text = text.substr(1));
    if (group.size() != kDigitsInGroup) return std::nullopt;
    digits += group;
  }
  const bool is_enough = marks >= least_marks || mark == ' ' || mark == '\'';
  return text.empty() && is_enough ? std::optional(digits) : std::nullopt;
}

// Spreadsheets round what they write with a capital E, so only the small e of R and pandas counts.
std::optional<std::string> digits_of_whole_real(std::string_view text) {
  std::string digits(take_digits(text));
  if (digits.empty()) return std::nullopt;
  if (text.empty()) return digits;
  std::size_t whole = digits.size();
  if (text[0] == '.' || text[0] == ',') digits += take_digits(text = text.substr(1));
  if (text.starts_with('e')) {
    const std::optional<std::int64_t> exponent = parse_integer(text.substr(1));
    if (!exponent || *exponent < 0 || *exponent > std::int64_t{kExactDigits}) return std::nullopt;
    whole += static_cast<std::size_t>(*exponent);
  } else if (!text.empty()) {
    return std::nullopt;
  }
  if (whole > kExactDigits || digits.find_first_not_of('0', whole) != std::string::npos) return std::nullopt;
  digits.resize(whole, '0');
  return digits;
}

// The decimal digits of 0x1f, 0o17 or 0b101, in lower case.
std::optional<std::string> digits_of_other_base(std::string_view text) {
  const int base = text.starts_with("0x") ? 16 : text.starts_with("0o") ? 8 : text.starts_with("0b") ? 2 : 0;
  if (base == 0) return std::nullopt;
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.begin() + 2, text.end(), number, base);
  return error == std::errc() && end == text.end() ? std::optional(std::to_string(number)) : std::nullopt;
}

bool is_member_or_value(const System& system, int sort, std::string_view text) {
  if (const int lattice = system.lattice_of_column(sort); lattice != kNoLattice) {
    const Lattice& values = system.element_at(lattice);
    if (values.traits().is_fixed) return values.find(text).has_value();
    std::vector<Sort> spare;
    for (const Sort& each : system.sorts) spare.push_back(each.is_open() ? Sort(each.name()) : each);
    return values.mention(text, spare);
  }
  if (sort == glue::kIntegerSort) return parse_integer(text).has_value();
  return system.sort_at(sort).is_open() || system.sort_at(sort).find(text) != kNoMember;
}

}  // namespace

std::optional<std::string> respelled_field(std::string_view field) {
  if (std::string word = without_case(field); word == "true" || word == "false") return word;
  const bool is_negative = take_sign(field);
  std::optional<std::string> digits = ungrouped_digits(field, 2);
  if (!digits && !ungrouped_digits(field, 1)) digits = digits_of_whole_real(field);
  if (!digits) digits = digits_of_other_base(without_case(field));
  const std::optional<std::int64_t> number =
      digits ? parse_integer((is_negative ? "-" : "") + *digits) : std::nullopt;
  return number ? std::optional(std::to_string(*number)) : std::nullopt;
}

std::string_view doubt_about_number(std::string_view field) {
  take_sign(field);
  if (!ungrouped_digits(field, 2) && ungrouped_digits(field, 1))
    return "its mark could stand for thousands or for a decimal point; save the numbers without either";
  const bool is_scientific = field.find("E+") != std::string_view::npos && !take_digits(field).empty();
  return is_scientific ? "a spreadsheet rounds what it writes this way; format the column as whole numbers"
                       : "";
}

bool takes_any_name(const System& system, int sort) {
  return sort != glue::kIntegerSort && system.lattice_of_column(sort) == kNoLattice &&
         system.sort_at(sort).is_open();
}

bool takes_only_names(const System& system, int relation) {
  const std::vector<int>& sorts = system.relation_at(relation).sorts;
  return std::all_of(sorts.begin(), sorts.end(), [&](int sort) { return takes_any_name(system, sort); });
}

bool suits_column(const System& system, int sort, std::string_view field) {
  field = without_apostrophe(field);
  if (is_member_or_value(system, sort, field)) return true;
  const std::optional<std::string> respelled = respelled_field(field);
  return respelled && is_member_or_value(system, sort, *respelled);
}

}  // namespace munu
