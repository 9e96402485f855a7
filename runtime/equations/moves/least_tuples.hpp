// The least tuples of inputs at which a gate of a circuit reaches a goal.
//
// A gate is linear if its values are numbers or lie on a chain. Those are searched by halving, and any others
// are listed.
#pragma once

#include <map>

#include "runtime/meanings/circuit.hpp"

namespace munu {

struct MoveTooLarge : LimitError {
  using LimitError::LimitError;
};

class LeastTuples {
 public:
  using Values = std::vector<ExactRange>;

  // An input of a gate that varies.
  struct Axis {
    std::size_t place;
    GateId source;                // the gate whose values are tried
    std::vector<GateId> between;  // from the input down to the source; each has only one input that varies
    bool is_linear;
    Integer count;      // of the steps to try,
    Integer first = 0;  // from this one on
  };

  // `evaluator` is the one that made the circuit.
  LeastTuples(const Universe& universe, Circuit& circuit, Evaluator& evaluator)
      : universe_(universe), circuit_(circuit), evaluator_(evaluator) {}

  std::vector<Axis> axes_of(GateId id);
  // Each tuple has a value for the source of each axis.
  std::vector<Values> find(GateId id, std::vector<Axis> axes, const ExactRange& goal);
  // The same gate with two inputs, each of which takes half of the present ones.
  GateId halved(GateId id);

  bool is_linear(GateId id) const;
  // In the direction that the gate takes.
  bool precedes(GateId id, const ExactRange& first, const ExactRange& second) const;
  // Of a linear gate: how far a value is from where it starts, and the reverse.
  Integer steps_to(GateId id, const ExactRange& value) const;
  ExactRange value_after(GateId id, Integer steps) const;
  Integer span_of(GateId id) const { return steps_to(id, circuit_[id].most); }

  // Throws MoveTooLarge once one move has taken too many steps.
  void spend(Integer steps);
  void start_move() { work_ = 0; }

 private:
  // All that a gate can be, none before one that precedes it.
  struct Listing {
    Values values;
    std::vector<std::vector<Integer>> lower_covers;  // by value
  };

  const Listing& listing_of(GateId id);
  Listing ordered(GateId id, const Values& values);
  Values lowest_inputs(GateId id) const;
  ExactRange source_value(const Axis& axis, Integer step);
  ExactRange input_value(const Axis& axis, Integer step);
  template <class Visit>
  void for_each_choice(std::span<const Axis> axes, Values& inputs, Visit visit);
  bool suffices(GateId id, const Values& inputs, const ExactRange& goal);
  Integer first_sufficient(GateId id, const Axis& axis, Integer end, Values& inputs, const ExactRange& goal);
  bool can_be_lowered(GateId id, const Axis& axis, Integer step, Values& inputs, const ExactRange& goal);
  void trim(GateId id, Axis& axis, const ExactRange& goal);

  const Universe& universe_;
  Circuit& circuit_;
  Evaluator& evaluator_;
  std::map<GateId, Listing> listings_;
  std::map<GateId, GateId> halved_;
  Integer work_ = 0;
};

}  // namespace munu
