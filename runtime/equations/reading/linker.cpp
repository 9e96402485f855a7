// The input checker: gives every name its meaning, and every literal and datum its place in the sorts.
#include <fmt/format.h>

#include <algorithm>

#include "runtime/data/spelling.hpp"
#include "runtime/equations/reading/advice.hpp"
#include "runtime/equations/reading/lattice_inference.hpp"
#include "runtime/equations/reading/literal_reader.hpp"
#include "runtime/equations/reading/parser.hpp"
#include "runtime/equations/system/strata.hpp"
#include "runtime/equations/system/warnings.hpp"

namespace munu {
namespace {

class SystemLinker {
 public:
  SystemLinker(System& system, const Source& source, TermId first_term)
      : system_(system), source_(source), first_term_(first_term) {}

  void close_sorts() {
    for_each_term(TermKind::kDatum, [&](const Term& term) {
      if (term.index == glue::kIntegerSort) system_.sorts[term.index].mention(member_text(term));
    });
    if (!std::all_of(system_.elements.begin(), system_.elements.end(),
                     [](const auto& each) { return each->traits().is_fixed; }))
      for_each_term(TermKind::kName, [&](const Term& term) { mention_value(term); });
    system_.close_sorts();
    for (int relation = 0; relation < static_cast<int>(system_.relations.size()); ++relation)
      link_value_columns(relation);
    system_.sort_at(glue::kIntegerSort).find_numbers();
    for (const Sort& sort : system_.sorts) system_.sort_views.push_back(sort.view());
    for (const auto& element : system_.elements) system_.element_views.push_back(element.get());
  }

  void define_names() {
    system_.meanings.assign(system_.names.size(), Term());
    // In the order of the text, so that an error points at the second definition.
    std::size_t constant = 0;
    for (std::size_t equation = 0; equation <= system_.equations.size(); ++equation) {
      const bool is_past = equation == system_.equations.size();
      const std::uint32_t end = is_past ? UINT32_MAX : system_.equations[equation].span.begin;
      for (; constant < system_.constants.size() && system_.constants[constant].span.begin < end;
           ++constant) {
        define(system_.constants[constant], TermKind::kReference, constant);
      }
      if (!is_past) define(system_.equations[equation], TermKind::kVariable, equation);
    }
  }

  // Makes the names of operators without operands applications, and notes which operators are in use.
  void find_operators() {
    system_.meanings.resize(system_.names.size(), Term());
    system_.operator_is_used.resize(system_.functions.size(), false);
    for_each_constant_operator(system_,
                               [&](std::uint32_t name, std::uint32_t op) { define_operator(name, op); });
    for_each_term(TermKind::kName, [&](Term& term) {
      if (system_.meanings[term.index].kind == TermKind::kApplication) adopt_meaning(term);
    });
    for_each_term(TermKind::kApplication,
                  [&](const Term& term) { system_.operator_is_used[term.index] = true; });
  }

  // Afterwards a constant's name means a literal or refers to an application.
  void settle_constants() {
    enum class State : std::uint8_t { kNew, kOpen, kDone };
    std::vector<State> states(system_.constants.size(), State::kNew);
    std::vector<std::pair<std::size_t, TermId>> stack;
    const auto open = [&](std::size_t constant) {
      states[constant] = State::kOpen;
      stack.emplace_back(constant, system_.constants[constant].first_term);
    };
    std::vector<std::size_t> constant_named(system_.constants.empty() ? 0 : system_.names.size(), SIZE_MAX);
    for (std::size_t at = 0; at < states.size(); ++at) constant_named[system_.constants[at].name] = at;
    for (std::size_t root = 0; root < states.size(); ++root) {
      if (states[root] == State::kNew) open(root);
      while (!stack.empty()) {
        const auto [current, next] = stack.back();
        const Equation& constant = system_.constants[current];
        if (next > constant.body) {
          system_.meanings[constant.name] = meaning_of_body(constant.body);
          states[current] = State::kDone;
          stack.pop_back();
          continue;
        }
        Term& term = system_.terms[next];
        const std::size_t used = term.kind == TermKind::kName ? constant_named[term.index] : SIZE_MAX;
        if (used == SIZE_MAX || states[used] == State::kDone) {
          link_constant_term(term, constant);
          ++stack.back().second;
        } else if (states[used] == State::kNew) {
          open(used);
        } else {
          refuse(term,
                 fmt::format("the constant '{}' depends on itself; a fixpoint is written '=min' or '=max'",
                             system_.names[term.index]));
        }
      }
    }
  }

