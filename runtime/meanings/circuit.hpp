// A meaning at one key, with its loops unrolled and its data worked out: gates over the cells that it reads.
// Every gate rises or falls with those cells. Moves, explanations and the needs of a query are read off it.
#pragma once

#include "runtime/meanings/evaluator.hpp"

namespace munu {

using GateId = std::uint32_t;

// A kRead gate has a parameter for its value. A kSlot gate passes on its first input, for the reasons that
// its facts and its further inputs give.
struct Gate : Head {
  std::vector<GateId> inputs = {};
  Key key = 0;
  ExactRange least = {};  // while every cell is bottom
  ExactRange most = {};   // while every cell is top
  ExactRange now = {};
  std::vector<Finding> facts = {};

  bool is_constant() const { return least == most; }
};

class Circuit {
 public:
  enum class Purpose : std::uint8_t {
    kMoves,
    kReads,
    // These two read the cells, and keep the facts.
    kReasonsForAtLeast,
    kReasonsForAtMost,
  };

  // `evaluator` has entered the function, and holds its data and its arguments without keys.
  Circuit(const Universe& universe, Evaluator& evaluator, Purpose purpose);

  GateId root() const { return root_; }
  const Gate& operator[](GateId id) const { return gates_[id]; }
  const std::vector<Gate>& gates() const { return gates_; }
  bool rises(GateId id) const { return universe_.below(gates_[id].type, gates_[id].least, gates_[id].most); }

  GateId add(const Head& head, std::vector<GateId> inputs);
  // One part of a gate on a product, worked out apart from the others where it can be.
  GateId part(GateId product, std::size_t index);

 private:
  bool wants_reasons() const { return purpose_ >= Purpose::kReasonsForAtLeast; }
  GateId push(Gate gate);
  GateId constant(Type type, const ExactRange& value);
  GateId because(GateId gate, std::vector<GateId> conditions, std::vector<Finding> facts);
  GateId ground(const Expression& expression);
  GateId ground_read(const Expression& read);
  GateId ground_choice(const Expression& choice);
  GateId ground_fold(const Expression& fold);
  GateId ground_call(const Expression& call);
  GateId ground_search(const Expression& search);
  bool decides(const Head& head, GateId input) const;

  const Universe& universe_;
  Evaluator& evaluator_;
  Purpose purpose_;
  std::vector<Gate> gates_;
  std::vector<GateId> call_arguments_;  // empty outside a call
  GateId root_;
};

}  // namespace munu
