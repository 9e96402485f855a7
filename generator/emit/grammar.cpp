#include "generator/emit/grammar.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "generator/emit/escaping.hpp"
#include "runtime/data/spelling.hpp"

namespace munu::generator {
namespace {

constexpr std::size_t kLongestToken = 100;
constexpr std::size_t kMaxNotationSize = 10'000;

// How many more brackets a text opens than it closes.
int bracket_balance(std::string_view text) {
  const auto count = [&](std::string_view some) {
    return static_cast<int>(std::count_if(
        text.begin(), text.end(), [&](char letter) { return some.find(letter) != std::string_view::npos; }));
  };
  return count("([{") - count(")]}");
}

class GrammarBuilder {
 public:
  explicit GrammarBuilder(const Definition& definition) : definition_(definition) {
    for (const char* name : {"NAME", "CALL", "NEWLINE", "LEAST", "GREATEST", "EXPRESSION_ONLY"})
      grammar_.terminals.push_back({name, ""});
    grammar_.terminals.insert(grammar_.terminals.end(), {{"EQUALS", "="},
                                                         {"SEMICOLON", ";"},
                                                         {"COMMA", ","},
                                                         {"COLON", ":"},
                                                         {"DOTS", ".."},
                                                         {"MINUS", "-"},
                                                         {"OPEN", "(", kNoLevel, 1},
                                                         {"CLOSE", ")", kNoLevel, -1},
                                                         {"OPEN_BRACE", "{", kNoLevel, 1},
                                                         {"CLOSE_BRACE", "}", kNoLevel, -1}});
    fixed_count_ = grammar_.terminals.size();
    for (const Operator& op : definition.operators) {
      if (!op.notation.items.empty()) written_.push_back(&op);
    }
  }

  Grammar build() {
    require_distinct_constants();
    for (const Operator* op : written_) {
      if (!is_alias(*op)) add_terminals(*op);
    }
    std::erase_if(written_, [&](const Operator* op) {
      return is_alias(*op) && find(op->notation.items[0].token) == nullptr;
    });
    mark_brackets();
    add_levels();
    for (const Operator* op : written_) add_notation(*op);
    for (const Operator& op : definition_.operators) add_call(op);
    add_keywords();
    add_data();
    add_values();
    for (const bool by_token : {true, false}) {
      for (const Operator* op : written_) rank_continuations(*op, by_token);
    }
    rank_inner_tokens();
    return std::move(grammar_);
  }

 private:
  // A word for an operator without operands is read as a name, so it needs no token.
  static bool is_alias(const Operator& op) {
    return op.notation.items.size() == 1 && is_word(op.notation.items[0].token);
  }
  static bool is_operand(const Operator& op, const NotationItem& item) {
    return item.token.empty() && op.parameters[item.parameter].is_value();
  }
  static bool is_datum(const Operator& op, const NotationItem& item) {
    return item.token.empty() && !is_operand(op, item);
  }
  int number_of(const Operator& op) const { return static_cast<int>(&op - definition_.operators.data()); }

  Terminal* find(std::string_view spelling) {
    const auto found = std::find_if(grammar_.terminals.begin(), grammar_.terminals.end(),
                                    [&](const Terminal& terminal) { return terminal.spelling == spelling; });
    return found == grammar_.terminals.end() ? nullptr : &*found;
  }

  [[noreturn]] void refuse_pair(const Operator& later, const Operator& earlier,
                                const std::string& message) const {
    const auto place = [](const Operator& op) {
      return op.notation.items.empty() ? op.offset : op.notation.offset;
    };
    InputError error(definition_.source, place(later), message);
    error.add_note(definition_.source, place(earlier), fmt::format("here is '{}'", earlier.name));
    throw InputError(error);
  }

  void require_distinct_constants() const {
    std::map<std::string, const Operator*> owners;
    for (const Operator& op : definition_.operators) {
      if (!op.parameters.empty()) continue;
      for (const std::string& word :
           {op.name, op.notation.items.size() == 1 ? op.notation.items[0].token : op.name}) {
        const Operator* const owner = owners.emplace(word, &op).first->second;
        if (owner != &op)
          refuse_pair(op, *owner,
                      fmt::format("'{}' would stand for both '{}' and '{}'", word, owner->name, op.name));
      }
    }
  }

