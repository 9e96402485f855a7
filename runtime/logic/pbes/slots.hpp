// The slots of a position that hold parameters, and the coordinates that stand for their values.
#pragma once

#include <deque>
#include <unordered_map>
#include <vector>

#include "runtime/games/implicit_game.hpp"
#include "runtime/logic/evaluation/machine.hpp"
#include "runtime/logic/pbes/normal_form.hpp"

namespace munu::logic {

class ParameterSlot {
 public:
  ParameterSlot(VariableId variable, SortId sort) : variable_(variable), sort_(sort) {}

  VariableId variable() const { return variable_; }
  SortId sort() const { return sort_; }
  Coordinate known_size() const { return known_size_; }

  Value decode(Coordinate coordinate) const {
    return is_direct_ ? Value::small(coordinate) : numbering_.value(coordinate);
  }
  Coordinate encode(Machine& machine, Value value) const {
    return is_direct_ ? static_cast<Coordinate>(value.number()) : number(machine, value);
  }
  // The form in which the slot holds the value.
  Value canonical(Machine& machine, Value value) const;

 private:
  friend class Slots;
  Coordinate number(Machine& machine, Value value) const;

  VariableId variable_;
  SortId sort_;
  Coordinate known_size_ = 0;
  bool is_direct_ = false;  // a value of an enumeration is its own coordinate
  // A function with few arguments is stored as a table, so that equal functions make equal positions.
  std::vector<Value> keys_;
  mutable ValueNumbering numbering_;
};

class Slots {
 public:
  // The parameters get the slots from `first` on, in the order of their declarations.
  Slots(Program& program, const NormalForm& form, SlotIndex first);

  SlotIndex first() const { return first_; }
  SlotIndex end() const { return first_ + static_cast<SlotIndex>(slots_.size()); }
  SlotIndex index(VariableId variable) const { return indices_.at(variable); }
  const ParameterSlot& operator[](SlotIndex index) const { return slots_[index - first_]; }

 private:
  SlotIndex first_;
  std::deque<ParameterSlot> slots_;
  std::unordered_map<VariableId, SlotIndex> indices_;
};

}  // namespace munu::logic
