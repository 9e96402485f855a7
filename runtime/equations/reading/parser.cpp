#include "runtime/equations/reading/parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "runtime/data/spelling.hpp"
#include "runtime/equations/reading/advice.hpp"
#include "runtime/equations/reading/lattice_inference.hpp"
#include "runtime/equations/reading/literal_reader.hpp"

namespace munu {
namespace {

// Many tokens can start an expression or a name, and one word sums them up.
std::string expectation(std::span<const char* const> expected) {
  std::vector<std::string_view> names;
  const auto has = [&](std::string_view name) {
    return std::find(names.begin(), names.end(), name) != names.end();
  };
  for (const char* name : expected) {
    if (name != nullptr && !has(name)) names.emplace_back(name);
  }
  if (has("'=min'")) return "; expected '=min', '=max', '=' or '('";
  if (has("a name")) return has("'{'") ? "; expected an expression" : "; expected a name";
  std::erase(names, "';'");
  std::string text;
  for (std::size_t at = 0; at < names.size(); ++at)
    text.append(at == 0 ? "; expected " : at + 1 < names.size() ? ", " : " or ").append(names[at]);
  return text;
}

class SystemParser final : public glue::Reader {
 public:
  SystemParser(System& system, const Source& source, Span part, bool is_expression)
      : system_(system),
        language_(system.language),
        source_(source),
        next_(part.begin),
        end_(part.end),
        is_expression_(is_expression),
        literals_(system, source, is_expression) {
    wants_expression = is_expression;
    token = {part.begin, part.begin};
    // A built-in operator goes by its first version, until the lattices are known.
    for (std::uint32_t op = 0; op < system.functions.size(); ++op) {
      if (operator_names_.add(system.functions[op].name) == named_operators_.size())
        named_operators_.push_back(op);
      for (const glue::NotationItem& item : language_.operators[op].notation) {
        if (item.token != nullptr && item.token[0] == '(' && item.token[1] != '\0')
          bracket_tokens_.emplace_back(item.token);
      }
    }
    for (const char* keyword : language_.keywords) keywords_.add(keyword);
    if (!is_expression && is_in_dialect(system)) readings_.emplace(system);
  }

  // An expression is one of `lattice`.
  TermId run(int lattice = kNoLattice) {
    const TermId first = first_term_;
    language_.parse(*this);
    if (system_.lattices.size() == 1) return result_;
    infer_lattices(system_, source_, first, lattice);
    literals_.take_all();
    return result_;
  }

  std::size_t read(char* buffer, std::size_t size) override {
    const std::size_t count = std::min<std::size_t>(size, end_ - next_);
    std::memcpy(buffer, source_.text().data() + next_, count);
    if (!is_expression_) system_.dialect.hide_lines(next_, {buffer, count});
    next_ += count;
    return count;
  }

  void* allocate(std::size_t bytes) override { return blocks_.emplace_back(bytes).data(); }

  bool starts_call(Span name) const override {
    const char* next = source_.text().data() + name.end;
    while (*next == ' ' || *next == '\t') ++next;
    const auto is_next = [&](std::string_view token) {
      return std::strncmp(next, token.data(), token.size()) == 0;
    };
    if (*next != '(' || std::any_of(bracket_tokens_.begin(), bracket_tokens_.end(), is_next)) return false;
    if (!language_.has_adjacent_operands) return true;
    // In `f x (y)`, only an operator with operands takes the bracket.
    const std::uint32_t number = operator_names_.find(unquote(text(name)));
    if (number == NameTable::kMissing) return false;
    const Function& op = system_.functions[named_operators_[number]];
    return op.is_built_in ? source_.text()[name.end] == '(' : !op.parameters.empty();
  }

  [[noreturn]] void fail(Span place, const char* message) const override { refuse(place, message); }

