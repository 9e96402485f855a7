// Every step of a run, so that a value can be traced back to those before it.
#pragma once

#include <deque>

#include "runtime/values/engine.hpp"

namespace munu::values {

class History final : public Witness {
 public:
  // The number of events so far. At a time, the steps before it have been taken.
  using Time = std::uint32_t;
  // One solving of a block.
  struct Pass {
    Time opened;
    Time closed;
    bool rises;
  };

  History(const System& system, const Plan& plan);

  void open(BlockId block, bool rises) override;
  void step(NodeId node, Key key, Value value) override;
  void close(BlockId block) override;

  Time now() const { return static_cast<Time>(steps_.size()); }
  // These three are for a node in a block that has begun by then.
  const Pass& pass_at(NodeId node, Time time) const;
  Value value_at(NodeId node, Key key, Time time) const;
  // The time just before the cell first came as far as `value`, in its pass at `time`.
  Time before_reaching(NodeId node, Key key, Value value, Time time) const;
  // The time just after the cell first moved, in its pass at `time`, by when it has.
  Time after_first_step(NodeId node, Key key, Time time) const;

 private:
  struct [[gnu::packed]] Step {
    Value value;
    Time previous;  // of the cell; 0 for none
  };
  void record(Value value, Time previous);
  Time last_step(NodeId node, Key key, Time time) const;

  const System& system_;
  const Plan& plan_;
  std::deque<Step> steps_;
  Tables last_steps_;
  std::vector<std::vector<Pass>> passes_;  // by block
};

}  // namespace munu::values
