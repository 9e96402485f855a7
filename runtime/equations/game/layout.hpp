// Which terms have positions of their own in the fixpoint game.
//
// Composing moves by substitution would copy a subterm's move into every atom that refers to it, and nested
// operators would multiply out. So a subterm is substituted only where exactly one atom asks for it; every
// other one is an anchor, with one position for each basis element that all its users share.
#pragma once

#include <cstdint>
#include <string>

#include "runtime/equations/moves/derived_moves.hpp"
#include "runtime/equations/system/priorities.hpp"

namespace munu {

// Positions are numbered by anchor, then by key, then by level.
using PositionNumber = std::uint64_t;

struct Anchor {
  PositionNumber first;
  TermId term;
  Priority priority;
};

struct FixpointPosition {
  std::uint32_t anchor;
  Key key;
  Value level;
};

class Layout {
 public:
  static constexpr std::uint32_t kNoAnchor = ~std::uint32_t{0};
  enum class Detail : bool { kCompact, kEveryTerm };

  // The first anchors are the equations.
  Layout(const System& system, Ranking ranking, Detail detail = Detail::kCompact);

  const System& system() const { return system_; }
  const Array<Anchor>& anchors() const { return anchors_; }
  PositionNumber size() const { return size_; }
  bool is_root(std::uint32_t anchor) const { return anchor < root_count_; }
  std::uint32_t anchor_of(TermId term) const { return anchor_of_[term]; }

  // What positions need of a term's lattice.
  struct Shape {
    const Lattice* element = nullptr;
    Key keys = 0;
    Value levels = 0;
  };
  const Shape& shape_of(const Term& term) const { return shapes_[term.lattice]; }
  const Term& term_of(std::uint32_t anchor) const { return system_.terms[anchors_[anchor].term]; }
  // An anchor may stand for a part of its term's meaning, as DerivedMoves numbers them; else this is 0.
  std::size_t part_of(std::uint32_t anchor) const {
    return parts_.contains(anchor) ? parts_.at(anchor).number : 0;
  }
  std::uint32_t anchor_of_part(TermId term, std::size_t part) const {
    return first_parts_.at(term) + static_cast<std::uint32_t>(part - 1);
  }
  Value levels_of(std::uint32_t anchor) const {
    return parts_.contains(anchor) ? parts_.at(anchor).levels : shape_of(term_of(anchor)).levels;
  }
  Value element_at(const FixpointPosition& position) const {
    return shape_of(term_of(position.anchor)).element->at_level(position.level);
  }
  PositionNumber encode(const FixpointPosition& position) const {
    return anchors_[position.anchor].first + position.key * static_cast<Key>(levels_of(position.anchor)) +
           static_cast<Key>(position.level);
  }
  FixpointPosition decode(PositionNumber number) const;

  // The variable, or the subterm as the user wrote it.
  std::string name_of(std::uint32_t anchor) const;
  // Such as `{a} <= diamond x`.
  std::string describe(const FixpointPosition& position, std::string_view relation = "<=") const;

 private:
  struct Visit {
    TermId term;
    Priority priority;
    unsigned depth;
  };

  struct Part {
    std::size_t number;
    Value levels;
  };

  std::uint32_t add_anchor(TermId term, Priority priority);
  void add_parts(const Visit& visit);
  // Where an atom's own move may stand in its place.
  enum class Substitution : std::uint8_t { kOfLiterals, kOfCheapTerms, kOfAnyTerm };

  void reach(const Visit& visit, Substitution allowed);
  void reach_operands();

  const System& system_;
  Detail detail_ = Detail::kCompact;
  std::size_t root_count_;
  PositionNumber size_ = 0;
  std::vector<Shape> shapes_;  // of the lattices in use
  Array<Anchor> anchors_;
  Array<std::uint32_t> anchor_of_;
  std::map<std::uint32_t, Part> parts_;  // by anchor
  std::map<TermId, std::uint32_t> first_parts_;
  DerivedMoves derived_;
  std::vector<Visit> unvisited_;
  std::vector<std::pair<TermId, std::uint32_t>> constant_names_;  // ascending
};

}  // namespace munu