  void check_token(const NotationItem& item) {
    const std::string& token = item.token;
    if (token.size() > kLongestToken || notation_size_ > kMaxNotationSize) {
      throw LimitError(definition_.source, item.offset,
                       fmt::format("a token has at most {} bytes, and all notations together {}",
                                   kLongestToken, kMaxNotationSize));
    }
    const auto refuse = [&](std::string_view reason) {
      definition_.refuse(item.offset, fmt::format("the token '{}' clashes with {}", token, reason));
    };
    for (const std::string_view sign : {"=min", "=max", "=mu", "=nu", "=μ", "=µ", "=ν"}) {
      if (token.starts_with(sign)) refuse("the sign of an equation");
    }
    const auto has_value = [&](const KeyedLattice& lattice) {
      return definition_.element_at(lattice.element).find(token).has_value();
    };
    if (!definition_.is_arity_list &&
        std::any_of(definition_.lattices.begin(), definition_.lattices.end(), has_value))
      refuse("a value of the lattice");
    const bool is_punctuation = token.size() > 1 && token.find_first_not_of("(){},") == std::string::npos;
    if (is_punctuation && token != "()") refuse("brackets and commas that merely follow each other");
    if (std::any_of(token.begin(), token.end(), [](unsigned char letter) { return letter < ' '; }) ||
        token.starts_with("\xc2\xa0"))
      refuse("blank space");
  }

  void add_terminals(const Operator& op) {
    for (const NotationItem& item : op.notation.items) {
      notation_size_ += item.token.size() + 1;
      check_token(item);
      if (item.token.empty() || find(item.token) != nullptr) continue;
      const bool is_keyword = is_word(item.token);
      const std::string name = fmt::format("T{}_{}", grammar_.terminals.size() - fixed_count_,
                                           identifier_part(is_keyword ? item.token : op.name));
      grammar_.terminals.push_back(
          {name, item.token, kNoLevel, std::clamp(bracket_balance(item.token), -1, 1), is_keyword});
    }
  }

  // A token counts as a bracket only if every notation closes what it opens.
  void mark_brackets() {
    for (bool changed = true; changed;) {
      changed = false;
      for (const Operator* op : written_) {
        std::vector<Terminal*> tokens;
        int depth = 0;
        bool is_balanced = true;
        for (const NotationItem& item : op->notation.items) {
          if (item.token.empty()) continue;
          tokens.push_back(find(item.token));
          depth += tokens.back()->bracket;
          is_balanced = is_balanced && depth >= 0;
        }
        if (is_balanced && depth == 0) continue;
        for (Terminal* token : tokens) changed = std::exchange(token->bracket, 0) != 0 || changed;
      }
    }
  }

  int level_of(const Operator& op) const {
    const std::optional<std::int64_t>& precedence = op.notation.precedence;
    return precedence ? static_cast<int>(std::distance(precedences_.begin(), precedences_.find(*precedence)))
                      : kNoLevel;
  }

  // Grouping is decided at the token after an operand, so infix notations speak for their level first.
  void add_levels() {
    for (const Operator* op : written_) {
      if (const std::optional<std::int64_t>& precedence = op->notation.precedence)
        precedences_.insert(*precedence);
    }
    std::vector<const Operator*> speakers(precedences_.size(), nullptr);
    const auto weight = [](const Operator& op) {
      return (is_operand(op, op.notation.items.front()) ? 2 : 0) +
             (is_operand(op, op.notation.items.back()) ? 1 : 0);
    };
    for (const Operator* op : written_) {
      if (level_of(*op) == kNoLevel) continue;
      const Operator*& speaker = speakers[static_cast<std::size_t>(level_of(*op))];
      if (speaker != nullptr && weight(*op) == 3 && weight(*speaker) == 3 &&
          op->notation.associativity != speaker->notation.associativity) {
        refuse_pair(*op, *speaker,
                    fmt::format("'{}' is ambiguous: '{}' and '{}' have one precedence but group differently",
                                example_of(*speaker, "x") + example_of(*op, ""), speaker->name, op->name));
      }
      if (speaker == nullptr || weight(*op) > weight(*speaker)) speaker = op;
    }
    for (const Operator* speaker : speakers) grammar_.levels.push_back(speaker->notation.associativity);
  }

  static std::string example_of(const Operator& op, std::string text) {
    for (std::size_t at = 1; at < op.notation.items.size(); ++at) {
      const NotationItem& item = op.notation.items[at];
      text += " " + (item.token.empty() ? op.parameters[item.parameter].name : item.token);
    }
    return text;
  }

