// The moves of a meaning, from its circuit at one key.
//
// A gate reaches a goal if one of the least tuples of inputs that give that much is reached. Joins in a
// distributive lattice, meets and products need no search for those.
#pragma once

#include <functional>
#include <map>
#include <memory>

#include "runtime/equations/moves/formula.hpp"
#include "runtime/equations/moves/least_tuples.hpp"
#include "runtime/equations/system/system.hpp"

namespace munu {

// What an atom can be, other than an operand of the formula.
inline constexpr Formula::Operand kAlways = ~Formula::Operand{0};
inline constexpr Formula::Operand kNever = kAlways - 1;

// Keeps the circuits that it has built, and the moves that are alike at all keys. It is for one thread at a
// time.
class DerivedMoves {
 public:
  // A part is a value within a plain meaning that many moves ask about, such as `x + y` in `x + y + z`. With
  // positions of its own, its moves are derived once for all of those. Parts count from 1. On a chain a part
  // has its own, from 0 where it starts.
  struct Request {
    const Term& term;
    Key key;
    Value value;
    std::function<Formula::Operand(unsigned argument, Key key, Value basis_element)> atom;
    // Where this is given, a move stops at the parts. That goes for all requests or for none.
    std::function<Formula::Operand(std::size_t part, Value basis_element)> part_atom = {};
    std::size_t part = 0;  // whose move is wanted, and not that of the result
  };

  explicit DerivedMoves(const System& system);
  ~DerivedMoves();

  // Adds nodes to `formula`, which may be shared.
  Formula::Operand derive(const Request& request, Formula& formula);
  // The number of basis elements of each part.
  std::vector<Value> parts_of(const Term& term);

 private:
  class Deriver;
  Deriver& deriver_for(const Term& term, Key key);

  const System& system_;
  std::map<std::vector<Member>, std::unique_ptr<Deriver>> for_all_keys_;  // by the operator and its data
  std::unique_ptr<Deriver> latest_;                                       // of those for one key
  std::vector<Member> use_;
  std::vector<Formula::Operand> renamed_;
  std::vector<Formula::Operand> operands_;
};

}  // namespace munu
