#include "runtime/equations/reading/literal_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "runtime/data/spelling.hpp"
#include "runtime/equations/reading/advice.hpp"

namespace munu {

// A value may have named members of any sort.
void LiteralReader::note_mentions(Span place) {
  for (std::size_t sort = 1; sort < system_.sorts.size(); ++sort) {
    if (system_.sorts[sort].is_open())
      system_.first_mentions[sort].resize(system_.sorts[sort].size(), place.begin);
  }
}

void LiteralReader::take_members(const std::vector<int>& sorts, std::span<const Span> members,
                                 Array<Member>& fields) {
  for (std::size_t column = 0; column < sorts.size(); ++column) {
    const int sort = sorts[column];
    const bool holds_values = system_.lattice_of_column(sort) != kNoLattice;
    const std::string_view written = text(members[column]);
    if (!holds_values && (written[0] == '(' || find_unquoted(written, "..") != std::string_view::npos))
      throw InputError(source_, members[column].begin,
                       "expected a member of " + system_.sort_at(sort).name());
    const std::string name = holds_values ? std::string(written) : unquote(written);
    const Member member = is_query_ ? system_.sort_at(sort).find(name) : system_.mention(sort, name);
    if (member == kNoMember)
      throw InputError(source_, members[column].begin, system_.complaint_about(sort, name));
    fields.push_back(member);
    if (holds_values) note_mentions(members[column]);
    if (is_query_ || sort == glue::kIntegerSort || !system_.sort_at(sort).is_open()) continue;
    Array<std::uint32_t>& mentions = system_.first_mentions[static_cast<std::size_t>(sort)];
    if (member == mentions.size()) mentions.push_back(members[column].begin);
    mentions[member] = std::min(mentions[member], members[column].begin);
  }
}

void LiteralReader::add_entry(Span whole, std::span<const Span> members, bool with_value) {
  members_.insert(members_.end(), members.begin(), members.end());
  entries_.push_back({whole, members_.size(), with_value});
}

void LiteralReader::take_entry(const KeyedLattice& lattice, const Entry& entry,
                               std::span<const Span> members) {
  const auto refuse = [&](Span place, const std::string& message) {
    throw InputError(source_, place.begin, message);
  };
  if (entry.with_value == lattice.is_set)
    refuse(entry.whole, lattice.is_set ? "a set lists members, without values"
                                       : "a map lists entries such as 'key: value'");
  const Span value = entry.with_value ? members.back() : Span{0, 0};
  if (entry.with_value && !is_query_) {
    const Lattice& element = system_.element_at(lattice.element);
    if (!element.mention(text(value), system_.sorts)) refuse(value, element.complaint_about(text(value)));
    if (!element.traits().is_fixed) note_mentions(value);
  }
  const std::size_t width = members.size() - (entry.with_value ? 1 : 0);
  if (width != lattice.key_sorts.size())
    refuse(entry.whole,
           fmt::format("a key of this lattice has {} members, not {}", lattice.key_sorts.size(), width));
  take_members(lattice.key_sorts, members, system_.written.members);
  system_.written.places.push_back({entry.whole.begin, value});
}

void LiteralReader::take_all() {
  std::size_t next = 0;
  for (const auto& [id, end] : waiting_) {
    Term& term = system_.terms[id];
    const std::size_t first = std::exchange(next, end);
    if (term.kind != TermKind::kLiteral) continue;
    const KeyedLattice& lattice = system_.lattice_at(term.lattice);
    if (!lattice.has_keys()) {
      throw NotInLanguage(
          source_, term.span.begin,
          system_.lattices.size() == 1
              ? fmt::format("the values of the language {} are not sets or maps", system_.language.name)
              : fmt::format("expected a value of {}, which is no set or map", lattice.name));
    }
    for (std::size_t at = first; at < end; ++at) {
      const std::size_t begin = at == 0 ? 0 : entries_[at - 1].end_member;
      take_entry(lattice, entries_[at], std::span(members_).subspan(begin, entries_[at].end_member - begin));
    }
    term.index = static_cast<std::uint32_t>(system_.literals.size());
    system_.literals.push_back(
        {0, end - first, lattice.is_dual ? system_.element_at(lattice.element).top() : 0, term.lattice});
  }
  waiting_.clear();
  entries_.clear();
  members_.clear();
}

void order_members_by_first_mention(System& system) {
  for (int sort = 1; sort < static_cast<int>(system.sorts.size()); ++sort) {
    Array<std::uint32_t>& places = system.first_mentions[static_cast<std::size_t>(sort)];
    if (!system.sort_at(sort).is_open() || std::is_sorted(places.begin(), places.end())) continue;
    Array<Member> order(places.size());
    std::iota(order.begin(), order.end(), Member{0});
    std::stable_sort(order.begin(), order.end(),
                     [&](Member left, Member right) { return places[left] < places[right]; });
    Sort ordered(system.sort_at(sort).name());
    for (const Member member : order) ordered.mention(system.sort_at(sort).member_name(member));
    system.renumber_sort(sort, std::move(ordered));
    std::sort(places.begin(), places.end());
  }
}

void link_literals(System& system, const Source& source) {
  std::span<const Member> members = system.written.members;
  const WrittenEntries::Places* places = system.written.places.data();
  std::vector<std::pair<LiteralEntry, std::uint32_t>> placed;
  for (Literal& literal : std::span(system.literals).subspan(system.written.first_literal)) {
    const KeyedLattice& lattice = system.lattice_at(literal.lattice);
    const Lattice& element = system.element_at(lattice.element);
    const Value member = lattice.is_set ? element.find("true").value_or(1) : 0;
    system.key_count(literal.lattice);
    placed.clear();
    for (; placed.size() < literal.entry_count;
         ++places, members = members.subspan(lattice.key_sorts.size())) {
      const std::string_view text =
          source.text().substr(places->value.begin, places->value.end - places->value.begin);
      const std::optional<Value> value = lattice.is_set ? member : element.find(text);
      if (!value) throw InputError(source, places->value.begin, element.complaint_about(text));
      placed.push_back(
          {{system.key_of(literal.lattice, members.first(lattice.key_sorts.size())), *value}, places->whole});
    }
    std::stable_sort(placed.begin(), placed.end(),
                     [](const auto& left, const auto& right) { return left.first.key < right.first.key; });
    literal.first_entry = system.entries.size();
    for (const auto& [entry, offset] : placed) {
      if (system.entries.size() > literal.first_entry && system.entries.back().key == entry.key &&
          system.entries.back().value != entry.value)
        throw InputError(source, offset, "this key has another value already");
      system.entries.push_back(entry);
    }
  }
  system.written = {system.literals.size(), {}, {}};
}

}  // namespace munu
