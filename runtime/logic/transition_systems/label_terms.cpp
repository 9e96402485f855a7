#include "runtime/logic/transition_systems/label_terms.hpp"

#include <algorithm>
#include <cctype>

#include "runtime/base/stack.hpp"
#include "runtime/base/text.hpp"

namespace munu::logic {
namespace {

bool is_decimal_digit(char byte) { return byte >= '0' && byte <= '9'; }

// `01` is not: as a string of bits it differs from `1`.
bool is_integer(std::string_view text) {
  const std::string_view digits = text.substr(text.starts_with('-') ? 1 : 0);
  return text == "0" ||
         (!digits.empty() && digits[0] != '0' && std::all_of(digits.begin(), digits.end(), is_decimal_digit));
}

bool is_identifier(std::string_view text) {
  return !text.empty() && !is_decimal_digit(text[0]) && std::all_of(text.begin(), text.end(), is_word_byte);
}

class LabelSplitter {
 public:
  explicit LabelSplitter(std::string_view text) : text_(text) {}

  // Up to one of `separators` or a closing bracket, outside its own brackets.
  LabelTerm term(std::string_view separators) {
    require_stack_room();
    const std::size_t start = at_;
    skip_blanks();
    LabelTerm found{LabelTerm::kText, std::string(take_word()), {}};
    skip_blanks();
    const bool is_balanced = read_brackets(found);
    if (is_balanced && ends_item(separators)) return found;
    if (!is_balanced) at_ = start;
    item(separators);
    const std::string_view text = trim_blanks(text_.substr(start, at_ - start));
    return {is_identifier(text) ? LabelTerm::kName
            : is_integer(text)  ? LabelTerm::kNumber
                                : LabelTerm::kText,
            std::string(text),
            {}};
  }

  std::string_view item(std::string_view separators) {
    const std::size_t start = at_;
    std::size_t depth = 0;
    std::size_t open_wheres = 0;
    // The variables of a binder and the assignments of a `whr` have commas between them.
    bool in_binder = false;
    while (at_ < text_.size()) {
      const char byte = text_[at_];
      if (const std::string_view word = take_word(); !word.empty()) {
        skip_blanks();
        const bool binds = depth == 0 && at_ < text_.size() && is_word_byte(text_[at_]);
        in_binder |= binds && (word == "lambda" || word == "forall" || word == "exists");
        if (binds && word == "whr") ++open_wheres;
        if (depth == 0 && word == "end" && open_wheres > 0) --open_wheres;
        continue;
      }
      if (depth == 0 &&
          (is_one_of(byte, ")]}") || (!in_binder && open_wheres == 0 && is_one_of(byte, separators))))
        break;
      if (is_one_of(byte, "([{")) ++depth;
      if (is_one_of(byte, ")]}")) --depth;
      if (byte == '.') in_binder = false;
      const std::size_t closing_quote = byte == '"' ? text_.find('"', at_ + 1) : std::string_view::npos;
      at_ = 1 + (closing_quote == std::string_view::npos ? at_ : closing_quote);
    }
    return trim_blanks(text_.substr(start, at_ - start));
  }

  bool accept(char wanted) {
    skip_blanks();
    const bool found = at_ < text_.size() && text_[at_] == wanted;
    if (found) ++at_;
    return found;
  }

  bool has_ended() const { return at_ == text_.size(); }

 private:
  static bool is_one_of(char byte, std::string_view bytes) {
    return bytes.find(byte) != std::string_view::npos;
  }

  void skip_blanks() { at_ = std::min(text_.find_first_not_of(" \t\n", at_), text_.size()); }

  std::string_view take_word() {
    const std::size_t start = at_;
    while (at_ < text_.size() && is_word_byte(text_[at_])) ++at_;
    return text_.substr(start, at_ - start);
  }

  bool ends_item(std::string_view separators) {
    skip_blanks();
    return has_ended() || is_one_of(text_[at_], ")]}") || is_one_of(text_[at_], separators);
  }

  bool read_brackets(LabelTerm& found) {
    if (!found.head.empty()) {
      found.kind = LabelTerm::kCall;
      return is_identifier(found.head) && accept('(') && read_items(found, ')');
    }
    if (accept('(')) {
      found = term(",");
      return accept(')');
    }
    if (accept('[')) {
      found.kind = LabelTerm::kList;
      return accept(']') || read_items(found, ']');
    }
    if (!accept('{')) return false;
    found.kind = accept(':') ? LabelTerm::kBag : LabelTerm::kSet;
    return accept('}') || (found.kind == LabelTerm::kSet && read_items(found, '}'));
  }

  bool read_items(LabelTerm& found, char closer) {
    do {
      found.items.push_back(term(closer == '}' ? ",:" : ","));
      const bool has_count = closer == '}' && accept(':');
      if (has_count && found.items.size() == 1) found.kind = LabelTerm::kBag;
      if (has_count != (found.kind == LabelTerm::kBag)) return false;
      if (has_count) found.items.push_back(term(","));
    } while (accept(','));
    return accept(closer);
  }

  std::string_view text_;
  std::size_t at_ = 0;
};

void append_term(const LabelTerm& term, std::string& text) {
  require_stack_room();
  text += term.head;
  if (term.kind < LabelTerm::kCall || term.kind > LabelTerm::kBag) return;
  const bool is_bag = term.kind == LabelTerm::kBag;
  const std::string_view brackets = term.kind == LabelTerm::kCall   ? "()"
                                    : term.kind == LabelTerm::kList ? "[]"
                                                                    : "{}";
  text += brackets[0];
  for (std::size_t index = 0; index < term.items.size(); ++index) {
    if (index > 0) text += is_bag && index % 2 == 1 ? ": " : ", ";
    append_term(term.items[index], text);
  }
  if (is_bag && term.items.empty()) text += ':';
  text += brackets[1];
}

}  // namespace

std::string LabelTerm::text() const {
  std::string text;
  append_term(*this, text);
  return text;
}

LabelTerm split_term(std::string_view text) {
  LabelSplitter splitter(text);
  LabelTerm term = splitter.term("");
  return splitter.has_ended() ? std::move(term)
                              : LabelTerm{LabelTerm::kText, std::string(trim_blanks(text)), {}};
}

std::vector<std::string_view> split_actions(std::string_view label) {
  if (label.find('|') == std::string_view::npos) return {trim_blanks(label)};
  LabelSplitter splitter(label);
  std::vector<std::string_view> actions;
  do {
    actions.push_back(splitter.item("|"));
  } while (splitter.accept('|'));
  return splitter.has_ended() ? actions : std::vector{trim_blanks(label)};
}

std::string_view name_of_action(std::string_view action) {
  return trim_blanks(action.substr(0, action.find('(')));
}

bool is_word_byte(char byte) {
  const auto code = static_cast<unsigned char>(byte);
  return std::isalnum(code) != 0 || byte == '_' || byte == '\'' || code >= 0x80;
}

}  // namespace munu::logic
