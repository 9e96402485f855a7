#include <algorithm>
#include <utility>

#include "runtime/base/stack.hpp"
#include "runtime/data/spelling.hpp"
#include "runtime/equations/system/system.hpp"

namespace munu {
namespace {

constexpr std::string_view kMovePrefix = "phi_";

class MoveLineParser {
 public:
  explicit MoveLineParser(System& system) : system_(system), text_(system.source.text()) {}

  // Reads the statement at `begin` if it is a move, and returns where it ends.
  std::size_t parse(std::size_t begin) {
    const std::size_t equals = std::min(text_.find_first_of("=\n", begin), text_.size());
    const std::string_view head = trim_blanks(text_.substr(begin, equals - begin)).substr(kMovePrefix.size());
    if (letter(equals) != '=' || head.find('_') == std::string_view::npos) return equals;
    Array<GivenStep>& steps = system_.dialect.steps;
    const std::size_t first_step = steps.size();
    at_ = equals + 1;
    depth_ = 0;
    has_atom_ = false;
    mixed_at_ = 0;
    const bool is_formula = disjunction() && at_statement_end();
    if (is_formula && (has_atom_ || names_an_element(head))) {
      system_.dialect.lines.push_back(
          {span_of(head), span_of(text_.substr(begin, at_ - begin)), first_step, steps.size()});
      warn_of_precedence();
      return at_;
    }
    if (has_atom_ || (system_.is_arity_list && !is_word(text_.substr(equals + 1, 1)) && at_bracket())) {
      throw InputError(system_.source, at_,
                       "a move is made of atoms such as [b,0], true, false, and, or and brackets");
    }
    steps.resize(first_step);
    return equals;
  }

 private:
  char letter(std::size_t at) const { return at < text_.size() ? text_[at] : '\0'; }
  bool at_bracket() const { return letter(at_) == '['; }
  Span span_of(std::string_view part) const {
    const auto begin = static_cast<std::uint32_t>(part.data() - text_.data());
    return {begin, begin + static_cast<std::uint32_t>(part.size())};
  }
  void add(GivenStep::Kind kind) { system_.dialect.steps.push_back({kind, 0, 0, {0, 0}}); }

  // Otherwise `phi_a_b = true` defines a constant.
  bool names_an_element(std::string_view head) const {
    return system_.is_arity_list || system_.dialect.has_basis_file || head.starts_with('{') ||
           head.starts_with("true_") || (head[0] >= '0' && head[0] <= '9');
  }

  void warn_of_precedence() {
    if (mixed_at_ == 0 || std::exchange(has_warned_, true)) return;
    warn(system_.source, mixed_at_,
         "'and' binds tighter than 'or' here, unlike in PMModelChecker; add brackets");
  }

  void skip_blanks() {
    for (;; ++at_) {
      if (letter(at_) == '#' && depth_ > 0) at_ = std::min(text_.find('\n', at_), text_.size());
      if (letter(at_) == '\\' && letter(at_ + 1) == '\n') {
        ++at_;
      } else if (letter(at_) != ' ' && letter(at_) != '\t' && (letter(at_) != '\n' || depth_ == 0)) {
        return;
      }
    }
  }

  bool at_statement_end() {
    skip_blanks();
    return at_ == text_.size() || letter(at_) == '\n' || letter(at_) == ';' || letter(at_) == '#';
  }

  bool accept(std::string_view token) {
    skip_blanks();
    if (!text_.substr(at_).starts_with(token)) return false;
    if (is_word(token) && is_word(text_.substr(at_ + token.size(), 1))) return false;
    at_ += token.size();
    return true;
  }

  bool disjunction() {
    require_stack_room();
    Array<GivenStep>& steps = system_.dialect.steps;
    const std::size_t whole = steps.size();
    add(GivenStep::Kind::kAny);
    std::size_t and_at = 0;
    std::size_t count = 0;
    do {
      // Only a real `and` opens a conjunction, so that nested brackets of one kind merge without copying.
      const std::size_t part = steps.size();
      add(GivenStep::Kind::kAny);
      for (;;) {
        if (!operand()) return false;
        if (!accept("and")) break;
        steps[part].kind = GivenStep::Kind::kAll;
        and_at = at_ - 3;
      }
      add(GivenStep::Kind::kEnd);
      ++count;
    } while (accept("or"));
    if (and_at != 0 && count > 1) mixed_at_ = and_at;
    if (and_at != 0 && count == 1) steps[whole].kind = GivenStep::Kind::kAll;
    add(GivenStep::Kind::kEnd);
    return true;
  }

  bool operand() {
    const bool is_true = accept("true");
    if (is_true || accept("false")) {
      add(is_true ? GivenStep::Kind::kTrue : GivenStep::Kind::kFalse);
      return true;
    }
    if (!accept("(")) return at_bracket() && atom();
    ++depth_;
    const bool is_closed = disjunction() && accept(")");
    --depth_;
    return is_closed;
  }

  // A basis name may hold commas and brackets, so the atom ends at the first ", NUMBER ]".
  bool atom() {
    std::size_t comma = at_;
    for (std::size_t end = at_ + 1; letter(end) != '\n' && letter(end) != '\0'; ++end) {
      if (letter(end) == ',') comma = end;
      if (letter(end) != ']' || comma == at_) continue;
      const std::optional<std::int64_t> argument =
          parse_integer(trim_blanks(text_.substr(comma + 1, end - comma - 1)));
      const std::string_view name = trim_blanks(text_.substr(at_ + 1, comma - at_ - 1));
      comma = at_;
      if (!argument || *argument < 0 || *argument > INT32_MAX) continue;
      system_.dialect.steps.push_back(
          {GivenStep::Kind::kAtom, static_cast<unsigned>(*argument), 0, span_of(name)});
      at_ = end + 1;
      has_atom_ = true;
      return true;
    }
    return false;
  }

  System& system_;
  std::string_view text_;
  std::size_t at_ = 0;
  std::size_t depth_ = 0;
  std::size_t mixed_at_ = 0;
  bool has_atom_ = false;
  bool has_warned_ = false;
};

// The start of the statement after the one that holds `at`, passing over strings and comments.
std::size_t next_statement(std::string_view text, std::size_t at) {
  for (bool quoted = false; at < text.size() && text[at] != '\n'; ++at) {
    if (quoted && text[at] == '\\') {
      ++at;
    } else if (text[at] == '"') {
      quoted = !quoted;
    } else if (!quoted && text[at] == '#') {
      return std::min(text.find('\n', at), text.size()) + 1;
    } else if (!quoted && text[at] == ';') {
      break;
    }
  }
  return at + 1;
}

}  // namespace

void scan_given_moves(System& system) {
  const std::string_view text = system.source.text();
  if (text.find(kMovePrefix) == std::string_view::npos) return;
  MoveLineParser parser(system);
  for (std::size_t at = text.find_first_not_of(" \t"); at < text.size();) {
    if (text.substr(at).starts_with(kMovePrefix)) at = parser.parse(at);
    at = text.find_first_not_of(" \t", next_statement(text, at));
  }
}

void Dialect::hide_lines(std::size_t offset, std::span<char> text) const {
  const std::size_t end = offset + text.size();
  auto line = std::partition_point(lines.begin(), lines.end(),
                                   [&](const GivenLine& each) { return each.whole.end <= offset; });
  for (; line != lines.end() && line->whole.begin < end; ++line) {
    std::fill(text.data() + (std::max<std::size_t>(line->whole.begin, offset) - offset),
              text.data() + (std::min<std::size_t>(line->whole.end, end) - offset), ' ');
  }
}

}  // namespace munu
