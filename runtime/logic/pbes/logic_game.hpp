// What the games of PBESs, processes and transition systems share: kinds, slots and compiled branches.
#pragma once

#include <memory>
#include <optional>
#include <tuple>

#include "runtime/base/diagnostics.hpp"
#include "runtime/logic/evaluation/guard_index.hpp"
#include "runtime/logic/evaluation/selector.hpp"
#include "runtime/logic/pbes/slots.hpp"

namespace munu::logic {

// The program is made once everything is declared.
struct Workspace {
  Specification spec;
  std::optional<Program> program;
};

// "x = 1, b = true"
std::string assignment_text(const Program& program, TermSpan variables,
                            const std::function<Value(VariableId)>& value_of);

// Branches of one equation that are run together, on one frame of the slots that they read.
struct BranchGroup {
  // Where the coordinate of a written slot comes from.
  struct Origin {
    enum From : std::uint8_t { kZero, kResult, kRead };
    From from;
    std::uint32_t index;
  };
  struct Move {
    Coordinate target;
    bool to_sink;
    std::unique_ptr<Selector> selector;  // none for a move without a guard or an assignment
    std::vector<Origin> origins;
  };

  std::vector<const ParameterSlot*> reads;
  std::vector<const ParameterSlot*> writes;
  std::uint32_t frame_size = 0;
  std::vector<Move> moves;
  GuardIndex guards;  // of the moves
};

struct Footprint {
  std::vector<SlotIndex> reads;
  std::vector<SlotIndex> writes;
  bool operator<(const Footprint& other) const {
    return std::tie(reads, writes) < std::tie(other.reads, other.writes);
  }
};

class LogicGame : public ImplicitGame {
 public:
  const GameShape& shape() const override { return shape_; }
  std::string describe(PositionView position) const override;
  PositionParts describe_parts(PositionView position) const override;
  std::string export_coordinate(SlotIndex slot, Coordinate coordinate) const override;
  Coordinate import_coordinate(SlotIndex slot, std::string_view bytes) const override;

 protected:
  // The priorities of `form` are assigned. `model_slots` come before those of the parameters.
  LogicGame(std::unique_ptr<Workspace> workspace, const NormalForm& form, std::vector<Slot> model_slots);

  // " in state ...", or nothing where there is no model.
  virtual std::string model_state_text(PositionView /*position*/) const { return {}; }
  // These two take the user's parameters, which may have several slots each. The caller has a Hold.
  Value value_at(PositionView position, VariableId parameter) const;
  // The form in which a position holds the value. Nothing where it does not have the parameter's shape.
  std::optional<Value> canonical(VariableId parameter, Value value) const;
  std::string values_text(const VariableSet& variables, PositionView position) const;

  Footprint footprint_of(const NormalForm& form, EquationId equation, const Branch& branch) const;
  // Of branches that run together: where one writes a slot, the others read it to write it back.
  Footprint footprint_of(const NormalForm& form, EquationId equation,
                         std::span<const Branch* const> branches) const;
  BranchGroup compile(const NormalForm& form, std::span<const Branch* const> branches,
                      const Footprint& footprint) const;
  void add_group(std::string name, EquationId equation, const BranchGroup& code, Footprint footprint,
                 bool worth_caching);

  // Runs the branches of one group on one projection.
  class Run {
   public:
    Run(const LogicGame& game, const BranchGroup& group, const Coordinate* read);
    // Appends the target's kind, the `leading` coordinates and those of the group's writes.
    void append(const BranchGroup::Move& move, std::span<const Coordinate> leading,
                std::vector<Coordinate>& moves) {
      const Value precondition =
          move.selector ? move.selector->precondition(machine_, frame_.data()) : kTrueValue;
      if (precondition != kFalseValue) append_enabled(move, precondition, leading, moves);
    }
    // Calls `visit` with the moves whose guards may hold, in order.
    template <class Visit>
    void for_each_candidate(const Visit& visit) {
      group_.guards.for_each(machine_, frame_.data(), [&](std::uint32_t move) { visit(group_.moves[move]); });
    }
    // Says where an error arose.
    void locate(Error& error, Coordinate kind, const std::string& model_state) const;

   private:
    void append_enabled(const BranchGroup::Move& move, Value precondition,
                        std::span<const Coordinate> leading, std::vector<Coordinate>& moves);

    const LogicGame& game_;
    const BranchGroup& group_;
    const Coordinate* read_;
    Machine machine_;
    Buffer<Value, 32> frame_;
  };

  Program& program() const { return *workspace_->program; }
  // Where no value is in use, but those of the slots.
  Program& collected_program() const {
    workspace_->spec.values.collect_if_due();
    return program();
  }
  const Slots& slots() const { return slots_; }
  // kNone for an equation that no play reaches.
  Coordinate kind_of(EquationId equation) const { return kind_of_[equation]; }
  const VariableSet& parameters_of(Coordinate kind) const { return details_[kind].parameters; }
  bool is_sink(Coordinate kind) const { return shape_.kinds[kind].groups.empty(); }
  GameShape& edit_shape() { return shape_; }

  // The parameters that describe() shows before those of the kind.
  VariableSet shown_common_;

 private:
  struct KindDetails {
    std::string text;
    VariableSet parameters;
  };
  void add_kinds(const NormalForm& form);

  std::unique_ptr<Workspace> workspace_;
  Layouts layouts_;
  Slots slots_;
  GameShape shape_;
  std::vector<Coordinate> kind_of_;
  std::vector<KindDetails> details_;
};

}  // namespace munu::logic
