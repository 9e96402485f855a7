// A signature with members for its sorts, and so with its lattices.
#pragma once

#include <span>

#include "runtime/meanings/exact_arithmetic.hpp"
#include "runtime/meanings/signature.hpp"

namespace munu {

struct Universe : Signature {
  Universe() = default;
  explicit Universe(Signature signature);
  Universe(const Universe& other);
  Universe(Universe&&) = default;
  Universe& operator=(const Universe&) = delete;

  std::vector<Sort> sorts;
  Lattices elements;
  std::vector<Member> named_members;

  // Once sorts have changed. Throws an InputError where their members make no lattice.
  void remake_elements();
  // Once no member is to come: also numbers the named members.
  void close_sorts();

  const Sort& sort_at(std::int64_t sort) const { return sorts[static_cast<std::size_t>(sort)]; }
  Sort& sort_at(std::int64_t sort) { return sorts[static_cast<std::size_t>(sort)]; }
  const Lattice& element_at(int index) const { return *elements[static_cast<std::size_t>(index)]; }
  const Lattice& element_of(int lattice) const { return element_at(lattice_at(lattice).element); }

  // Throws a LimitError where keys are too many to number.
  Key key_count(int lattice) const;
  // glue::kNoKey if a member is outside its sort.
  Key key_of(int lattice, std::span<const Member> members) const;
  std::vector<Member> members_of(int lattice, Key key) const;

  // The order of a type. A number or an element is the range that holds just it.
  bool below(Type type, const ExactRange& lower, const ExactRange& upper) const;
};

inline ExactRange just(const Number& number) { return {number, number}; }
// Of a truth, an element or a member.
inline Value value_of(const Number& number) { return static_cast<Value>(saturated(number)); }

}  // namespace munu
