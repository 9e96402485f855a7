// What an operator means, checked and typed. The generator makes it, and turns it into code; the runtime
// reads it to derive moves and to explain.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <vector>

#include "runtime/lattices/lattice.hpp"

namespace munu {

// Numbers are exact until they are admitted to a lattice as elements.
struct Type {
  enum class Kind : std::uint8_t { kTruth, kInteger, kElement, kMember, kFlat, kInterval };
  Kind kind = Kind::kTruth;
  int sort = 0;              // of a member
  int lattice = kNoLattice;  // of an element; for numbers, where they came from, which is no part of the type

  static Type truth() { return {}; }
  static Type integer(int home = kNoLattice) { return {Kind::kInteger, 0, home}; }
  static Type element(int lattice) { return {Kind::kElement, 0, lattice}; }
  static Type member(int sort) { return {Kind::kMember, sort, kNoLattice}; }
  bool is(Kind wanted) const { return kind == wanted; }
  bool is_range() const { return is(Kind::kFlat) || is(Kind::kInterval); }
  bool operator==(const Type& other) const {
    return kind == other.kind && sort == other.sort && (!is(Kind::kElement) || lattice == other.lattice);
  }
};

// The comments give the meaning of Head::value, and the operands where they are not plain.
enum class Operation : std::uint8_t {
  kConstant,     // itself
  kInfinity,     // its sign
  kNamedMember,  // a place among the named members
  kVariable,     // a place among the function's variables
  kArgument,     // a parameter that is a lattice value
  kRead,         // a parameter with keys; the members of the key
  kDatum,        // a parameter that is data
  kAdd,
  kSubtract,
  kMultiply,
  kDivide,
  kMinimum,
  kMaximum,
  kFiniteOr,  // the first operand, unless it is infinite
  kJoin,
  kMeet,
  kBelow,
  kStrictlyBelow,
  kWithin,  // of two ranges
  kEqual,
  kLess,
  kAtMost,
  kNot,
  kAnd,
  kOr,
  kIf,        // for a condition on lattice values, 1 if the first branch is the higher and else -1
  kHolds,     // an index; the columns that it fixes
  kNumberOf,  // a sort
  kMemberOf,  // a sort
  kRankOf,    // a sort
  kTable,     // a place among the case tables; the subjects and then the results of the cases
  kFold,      // what it starts from, and what Head::combine adds for each match of the steps
  kCall,      // a function
  kExact,     // the number or range that an element stands for
  kAdmit,     // the reverse
  kSpan,      // the range between two numbers
  kEmbed,     // a member as an element
  kPart,      // a place in the product
  kTuple,
  kChecked,    // 1 if Head::body rises with the operands that are lattice values, -1 if it falls
  kSlot,       // in such a body, an operand
  kSearch,     // a variable; its greatest value that makes the first operand true, up to the second
  kRequire,    // a remark, which tells the user why it matters; a number that must not be negative
  kAuditCall,  // a function, whose audit this is; the arguments
  kFails,      // whether a computation fails that the value of the operand rests on
};

struct Expression;

// An expression without its operands.
struct Head {
  Operation operation = Operation::kConstant;
  Type type = {};
  std::int64_t value = 0;
  int lattice = kNoLattice;  // that the operation works in
  Operation combine = Operation::kConstant;
  std::shared_ptr<const Expression> body = {};

  bool is(Operation wanted) const { return operation == wanted; }
  bool is_read() const { return is(Operation::kRead) || is(Operation::kArgument); }
  bool operator==(const Head&) const = default;
};

// Whether the operation is a join of its operands, or a meet. For a fold, ask of its combiner.
inline bool is_join(const Head& head) {
  return head.is(Operation::kOr) || head.is(Operation::kJoin) || head.is(Operation::kMaximum);
}
inline bool is_meet(const Head& head) {
  return head.is(Operation::kAnd) || head.is(Operation::kMeet) || head.is(Operation::kMinimum);
}

// One loop or condition of a quantifier.
struct Step {
  enum class Kind : std::uint8_t {
    kLookUp,    // an index; the fixed columns; a variable for each free one
    kScan,      // the same on a set argument. It may find too much, so the body tests the set again
    kRange,     // a sort
    kLevels,    // a lattice, over whose basis the variable ranges
    kNumbered,  // a sort; a number, over whose members the variable ranges
    kLet,
    kFilter,
  };
  static constexpr int kIgnored = -1;
  Kind kind = Kind::kFilter;
  int index = 0;
  std::vector<Expression> operands;
  std::vector<int> variables;

  bool operator==(const Step& other) const;
};

struct Expression : Head {
  std::vector<Expression> operands = {};
  std::vector<Step> steps = {};

  static Expression leaf(Operation operation, Type type, std::int64_t value) {
    return {{operation, type, value}};
  }
  static Expression constant(Type type, std::int64_t value) {
    return leaf(Operation::kConstant, type, value);
  }
  static Expression truth(bool holds) { return constant(Type::truth(), holds ? 1 : 0); }
  static Expression number(std::int64_t value) { return constant(Type::integer(), value); }
  static Expression apply(Operation operation, Type type, std::vector<Expression> operands,
                          std::int64_t value = 0) {
    return {{operation, type, value}, std::move(operands)};
  }
  static Expression apply_in(int lattice, Operation operation, Type type, std::vector<Expression> operands) {
    return {{operation, type, 0, lattice}, std::move(operands)};
  }
  static Expression test(Operation operation, std::vector<Expression> operands) {
    return apply(operation, Type::truth(), std::move(operands));
  }
  // `combiner` is the head of the operation on two operands.
  static Expression fold(const Head& combiner, Expression start, std::vector<Step> steps, Expression body);
  static Expression exists(std::vector<Step> steps, Expression body);
  static Expression forall(std::vector<Step> steps, Expression body);

  Head combiner() const { return {combine, type, 0, lattice}; }
  bool is_constant(std::int64_t wanted) const { return is(Operation::kConstant) && value == wanted; }
  bool operator==(const Expression& other) const;

  // These three look into steps too, but not into the bodies of kChecked and of calls.
  template <class Test>
  bool any_part(const Test& test) const {
    if (test(*this)) return true;
    for (const Step& step : steps) {
      for (const Expression& operand : step.operands) {
        if (operand.any_part(test)) return true;
      }
    }
    for (const Expression& operand : operands) {
      if (operand.any_part(test)) return true;
    }
    return false;
  }
  bool contains(Operation wanted) const;
  bool mentions(int variable) const;
};

struct CaseTable {
  static constexpr Value kAnything = -1;
  std::size_t width = 0;
  // The first case with each pattern, apart by whether the pattern holds a wildcard.
  std::map<std::vector<Value>, std::size_t> exact;
  std::vector<std::pair<std::vector<Value>, std::size_t>> loose;

  // SIZE_MAX if none matches.
  std::size_t first_match(const std::vector<Value>& subjects) const;
};

}  // namespace munu
