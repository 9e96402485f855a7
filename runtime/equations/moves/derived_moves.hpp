// The moves of a meaning, from its circuit at one key.
//
// A gate reaches a goal if one of the least tuples of inputs that give that much is reached. Joins in a
// distributive lattice, meets and products need no search; numbers are searched by halving, and other values
// one by one.
#pragma once

#include <functional>
#include <map>
#include <memory>

#include "runtime/equations/moves/formula.hpp"
#include "runtime/equations/system/system.hpp"

namespace munu {

// What an atom can be, other than an operand of the formula.
inline constexpr Formula::Operand kAlways = ~Formula::Operand{0};
inline constexpr Formula::Operand kNever = kAlways - 1;

struct MoveTooLarge : LimitError {
  using LimitError::LimitError;
};

// Keeps the circuits that it has built. It is for one thread at a time.
class DerivedMoves {
 public:
  // A part is a number within a plain meaning that many moves ask about, such as `x + y` in `x + y + z`. With
  // positions of its own, its moves are derived once for all of those. Parts count from 1.
  struct Request {
    const Term& term;
    Key key;
    Value value;
    std::function<Formula::Operand(unsigned argument, Key key, Value basis_element)> atom;
    // Where this is given, a move stops at the parts.
    std::function<Formula::Operand(std::size_t part, Value level)> part_atom = {};
    std::size_t part = 0;  // whose move is wanted, and not that of the result
  };

  explicit DerivedMoves(const System& system);
  ~DerivedMoves();

  // Adds nodes to `formula`, which may be shared.
  Formula::Operand derive(const Request& request, Formula& formula);
  // The top of each part's own chain.
  std::vector<Value> parts_of(const Term& term);

 private:
  class Deriver;
  Deriver& deriver_for(const Term& term, Key key);

  const System& system_;
  std::map<std::vector<Member>, std::unique_ptr<Deriver>> for_all_keys_;  // by the operator and its data
  std::unique_ptr<Deriver> latest_;                                       // of those for one key
};

}  // namespace munu
