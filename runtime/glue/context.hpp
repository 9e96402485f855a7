// What generated code reads: sorts, facts and lattices. PRIVATE, as language.hpp is.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>

#include "arithmetic.hpp"

namespace munu::glue {

// A member of a sort, by its place there. A place at or past the sort's size is in no fact and no value.
using Member = std::uint32_t;
// The members that index a set or a map, as one number; 0 in a lattice without keys.
using Key = std::uint64_t;

inline constexpr Member kNoMember = ~Member{0};
inline constexpr Key kNoKey = ~Key{0};
inline constexpr int kIntegerSort = 0;  // `Int`

// The members of `Int` below kFirstLargeInteger are their numbers plus kIntegerBias; the rest are listed.
inline constexpr Member kIntegerBias = Member{1} << 30;
inline constexpr Member kFirstLargeInteger = 2 * kIntegerBias;

template <class T>
class List {
 public:
  constexpr List() = default;
  template <std::size_t kSize>
  constexpr List(const T (&items)[kSize]) : items_(items), size_(kSize) {}
  constexpr List(const T* items, std::size_t size) : items_(items), size_(size) {}

  constexpr const T* begin() const { return items_; }
  constexpr const T* end() const { return items_ + size_; }
  constexpr std::size_t size() const { return size_; }
  constexpr bool empty() const { return size_ == 0; }
  constexpr const T& operator[](std::size_t index) const { return items_[index]; }

 private:
  const T* items_ = nullptr;
  std::size_t size_ = 0;
};

// The facts that a look-up found, without the columns that it fixed.
struct Rows {
  const Member* fields = nullptr;
  std::size_t count = 0;
  std::size_t stride = 0;

  Member at(std::size_t row, std::size_t column) const { return fields[row * stride + column]; }

  // The first of the rows whose leading field is at least `wanted`.
  std::size_t first_from(std::uint64_t wanted) const {
    std::size_t first = 0;
    for (std::size_t left = count; left > 0;) {
      const std::size_t half = left / 2;
      const bool is_later = at(first + half, 0) < wanted;
      first += is_later ? half + 1 : 0;
      left = is_later ? left - half - 1 : half;
    }
    return first;
  }

  // Those that start with `wanted`, without that column.
  Rows starting_with(Member wanted) const {
    if (count <= 1) return count == 1 && fields[0] == wanted ? Rows{fields + 1, 1, stride} : Rows();
    const std::size_t begin = first_from(wanted);
    if (begin == count || at(begin, 0) != wanted) return {};
    const Rows rest = {fields + begin * stride, count - begin, stride};
    return {rest.fields + 1, rest.first_from(std::uint64_t{wanted} + 1), stride};
  }
};

// Sorted facts, grouped by their first column, which is left out.
struct FactGroups {
  const std::uint32_t* first_row = nullptr;
  std::size_t count = 0;
  const Member* fields = nullptr;
  std::size_t width = 0;
  // Where few members have a group: those members. Otherwise a member is the number of its group.
  const Member* members = nullptr;

  Rows find(const Member* fixed, std::size_t fixed_count) const {
    std::size_t group = fixed_count == 0 ? 0 : fixed[0];
    if (members != nullptr) {
      group = Rows{members, count, 1}.first_from(fixed[0]);
      if (group < count && members[group] != fixed[0]) return {};
    }
    if (group >= count) return {};
    Rows rows = {fields + first_row[group] * width, first_row[group + 1] - first_row[group], width};
    for (std::size_t column = 1; column < fixed_count; ++column) rows = rows.starting_with(fixed[column]);
    return rows;
  }
};

// A lattice without keys. Generated code works on chains itself, and calls these for the others.
class Elements {
 public:
  virtual bool below(Value lower, Value upper) const = 0;
  virtual Value join(Value left, Value right) const = 0;
  virtual Value meet(Value left, Value right) const = 0;
  // Flat numbers and intervals, as exact ones and back.
  virtual Range exact(Value element) const = 0;
  virtual Value admit(Range range) const = 0;
  virtual Value embed(Member member) const = 0;
  virtual Value part(Value element, std::size_t index) const = 0;
  virtual Value tuple(const Value* parts) const = 0;
  virtual Value levels() const = 0;
  virtual Value at_level(Value level) const = 0;

  bool strictly_below(Value lower, Value upper) const { return lower != upper && below(lower, upper); }
  Value tuple_of(std::initializer_list<Value> parts) const { return tuple(parts.begin()); }

 protected:
  ~Elements() = default;
};

struct SortView {
  Member size;
  Member run;   // so many of the first members are consecutive numbers
  Value first;  // the first of those
};

// One input's data, as arrays by the numbers that the generator gave.
struct DataView {
  const SortView* sorts = nullptr;
  const FactGroups* indexes = nullptr;
  const Elements* const* lattices = nullptr;
  const Member* named_members = nullptr;
};

// What takes the place of a divisor of 0, and of the number of a name. A monotone meaning stays so.
inline constexpr Value kStandIn = 1;

// A computation that fails is only noted. Whether that is an error is decided on the solution, where the
// other conditions of its match are known.
class Context : public Arithmetic {
 public:
  Member size(int sort) const { return data_.sorts[sort].size; }
  Member named(int index) const { return data_.named_members[index]; }
  const Elements& lattice(int index) const { return *data_.lattices[index]; }
  Rows find(int index, std::initializer_list<Member> fixed) const {
    return data_.indexes[index].find(fixed.begin(), fixed.size());
  }
  Key extend(Key outer, int sort, Member member) const {
    return outer == kNoKey || member >= size(sort) ? kNoKey : outer * size(sort) + member;
  }

  Value number(int sort, Member member) const {
    if (sort == kIntegerSort && member < kFirstLargeInteger) return Value{member} - kIntegerBias;
    const SortView& view = data_.sorts[sort];
    return sort != kIntegerSort && member < view.run ? view.first + member : listed_number(sort, member);
  }
  Member member(int sort, Integer number) const {
    const SortView& view = data_.sorts[sort];
    const Integer place = number - view.first;
    return place >= 0 && place < view.run ? static_cast<Member>(place) : listed_member(sort, number);
  }
  // For comparisons: its number, or for a name something greater than all numbers.
  Integer rank(int sort, Member member) const {
    const SortView& view = data_.sorts[sort];
    return member < view.run ? view.first + member : listed_rank(sort, member);
  }
  Integer divide(Integer dividend, Integer divisor) const {
    return glue::quotient(dividend, divisor == 0 ? fail() : divisor);
  }
  Number divide(const Number& dividend, const Number& divisor) const {
    return quotient(dividend, divisor == 0 ? fail() : divisor);
  }
  bool has_failed() const { return has_failed_; }
  // `what` completes a sentence about the operator.
  [[noreturn]] virtual void refuse(const char* what) const = 0;

 protected:
  ~Context() = default;
  virtual Value listed_number(int sort, Member member) const = 0;
  virtual Integer listed_rank(int sort, Member member) const = 0;
  virtual Member listed_member(int sort, Integer number) const = 0;
  Value fail() const {
    has_failed_ = true;
    return kStandIn;
  }

  DataView data_;

 private:
  mutable bool has_failed_ = false;
};

}  // namespace munu::glue