  void link_names() {
    for_each_term(TermKind::kName, [&](Term& term) { link_name(term); });
  }

  void link_data() {
    for_each_term(TermKind::kDatum, [&](Term& term) { link_datum(term); });
  }

 private:
  template <class Visit>
  void for_each_term(TermKind kind, Visit visit) {
    for (std::size_t at = first_term_; at < system_.terms.size(); ++at) {
      if (system_.terms[at].kind == kind) visit(system_.terms[at]);
    }
  }

  [[noreturn]] void refuse(const Term& term, const std::string& message) const {
    throw InputError(source_, term.span.begin, message);
  }
  std::string_view text_of(const Term& term) const {
    return source_.text().substr(term.span.begin, term.span.end - term.span.begin);
  }
  std::string member_text(const Term& term) const { return unquote(text_of(term)); }

  void define(const Equation& equation, TermKind kind, std::size_t index) {
    Term& meaning = system_.meanings[equation.name];
    const std::string_view name = system_.name_of(equation);
    if (meaning.kind != TermKind::kName) {
      InputError error(source_, equation.span.begin, fmt::format("'{}' is defined twice", excerpt(name)));
      error.add_note(source_, meaning.span.begin, "here is its first definition");
      throw InputError(error);
    }
    const Lattice& lattice = system_.element_of(equation.lattice);
    if (parse_integer(name) || name == "top" || name == "bottom" ||
        (lattice.traits().is_fixed && lattice.find(name))) {
      throw InputError(source_, equation.span.begin,
                       fmt::format("'{}' is a value, so it cannot name a variable", name));
    }
    meaning = Term{kind, equation.lattice, static_cast<std::uint32_t>(index), 0, equation.span};
  }

  void define_operator(std::uint32_t name, std::uint32_t op) {
    Term& meaning = system_.meanings[name];
    if (meaning.kind != TermKind::kName && meaning.kind != TermKind::kApplication) {
      throw InputError(system_.source, meaning.span.begin,
                       fmt::format("'{}' is an operator, so it cannot name a variable", system_.names[name]));
    }
    meaning = Term{TermKind::kApplication, 0, op, 0, {0, 0}};
  }

  // An open sort takes in the members that values name. A word may as well be a slip.
  void mention_value(const Term& term) {
    const Lattice& lattice = system_.element_of(term.lattice);
    const std::string_view text = text_of(term);
    if (system_.meanings[term.index].kind != TermKind::kName || lattice.find(text)) return;
    if (lattice.mention(text, system_.sorts) && is_word(text) && !parse_integer(text)) {
      warn(source_, term.span.begin,
           fmt::format("no equation defines '{}' and no fact mentions it, so it is taken for a new member; "
                       "quote it if that is meant",
                       text));
    }
  }

  // From texts to the members of `Int` that stand for the values, so that equal values are one member.
  void link_value_columns(int relation) {
    const std::vector<int>& sorts = system_.relation_at(relation).sorts;
    Array<Member>& fields = system_.facts.relation(relation).rows;
    for (std::size_t column = 0; column < sorts.size(); ++column) {
      const int lattice = system_.lattice_of_column(sorts[column]);
      if (lattice == kNoLattice) continue;
      const Lattice& element = system_.element_at(lattice);
      const Sort& texts = system_.sort_at(sorts[column]);
      Array<Member> members(texts.size());
      bool has_widened = false;
      for (Member text = 0; text < texts.size(); ++text) {
        const std::string name = texts.member_name(text);
        const std::optional<Value> value = element.enclose(name);
        if (!value) throw InputError(element.complaint_about(name));
        members[text] = system_.sort_at(glue::kIntegerSort).mention_number(*value);
        if (has_widened || element.find(name)) continue;
        has_widened = true;
        warn(fmt::format("in the facts of '{}', bounds move outwards to those of {}: {} is taken for {}",
                         system_.relation_at(relation).name, element.traits().description, excerpt(name),
                         element.spelling(*value)));
      }
      for (std::size_t at = column; at < fields.size(); at += sorts.size()) fields[at] = members[fields[at]];
    }
  }

  Term meaning_of_body(TermId body) const {
    const Term& term = system_.terms[body];
    if (term.kind != TermKind::kApplication) return term;
    return Term{TermKind::kReference, term.lattice, body, 0, term.span};
  }

