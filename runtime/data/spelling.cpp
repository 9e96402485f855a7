#include "runtime/data/spelling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "runtime/base/encoding.hpp"

namespace munu {
namespace {

// The bytes of the letter or digit that `text` starts with, or 0. LETTER in templates/lexer.l.mustache is the
// same.
std::size_t letter_length(std::string_view text) {
  const auto byte = [&](std::size_t index) {
    return index < text.size() ? static_cast<unsigned char>(text[index]) : 0;
  };
  const int lead = byte(0);
  if (lead < 0x80) {
    const bool alphabetic = (lead | 0x20) >= 'a' && (lead | 0x20) <= 'z';
    return alphabetic || (lead >= '0' && lead <= '9') || lead == '_' ? 1 : 0;
  }
  if (lead == 0xC3) return byte(1) == 0x97 || byte(1) == 0xB7 ? 0 : 2;  // not × and ÷
  if (lead == 0xE2) return byte(1) == 0x82 && byte(2) <= 0x9C ? 3 : 0;  // only subscripts
  if (lead >= 0xC4 && lead <= 0xDF) return 2;
  return lead >= 0xE0 && lead <= 0xED ? 3 : 0;
}

// No file can hold a zero byte or a carriage return.
bool is_spelt_by_code(char letter) {
  return (letter > 0 && letter < ' ' && letter != '\t' && letter != '\r') || letter == 0x7f;
}

// The letter that the inside of a quotation starts with, and the length of its spelling.
std::pair<char, std::size_t> first_quoted_letter(std::string_view text) {
  if (text[0] != '\\') return {text[0], 1};
  if (text.starts_with("\\\"") || text.starts_with("\\\\")) return {text[1], 2};
  if (constexpr std::string_view kCode = "\\u{"; text.starts_with(kCode)) {
    signed char code = 0;
    const char* const end =
        std::from_chars(text.data() + kCode.size(), text.data() + text.size(), code, 16).ptr;
    const auto length = static_cast<std::size_t>(end - text.data());
    if (text.substr(length).starts_with('}') && is_spelt_by_code(static_cast<char>(code)))
      return {code, length + 1};
  }
  return {'\\', 1};  // any other backslash stands for itself, as in the token "\/"
}

// Past the letter at `at`, or past the quotation that starts there.
std::size_t after_item(std::string_view text, std::size_t at) {
  if (text[at++] != '"') return at;
  while (at < text.size() && text[at] != '"') at += text[at] == '\\' ? 2U : 1U;
  return at + 1;
}

}  // namespace

bool is_word(std::string_view text) {
  if (text.empty() || text.front() == '\'') return false;
  while (!text.empty()) {
    const std::size_t length = text.front() == '\'' ? 1 : letter_length(text);
    if (length == 0 || length > text.size()) return false;
    text.remove_prefix(length);
  }
  return true;
}

std::optional<std::int64_t> parse_integer(std::string_view text) {
  if (text.size() > 1 && text[0] == '+' && text[1] != '-') text.remove_prefix(1);
  std::int64_t number = 0;
  const auto result = std::from_chars(text.data(), text.data() + text.size(), number);
  if (result.ec != std::errc() || result.ptr != text.data() + text.size()) return std::nullopt;
  return number;
}

bool is_plain_number(std::string_view text) {
  const std::optional<std::int64_t> number = parse_integer(text);
  return number && std::to_string(*number) == text;
}

// A backslash before an n stands for itself, as in the token "\neg", so a line end is spelt by its code.
std::string quote(std::string_view text) {
  std::string result = "\"";
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') result += '\\';
    if (is_spelt_by_code(letter)) {
      result += fmt::format("\\u{{{:x}}}", int{letter});
    } else {
      result += letter;
    }
  }
  return result + '"';
}

std::string unquote(std::string_view spelling) {
  if (spelling.size() < 2 || spelling.front() != '"') return std::string(spelling);
  std::string result;
  for (std::string_view rest = spelling.substr(1, spelling.size() - 2); !rest.empty();) {
    const auto [letter, length] = first_quoted_letter(rest);
    result += letter;
    rest.remove_prefix(length);
  }
  return result;
}

std::string spell(std::string_view name) {
  const bool is_negative = name.starts_with('-') && parse_integer(name);
  return is_negative || is_word(name) ? std::string(name) : quote(name);
}

void append_number(std::string& text, std::int64_t number) {
  std::array<char, 24> digits;
  const char* const end = std::to_chars(digits.begin(), digits.end(), number).ptr;
  text.append(digits.data(), static_cast<std::size_t>(end - digits.data()));
}

std::optional<std::vector<std::string_view>> split_tuple(std::string_view text, bool is_whole) {
  if (!text.starts_with('(')) return std::nullopt;
  std::vector<std::string_view> items;
  std::size_t depth = 0;
  for (std::size_t at = 0, begin = 1; at < text.size(); at = after_item(text, at)) {
    depth += text[at] == '(' ? 1U : 0U;
    if (depth == 1 && (text[at] == ',' || text[at] == ')')) {
      items.push_back(trim_blanks(text.substr(begin, at - begin)));
      begin = at + 1;
    }
    if (text[at] == ')' && --depth == 0)
      return begin == text.size() || !is_whole ? std::optional(items) : std::nullopt;
  }
  return std::nullopt;
}

std::size_t find_unquoted(std::string_view text, std::string_view wanted, std::size_t begin) {
  for (std::size_t at = begin; at < text.size(); at = after_item(text, at)) {
    if (text.substr(at).starts_with(wanted)) return at;
  }
  return std::string_view::npos;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kLongest = 72;
  std::string result;
  for (const char letter : text) {
    if (result.size() >= kLongest && !is_continuation_byte(letter)) return result + "...";
    if (letter != '\n' && letter != '\t' && letter != ' ') {
      result += letter;
    } else if (!result.ends_with(' ')) {
      result += ' ';
    }
  }
  return result;
}

}  // namespace munu