  [[noreturn]] void unexpected(const char* const* expected, int count) const override {
    const bool at_end = token.begin >= end_;
    std::string message = at_end                ? "unexpected end of the input"
                          : text(token) == "\n" ? "unexpected end of the line"
                                                : "unexpected '" + excerpt(text(token)) + "'";
    message += expectation({expected, static_cast<std::size_t>(count)});
    refuse_known_mistake(token, message);
    NotInLanguage error(source_, token.begin, message);
    if (open_brackets > 0 && outermost_bracket < token.begin &&
        source_.locate(outermost_bracket).line != source_.locate(token.begin).line) {
      error.add_note(source_, outermost_bracket, "this bracket is still open");
    } else if (!at_end && text(token) != "\n") {
      suggest_keyword(error);
      throw NotInLanguage(error);
    }
    throw InputError(error);
  }

  TermId name(Span name) override {
    const std::string_view spelling = text(name);
    const std::uint32_t number = system_.names.add(spelling.starts_with('"') ? unquote(spelling) : spelling);
    return add_term(TermKind::kName, number, name);
  }

  void brackets(TermId term) override {
    if (readings_) readings_->note_brackets(term);
  }

  TermId apply(int op, Span whole, std::initializer_list<TermId> operands) override {
    const TermId term =
        finish_application(static_cast<std::uint32_t>(op), whole, {operands.begin(), operands.size()});
    if (readings_) readings_->note_notation(term, operands);
    return term;
  }

  TermId datum(Span member) override { return add_term(TermKind::kDatum, 0, member); }
  void argument(TermId term) override { arguments_.push_back(term); }

  TermId call(Span name, Span whole, std::uint32_t count) override {
    const std::string called = unquote(text(name));
    const std::uint32_t number = operator_names_.find(called);
    if (number == NameTable::kMissing) {
      const std::string message =
          fmt::format("'{}' is not an operator of the language {}", excerpt(called), language_.name);
      refuse_known_mistake(name, message);
      throw NotInLanguage(source_, name.begin, message + did_you_mean(called, operator_names_.all()));
    }
    const std::uint32_t op = named_operators_[number];
    const Function& function = system_.functions[op];
    if (!function.is_built_in) require_count(name, function.parameters.size(), count, "argument");
    const std::span<const TermId> operands = std::span(arguments_).last(count);
    const TermId term =
        function.is_built_in ? finish_built_in(op, whole, operands) : finish_application(op, whole, operands);
    arguments_.resize(arguments_.size() - count);
    return term;
  }

  void member(Span member) override { members_.push_back(member); }

  void entry(Span whole, bool with_value) override {
    literals_.add_entry(whole, members_, with_value);
    members_.clear();
  }

  TermId value(Span whole) override {
    const TermId term = add_term(TermKind::kLiteral, 0, whole);
    literals_.end_literal(term);
    if (system_.lattices.size() == 1) literals_.take_all();
    return term;
  }

  TermId element(Span whole, std::uint32_t count) override {
    arguments_.resize(arguments_.size() - count);
    forget_terms_from(whole.begin, static_cast<TermId>(system_.terms.size()));
    return name(whole);
  }

  void fact(Span relation) override {
    const int found = find_declared(system_.relations, relation, "relation");
    const std::vector<int>& sorts = system_.relation_at(found).sorts;
    require_count(relation, sorts.size(), members_.size(), "column");
    literals_.take_members(sorts, members_, system_.facts.relation(found).rows);
    members_.clear();
    if (may_blame_facts_) fact_places_->push_back(relation);
  }

  // Only an audit asks where a fact stands.
  void note_fact_places() {
    system_.facts.add_origin(
        [source = source_, names = names_in(system_.relations), places = fact_places_](
            int relation, const FactStore::Matcher& matches) -> std::optional<FactPlace> {
          const std::string_view text = source.text();
          for (const Span place : *places) {
            if (unquote(text.substr(place.begin, place.end - place.begin)) !=
                names[static_cast<std::size_t>(relation)])
              continue;
            const std::string_view rest = text.substr(text.find('(', place.end));
            const auto fields = split_tuple(rest, false).value_or(std::vector<std::string_view>());
            std::size_t column = 0;
            while (column < fields.size() && matches(column, unquote(fields[column]))) ++column;
            if (column == fields.size()) return FactPlace{source, place.begin};
          }
          return std::nullopt;
        });
  }

