// The one input layer: every file that munu reads comes through Source::open.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace munu {

struct LineColumn {
  std::size_t line = 1;
  std::size_t column = 1;  // in characters, not bytes
};

// Immutable text and the name that messages call it by. Copies share the text.
class Source {
 public:
  // At least this many zero bytes can be read past the end of text(), so scanners need no bounds check.
  static constexpr std::size_t kPadding = 64;

  // Reads a file, or standard input for "-". The result is decompressed UTF-8 without a byte-order mark or
  // a zero byte, and its lines end in LF. `encoding` is a name that iconv knows; by default it is detected.
  static Source open(const std::string& path, const std::string& encoding = {});
  // The same for bytes that are in memory.
  static Source from_text(std::string name, std::string_view bytes);

  // From now on a large file that is clean already is mapped, not copied. Reading it raises SIGBUS once
  // someone has cut it short, so this is for a process that handles that signal.
  static void map_large_files();
  // The name of the file that is mapped at `address`; empty if there is none.
  static std::string name_of_mapping(const void* address);

  const std::string& name() const;
  std::string_view text() const;
  bool is_ascii() const;

  // Where the first character stands that was not UTF-8 and was taken for Windows-1252.
  std::optional<std::size_t> first_guess() const;
  // For a text that holds names: itself in the plain form of base/unicode.hpp. Lines keep their numbers.
  Source with_plain_names() const;

  // These two scan the text: they are for messages, not for loops.
  LineColumn locate(std::size_t offset) const;
  std::string_view line_at(std::size_t offset) const;

  // Lets the pages of a mapped file that lie within `part` leave memory. They stay readable.
  void release(std::string_view part) const;

 private:
  struct Contents;
  explicit Source(std::shared_ptr<const Contents> contents) : contents_(std::move(contents)) {}
  std::shared_ptr<const Contents> contents_;
};

}  // namespace munu
