// The processes of a specification as they are written, with their data typed.
#pragma once

#include <deque>
#include <string>
#include <vector>

#include "runtime/logic/pbes/system.hpp"
#include "runtime/logic/types/typer.hpp"

namespace munu::logic {

// The first of the actions that are declared with the name.
using ActionName = ActionId;
// A multi-action without its data, in ascending order.
using NameBag = std::vector<ActionName>;

struct ActionOperator {
  enum Kind : std::uint8_t { kAllow, kBlock, kHide, kRename, kComm };
  struct Member {
    NameBag names;
    ActionName result = kNone;  // of `rename` and `comm`
    Place result_place;
  };
  Kind kind;
  std::vector<Member> members;
};

using ProcessTermId = std::uint32_t;

// The comments say what `item` is.
enum class ProcessOp : std::uint8_t {
  kDeadlock,
  kStep,
  kCall,  // an equation
  kSequence,
  kChoice,
  kSum,
  kCondition,  // a Boolean term
  kParallel,
  kActionOperator,  // an operator
};

struct ProcessTerm {
  ProcessOp op = ProcessOp::kDeadlock;
  std::uint32_t item = 0;
  Node node;
  std::vector<ProcessTermId> operands;
  std::vector<ActionTerm> actions;
  TermList variables;
  Assignments assignments;  // by ascending parameter
};

struct ProcessEquation {
  Node node;
  TermList parameters;
  ProcessTermId body = 0;
};

struct ProcessTerms {
  std::deque<ProcessTerm> terms;
  std::vector<ProcessEquation> equations;
  std::vector<ActionOperator> operators;
  ProcessTermId initial = 0;
  // One equation whose summands each take one step and call it again, as `txt2lps` demands. Otherwise,
  // variables of one name and sort have one identity, unless one hides the other.
  bool is_linear = false;
};

// The root's declarations have been read.
ProcessTerms read_process_terms(Typer& typer, Node root);

}  // namespace munu::logic