  void sort(Span keyword, Span name, bool is_range) override {
    if (text(keyword) != "sort") {
      const std::string message = "expected '=min', '=max' or '=' after '" + excerpt(text(keyword)) + "'";
      refuse_known_mistake(name, message);
      refuse(name, message);
    }
    const int sort = find_declared(system_.sort_forms, name, "sort");
    const Sort& known = system_.sort_at(sort);
    if (system_.lattice_of_column(sort) != kNoLattice)
      refuse(name, known.name() + " is a lattice, not a sort");
    if (sort == glue::kIntegerSort || !known.is_open())
      refuse(name, "the sort " + known.name() + " has its members already");
    Sort declared = is_range ? Sort::range(known.name(), bound(members_[0]), bound(members_[1]), source_,
                                           members_[0].begin)
                             : listed_sort(known.name());
    members_.clear();
    system_.declare_sort(sort, std::move(declared));
  }

  void stated_lattice(Span name) override {
    stated_lattice_ = find_declared(system_.lattices, name, "lattice");
  }

  void equation(Span name, Sign sign, TermId body, Span whole) override {
    if (keywords_.find(text(name)) != NameTable::kMissing) {
      refuse(name, fmt::format("'{}' is a token of the language {}, so it cannot name a variable", text(name),
                               language_.name));
    }
    const Equation equation{
        system_.names.add(unquote(text(name))),
        sign,
        stated_lattice_ != kNoLattice,
        static_cast<std::uint16_t>(std::max(std::exchange(stated_lattice_, kNoLattice), 0)),
        std::exchange(first_term_, body + 1),
        body,
        whole};
    (sign == Sign::kConstant ? system_.constants : system_.equations).push_back(equation);
  }

  void expression(TermId term) override { result_ = term; }

 private:
  std::string_view text(Span span) const { return source_.text().substr(span.begin, span.end - span.begin); }
  [[noreturn]] void refuse(Span place, const std::string& message) const {
    throw InputError(source_, place.begin, message);
  }

  void refuse_known_mistake(Span place, const std::string& message) const {
    const std::string_view advice = advice_on_statement(source_, place.begin, keywords_);
    if (!advice.empty())
      refuse(place, fmt::format("{}; {}", message.substr(0, message.find("; expected")), advice));
  }

  TermId add_term(TermKind kind, std::uint32_t index, Span span) {
    system_.terms.push_back(Term{kind, 0, index, 0, span});
    return static_cast<TermId>(system_.terms.size() - 1);
  }

  // A misspelt or unknown operator reads as a variable, so the fault shows at it or just after it.
  void suggest_keyword(InputError& error) const {
    const std::string own = is_word(text(token)) ? did_you_mean(text(token), keywords_.all()) : "";
    if (!own.empty() && keywords_.find(text(token)) == NameTable::kMissing)
      return error.add_note(own.substr(2));
    if (system_.terms.size() <= first_term_ || system_.terms.back().kind != TermKind::kName) return;
    const Span last = system_.terms.back().span;
    if (last.end > token.begin || !trim_blanks(text({last.end, token.begin})).empty() ||
        !is_word(text(token)))
      return;
    error.add_note(fmt::format("neither '{}' nor '{}' is a token of the language {}{}", excerpt(text(last)),
                               excerpt(text(token)), language_.name,
                               did_you_mean(text(last), keywords_.all())));
  }

  void require_count(Span name, std::size_t wanted, std::size_t given, const char* noun) const {
    if (wanted == given) return;
    refuse(name, fmt::format("'{}' has {} {}{}, not {}", unquote(text(name)), wanted, noun,
                             wanted == 1 ? "" : "s", given));
  }

  template <class Spec>
  int find_declared(const std::vector<Spec>& specs, Span name, const char* noun) const {
    const std::string wanted = unquote(text(name));
    if (const std::optional<int> found = find_named(specs, wanted)) return *found;
    throw NotInLanguage(source_, name.begin,
                        fmt::format("'{}' is not a {} of the language {}{}", excerpt(wanted), noun,
                                    language_.name, did_you_mean(wanted, names_in(specs))));
  }

