// The engine `values`: solves a system on the values of its lattices, with no game.
//
// It keeps one value for each term and key, and nothing for a key that never leaves its start. A change goes
// forwards, through the generated code of the operators that read it.
#pragma once

#include "runtime/base/statistics.hpp"
#include "runtime/values/node_code.hpp"

namespace munu::values {

// Sees every step of a run, in order. Between `open` and `close` of a block come its own steps and the runs
// of its children.
class Witness {
 public:
  virtual void open(BlockId block, bool rises) = 0;
  virtual void step(NodeId node, Key key, Value value) = 0;
  virtual void close(BlockId block) = 0;

 protected:
  ~Witness() = default;
};

struct RunOptions {
  std::vector<Witness*> witnesses = {};
  // By node, the only keys that are solved; they must hold all that those read. Empty for all keys.
  Tables demand = {};
  Statistics* statistics = nullptr;
};

void index_facts(System& system, const Plan& plan);
// The facts must be indexed for the plan. Without witnesses, only the goals' tables are kept.
Tables run(System& system, const Plan& plan, const RunOptions& options = {});

// The values of some terms, with all that this takes.
Tables solve_terms(System& system, std::span<const TermId> goals);

}  // namespace munu::values