  void add_notation(const Operator& op) {
    const std::vector<NotationItem>& items = op.notation.items;
    Production production{
        "expression", {}, "", is_operand(op, items.back()) ? level_of(op) : kNoLevel, number_of(op)};
    std::vector<std::string> operands(op.parameters.size());
    for (std::size_t at = 0; at < items.size(); ++at) {
      const NotationItem& item = items[at];
      // A leading datum is read as the name that it looks like, until the next token tells.
      production.right.push_back(!item.token.empty()    ? find(item.token)->name
                                 : is_operand(op, item) ? "expression"
                                 : at == 0              ? "NAME"
                                                        : "datum");
      if (!item.token.empty()) continue;
      operands[item.parameter] = is_operand(op, item) ? fmt::format("${}.term", at + 1)
                                                      : fmt::format("reader.datum(${}.span)", at + 1);
      const bool is_last = at + 1 == items.size();
      grammar_.has_adjacent_operands |=
          !is_last && (items[at + 1].token.empty() || items[at + 1].token == "(");
    }
    std::string list;
    for (const std::string& operand : operands) list += (list.empty() ? "" : ", ") + operand;
    production.action = fmt::format("$$ = {{cover($1, ${0}), reader.apply({1}, cover($1, ${0}), {{{2}}})}};",
                                    items.size(), production.op, list);
    grammar_.productions.push_back(std::move(production));
  }

  // An operator whose name is a token needs a call of its own, unless a notation reads the same.
  void add_call(const Operator& op) {
    Terminal* const name = find(op.name);
    if (name == nullptr || !name->is_keyword) return;
    const std::size_t arity = op.parameters.size();
    std::size_t uses = 0;
    bool is_taken = false;
    for (const Operator* other : written_) {
      const std::vector<NotationItem>& items = other->notation.items;
      uses += static_cast<std::size_t>(std::count_if(
          items.begin(), items.end(), [&](const NotationItem& item) { return item.token == op.name; }));
      const bool leads = items[0].token == op.name;
      is_taken |=
          leads && items.size() > 1 && (items[1].token == "(" || (arity == 1 && items[1].token.empty()));
      is_taken |= !leads && items.back().token == op.name && grammar_.has_adjacent_operands;
      is_taken |= leads && items.size() == 1 && grammar_.has_adjacent_operands;
    }
    name->starts_call =
        arity == 1 && uses == 1 && op.notation.items.size() == 2 && op.notation.items[0].token == op.name;
    if (is_taken) return;
    Production call{"expression", {name->name, "OPEN"}, "", kNoLevel, number_of(op)};
    if (arity > 0) call.right.emplace_back("argument");
    if (arity > 1) call.right.insert(call.right.end(), {"COMMA", "arguments"});
    call.right.emplace_back("CLOSE");
    call.action = fmt::format("$$ = {{cover($1, ${0}), reader.call($1.span, cover($1, ${0}), {1})}};",
                              call.right.size(), arity > 1 ? "$5.term + 1" : std::to_string(arity));
    grammar_.productions.push_back(std::move(call));
  }

  // Keywords may still be members of sorts.
  void add_keywords() {
    for (const Terminal& terminal : grammar_.terminals) {
      if (!terminal.is_keyword) continue;
      grammar_.productions.push_back({"word", {terminal.name}, ""});
      const bool may_stand_alone = std::any_of(written_.begin(), written_.end(), [&](const Operator* op) {
        const std::vector<NotationItem>& items = op->notation.items;
        return items[0].token == terminal.spelling &&
               (items.size() == 1 || items[1].token == "," || items[1].token == ")");
      });
      if (!may_stand_alone)
        grammar_.productions.push_back(
            {"argument", {terminal.name}, "reader.argument(reader.name($1.span));"});
    }
  }

  void add_data() {
    const auto has = [](const Production& production, std::string_view symbol) {
      return std::find(production.right.begin(), production.right.end(), symbol) != production.right.end();
    };
    std::vector<Production>& productions = grammar_.productions;
    if (has_signed_values() && !may_start(*find("-"), false) && !grammar_.has_adjacent_operands) {
      productions.push_back(
          {"expression", {"MINUS", "NAME"}, "$$ = {cover($1, $2), reader.name(cover($1, $2))};"});
    } else if (!may_start(*find("-"), false)) {
      productions.push_back({"argument", {"MINUS", "NAME"}, "reader.argument(reader.name(cover($1, $2)));"});
    }
    if (std::none_of(productions.begin(), productions.end(),
                     [&](const Production& production) { return has(production, "datum"); }))
      return;
    productions.push_back({"datum", {"literal"}, ""});
    if (grammar_.has_adjacent_operands) return;
    // A label such as put(1, x).
    productions.push_back({"datum", {"word", "OPEN", "data", "CLOSE"}, "$$.span = cover($1, $4);"});
    productions.push_back({"data", {"datum"}, ""});
    productions.push_back({"data", {"data", "COMMA", "datum"}, ""});
  }

