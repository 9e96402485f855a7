#include "runtime/base/diagnostics.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <vector>

#include "runtime/base/encoding.hpp"
#include "runtime/base/run.hpp"

namespace munu {
namespace {

constexpr std::size_t kExcerptBytesEachSide = 100;

// Control characters from a file must not reach the terminal.
std::string printable(std::string_view text) {
  std::string result(text);
  std::replace_if(
      result.begin(), result.end(),
      [](unsigned char byte) { return (byte < ' ' && byte != '\t' && byte != '\n') || byte == 0x7f; }, '?');
  return result;
}

std::string excerpt_with_caret(std::string_view line, std::size_t at) {
  std::size_t begin = at > kExcerptBytesEachSide ? at - kExcerptBytesEachSide : 0;
  std::size_t end = std::min(line.size(), at + kExcerptBytesEachSide);
  while (begin > 0 && is_continuation_byte(line[begin])) --begin;
  while (end < line.size() && is_continuation_byte(line[end])) ++end;
  std::string caret(begin > 0 ? 3 : 0, ' ');
  for (const char byte : line.substr(begin, at - begin)) {
    if (!is_continuation_byte(byte)) caret += byte == '\t' ? '\t' : ' ';
  }
  return fmt::format("  {}{}{}\n  {}^", begin > 0 ? "..." : "", line.substr(begin, end - begin),
                     end < line.size() ? "..." : "", caret);
}

// Insertions, deletions, substitutions and swaps of neighbours; case is free.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  const auto same = [&](std::size_t i, std::size_t j) {
    return std::tolower(static_cast<unsigned char>(from[i - 1])) ==
           std::tolower(static_cast<unsigned char>(to[j - 1]));
  };
  const std::size_t width = to.size() + 1;
  std::vector<std::size_t> cost((from.size() + 1) * width);
  for (std::size_t i = 0; i <= from.size(); ++i) {
    for (std::size_t j = 0; j <= to.size(); ++j) {
      std::size_t& best = cost[i * width + j] = i + j;
      if (i == 0 || j == 0) continue;
      best = std::min({cost[(i - 1) * width + j] + 1, cost[i * width + j - 1] + 1,
                       cost[(i - 1) * width + j - 1] + (same(i, j) ? 0 : 1)});
      if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j))
        best = std::min(best, cost[(i - 2) * width + j - 2] + 1);
    }
  }
  return cost.back();
}

}  // namespace

std::string located(const Source& source, std::size_t offset, std::string_view severity,
                    std::string_view message) {
  const std::string_view text = source.text();
  offset = std::min(offset, text.size());
  // The end of a file is shown at the end of its last line, not on an empty one after it.
  if (offset == text.size() && text.ends_with('\n')) --offset;
  const LineColumn place = source.locate(offset);
  const std::string_view line = source.line_at(offset);
  const auto at = static_cast<std::size_t>(text.data() + offset - line.data());
  return printable(fmt::format("{}:{}:{}: {}: {}\n{}", source.name(), place.line, place.column, severity,
                               message, excerpt_with_caret(line, at)));
}

Error::Error(std::string_view message) : std::runtime_error("munu: error: " + printable(message)) {}

Error::Error(const Source& source, std::size_t offset, std::string_view message)
    : std::runtime_error(located(source, offset, "error", message)) {}

void Error::add_note(const Source& source, std::size_t offset, std::string_view message) {
  std::runtime_error::operator=(
      std::runtime_error(what() + ("\n" + located(source, offset, "note", message))));
}

void Error::add_note(std::string_view message) {
  std::runtime_error::operator=(std::runtime_error(what() + ("\nnote: " + printable(message))));
}

void warn(std::string_view message) { current_run().add_warning("munu: warning: " + printable(message)); }

void warn(const Source& source, std::size_t offset, std::string_view message) {
  current_run().add_warning(located(source, offset, "warning", message));
}

std::string did_you_mean(std::string_view name, std::span<const std::string> known) {
  constexpr std::size_t kLongestName = 100;
  if (name.size() > kLongestName) return {};
  const std::string* nearest = nullptr;
  std::size_t too_far = (name.size() + 1) / 3 + 1;
  for (const std::string& candidate : known) {
    const std::size_t gap = std::max(candidate.size(), name.size()) - std::min(candidate.size(), name.size());
    if (gap >= too_far || candidate == name) continue;
    if (const std::size_t distance = edit_distance(name, candidate); distance < too_far) {
      nearest = &candidate;
      too_far = distance;
    }
  }
  return nearest == nullptr ? std::string() : fmt::format("; did you mean '{}'?", *nearest);
}

void broken_invariant(const char* condition, const char* file, int line) {
  print_message(fmt::format("munu: internal error: {}:{}: '{}' does not hold; please report this", file, line,
                            condition));
  std::abort();
}

}  // namespace munu