  void adopt_meaning(Term& term) const {
    const Term& meaning = system_.meanings[term.index];
    term.kind = meaning.kind;
    term.index = meaning.index;
  }

  void link_constant_term(Term& term, const Equation& constant) {
    if (term.kind != TermKind::kName) return;
    if (system_.meanings[term.index].kind == TermKind::kVariable) {
      refuse(
          term,
          fmt::format("the constant '{}' cannot depend on the variable '{}'; define it with '=min' or '=max'",
                      system_.name_of(constant), system_.names[term.index]));
    }
    link_name(term);
  }

  void link_name(Term& term) {
    if (system_.meanings[term.index].kind != TermKind::kName) return adopt_meaning(term);
    const auto [known, is_new] =
        plain_literals_.try_emplace({text_of(term), term.lattice}, system_.literals.size());
    if (is_new) {
      const std::optional<Value> value = system_.element_of(term.lattice).find(text_of(term));
      if (!value && parse_integer(text_of(term)))
        throw NotInLanguage(source_, term.span.begin, complaint_about_name(term));
      if (!value) refuse(term, complaint_about_name(term));
      system_.literals.push_back({0, 0, *value, term.lattice});
    }
    term.kind = TermKind::kLiteral;
    term.index = static_cast<std::uint32_t>(known->second);
  }

  std::string complaint_about_name(const Term& term) const {
    const std::string_view name = system_.names[term.index];
    const Lattice& lattice = system_.element_of(term.lattice);
    if (parse_integer(name) || (!is_word(name) && text_of(term) == name &&
                                (name[0] == '(' || name.find("..") != std::string_view::npos)))
      return lattice.complaint_about(name);
    if (find_named(system_.functions, name))
      return fmt::format("the operator '{0}' needs its operands, as in {0}(...)", name);
    std::vector<std::string> known = lattice.names();
    known.insert(known.end(), {"top", "bottom"});
    for (const Equation& equation : system_.equations) known.emplace_back(system_.name_of(equation));
    for (const Equation& constant : system_.constants) known.emplace_back(system_.name_of(constant));
    for (const Function& op : system_.functions) {
      if (op.parameters.empty()) known.push_back(op.name);
    }
    return fmt::format("'{}' is not defined{}{}", excerpt(name),
                       system_.is_arity_list ? " by an equation or by phi_ moves" : "",
                       did_you_mean(name, known));
  }

  void link_datum(Term& term) {
    Sort& sort = system_.sorts[term.index];
    const std::string name = member_text(term);
    Member member = sort.find(name);
    if (member == kNoMember && name.ends_with(')')) member = find_ignoring_blanks(sort, name);
    const bool is_integer = term.index == glue::kIntegerSort;
    if (member == kNoMember && (is_integer ? !parse_integer(name) : !sort.is_open()))
      refuse(term, sort.complaint_about(name));
    if (member == kNoMember && !is_integer && warned_.find(name) == NameTable::kMissing) {
      warned_.add(name);
      warn(source_, term.span.begin, "no fact mentions it: " + sort.complaint_about(name));
    }
    term.index = member != kNoMember ? member : sort.find_or_outsider(name);
  }

  // Labels such as `put(1, x)` are spaced in more than one way.
  static Member find_ignoring_blanks(const Sort& sort, std::string name) {
    std::erase(name, ' ');
    const NameTable& names = sort.listed_names();
    for (Member place = 0; place < names.size(); ++place) {
      std::string candidate(names[place]);
      std::erase(candidate, ' ');
      if (candidate == name) return sort.find(names[place]);
    }
    return kNoMember;
  }

  System& system_;
  const Source& source_;
  TermId first_term_;
  NameTable warned_;
  std::map<std::pair<std::string_view, int>, std::size_t> plain_literals_;
};

}  // namespace

void link_system(System& system, Linking linking) {
  SystemLinker linker(system, system.source, 0);
  linker.define_names();
  linker.find_operators();
  linker.close_sorts();
  link_literals(system, system.source);
  link_given_moves(system);
  linker.settle_constants();
  linker.link_names();
  require_settled_arguments(system);
  if (linking == Linking::kNamesOnly) return;
  linker.link_data();
  warn_of_rounding(system);
}

void link_later_terms(System& system, const Source& source, TermId first) {
  SystemLinker linker(system, source, first);
  link_literals(system, source);
  linker.find_operators();
  linker.link_names();
  linker.link_data();
}

}  // namespace munu
