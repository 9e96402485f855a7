// Fixpoint equations over predicates in negation normal form: a PBES, or a modal formula taken apart.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "runtime/games/game.hpp"
#include "runtime/logic/data/rewriting.hpp"

namespace munu::logic {

using PredicateId = std::uint32_t;
using EquationId = std::uint32_t;
inline constexpr std::uint32_t kNone = UINT32_MAX;

struct Assignment {
  VariableId variable;
  TermId value;
  bool operator==(const Assignment&) const = default;
};
// A parameter that is not assigned takes the value of the variable with its identity.
using Assignments = std::vector<Assignment>;
Substitution substitution_of(const Assignments& assignments);

// Namesakes share an identity, so that they share a slot. Only `place` tells their declarations apart.
struct Quantified {
  VariableId variable;
  Place place;
};
TermList variables_of(std::span<const Quantified> quantified);

// The comments say what `item` is.
enum class Connective : std::uint8_t {
  kValue,     // a Boolean term
  kInstance,  // an equation
  kJunction,
  kQuantifier,
  kModality,  // an action formula
  // Only while a formula is read:
  kFixpoint,  // the equation that it binds and instantiates
  kRegular,   // a regular formula
};

struct Predicate {
  Connective connective = Connective::kValue;
  Player player = Player::kEven;  // who chooses: Even at `||`, `exists` and a diamond
  bool negated = false;           // with respect to `node`
  std::uint32_t item = 0;
  std::uint32_t caption = kNone;  // where `node` does not say what it is
  EquationId inlined = kNone;     // the equation that it was the body of
  Node node;
  std::vector<PredicateId> operands;
  Assignments assignments;
  std::vector<Quantified> quantified;
};

enum class Sign : std::uint8_t { kNeither, kLeast, kGreatest };

// The name of a star's equation, such as `[true*]`, is not.
inline bool is_identifier(const std::string& name) { return name[0] != '[' && name[0] != '<'; }

struct Equation {
  std::string name;
  Sign sign = Sign::kNeither;      // neither for one that only shares a subformula
  std::uint32_t significance = 0;  // higher is further out
  TermList parameters;
  PredicateId body = 0;
};

struct System {
  std::vector<Predicate> predicates;
  std::vector<Equation> equations;
  std::vector<std::string> captions;
  PredicateId initial = 0;
  bool is_formula = false;

  PredicateId add(Predicate predicate);
  // A predicate with another's text.
  PredicateId add_like(PredicateId model, Connective connective, Player player,
                       std::vector<PredicateId> operands);
  // In the user's words.
  std::string text(PredicateId predicate) const;
};

// Equations without parameters stay as they are written.
void simplify_pbes(System& system);

}  // namespace munu::logic
