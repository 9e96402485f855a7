#include "runtime/equations/system/system.hpp"

#include <algorithm>

#include "runtime/data/spelling.hpp"
#include "runtime/equations/system/warnings.hpp"

namespace munu {
namespace {

template <class Renumber>
void renumber_columns(std::span<Member> fields, const std::vector<int>& sorts, int sort, Renumber renumber) {
  for (std::size_t column = 0; column < sorts.size(); ++column) {
    if (sorts[column] != sort) continue;
    for (std::size_t at = column; at < fields.size(); at += sorts.size()) fields[at] = renumber(fields[at]);
  }
}

}  // namespace

System::System(const glue::Language& its_language, Source its_source)
    : Universe(signature_from_json(its_language.signature)),
      language(its_language),
      source(std::move(its_source)),
      facts(*this),
      first_mentions(sorts.size()) {}

Value System::literal_at(std::uint32_t literal, Key key) const {
  const Literal& value = literals[literal];
  const LiteralEntry* const begin = entries.data() + value.first_entry;
  const LiteralEntry* const end = begin + value.entry_count;
  const LiteralEntry* const found =
      std::partition_point(begin, end, [&](const LiteralEntry& entry) { return entry.key < key; });
  return found != end && found->key == key ? found->value : value.elsewhere;
}

std::shared_ptr<Table> System::new_table(int lattice, Value start) const {
  return std::make_shared<Table>(key_count(lattice), element_of(lattice).log_bits(), start);
}

std::shared_ptr<Table> System::table_of_literal(std::uint32_t literal) const {
  const Literal& value = literals[literal];
  std::shared_ptr<Table> table = new_table(value.lattice, value.elsewhere);
  for (const LiteralEntry& entry : std::span(entries).subspan(value.first_entry, value.entry_count))
    table->set(entry.key, entry.value);
  return table;
}

void System::refuse(const Term& term, const std::string& message) const {
  if (&term >= terms.data() + own_term_count) throw InputError("in the query: " + message);
  throw InputError(source, term.span.begin, message);
}

void System::warn_once(const Term& term, const std::string& message) {
  if (!warnings.insert(message).second) return;
  if (&term >= terms.data() + own_term_count) return warn("in the query: " + message);
  warn(source, term.span.begin, message);
}

Member System::mention(int sort, std::string_view text) {
  const int lattice = lattice_of_column(sort);
  const bool is_new_value = lattice != kNoLattice && sort_at(sort).find(text) == kNoMember;
  return is_new_value && !element_at(lattice).mention(text, sorts) ? kNoMember : sort_at(sort).mention(text);
}

bool System::can_mention(int sort, std::string_view text) const {
  if (sort == glue::kIntegerSort) return parse_integer(text).has_value();
  if (sort_at(sort).find(text) != kNoMember) return true;
  const int lattice = lattice_of_column(sort);
  if (lattice == kNoLattice) return sort_at(sort).is_open();
  // An open sort takes any member, so an empty one stands in for it.
  std::vector<Sort> spare;
  for (const Sort& each : sorts)
    spare.push_back(each.is_open() && &each != sorts.data() ? Sort(each.name()) : each);
  return element_at(lattice).find(text) || element_at(lattice).mention(text, spare);
}

std::string System::complaint_about(int sort, std::string_view text) const {
  const int lattice = lattice_of_column(sort);
  return lattice == kNoLattice ? sort_at(sort).complaint_about(text)
                               : element_at(lattice).complaint_about(text);
}

void System::declare_sort(int sort, Sort declared) {
  declared.close();
  renumber_sort(sort, std::move(declared));
}

void System::renumber_sort(int sort, Sort renumbered) {
  const Sort& mentioned = sort_at(sort);
  const Array<std::uint32_t>& places = first_mentions[static_cast<std::size_t>(sort)];
  Array<Member> numbers(mentioned.size());
  const auto renumber = [&](Member member) {
    if (numbers[member] != kNoMember) return numbers[member];
    const std::string complaint = renumbered.complaint_about(mentioned.member_name(member));
    if (member >= places.size()) throw InputError(complaint);
    throw InputError(source, places[member], complaint);
  };
  // The bounds of an interval in a fact need not be members.
  const bool has_bounds = std::any_of(
      element_forms.begin(), element_forms.end(),
      [&](const LatticeForm& form) { return form.constructor == "interval" && form.sort == sort; });
  for (Member member = 0; member < mentioned.size(); ++member) {
    numbers[member] = renumbered.find(mentioned.member_name(member));
    if (!has_bounds) renumber(member);
  }
  for (int relation = 0; relation < static_cast<int>(relations.size()); ++relation)
    renumber_columns(facts.relation(relation).rows, relation_at(relation).sorts, sort, renumber);
  std::span<Member> members = written.members;
  for (const Literal& literal : std::span(literals).subspan(written.first_literal)) {
    const std::vector<int>& key_sorts = lattice_at(literal.lattice).key_sorts;
    renumber_columns(members.first(literal.entry_count * key_sorts.size()), key_sorts, sort, renumber);
    members = members.subspan(literal.entry_count * key_sorts.size());
  }
  sort_at(sort) = std::move(renumbered);
}

void System::release_terms() {
  terms = Array<Term>();
  operands = Array<TermId>();
  meanings = Array<Term>();
  source.release(source.text());
}

TermId System::add_application(std::uint32_t op, Span span, std::span<const TermId> its_operands) {
  if (std::max(terms.size(), operands.size() + its_operands.size()) + 1 >= UINT32_MAX)
    throw LimitError("a system has fewer than 2^32 terms");
  const auto first_operand = static_cast<std::uint32_t>(operands.size());
  for (const TermId operand : its_operands) operands.push_back(operand);
  terms.push_back(
      {TermKind::kApplication, static_cast<std::uint16_t>(functions[op].result), op, first_operand, span});
  return static_cast<TermId>(terms.size() - 1);
}

void index_facts_for_moves(System& system) {
  std::vector<int> wanted;
  for (std::size_t op = 0; op < system.functions.size(); ++op) {
    if (!system.operator_is_used[op]) continue;
    const glue::MoveCode& move = system.language.operators[op].move;
    const std::vector<int>& all = system.functions[op].indexes;
    if (move.is_derived || move.has_gaps) wanted.insert(wanted.end(), all.begin(), all.end());
    wanted.insert(wanted.end(), move.indexes.begin(), move.indexes.end());
  }
  system.facts.build_indexes(system, std::move(wanted));
  warn_of_merged_facts(system);
}

}  // namespace munu
