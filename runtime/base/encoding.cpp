#include "runtime/base/encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdint>
#include <optional>

#include "runtime/base/diagnostics.hpp"

namespace munu {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
constexpr char kDosEndOfFile = '\x1a';

// The length of the well-formed multi-byte character at the front, else 0.
std::size_t multibyte_length(std::string_view bytes) {
  const auto lead = static_cast<unsigned char>(bytes[0]);
  const std::size_t length = lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (length == 0 || length > bytes.size()) return 0;
  if (!std::all_of(bytes.begin() + 1, bytes.begin() + length, is_continuation_byte)) return 0;
  const auto second = static_cast<unsigned char>(bytes[1]);
  const bool overlong = (lead == 0xe0 && second < 0xa0) || (lead == 0xf0 && second < 0x90);
  const bool no_character = (lead == 0xed && second > 0x9f) || (lead == 0xf4 && second > 0x8f);
  return overlong || no_character ? 0 : length;
}

bool is_plain_byte(char byte) { return static_cast<signed char>(byte) > 0 && byte != '\r'; }

// How many bytes at the front need no change. Clears `is_ascii` if one of them is beyond ASCII.
std::size_t clean_prefix(std::string_view bytes, bool& is_ascii) {
  constexpr std::size_t kBlock = 128;
  std::size_t at = 0;
  while (at < bytes.size()) {
    if (at + kBlock <= bytes.size()) {
      unsigned char special = 0;  // without branches, so that the compiler vectorises it
      for (std::size_t i = 0; i < kBlock; ++i) {
        const auto byte = static_cast<signed char>(bytes[at + i]);
        special |=
            static_cast<unsigned char>(-(static_cast<int>(byte <= 0) | static_cast<int>(byte == '\r')));
      }
      if (special == 0) {
        at += kBlock;
        continue;
      }
    }
    for (const std::size_t end = std::min(at + kBlock, bytes.size()); at < end;) {
      const std::size_t length = is_plain_byte(bytes[at]) ? 1 : multibyte_length(bytes.substr(at));
      if (length == 0 || (length == 3 && bytes.substr(at, 3) == kByteOrderMark)) return at;
      if (length > 1) is_ascii = false;
      at += length;
    }
  }
  return at;
}

std::optional<Array<char>> to_utf8(const char* encoding, std::string_view bytes) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  const std::unique_ptr<void, int (*)(iconv_t)> closer(converter, iconv_close);
  Array<char> text(bytes.size() * 4 + 1);
  char* from = const_cast<char*>(bytes.data());
  char* to = text.data();
  std::size_t from_left = bytes.size();
  std::size_t to_left = text.size();
  if (iconv(converter, &from, &from_left, &to, &to_left) == SIZE_MAX) return std::nullopt;
  // A converter holds a letter back while an accent may still follow.
  if (iconv(converter, nullptr, nullptr, &to, &to_left) == SIZE_MAX) return std::nullopt;
  text.resize(text.size() - to_left);
  return text;
}

const char* marked_encoding(std::string_view bytes) {
  if (bytes.starts_with(kByteOrderMark)) return "UTF-8";
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  return nullptr;
}

// The line ends, separators and blanks of UTF-16 whose units have their low byte at `low`, which is 0 or 1.
// None if that reading has a control character.
std::size_t count_wide_delimiters(std::string_view bytes, std::size_t low) {
  std::size_t count = 0;
  for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
    if (bytes[at + 1 - low] != 0) continue;
    if (static_cast<unsigned char>(bytes[at + low]) < '\t') return 0;
    if ("\n\r\t,; "sv.find(bytes[at + low]) != std::string_view::npos) ++count;
  }
  return count;
}

// In every script, UTF-16 shows in the zero halves of its delimiters.
const char* encoding_by_delimiters(std::string_view sample) {
  constexpr std::size_t kMostBytesPerDelimiter = 512;
  const std::size_t little = count_wide_delimiters(sample, 0);
  const std::size_t big = count_wide_delimiters(sample, 1);
  const std::size_t most = std::max(little, big);
  if (little == big || most * kMostBytesPerDelimiter < sample.size()) return nullptr;
  const bool has_control = std::any_of(sample.begin(), sample.end(), [](char byte) {
    return byte > 0 && byte < ' ' && std::isspace(byte) == 0;
  });
  const bool is_utf8_with_stray_zero = most == 1 && !has_control && to_utf8("UTF-8", sample);
  return is_utf8_with_stray_zero ? nullptr : little > big ? "UTF-16LE" : "UTF-16BE";
}

const char* wide_encoding(std::string_view bytes) {
  if (const char* marked = marked_encoding(bytes)) return marked == "UTF-8"sv ? nullptr : marked;
  if (const char* found = encoding_by_delimiters(bytes.substr(0, 4096))) return found;
  // Failing those, it shows where most characters are ASCII.
  const std::string_view sample = bytes.substr(0, 512);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < sample.size(); ++i) zeros[i % 2] += sample[i] == 0 ? 1U : 0U;
  if (zeros[1] * 4 > sample.size() && zeros[0] * 8 < zeros[1]) return "UTF-16LE";
  if (zeros[0] * 4 > sample.size() && zeros[1] * 8 < zeros[0]) return "UTF-16BE";
  return nullptr;
}

