#include "runtime/base/unicode.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <new>
#include <vector>

#include "runtime/base/encoding.hpp"

namespace munu {
namespace {

enum class CharacterRole : std::uint8_t { kUnknown, kStable, kBlank, kInvisible, kComposable };

const utf8proc_uint8_t* as_code_units(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

std::string mapped_text(std::string_view text, int options) {
  utf8proc_uint8_t* result = nullptr;
  const utf8proc_ssize_t size =
      utf8proc_map(as_code_units(text), static_cast<utf8proc_ssize_t>(text.size()), &result,
                   static_cast<utf8proc_option_t>(options | UTF8PROC_STABLE | UTF8PROC_COMPOSE));
  const std::unique_ptr<void, void (*)(void*)> owner(result, std::free);
  if (size == UTF8PROC_ERROR_NOMEM) throw std::bad_alloc();
  if (size < 0) return std::string(text);
  return {reinterpret_cast<const char*>(result), static_cast<std::size_t>(size)};
}

// Unicode's ignorable format characters, such as the soft hyphen and the marks of direction. The joiners, the
// Mongolian vowel separator and the tags of a flag are not among them here: they change how a word is spelt.
bool is_invisible_mark(utf8proc_int32_t code) {
  const bool spells =
      code == 0x200c || code == 0x200d || code == 0x180e || (code >= 0xe0020 && code <= 0xe007f);
  const utf8proc_property_t& property = *utf8proc_get_property(code);
  return property.category == UTF8PROC_CATEGORY_CF && property.ignorable != 0 && !spells;
}

CharacterRole role_of_character(utf8proc_int32_t code, std::string_view bytes) {
  if (is_invisible_mark(code)) return CharacterRole::kInvisible;
  if (code == 0x037e) return CharacterRole::kStable;  // its composed form is `;`, which separates fields
  const utf8proc_category_t category = utf8proc_category(code);
  if (category == UTF8PROC_CATEGORY_ZS) return CharacterRole::kBlank;
  const bool is_mark = category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_MC;
  const bool is_hangul_part = code >= 0x1160 && code <= 0x11ff;
  return is_mark || is_hangul_part || mapped_text(bytes, 0) != bytes ? CharacterRole::kComposable
                                                                     : CharacterRole::kStable;
}

// Looks closely only at the stretches that can change, and copies nothing until one does.
class PlainFormWriter {
 public:
  PlainFormWriter(std::string_view text, std::vector<CharacterRole>& roles) : text_(text), roles_(roles) {}

  std::optional<std::string> run() {
    for (std::size_t at = 0; at < text_.size();) {
      const auto [role, length] = character_at(at);
      at = role == CharacterRole::kStable ? at + length : rewrite_stretch(at);
    }
    if (copied_ == 0) return std::nullopt;
    return std::move(result_.append(text_.substr(copied_)));
  }

 private:
  std::pair<CharacterRole, std::size_t> character_at(std::size_t at) {
    if (at == text_.size() || static_cast<unsigned char>(text_[at]) < 0x80)
      return {CharacterRole::kStable, 1};
    const std::string_view bytes = text_.substr(at, 4);
    utf8proc_int32_t code = 0;
    const auto read =
        utf8proc_iterate(as_code_units(bytes), static_cast<utf8proc_ssize_t>(bytes.size()), &code);
    if (read < 0) return {CharacterRole::kStable, 1};
    const auto length = static_cast<std::size_t>(read);
    const auto index = static_cast<std::size_t>(code);
    if (index >= roles_.size()) roles_.resize(index + 1, CharacterRole::kUnknown);
    if (roles_[index] == CharacterRole::kUnknown)
      roles_[index] = role_of_character(code, bytes.substr(0, length));
    return {roles_[index], length};
  }

  // A program that quotes every field keeps there the blank that nobody saw in the cell.
  bool is_at_edge_of_quotation(std::size_t begin, std::size_t end) const {
    const auto is_delimiter = [&](std::size_t at) {
      return at >= text_.size() || std::string_view(",;:\t\n(){}").find(text_[at]) != std::string_view::npos;
    };
    return (begin > 0 && text_[begin - 1] == '"' && is_delimiter(begin - 2)) ||
           (end < text_.size() && text_[end] == '"' && is_delimiter(end + 1));
  }

  // From the stable character before `first` up to the next one, whose place is the result.
  std::size_t rewrite_stretch(std::size_t first) {
    std::size_t begin = first > 0 ? first - 1 : 0;
    while (begin > 0 && is_continuation_byte(text_[begin])) --begin;
    std::string stretch(text_.substr(begin, first - begin));
    std::size_t end = first;
    for (auto next = character_at(end); next.first != CharacterRole::kStable; next = character_at(end)) {
      if (next.first != CharacterRole::kInvisible)
        stretch += next.first == CharacterRole::kBlank ? " " : text_.substr(end, next.second);
      end += next.second;
    }
    if (is_at_edge_of_quotation(first, end))
      stretch.erase(
          std::remove(stretch.begin() + static_cast<std::ptrdiff_t>(first - begin), stretch.end(), ' '),
          stretch.end());
    stretch = mapped_text(stretch, 0);
    if (stretch == text_.substr(begin, end - begin)) return end;
    result_.append(text_.substr(copied_, begin - copied_)).append(stretch);
    return copied_ = end;
  }

  std::string_view text_;
  std::vector<CharacterRole>& roles_;  // by code point
  std::string result_;
  std::size_t copied_ = 0;
};

}  // namespace

std::optional<std::string> in_plain_form(std::string_view text) {
  // Kept between calls, since a table asks for each of its fields.
  thread_local std::vector<CharacterRole> roles;
  return PlainFormWriter(text, roles).run();
}

std::string without_case(std::string_view text) {
  std::string folded(text);
  for (char& letter : folded) {
    if (static_cast<unsigned char>(letter) >= 0x80)
      return mapped_text(text, UTF8PROC_CASEFOLD | UTF8PROC_COMPAT | UTF8PROC_IGNORE);
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return folded;
}

}  // namespace munu
