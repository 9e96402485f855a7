#include "runtime/equations/reading/query_reader.hpp"

#include <fmt/format.h>

#include "runtime/data/spelling.hpp"
#include "runtime/equations/reading/parser.hpp"

namespace munu {
namespace {

std::size_t offset_in(const Source& source, std::string_view part) {
  return static_cast<std::size_t>(part.data() - source.text().data());
}

void read_lower_value(System& system, const Source& source, std::size_t end, Question& question) {
  question.lower = read_basis_names(system, trim_blanks(source.text().substr(0, end)));
  if (question.lower) return;
  const auto first_term = static_cast<TermId>(system.terms.size());
  question.lower_term = parse_expression(system, source, {0, static_cast<std::uint32_t>(end)},
                                         system.equations[question.equation].lattice);
  for (const Term& term : std::span(system.terms).subspan(first_term)) {
    if (term.kind == TermKind::kVariable)
      throw InputError(source, term.span.begin,
                       "the left side of a query is a constant value, not a variable");
  }
}

Key read_key(const System& system, int lattice, const Source& source, std::string_view text) {
  const std::vector<int>& sorts = system.lattice_at(lattice).key_sorts;
  std::vector<std::string_view> names = split_tuple(text).value_or(std::vector<std::string_view>());
  if (names.size() == 1 && sorts.size() > 1) names = split_tuple(names[0]).value_or(names);
  if (names.empty())
    throw InputError(source, offset_in(source, text),
                     "a query has the form 'VALUE <= VARIABLE' or 'VARIABLE(KEY)'");
  std::vector<std::string> members;
  std::transform(names.begin(), names.end(), std::back_inserter(members), unquote);
  return find_key(system, lattice, std::vector<std::string_view>(members.begin(), members.end()),
                  [&](std::size_t column, const std::string& message) {
                    throw InputError(source, offset_in(source, column < names.size() ? names[column] : text),
                                     message);
                  });
}

}  // namespace

Key find_key(const System& system, int lattice, std::span<const std::string_view> names,
             const KeyRefusal& refuse) {
  const KeyedLattice& keyed = system.lattice_at(lattice);
  const std::size_t width = keyed.key_sorts.size();
  if (names.size() != width)
    refuse(names.size(), fmt::format("a key of {} has {} member{}, not {}", keyed.name, width,
                                     width == 1 ? "" : "s", names.size()));
  std::vector<Member> members;
  for (std::size_t column = 0; column < width; ++column) {
    const Sort& sort = system.sort_at(keyed.key_sorts[column]);
    members.push_back(sort.find(names[column]));
    if (members.back() == kNoMember) refuse(column, sort.complaint_about(names[column]));
  }
  system.key_count(lattice);
  return system.key_of(lattice, members);
}

std::vector<std::string> variable_names(const System& system) {
  std::vector<std::string> names;
  names.reserve(system.equations.size());
  for (const Equation& equation : system.equations) names.emplace_back(system.name_of(equation));
  return names;
}

std::uint32_t find_equation(const System& system, std::string_view name, const Source& place,
                            std::size_t offset) {
  for (const std::string& spelling : {unquote(name), std::string(name)}) {
    const std::uint32_t number = system.names.find(spelling);
    if (number < system.meanings.size() && system.meanings[number].kind == TermKind::kVariable)
      return system.meanings[number].index;
  }
  throw InputError(place, offset,
                   fmt::format("'{}' is not the variable of a fixpoint equation{}", excerpt(name),
                               did_you_mean(name, variable_names(system))));
}

Question read_question(System& system, const std::string& text) {
  const Source source = Source::from_text("--query", text).with_plain_names();
  const std::string_view whole = trim_blanks(source.text());
  const std::size_t bracket = find_unquoted(whole, "(");
  const bool is_cell = bracket != std::string_view::npos && split_tuple(whole.substr(bracket)) &&
                       find_unquoted(whole, "<=") == std::string_view::npos;
  const std::size_t sign = is_cell ? std::string_view::npos : source.text().rfind("<=");
  const std::string_view variable =
      trim_blanks(sign != std::string_view::npos ? source.text().substr(sign + 2) : whole.substr(0, bracket));
  if (sign == std::string_view::npos && !is_word(variable) && !variable.starts_with('"') &&
      system.names.find(variable) == NameTable::kMissing)
    throw InputError(source, 0, "a query has the form 'VALUE <= VARIABLE' or 'VARIABLE(KEY)'");
  Question question = {find_equation(system, variable, source, offset_in(source, variable)), excerpt(whole)};
  const int lattice = system.equations[question.equation].lattice;
  if (sign != std::string_view::npos) {
    read_lower_value(system, source, sign, question);
  } else if (bracket != std::string_view::npos) {
    question.key = read_key(system, lattice, source, whole.substr(bracket));
  } else if (!system.lattice_at(lattice).has_keys()) {
    question.key = 0;
  }
  return question;
}

}  // namespace munu
