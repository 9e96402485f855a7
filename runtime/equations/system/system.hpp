// A system of fixpoint equations in some language, with the sorts and facts that come with it.
//
// It is made in three steps: parse_system, then any facts from other files, then link_system.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "runtime/base/source.hpp"
#include "runtime/equations/system/dialect.hpp"
#include "runtime/equations/system/fact_store.hpp"
#include "runtime/lattices/table.hpp"
#include "runtime/meanings/universe.hpp"

namespace munu {

using glue::Sign;
using glue::Span;
using glue::TermId;

// What a term's index means.
enum class TermKind : std::uint8_t {
  kName,         // a name that is not linked yet
  kVariable,     // an equation
  kReference,    // the term that a constant's name stands for
  kLiteral,      // a literal
  kApplication,  // an operator
  kDatum,        // a member; a sort, until it is linked
  kUnused,
};

// Terms lie in one array, each after its operands.
struct Term {
  TermKind kind = TermKind::kName;
  std::uint16_t lattice = 0;
  std::uint32_t index = 0;
  std::uint32_t first_operand = 0;
  Span span = {0, 0};
};

// A fixpoint equation or the definition of a constant. Its terms are first_term to body.
struct Equation {
  std::uint32_t name;
  Sign sign;
  bool states_lattice;
  std::uint16_t lattice;
  TermId first_term;
  TermId body;
  Span span;
};

struct LiteralEntry {
  Key key;
  Value value;
};

// A value of a lattice: `elsewhere` at every key without an entry. Linking sorts the entries by key.
struct Literal {
  std::size_t first_entry = 0;
  std::size_t entry_count = 0;
  Value elsewhere = 0;
  int lattice = 0;
};

// What the text gives for the entries that are not linked yet, whose sorts may still grow.
struct WrittenEntries {
  struct Places {
    std::uint32_t whole;
    Span value;  // empty in a set
  };
  std::size_t first_literal = 0;
  Array<Member> members;
  Array<Places> places;
};

// Only one that is not linked yet may be copied.
struct System : Universe {
  System(const glue::Language& its_language, Source its_source);

  const glue::Language& language;
  Source source;
  FactStore facts;
  Dialect dialect;

  NameTable names;
  Array<Term> terms;
  Array<TermId> operands;
  Array<Equation> equations;  // the last is outermost
  Array<Equation> constants;
  Array<Literal> literals;
  Array<LiteralEntry> entries;
  WrittenEntries written;
  // For each open sort, where the system first mentions each member.
  std::vector<Array<std::uint32_t>> first_mentions;

  // Linking sets these.
  std::vector<glue::SortView> sort_views;
  std::vector<const glue::Elements*> element_views;
  std::vector<bool> operator_is_used;
  // What each name stands for, as a term without a place; kName if nothing.
  Array<Term> meanings;
  TermId own_term_count = 0;  // later ones come from a query
  // For a game, the values of the operands that are settled.
  std::map<TermId, std::shared_ptr<const Table>> settled;

  // Each is told once, however often the system is solved.
  std::set<std::string> warnings;

  std::string_view text(Span span) const { return source.text().substr(span.begin, span.end - span.begin); }
  std::string_view name_of(const Equation& equation) const { return names[equation.name]; }
  const Function& function_of(const Term& term) const { return functions[term.index]; }
  const glue::MoveCode& move_of(const Term& term) const { return language.operators[term.index].move; }
  TermId operand_of(const Term& term, std::size_t parameter) const {
    return operands[term.first_operand + parameter];
  }
  // Whether an application has no clauses, nor any that the system gives.
  bool needs_derived_moves(const Term& term) const {
    return move_of(term).is_derived && !dialect.gives_moves_of(term.index);
  }
  glue::DataView data_view() const {
    return {sort_views.data(), facts.views(), element_views.data(), named_members.data()};
  }

  Value literal_at(std::uint32_t literal, Key key) const;
  std::shared_ptr<Table> new_table(int lattice, Value start = 0) const;
  std::shared_ptr<Table> table_of_literal(std::uint32_t literal) const;
  [[noreturn]] void refuse(const Term& term, const std::string& message) const;
  // Not again for another term with the same message.
  void warn_once(const Term& term, const std::string& message);

  // Adds to an open sort. kNoMember if the text is no member, or no value for a column of values.
  Member mention(int sort, std::string_view text);
  bool can_mention(int sort, std::string_view text) const;
  std::string complaint_about(int sort, std::string_view text) const;
  // Gives an open sort its members, among which must be all that were mentioned so far.
  void declare_sort(int sort, Sort declared);
  // The same, but it stays open.
  void renumber_sort(int sort, Sort renumbered);
  // Frees all that only composing needs.
  void release_terms();
  TermId add_application(std::uint32_t op, Span span, std::span<const TermId> its_operands);
};

System parse_system(const glue::Language& language, const Source& source, std::optional<Sort> basis = {});

// Resolves the names and checks the input. Without the data of operators, there is no need for the facts.
enum class Linking : std::uint8_t { kNamesOnly, kWithData };
void link_system(System& system, Linking linking = Linking::kWithData);

// Builds the indexes that the operators in use need for their moves.
void index_facts_for_moves(System& system);

}  // namespace munu
