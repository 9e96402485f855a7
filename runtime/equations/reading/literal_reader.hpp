// The members in facts, and values in braces, which can be read only once their lattice is known.
#pragma once

#include "runtime/equations/system/system.hpp"

namespace munu {

class LiteralReader {
 public:
  // A query adds no members to the sorts.
  LiteralReader(System& system, const Source& source, bool is_query)
      : system_(system), source_(source), is_query_(is_query) {}

  void take_members(const std::vector<int>& sorts, std::span<const Span> members, Array<Member>& fields);

  // With a value, that is the last of the members.
  void add_entry(Span whole, std::span<const Span> members, bool with_value);
  // The entries since the last one make this term.
  void end_literal(TermId term) { waiting_.emplace_back(term, entries_.size()); }
  // Makes literals of the terms so far, in their lattices.
  void take_all();

 private:
  struct Entry {
    Span whole;
    std::size_t end_member;
    bool with_value;
  };

  std::string_view text(Span span) const { return source_.text().substr(span.begin, span.end - span.begin); }
  void take_entry(const KeyedLattice& lattice, const Entry& entry, std::span<const Span> members);
  void note_mentions(Span place);

  System& system_;
  const Source& source_;
  bool is_query_;
  Array<Span> members_;
  Array<Entry> entries_;
  std::vector<std::pair<TermId, std::size_t>> waiting_;  // with the end of their entries
};

// For a system whose literals were taken after its facts.
void order_members_by_first_mention(System& system);
// Once the sorts are closed: gives the written entries their keys and values.
void link_literals(System& system, const Source& source);

}  // namespace munu