  TermId finish_application(std::uint32_t op, Span whole, std::span<const TermId> operands) {
    const std::vector<Parameter>& parameters = system_.functions[op].parameters;
    for (std::size_t at = 0; at < operands.size(); ++at) {
      if (!parameters[at].is_value()) make_datum(operands[at], parameters[at].sort);
    }
    return system_.add_application(op, whole, operands);
  }

  // `join(a, b, c)` is `join(join(a, b), c)`.
  TermId finish_built_in(std::uint32_t op, Span whole, std::span<const TermId> operands) {
    if (operands.empty()) refuse(whole, fmt::format("'{}' needs an argument", system_.functions[op].name));
    if (operands.size() == 1) return operands[0];
    TermId result = operands[0];
    for (const TermId operand : operands.subspan(1))
      result = system_.add_application(op, whole, std::array{result, operand});
    return result;
  }

  void forget_terms_from(std::uint32_t offset, TermId end) {
    for (TermId part = end; part-- > first_term_ && system_.terms[part].span.begin >= offset;)
      system_.terms[part].kind = TermKind::kUnused;
  }

  // A call's argument was read as an expression, such as `-3`; only its text counts.
  void make_datum(TermId id, int sort) {
    Term& term = system_.terms[id];
    if (term.kind == TermKind::kApplication) forget_terms_from(term.span.begin, id);
    term.kind = TermKind::kDatum;
    term.index = static_cast<std::uint32_t>(sort);
  }

  std::int64_t bound(Span place) const {
    if (const std::optional<std::int64_t> number = parse_integer(text(place))) return *number;
    refuse(place, "a range runs from one 64-bit integer to another");
  }

  Sort listed_sort(const std::string& name) const {
    Sort sort(name);
    for (const Span member : members_) {
      const Member next = sort.size();
      if (sort.mention(unquote(text(member))) != next)
        refuse(member, "'" + excerpt(text(member)) + "' is listed twice");
    }
    return sort;
  }

  System& system_;
  const glue::Language& language_;
  const Source& source_;
  std::size_t next_;
  std::size_t end_;
  bool is_expression_;
  LiteralReader literals_;
  NameTable operator_names_;
  std::vector<std::uint32_t> named_operators_;
  NameTable keywords_;
  std::vector<std::string_view> bracket_tokens_;  // such as (+)
  std::vector<Array<char>> blocks_;
  std::vector<TermId> arguments_;
  std::vector<Span> members_;
  int stated_lattice_ = kNoLattice;
  bool may_blame_facts_ = system_.may_blame_facts();
  std::shared_ptr<Array<Span>> fact_places_ = std::make_shared<Array<Span>>();
  TermId first_term_ = static_cast<TermId>(system_.terms.size());
  TermId result_ = 0;
  std::optional<ReadingComparer> readings_;
};

}  // namespace

System parse_system(const glue::Language& language, const Source& text, std::optional<Sort> basis) {
  const Source source = text.with_plain_names();
  if (source.text().size() >= UINT32_MAX)
    throw LimitError("a system's text is shorter than 4 GiB; --facts reads large relations");
  System system(language, source);
  prepare_dialect(system, std::move(basis));
  SystemParser parser(system, source, {0, static_cast<std::uint32_t>(source.text().size())}, false);
  parser.run();
  parser.note_fact_places();
  if (system.equations.empty()) {
    throw InputError(source, 0, "the system has no fixpoint equation, such as 'x =min ...' or 'x =max ...'");
  }
  if (system.lattices.size() > 1) order_members_by_first_mention(system);
  system.own_term_count = static_cast<TermId>(system.terms.size());
  return system;
}

TermId parse_expression(System& system, const Source& source, Span part, int lattice) {
  const auto first_term = static_cast<TermId>(system.terms.size());
  system.written.first_literal = system.literals.size();
  const TermId term = SystemParser(system, source, part, true).run(lattice);
  link_later_terms(system, source, first_term);
  return term;
}

}  // namespace munu
