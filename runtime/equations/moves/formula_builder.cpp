#include "runtime/equations/moves/formula_builder.hpp"

#include <fmt/format.h>

#include <utility>

#include "runtime/equations/system/value_text.hpp"

namespace munu {

void FormulaBuilder::start() {
  owner_ = Player::kEven;
  decided_ = false;
  frames_.clear();
  pending_.clear();
  formula_.nodes.clear();
  formula_.operands.clear();
}

const Formula& FormulaBuilder::finish() {
  if (decided_) {
    start();
    make_node(Player::kOdd, 0);
  } else if (pending_.size() != 1 || pending_[0] != (Formula::kNodeBit | formula_.root())) {
    make_node(Player::kEven, 0);
  }
  return formula_;
}

void FormulaBuilder::begin(Player owner) {
  frames_.push_back({owner_, decided_, pending_.size(), formula_.nodes.size()});
  owner_ = owner;
}

void FormulaBuilder::end() {
  const Frame frame = frames_.back();
  frames_.pop_back();
  const Player owner = std::exchange(owner_, frame.outer_owner);
  const bool decided = std::exchange(decided_, frame.outer_decided);
  std::vector<Formula::Node>& nodes = formula_.nodes;
  const std::size_t count = pending_.size() - frame.first_pending;
  if (decided || count == 0) {
    pending_.resize(frame.first_pending);
    if (nodes.size() > frame.first_node) {
      formula_.operands.resize(nodes[frame.first_node].first_operand);
      nodes.resize(frame.first_node);
    }
    test(decided == (owner == Player::kEven));
  } else if (owner == owner_) {
    return;
  } else if (count > 1) {
    make_node(owner, frame.first_pending);
    pending_.push_back(Formula::kNodeBit | formula_.root());
  } else if (Formula::is_node(pending_.back())) {
    // The only operand is the newest node, and of the outer connective's kind.
    pending_.pop_back();
    for (const Formula::Operand operand : formula_.operands_of(formula_.root())) pending_.push_back(operand);
    formula_.operands.resize(nodes.back().first_operand);
    nodes.pop_back();
  }
}

void FormulaBuilder::make_node(Player owner, std::size_t first_pending) {
  formula_.nodes.push_back({owner, formula_.operands.size()});
  for (std::size_t at = first_pending; at < pending_.size(); ++at) formula_.operands.push_back(pending_[at]);
  pending_.resize(first_pending);
}

void FormulaBuilder::add_move(const Call& call) {
  const Call outer = std::exchange(call_, call);
  if (!system_.dialect.give_move(call.term->index, call.key, *this))
    system_.move_of(*call.term).function(*this, call.key, call.value);
  call_ = outer;
}

void FormulaBuilder::add_derived(const DerivedMoves::Request& request) {
  const Formula::Operand root = derived_.derive(request, formula_);
  if (root != kAlways && root != kNever) return add_operand(root);
  start();
  test(root == kAlways);
}

void FormulaBuilder::refuse(const char* what) const {
  const Function& op = system_.function_of(*call_.term);
  throw InputError(fmt::format("the move of '{}' for {} {}", op.name,
                               basis_name(system_, op.result, call_.key, call_.value), what));
}

}  // namespace munu