  template <class Test>
  bool any_lattice(Test test) const {
    return std::any_of(definition_.elements.begin(), definition_.elements.end(),
                       [&](const auto& lattice) { return test(*lattice); });
  }
  bool has_signed_values() const {
    return any_lattice([](const Lattice& it) {
      return it.traits().numbers == Numbers::kFlat || it.traits().numbers == Numbers::kIntervals;
    });
  }

  // Only a language that has such values gives up their syntax, which its notations could otherwise use.
  void add_values() {
    std::vector<Production>& productions = grammar_.productions;
    if (any_lattice([](const Lattice& it) { return it.traits().numbers == Numbers::kIntervals; })) {
      productions.push_back({"element", {"literal", "DOTS", "literal"}, "$$.span = cover($1, $3);"});
      productions.push_back({"expression",
                             {"NAME", "DOTS", "literal"},
                             "$$ = {cover($1, $3), reader.element(cover($1, $3), 0)};"});
      if (!grammar_.has_adjacent_operands) {
        productions.push_back({"expression",
                               {"MINUS", "NAME", "DOTS", "literal"},
                               "$$ = {cover($1, $4), reader.element(cover($1, $4), 0)};"});
      }
    }
    if (any_lattice([](const Lattice& it) { return !it.parts().empty(); })) {
      productions.push_back({"element", {"OPEN", "elements", "CLOSE"}, "$$.span = cover($1, $3);"});
      productions.push_back({"elements", {"element"}, ""});
      productions.push_back({"elements", {"elements", "COMMA", "element"}, ""});
      productions.push_back({"expression",
                             {"OPEN", "expression", "COMMA", "arguments", "CLOSE"},
                             "$$ = {cover($1, $5), reader.element(cover($1, $5), $4.term)};"});
    }
    const auto is_named = [](const KeyedLattice& lattice) { return lattice.is_named; };
    if (std::any_of(definition_.lattices.begin(), definition_.lattices.end(), is_named))
      productions.push_back({"head", {"word", "COLON", "word"}, "reader.stated_lattice($3.span);"});
  }

  // Whatever can follow an operator's first operand takes the operator's level.
  void rank_continuations(const Operator& op, bool by_token) {
    const std::vector<NotationItem>& items = op.notation.items;
    if (!is_operand(op, items[0]) || items[1].token.empty() == by_token) return;
    if (!by_token) {
      for (Terminal& terminal : grammar_.terminals) {
        if (terminal.level == kNoLevel && may_start(terminal, is_datum(op, items[1])))
          terminal.level = level_of(op);
      }
      return;
    }
    const Operator* const earlier = continued_.emplace(items[1].token, &op).first->second;
    if (level_of(*earlier) != level_of(op)) {
      refuse_pair(op, *earlier,
                  fmt::format("'{}' and '{}' both start as 'x {}', so they need the same precedence",
                              earlier->name, op.name, items[1].token));
    }
    find(items[1].token)->level = level_of(op);
    find(items[1].token)->is_infix = true;
  }

  bool may_start(const Terminal& terminal, bool is_datum) const {
    if (terminal.name == "NAME" || terminal.name == "CALL") return true;
    if (is_datum) return terminal.is_keyword || terminal.name == "MINUS";
    return terminal.name == "OPEN" || terminal.name == "OPEN_BRACE" ||
           std::any_of(grammar_.productions.begin(), grammar_.productions.end(),
                       [&](const Production& production) {
                         return production.left == "expression" && production.right[0] == terminal.name;
                       });
  }

  // Where one notation is the start of another, as with `if` and `else`, the longer one wins.
  void rank_inner_tokens() {
    bool is_needed = false;
    for (const Production& shorter : grammar_.productions) {
      for (const Production& longer : grammar_.productions) {
        if (shorter.level == kNoLevel || longer.right.size() <= shorter.right.size() ||
            !std::equal(shorter.right.begin(), shorter.right.end(), longer.right.begin()))
          continue;
        for (Terminal& terminal : grammar_.terminals) {
          if (terminal.name != longer.right[shorter.right.size()] || terminal.level != kNoLevel ||
              terminal.name == "SEMICOLON")
            continue;
          terminal.level = static_cast<int>(grammar_.levels.size());
          is_needed = true;
        }
      }
    }
    if (is_needed) grammar_.levels.push_back(Associativity::kRight);
  }

  const Definition& definition_;
  Grammar grammar_;
  std::size_t fixed_count_;
  std::size_t notation_size_ = 0;
  std::vector<const Operator*> written_;  // those with a notation
  std::set<std::int64_t> precedences_;
  std::map<std::string, const Operator*> continued_;
};

}  // namespace

Grammar build_grammar(const Definition& definition) { return GrammarBuilder(definition).build(); }

}  // namespace munu::generator
