// What the generated code of the engine `values` works on. PRIVATE, as language.hpp is.
#pragma once

#include "context.hpp"

namespace munu::glue {

// An array of up to 2^63 words, nearly all of which may be 0.
struct Words {
  struct Slot {
    std::uint64_t place;  // plus 1; 0 in a free slot
    std::uint64_t word;
  };

  std::uint64_t* dense = nullptr;
  Slot* slots = nullptr;  // a hash table, while few words are in use
  unsigned shift = 0;

  // The slot of that place, or the free one where it would go.
  Slot& slot_of(std::uint64_t place) const {
    const std::uint64_t mask = ~std::uint64_t{0} >> shift;
    std::uint64_t at = place * 0x9E3779B97F4A7C15U >> shift;
    while (slots[at].place != place + 1 && slots[at].place != 0) at = (at + 1) & mask;
    return slots[at];
  }
  std::uint64_t word(std::uint64_t place) const {
    return dense != nullptr ? dense[place] : slot_of(place).word;
  }
};

// A value at each key, in 2^log_bits bits. What is stored is its difference from `start`.
struct Cells : Words {
  Value start = 0;

  Value at(Key key, unsigned log_bits) const {
    const unsigned bits = 1U << log_bits;
    const std::uint64_t packed = word(key >> (6 - log_bits)) >> ((key << log_bits) & 63U);
    return static_cast<Value>(packed & (~std::uint64_t{0} >> (64 - bits))) ^ start;
  }
  Value at_or_bottom(Key key, unsigned log_bits) const { return key == kNoKey ? 0 : at(key, log_bits); }
};

// A node is one use of an operator in a system. This is what its code sees of it.
class NodeView : public Context {
 public:
  union Operand {
    const Cells* cells;
    Member datum;
  };

  const Cells& argument(unsigned index) const { return *operands_[index].cells; }
  Member datum(unsigned index) const { return operands_[index].datum; }

  // The result at `key` has come at least as far as `value` from where it started.
  virtual void improve(Key key, Value value) = 0;
  // These three do that only where it may be news: the first two on a chain.
  void raise(Key key, Value value, unsigned log_bits) {
    if (value > result_->at(key, log_bits)) improve(key, value);
  }
  void lower(Key key, Value value, unsigned log_bits) {
    if (value < result_->at(key, log_bits)) improve(key, value);
  }
  void offer(Key key, Value value, unsigned log_bits) {
    if (value != result_->start && value != result_->at(key, log_bits)) improve(key, value);
  }
  // The result at `key` may have changed.
  virtual void revisit(Key key) = 0;
  // At least the members of a set argument that have these columns.
  virtual Rows scan(int index, std::initializer_list<Member> fixed) = 0;
  // Goes through the members that are that number, from and to kNoMember.
  virtual Member next_with_number(int sort, Integer number, Member previous) const = 0;
  // The first case of a `table` that matches.
  virtual std::size_t find_case(int table, std::initializer_list<Value> subjects) const = 0;

  // Rounds of loops so far, by which the engine knows what an evaluation costs.
  std::uint64_t work = 0;

 protected:
  ~NodeView() = default;

  const Operand* operands_ = nullptr;
  const Cells* result_ = nullptr;
};

// An argument has come to `value` at `key`.
using Spread = void (*)(NodeView& node, Key key, Value value);

struct ArgumentCode {
  Spread readers;  // revisits every key whose result reads that one
  // These two improve the results directly where they can, while values rise and while they fall.
  Spread rise;
  Spread fall;
};

// An operator that works at each key alone has only `evaluate`.
struct ValueCode {
  Value (*evaluate)(NodeView& node, Key key);
  // Improves the keys that leave bottom while all arguments are bottom; the same for top.
  void (*seed_rise)(NodeView& node);
  void (*seed_fall)(NodeView& node);
  List<ArgumentCode> arguments;
};

}  // namespace munu::glue
