// The move composer: the symbolic move of a composite term, from the moves of its operators. An atom on a
// substituted operand is replaced by that operand's own move; an atom on an anchor stays, as a position.
// Time and space are linear in the size of the moves.
#pragma once

#include "runtime/equations/game/layout.hpp"
#include "runtime/equations/moves/formula_builder.hpp"

namespace munu {

class Composer final : public FormulaBuilder {
 public:
  explicit Composer(const Layout& layout) : FormulaBuilder(layout.system()), layout_(layout) {}

  // Its atoms are position numbers. Valid until the next call.
  const Formula& compose(const FixpointPosition& position);
  void atom(unsigned argument, Key key, Value value) override;
  void derive() override;

 private:
  void refer(TermId id, Key key, Value value);
  void substitute(const Term& term, Key key, Value value);

  const Layout& layout_;
  std::uint32_t anchor_ = 0;  // of the position being composed
};

// The whole fixpoint game. Its first vertices are the positions, and the others the inner nodes of their
// moves. Even wins a position where its basis element lies below its term.
struct FixpointGame {
  Game game;
  // Where asked for: the position that each inner node belongs to.
  Array<Vertex> parents;
};

struct GameSize {
  double vertices = 0;
  double edges = 0;

  // Of the game and its predecessor lists alone.
  double least_bytes() const { return 13 * vertices + 8 * edges; }
};

// From a sample of the moves; too low rather than too high.
GameSize estimate_game(const Layout& layout);
// Throws a LimitError for a game that cannot be held.
void require_game_to_fit(GameSize size, std::uint64_t memory_bytes);

FixpointGame compose_game(const Layout& layout, bool with_parents = false);

}  // namespace munu
