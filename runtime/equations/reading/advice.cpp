#include "runtime/equations/reading/advice.hpp"

#include <algorithm>
#include <cctype>
#include <vector>

#include "runtime/base/encoding.hpp"
#include "runtime/base/text.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/data/spelling.hpp"

namespace munu {
namespace {

constexpr std::string_view kFixpointWords = "min max mu nu μ ν lfp gfp least greatest";
// How far before and after the fault its cause is looked for.
constexpr std::size_t kBytesBeforeFault = 200;
constexpr std::size_t kMarksAfterFault = 3;

// Words and single characters.
std::vector<std::string_view> marks_of(std::string_view text) {
  std::vector<std::string_view> marks;
  for (std::size_t at = 0, end = 1; at < text.size(); at = end++) {
    while (end < text.size() && is_continuation_byte(text[end])) ++end;
    const std::string_view character = text.substr(at, end - at);
    const bool goes_on = !marks.empty() && marks.back().end() == character.begin() && is_word(character) &&
                         is_word(marks.back());
    if (goes_on) marks.back() = {marks.back().data(), marks.back().size() + character.size()};
    if (!goes_on && !trim_blanks(character).empty()) marks.push_back(character);
  }
  return marks;
}

class StatementAdviser {
 public:
  StatementAdviser(const Source& source, std::size_t offset, const NameTable& tokens) : tokens_(tokens) {
    const std::string_view text = source.text();
    std::string_view before = text.substr(0, offset);
    before = before.substr(before.find_last_of(";\n") + 1);
    before = before.substr(before.size() - std::min(before.size(), kBytesBeforeFault));
    rest_ = text.substr(offset, kBytesBeforeFault);
    rest_ = rest_.substr(0, rest_.find('\n'));
    marks_ = marks_of(before);
    fault_ = marks_.size();
    for (const std::string_view mark : marks_of(rest_)) marks_.push_back(mark);
    marks_.resize(fault_ + kMarksAfterFault + 1);
  }

  std::string_view advice() const {
    for (std::size_t at = fault_ - std::min(fault_, kMarksAfterFault); at <= fault_ + 1; ++at) {
      if (const std::string_view found = advice_on_sign(at); !found.empty()) return found;
    }
    if (is_foreign(fault_, "“ ” ‘ ’ „ '")) return "a name goes in straight double quotes";
    if (rest_.starts_with("//") || rest_.starts_with("/*") || (fault_ == 0 && is_foreign(0, "% -")))
      return "a comment starts with '#'";
    const bool implies =
        rest_.starts_with("->") || rest_.starts_with("=>") || is_foreign(fault_, "implies xor iff → ⇒ ↔ ⇔");
    const std::string_view negations = "not neg ! ~ ¬";
    if (implies || is_foreign(fault_, negations) || (fault_ > 0 && is_foreign(fault_ - 1, negations)))
      return "every operator must be monotone, so there is no negation or implication; define the opposite "
             "by the dual equations";
    return {};
  }

 private:
  bool is_foreign(std::size_t at, std::string_view words) const {
    return is_among(without_case(marks_[at]), words) && tokens_.find(marks_[at]) == NameTable::kMissing;
  }

  std::string_view advice_on_sign(std::size_t at) const {
    const bool follows_equals = at > 0 && marks_[at - 1] == "=";
    const bool is_sign = follows_equals && marks_[at - 1].end() == marks_[at].begin() &&
                         is_among(marks_[at], "min max mu nu μ µ ν");
    // Greek letters are word characters, so μX is one word.
    const bool is_glued =
        (marks_[at].starts_with("μ") || marks_[at].starts_with("ν")) && marks_[at + 1] == ".";
    if (is_sign || (!is_foreign(at, kFixpointWords) && !is_glued)) return {};
    if (is_glued ||
        (is_word(marks_[at + 1]) && (marks_[at + 2] == "." || (at == 0 && marks_[at + 2] == "="))))
      return "a system has no binders: each fixpoint is an equation of its own, 'X =min ...' or 'X =max "
             "...', and the outermost comes last";
    if (follows_equals || (at == 1 && marks_[at + 1] == "="))
      return "the sign of a fixpoint equation is '=min' or '=max', in small letters and without a blank";
    return {};
  }

  const NameTable& tokens_;
  std::string_view rest_;
  std::vector<std::string_view> marks_;  // padded with empty ones
  std::size_t fault_ = 0;
};

}  // namespace

std::string_view advice_on_statement(const Source& source, std::size_t offset, const NameTable& tokens) {
  return StatementAdviser(source, std::min(offset, source.text().size()), tokens).advice();
}

}  // namespace munu
