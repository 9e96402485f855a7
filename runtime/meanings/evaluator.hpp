// Works out expressions without generated code: for the generator's checks, and at run time wherever speed
// matters less than seeing each step.
#pragma once

#include <functional>
#include <stdexcept>

#include "runtime/meanings/universe.hpp"

namespace munu {

// An expression has no value here; what() completes "it ...".
struct Undefined : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// The facts, and the arguments that have keys.
class Inputs {
 public:
  virtual glue::Rows find(int index, std::span<const Member> fixed) = 0;
  virtual glue::Rows scan(int index, std::span<const Member> fixed) = 0;
  virtual Value read(unsigned parameter, Key key) = 0;

 protected:
  ~Inputs() = default;
};

// A fact that a look-up found or missed. An open column is kNoMember.
struct Finding {
  int relation;
  bool holds;
  std::vector<Member> members;
};

// A requirement of an audit that fails.
struct Unmet {
  std::size_t remark;
  Number number;
  std::vector<Finding> facts;  // that the enclosing loops are at
};

// Truths, elements and members are numbers too. As in generated code, a computation that fails goes on with
// glue::kStandIn.
class Evaluator {
 public:
  struct Frame {
    const Function* function = nullptr;
    std::vector<Number> arguments;  // by parameter
    std::vector<Number> variables;
  };

  explicit Evaluator(const Universe& universe, Inputs* its_inputs = nullptr)
      : inputs(its_inputs), universe_(universe) {}

  // Starts a frame whose arguments are 0, at that key of the function's result.
  void enter(const Function& function, std::span<const Member> key = {});
  Number evaluate(const Expression& expression);
  bool holds(const Expression& test) { return evaluate(test) != 0; }
  ExactRange evaluate_any(const Expression& expression);
  // The frame in which a call's operator is worked out.
  Frame frame_of(const Expression& call);
  // An operation that needs nothing but its operands.
  ExactRange apply(const Head& head, std::span<const ExactRange> operands);

  // Whether `visit` returns true for some match of the steps.
  bool any_match(std::span<const Step> steps, const std::function<bool()>& visit);
  // glue::kNoKey outside the lattice.
  Key key_of(const Expression& read);
  Finding test_fact(const Expression& holds);
  // The facts that the open loops are at, from the look-up at `depth` on.
  std::vector<Finding> open_facts(std::size_t depth = 0) const;
  std::size_t open_look_ups() const { return open_.size(); }

  Frame frame;
  Inputs* inputs;
  // Counts the computations that failed, except those whose value made no difference to an `and` or an `or`.
  std::uint64_t failures = 0;
  std::string last_failure;  // completes "it ..."
  // Counts the steps taken; past the budget, every loop is undefined.
  std::uint64_t work = 0;
  std::uint64_t budget = UINT64_MAX;

 private:
  struct OpenLookUp {
    int index;
    const std::vector<Member>* fixed;
    const Member* row;
  };
  class Lazy;

  template <class Operands>
  Number scalar_of(const Head& head, const Operands& operands);
  template <class Operands>
  Number element_of(const Head& head, const Operands& operands);
  template <class Operands>
  ExactRange range_of(const Head& head, const Operands& operands);
  Number number_of(std::int64_t sort, Member member);
  template <class Operands>
  bool is_decided(bool deciding, const Operands& operands);
  Number divide(const Number& dividend, const Number& divisor);
  Number fail(std::string what);
  Number evaluate_rest(const Expression& expression);
  ExactRange evaluate_fold(const Expression& fold);
  Number evaluate_call(const Expression& call);
  Number evaluate_search(const Expression& search);
  std::vector<Member> members_of(const std::vector<Expression>& operands);
  bool any_row(const Step& step, const std::function<bool()>& visit);
  Finding finding_of(const OpenLookUp& look_up) const;
  void spend();

  const Universe& universe_;
  std::vector<Number> slots_;
  std::vector<Value> subjects_;
  std::vector<OpenLookUp> open_;
};

}  // namespace munu
