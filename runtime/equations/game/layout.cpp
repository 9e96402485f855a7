#include "runtime/equations/game/layout.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runtime/data/spelling.hpp"
#include "runtime/equations/system/value_text.hpp"

namespace munu {
namespace {

// Bounds the composer's recursion, so that a million operands in a row need no deep stack.
constexpr unsigned kDeepestSubstitution = 64;
constexpr PositionNumber kMaxPositions = PositionNumber{1} << 62;

}  // namespace

Layout::Layout(const System& system, Ranking ranking, Detail detail)
    : system_(system),
      detail_(detail),
      root_count_(system.equations.size()),
      shapes_(system.lattices.size()),
      anchor_of_(system.terms.size(), kNoAnchor),
      derived_(system) {
  for (const Term& term : system.terms) {
    if (term.kind == TermKind::kDatum || term.kind == TermKind::kUnused ||
        shapes_[term.lattice].element != nullptr)
      continue;
    const Lattice& element = system.element_of(term.lattice);
    shapes_[term.lattice] = {&element, system.key_count(term.lattice), element.levels()};
  }
  const Array<Priority> priorities = equation_priorities(system, ranking);
  for (std::size_t equation = 0; equation < root_count_; ++equation)
    add_anchor(system.equations[equation].body, priorities[equation]);
  for (std::size_t equation = 0; equation < root_count_; ++equation) {
    reach({system.equations[equation].body, priorities[equation], 0}, Substitution::kOfAnyTerm);
    reach_operands();
  }
  for (const Equation& constant : system.constants)
    constant_names_.emplace_back(constant.body, constant.name);
}

std::uint32_t Layout::add_anchor(TermId term, Priority priority) {
  const auto anchor = static_cast<std::uint32_t>(anchors_.size());
  anchors_.push_back({size_, term, priority});
  const Integer size = size_ + Integer{shape_of(system_.terms[term]).keys} * levels_of(anchor);
  if (size > kMaxPositions) throw LimitError("a game has at most 2^62 positions; --engine values needs none");
  size_ = static_cast<PositionNumber>(size);
  return anchor;
}

void Layout::add_parts(const Visit& visit) {
  std::size_t number = 0;
  for (const Value levels : derived_.parts_of(system_.terms[visit.term])) {
    const auto anchor = static_cast<std::uint32_t>(anchors_.size());
    first_parts_.try_emplace(visit.term, anchor);
    parts_[anchor] = {++number, levels};
    add_anchor(visit.term, visit.priority);
  }
}

void Layout::reach(const Visit& visit, Substitution allowed) {
  const Term& term = system_.terms[visit.term];
  std::uint32_t& anchor = anchor_of_[visit.term];
  if (anchor != kNoAnchor) return;
  if (term.kind == TermKind::kVariable) {
    anchor = term.index;
  } else if (term.kind == TermKind::kReference) {
    if (anchor_of_[term.index] == kNoAnchor) {
      anchor_of_[term.index] = add_anchor(term.index, 0);
      unvisited_.push_back({term.index, 0, 0});
    }
    anchor = anchor_of_[term.index];
  } else {
    const bool is_literal = term.kind == TermKind::kLiteral;
    const bool is_leaf = is_literal || system_.move_of(term).uses.empty();
    const bool is_whole =
        !is_literal && (system_.needs_derived_moves(term) || system_.move_of(term).has_gaps);
    const bool is_cheap = is_literal || (is_leaf && allowed != Substitution::kOfLiterals &&
                                         system_.move_of(term).indexes.empty());
    const bool is_substituted =
        detail_ == Detail::kEveryTerm || is_whole
            ? visit.depth == 0
            : is_cheap || (allowed == Substitution::kOfAnyTerm && visit.depth < kDeepestSubstitution);
    if (!is_substituted) anchor = add_anchor(visit.term, visit.priority);
    if (!is_leaf) unvisited_.push_back({visit.term, visit.priority, is_substituted ? visit.depth : 0});
  }
}

void Layout::reach_operands() {
  while (!unvisited_.empty()) {
    const Visit visit = unvisited_.back();
    unvisited_.pop_back();
    const Term& term = system_.terms[visit.term];
    if (system_.needs_derived_moves(term)) add_parts(visit);
    for (const glue::ArgumentUse& use : system_.move_of(term).uses) {
      reach({system_.operands[term.first_operand + use.argument], visit.priority, visit.depth + 1},
            system_.needs_derived_moves(term)                         ? Substitution::kOfLiterals
            : use.once && !system_.dialect.gives_moves_of(term.index) ? Substitution::kOfAnyTerm
                                                                      : Substitution::kOfCheapTerms);
    }
  }
}

FixpointPosition Layout::decode(PositionNumber number) const {
  const auto after = std::partition_point(anchors_.begin(), anchors_.end(),
                                          [&](const Anchor& anchor) { return anchor.first <= number; });
  const auto anchor = static_cast<std::uint32_t>(after - anchors_.begin() - 1);
  const auto levels = static_cast<std::uint64_t>(levels_of(anchor));
  const PositionNumber offset = number - anchors_[anchor].first;
  return {anchor, offset / levels, static_cast<Value>(offset % levels)};
}

std::string Layout::name_of(std::uint32_t anchor) const {
  if (is_root(anchor)) return spell(system_.name_of(system_.equations[anchor]));
  const TermId id = anchors_[anchor].term;
  std::string text = excerpt(system_.text(system_.terms[id].span));
  if (part_of(anchor) != 0) return fmt::format("part {} of {}", part_of(anchor), text);
  const auto constant =
      std::lower_bound(constant_names_.begin(), constant_names_.end(), std::pair(id, std::uint32_t{0}));
  if (constant != constant_names_.end() && constant->first == id)
    return spell(system_.names[constant->second]);
  return text;
}

std::string Layout::describe(const FixpointPosition& position, std::string_view relation) const {
  return fmt::format(
      "{} {} {}", basis_name(system_, term_of(position.anchor).lattice, position.key, element_at(position)),
      relation, name_of(position.anchor));
}

}  // namespace munu
