// Collects a move, and simplifies it on the way: constants are folded, and a connective within one of its own
// kind is merged into it.
#pragma once

#include "runtime/equations/evaluation/system_context.hpp"
#include "runtime/equations/moves/derived_moves.hpp"

namespace munu {

// All that a move function calls, except what an atom stands for.
class FormulaBuilder : public SystemContext<glue::Move> {
 public:
  explicit FormulaBuilder(const System& system) : SystemContext(system), derived_(system) {}

  void begin_any() final { begin(Player::kEven); }
  void begin_all() final { begin(Player::kOdd); }
  void end() final;
  void test(bool holds) final { decided_ = decided_ || holds == (owner_ == Player::kEven); }

  Member datum(unsigned argument) const final {
    return system_.terms[system_.operand_of(*call_.term, argument)].index;
  }
  [[noreturn]] void refuse(const char* what) const final;

 protected:
  // The move that is being asked for.
  struct Call {
    const Term* term = nullptr;
    Key key = 0;
    Value value = 0;
  };

  ~FormulaBuilder() = default;
  void start();
  // Valid until the next start().
  const Formula& finish();
  void add_operand(Formula::Operand operand) { pending_.push_back(operand); }
  // Adds the move of an operator, or the one that the system gives in its place.
  void add_move(const Call& call);
  // This must be the whole move.
  void add_derived(const DerivedMoves::Request& request);
  const Call& call() const { return call_; }

 private:
  struct Frame {
    Player outer_owner;
    bool outer_decided;
    std::size_t first_pending;
    std::size_t first_node;
  };

  void begin(Player owner);
  void make_node(Player owner, std::size_t first_pending);

  DerivedMoves derived_;
  Call call_;
  Player owner_ = Player::kEven;
  std::vector<Frame> frames_;
  std::vector<Formula::Operand> pending_;  // the operands of all open connectives
  Formula formula_;
};

}  // namespace munu
