#include "runtime/equations/system/value_text.hpp"

#include "runtime/data/spelling.hpp"

namespace munu {
namespace {

// Kept names save spelling them again, for 32 bytes a member and a cache miss where there are many.
constexpr std::uint64_t kKeysPerMemberToKeep = 4;

KeySpeller system_speller(const System& system, int lattice) {
  const KeySpeller::Quoting as_it_is = [](std::string_view name, std::string& text) { text += name; };
  const KeySpeller::Quoting as_a_word = [](std::string_view name, std::string& text) { text += spell(name); };
  return {system, lattice, ", ", system.dialect.has_basis_file ? as_it_is : as_a_word};
}

}  // namespace

KeySpeller::KeySpeller(const System& system, int lattice, std::string_view separator, Quoting quoting)
    : system_(system), lattice_(lattice), separator_(separator), quoting_(quoting) {
  for (const int sort : system.lattice_at(lattice).key_sorts) columns_.push_back({&system.sort_at(sort), {}});
}

void KeySpeller::append_member(Column& column, Member member, std::string& text) const {
  const auto spell_into = [&](std::string& name) {
    if (column.sort->is_range()) {
      append_number(name, column.sort->view().first + member);
    } else {
      quoting_(column.sort->member_name(member), name);
    }
  };
  // The last of several columns meets its members again and again, which a long answer pays to remember.
  if (&column != &columns_.back() || columns_.size() == 1 ||
      count_ < kKeysPerMemberToKeep * column.sort->size())
    return spell_into(text);
  if (column.names.empty()) column.names.resize(column.sort->size());
  if (column.names[member].empty()) spell_into(column.names[member]);
  text += column.names[member];
}

void KeySpeller::append(Key key, std::string& text) {
  if (columns_.empty()) return;
  if (count_++ == 0 || key - row_ >= columns_.back().sort->size()) {
    const std::vector<Member> members = system_.members_of(lattice_, key);
    row_ = key - members.back();
    prefix_.clear();
    for (std::size_t at = 0; at + 1 < columns_.size(); ++at) {
      append_member(columns_[at], members[at], prefix_);
      prefix_ += separator_;
    }
  }
  append_member(columns_.back(), static_cast<Member>(key - row_), text += prefix_);
}

Value unlisted_element(const System& system, int lattice) {
  return system.lattice_at(lattice).is_dual ? system.element_of(lattice).top() : 0;
}

std::string key_spelling(const System& system, int lattice, Key key) {
  std::string text;
  system_speller(system, lattice).append(key, text);
  return system.lattice_at(lattice).key_sorts.size() > 1 ? "(" + text + ")" : text;
}

std::string basis_name(const System& system, int lattice, Key key, Value value) {
  const KeyedLattice& keyed = system.lattice_at(lattice);
  if (system.dialect.scalar_basis) return system.dialect.scalar_basis->member_name(0);
  if (!keyed.has_keys()) return system.element_of(lattice).spelling(value);
  if (system.dialect.has_basis_file) return key_spelling(system, lattice, key);
  return "{" + key_spelling(system, lattice, key) +
         (keyed.is_set && !keyed.is_dual ? "" : ": " + system.element_of(lattice).spelling(value)) + "}";
}

void write_value(const System& system, int lattice, const Table& value, Output& output) {
  const KeyedLattice& keyed = system.lattice_at(lattice);
  const Lattice& element = system.element_of(lattice);
  if (!keyed.has_keys()) {
    output << element.spelling(value[0]);
    return;
  }
  KeySpeller speller = system_speller(system, lattice);
  const bool is_tuple = keyed.key_sorts.size() > 1;
  std::string entry;
  output << '{';
  value.for_each_other_than(unlisted_element(system, lattice), [&](Key key, Value its_element) {
    if (!entry.empty()) entry = ", ";
    speller.append(key, is_tuple ? entry += '(' : entry);
    if (is_tuple) entry += ')';
    if (!keyed.is_set) element.append_spelling(its_element, entry += ": ");
    output << entry;
  });
  output << '}';
}

std::string value_spelling(const System& system, int lattice, const Table& value) {
  std::string text;
  Output output = Output::into(text);
  write_value(system, lattice, value, output);
  output.commit();
  return text;
}

std::string fact_spelling(const System& system, const Finding& fact) {
  const RelationForm& relation = system.relation_at(fact.relation);
  std::string text = (fact.holds ? "" : "not ") + spell(relation.name);
  for (std::size_t column = 0; column < fact.members.size(); ++column) {
    const Member member = fact.members[column];
    const int lattice = system.lattice_of_column(relation.sorts[column]);
    text += column == 0 ? "(" : ", ";
    text += member == kNoMember     ? "_"
            : lattice == kNoLattice ? spell(system.sort_at(relation.sorts[column]).member_name(member))
                                    : system.element_at(lattice).spelling(
                                          system.sort_at(glue::kIntegerSort).number(member).value_or(0));
  }
  return text + ")";
}

}  // namespace munu
