#include "runtime/driver/inputs/input_kind.hpp"

#include <algorithm>
#include <cctype>
#include <utility>

#include "runtime/formats/lts.hpp"

namespace munu {
namespace {

constexpr InputDescription kInputDescriptions[] = {
    {InputKind::kSystem, "an equation system", "munu solve SYSTEM"},
    {InputKind::kGame, "a parity game", "munu solve GAME"},
    {InputKind::kSolution, "a solution", "munu verify GAME SOLUTION"},
    {InputKind::kPbes, "a PBES", "munu solve PBES"},
    {InputKind::kModel, "a model", "munu check MODEL FORMULA"},
    {InputKind::kDefinitions, "the definition of a language", "munu solve SYSTEM --ops DEFS"},
};

bool is_word_byte(char letter) {
  const auto byte = static_cast<unsigned char>(letter);
  return std::isalnum(byte) != 0 || letter == '_' || letter == '\'' || byte >= 0x80;
}

// Words and single marks, without blanks, quoted text and comments. `#` opens a comment in a system and is
// an operator in mCRL2, where a sort that holds one shows a `->` as well.
class RoughTokens {
 public:
  explicit RoughTokens(std::string_view text) : rest_(text) {}

  std::string_view next() {
    while (!rest_.empty()) {
      if (rest_[0] == '%' || (rest_[0] == '#' && !hash_is_operator())) {
        take(rest_.find('\n'));
      } else if (rest_[0] == '"') {
        return take(std::min(rest_.find_first_of("\"\n", 1), rest_.size() - 1) + 1);
      } else if (std::isspace(static_cast<unsigned char>(rest_[0])) != 0) {
        take(1);
      } else {
        const auto length = std::find_if_not(rest_.begin(), rest_.end(), is_word_byte) - rest_.begin();
        has_begun_ = true;
        return take(std::max<std::size_t>(1, static_cast<std::size_t>(length)));
      }
    }
    return {};
  }

  bool is_mcrl2 = false;  // once the reader knows

 private:
  bool hash_is_operator() const {
    if (is_mcrl2) return true;
    return has_begun_ && rest_.substr(0, rest_.find_first_of(";\n")).find("->") != std::string_view::npos;
  }

  std::string_view take(std::size_t length) {
    const std::string_view token = rest_.substr(0, length);
    rest_.remove_prefix(token.size());
    return token;
  }

  std::string_view rest_;
  bool has_begun_ = false;
};

bool is_number(std::string_view token) {
  return !token.empty() && token.find_first_not_of("0123456789") == std::string_view::npos;
}

bool is_name(std::string_view token) { return !token.empty() && is_word_byte(token[0]) && !is_number(token); }

bool is_among(std::string_view token, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), token) != words.end();
}

bool opens_a_section(std::string_view token) {
  return is_among(token, {"cons", "map", "var", "eqn", "glob", "act", "proc", "init", "pbes"});
}

// The keywords of mCRL2 are names in a system, where `init(a);` is a fact and `sort` a statement too. So the
// first thing decides that only one of the two has: a fixpoint equation, or a keyword before a name.
InputKind kind_by_statements(std::string_view text, InputKind otherwise) {
  RoughTokens tokens(text);
  bool has_init = false;
  int depth = 0;
  std::string_view before = ";";
  std::string_view token = tokens.next();
  while (!token.empty()) {
    const std::string_view next = tokens.next();
    const bool is_keyword = tokens.is_mcrl2 || before == ";";
    if (is_keyword && opens_a_section(token) && is_name(next)) tokens.is_mcrl2 = true;
    if (is_keyword && token == "pbes" && is_among(next, {"mu", "nu"})) return InputKind::kPbes;
    if (is_keyword && token == "proc" && is_name(next)) return InputKind::kModel;
    if (is_keyword && token == "init" && next != "=") has_init = true;
    if (token == "=" && next == "struct") otherwise = InputKind::kPbes;
    if (token == "(") ++depth;
    if (token == ")") --depth;
    const bool is_equation = token == "=" && is_among(next, {"min", "max", "mu", "nu", "μ", "ν"});
    if (is_equation && depth == 0 && !tokens.is_mcrl2) return InputKind::kSystem;
    before = std::exchange(token, next);
  }
  if (has_init) return InputKind::kModel;
  return tokens.is_mcrl2 ? InputKind::kPbes : otherwise;
}

}  // namespace

const InputDescription& describe_input(InputKind kind) {
  return *std::find_if(std::begin(kInputDescriptions), std::end(kInputDescriptions),
                       [&](const InputDescription& each) { return each.kind == kind; });
}

InputKind classify_input(const Source& source) {
  RoughTokens tokens(source.text());
  const std::string_view first = tokens.next();
  const std::string_view second = tokens.next();
  if (looks_like_lts(source)) {
    // `des(1, 2, 3)` may be a fact, but a transition does not start with a name.
    for (std::string_view token = second; !token.empty() && token != ")";) token = tokens.next();
    const std::string_view after_header = tokens.next();
    const bool may_be_fact = first == "des" && (is_name(after_header) || after_header == ";");
    return may_be_fact ? kind_by_statements(source.text(), InputKind::kModel) : InputKind::kModel;
  }
  if (is_number(first) || (is_among(first, {"parity", "start"}) && is_number(second)))
    return InputKind::kGame;
  if (first == "paritysol" && is_number(second)) return InputKind::kSolution;
  if (first == "language" && is_name(second)) return InputKind::kDefinitions;
  if (first != "sort" && !opens_a_section(first)) return InputKind::kSystem;
  return kind_by_statements(source.text(), InputKind::kSystem);
}

}  // namespace munu
