// Confirms that an answer is the fixpoint that the system states, from the steps that led to it.
//
// It keeps its own tables and decides nothing about order. A value may move only as far as its operator,
// evaluated whole, takes it, so nothing passes the fixpoint; and a block may end only when no cell can move,
// so nothing falls short of it. The nesting of the blocks is held to the signs of the equations.
#pragma once

#include <optional>
#include <string>

#include "runtime/values/engine.hpp"

namespace munu::values {

class Checker final : public Witness {
 public:
  Checker(const System& system, const Plan& plan);
  Checker(const Checker&) = delete;
  Checker& operator=(const Checker&) = delete;
  ~Checker();

  void open(BlockId block, bool rises) override;
  void step(NodeId node, Key key, Value value) override;
  void close(BlockId block) override;

  // Why `answer`, by node, is not the solution at the plan's goals; nothing if it is.
  std::optional<std::string> find_flaw(const Tables& answer);

 private:
  class NodeChecker;
  struct BlockState {
    std::uint64_t opened = 0;  // on the clock, which starts at 1
    std::uint64_t closed = 0;
    bool rises = true;
  };

  void reject(const std::string& reason);
  bool is_finished(BlockId block) const { return states_[block].closed > states_[block].opened; }
  bool is_readable(NodeId operand, NodeId reader) const;
  void require_fresh(BlockId block, BlockId inner);
  void require_closed(NodeChecker& checked);
  void require_stable(NodeChecker& checked, Key key);

  const System& system_;
  const Plan& plan_;
  Tables tables_;
  std::vector<std::unique_ptr<NodeChecker>> nodes_;  // by node
  std::vector<BlockState> states_;
  std::vector<BlockId> open_;
  std::uint64_t clock_ = 0;
  std::optional<std::string> flaw_;
};

// Why the blocks are not nested as the signs demand; nothing if they are.
std::optional<std::string> find_nesting_flaw(const System& system, const Plan& plan);

}  // namespace munu::values