const std::string& from_code_page(char byte) {
  static const std::array<std::string, 128> table = [] {
    std::array<std::string, 128> characters;
    for (std::size_t i = 0; i < characters.size(); ++i) {
      const auto code = static_cast<char>(0x80 + i);
      const auto text = to_utf8("CP1252", {&code, 1});
      characters[i] = text ? std::string(text->begin(), text->end())
                           : std::string{static_cast<char>(0xc2 + i / 64), static_cast<char>(0x80 + i % 64)};
    }
    return characters;
  }();
  return table[static_cast<unsigned char>(byte) - 0x80U];
}

[[noreturn]] void refuse_binary(const std::string& name, std::size_t line) {
  throw InputError(fmt::format("{}:{}: a zero byte; this is not a text file", name, line));
}

DecodedText tidy_utf8(const std::string& name, std::string_view bytes) {
  if (bytes.ends_with(kDosEndOfFile)) bytes.remove_suffix(1);
  DecodedText decoded;
  Array<char>& text = decoded.text;
  text.reserve(bytes.size() + Source::kPadding);
  const auto append = [&](std::string_view part) {
    const std::size_t end = text.size();
    text.resize(end + part.size());
    std::copy(part.begin(), part.end(), text.data() + end);
  };
  while (true) {
    const std::size_t clean = clean_prefix(bytes, decoded.is_ascii);
    append(bytes.substr(0, clean));
    bytes.remove_prefix(clean);
    if (bytes.empty()) return decoded;
    std::size_t used = 1;
    if (bytes[0] == 0) {
      refuse_binary(name, 1 + static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n')));
    } else if (bytes[0] == '\r') {
      text.push_back('\n');
      used = bytes.starts_with("\r\n") ? 2 : 1;
    } else if (bytes.starts_with(kByteOrderMark)) {
      used = kByteOrderMark.size();  // also further on, where files were joined
    } else {
      if (!decoded.first_guess) decoded.first_guess = text.size();
      decoded.is_ascii = false;
      append(from_code_page(bytes[0]));
    }
    bytes.remove_prefix(used);
  }
}

// Says what a binary file is, where its first bytes tell, and how to get text from it.
void refuse_known_binary(const std::string& name, std::string_view bytes) {
  const auto refuse = [&](std::string_view what) { throw InputError(fmt::format("{} is {}", name, what)); };
  const auto holds = [&](std::string_view part) { return bytes.find(part) != std::string_view::npos; };
  if (bytes.substr(0, 4).find("\x8b\xaf") != std::string_view::npos && bytes[0] == 0) {
    refuse(
        "a binary mCRL2 file; munu reads the text that lpspp prints for an .lps file, pbespp for a .pbes "
        "file, and ltsconvert writes for an .lts file");
  }
  if (bytes.starts_with("PK\3\4")) {
    if (holds("xl/work")) refuse("an Excel workbook (.xlsx); save the sheet as CSV");
    if (holds("opendocument.spreadsheet"))
      refuse("an OpenDocument spreadsheet (.ods); save the sheet as CSV");
    refuse("a ZIP archive, as .xlsx and .docx files are; unpack it, or save it as CSV or plain text");
  }
  if (bytes.starts_with("\xd0\xcf\x11\xe0"))
    refuse("an Office document such as an .xls workbook; save it as CSV or plain text");
  if (bytes.starts_with("PAR1") && bytes.ends_with("PAR1")) refuse("a Parquet table; export it as CSV");
  if (bytes.starts_with("SQLite format 3\0"sv)) refuse("an SQLite database; export the table as CSV");
}

DecodedText decode_as_told(const std::string& name, std::string_view bytes, const std::string& encoding) {
  const auto text = to_utf8(encoding.c_str(), bytes);
  if (!text) throw InputError(fmt::format("{} is not {} text", name, encoding));
  const std::string_view converted(text->data(), text->size());
  if (converted != bytes && bytes.find('\0') == std::string_view::npos && to_utf8("UTF-8", bytes))
    warn(fmt::format("{} is read as {}, as asked, but it looks like UTF-8", name, encoding));
  return tidy_utf8(name, converted);
}

}  // namespace

Cleanness cleanness_of(std::string_view bytes) {
  bool is_ascii = true;
  if (bytes.ends_with(kDosEndOfFile) || clean_prefix(bytes, is_ascii) != bytes.size())
    return Cleanness::kNeedsDecoding;
  return is_ascii ? Cleanness::kAscii : Cleanness::kUtf8;
}

DecodedText decode_text(const std::string& name, std::string_view bytes, const std::string& encoding) {
  refuse_known_binary(name, bytes);
  if (!encoding.empty() && marked_encoding(bytes) == nullptr) return decode_as_told(name, bytes, encoding);
  const char* wide = wide_encoding(bytes);
  if (wide == nullptr) return tidy_utf8(name, bytes);
  const auto text = to_utf8(wide, bytes);
  if (!text) throw InputError(fmt::format("{} starts as {} text, but is damaged or cut short", name, wide));
  return tidy_utf8(name, {text->data(), text->size()});
}

// iconv would take "//IGNORE" as leave to drop letters.
bool is_known_encoding(const std::string& encoding) {
  return encoding.find('/') == std::string::npos && to_utf8(encoding.c_str(), "").has_value();
}

}  // namespace munu
