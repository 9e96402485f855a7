#include "runtime/equations/facts/review.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bitset>
#include <set>

#include "runtime/base/progress.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/data/spelling.hpp"
#include "runtime/equations/facts/fields.hpp"

namespace munu {
namespace {

// Comparing all names costs as much as reading them. Past this many, which programs write, only the first
// few of the system's own are compared with the others.
constexpr Member kMostNamesAllCompared = 20'000;
constexpr Member kMostOwnNamesCompared = 1'000;

bool header_names_members(const System& system, const FirstRowGuess& guess) {
  const std::vector<int>& sorts = system.relation_at(guess.relation).sorts;
  std::size_t members = 0;
  for (std::size_t column = 0; column < sorts.size(); ++column)
    members += takes_any_name(system, sorts[column]) &&
                       system.sort_at(sorts[column]).find(guess.header[column]) != kNoMember
                   ? 1U
                   : 0U;
  return guess.names_sorts ? members == sorts.size() : members > 0;
}

// Other first rows do not count, since several files may have the same header.
bool is_mentioned_again(System& system, int sort, Member member, std::span<const FirstRowGuess> guesses) {
  for (int relation = 0; relation < static_cast<int>(system.relations.size()); ++relation) {
    const std::vector<int>& sorts = system.relation_at(relation).sorts;
    if (std::find(sorts.begin(), sorts.end(), sort) == sorts.end()) continue;
    const Array<Member>& fields = system.facts.relation(relation).rows;
    for (auto field = fields.begin(); (field = std::find(field, fields.end(), member)) != fields.end();
         ++field) {
      const auto at = static_cast<std::size_t>(field - fields.begin());
      const auto is_its_row = [&](const FirstRowGuess& guess) {
        return guess.header.empty() && guess.relation == relation &&
               guess.first_field == at - at % sorts.size();
      };
      if (sorts[at % sorts.size()] == sort && std::none_of(guesses.begin(), guesses.end(), is_its_row))
        return true;
    }
  }
  return false;
}

bool first_fact_stands_alone(System& system, const FirstRowGuess& guess,
                             std::span<const FirstRowGuess> guesses) {
  const std::vector<int>& sorts = system.relation_at(guess.relation).sorts;
  for (std::size_t column = 0; column < sorts.size(); ++column) {
    const Member member = system.facts.relation(guess.relation).rows[guess.first_field + column];
    if (is_mentioned_again(system, sorts[column], member, guesses)) return false;
  }
  return true;
}

// The same for names that a reader would take for one.
std::string look_of_name(std::string_view name) {
  name = trim_blanks(name);
  if (name.size() > 1 && name.starts_with('"') && name.ends_with('"')) name = name.substr(1, name.size() - 2);
  // Not the names "." and "..", which are folders.
  if (name.ends_with('.') && name.find_first_not_of('.') != std::string_view::npos) name.remove_suffix(1);
  const bool may_be_real =
      name.find_first_of(".,e") != std::string_view::npos && name.back() >= '0' && name.back() <= '9';
  std::string look = may_be_real ? respelled_field(name).value_or(without_case(name)) : without_case(name);
  look.erase(std::unique(look.begin(), look.end(),
                         [](char left, char right) { return left == ' ' && right == ' '; }),
             look.end());
  return look;
}

// Equal for names that differ only in the case of ASCII letters or in dots, and cheap enough for millions.
std::uint16_t outline_of_name(std::string_view name) {
  std::size_t outline = 0;
  for (const char letter : name)
    outline = letter > ' ' && letter != '.' ? outline * 31 + static_cast<std::size_t>(letter | ' ') : outline;
  return static_cast<std::uint16_t>(outline);
}

void warn_of_twins(const System& system, int sort, Member first, Member second) {
  const Sort& members = system.sort_at(sort);
  const std::string message = fmt::format("'{}' and '{}' look alike, but are two members of {}",
                                          excerpt(spell(members.member_name(first))),
                                          excerpt(spell(members.member_name(second))), members.name());
  const Array<std::uint32_t>& places = system.first_mentions[static_cast<std::size_t>(sort)];
  if (first < places.size()) {
    warn(system.source, places[first], message);
  } else {
    warn(message);
  }
}

void review_names_of(const System& system, int sort) {
  const NameTable& names = system.sort_at(sort).listed_names();
  const auto own = static_cast<Member>(system.first_mentions[static_cast<std::size_t>(sort)].size());
  const Member compared =
      names.size() <= kMostNamesAllCompared ? names.size() : std::min(own, kMostOwnNamesCompared);
  NameTable looks;
  std::bitset<UINT16_MAX + 1> outlines;
  for (Member member = 0; member < names.size() && compared > 0; ++member) {
    const std::uint16_t outline = outline_of_name(names[member]);
    if (member >= compared && !outlines[outline]) continue;
    const std::string look = look_of_name(names[member]);
    const Member twin = member < compared ? looks.add(look) : looks.find(look);
    if (twin < member) return warn_of_twins(system, sort, twin, member);
    if (member < compared) outlines.set(outline);
  }
}

}  // namespace

void review_first_rows(System& system, std::span<const FirstRowGuess> guesses) {
  for (const FirstRowGuess& guess : guesses) {
    if (guess.header.empty() ? first_fact_stands_alone(system, guess, guesses)
                             : header_names_members(system, guess))
      print_message(guess.warning);
  }
}

void review_names(const System& system) {
  for (int sort = 0; sort < static_cast<int>(system.sorts.size()); ++sort) {
    if (takes_any_name(system, sort)) review_names_of(system, sort);
  }
}

void review_empty_relations(System& system, std::span<const int> given) {
  std::set<int> needed;
  for (std::size_t op = 0; op < system.functions.size(); ++op) {
    if (!system.operator_is_used[op]) continue;
    for (const int index : system.functions[op].indexes) needed.insert(system.index_at(index).relation);
    for (const int index : system.language.operators[op].move.indexes)
      needed.insert(system.index_at(index).relation);
  }
  for (const int relation : needed) {
    const std::string& name = system.relation_at(relation).name;
    if (system.facts.relation(relation).size() > 0 ||
        std::find(given.begin(), given.end(), relation) != given.end())
      continue;
    if (name == "step" && system.dialect.has_lts) continue;
    warn(fmt::format("the relation {0} has no facts; --facts {0}=FILE{1} gives it some", name,
                     name == "step" ? " or --lts FILE" : ""));
  }
}

}  // namespace munu
