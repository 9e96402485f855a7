// The two passes over a formula that has just been read.
#pragma once

#include <unordered_map>
#include <vector>

#include "runtime/logic/data/specification.hpp"
#include "runtime/logic/pbes/system.hpp"

namespace munu::logic {

struct Regular {
  Node node;
  TermId action = kNoTerm;  // for an action formula
  std::vector<std::uint32_t> operands;
  VariableSet free;
};

// Adds `[regular]body` or `<regular>body`, a sequence as one modality for each of its parts.
PredicateId add_modality(System& system, const std::vector<Regular>& regulars, Player player,
                         std::uint32_t regular, PredicateId body);

// Turns regular modalities and fixpoints into equations, and ranks those from the inside out.
PredicateId expand_formula(System& system, const std::vector<Regular>& regulars, PredicateId formula);

// Moves quantifiers inwards, past the modalities that do not mention their variables. Next to the action
// that mentions it, a variable is fixed by an equality and need not be enumerated: this is what makes
// `forall n: Nat. [true*.a(n)]p` finite.
class QuantifierMover {
 public:
  QuantifierMover(Specification& spec, System& system, const std::vector<Regular>& regulars)
      : terms_(spec.terms), system_(system), regulars_(regulars) {}

  PredicateId move(PredicateId quantifier);

 private:
  // The quantifier's player picks values that satisfy all the conditions.
  struct Prefix {
    PredicateId quantifier;
    Player player;
    std::vector<Quantified> quantified;
    TermList conditions;
  };

  const VariableSet& free_in(PredicateId predicate);
  PredicateId push(Prefix prefix, PredicateId body, int depth);
  PredicateId push_into_junction(Prefix prefix, PredicateId body, int depth);
  PredicateId push_past_modality(const Prefix& prefix, PredicateId body, int depth);
  PredicateId place(const Prefix& prefix, PredicateId body);

  Terms& terms_;
  System& system_;
  const std::vector<Regular>& regulars_;
  std::unordered_map<PredicateId, VariableSet> free_;
};

}  // namespace munu::logic
