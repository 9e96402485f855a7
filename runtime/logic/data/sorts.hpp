// Sorts and the functions between them.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/logic/syntax/syntax.hpp"

namespace munu::logic {

using SortId = std::uint32_t;
using FunctionId = std::uint32_t;
using TermId = std::uint32_t;

enum class SortKind : std::uint8_t {
  kBool,
  kPos,
  kNat,
  kInt,
  kReal,
  kUndetermined,  // the elements of `[]`, until the context tells
  kStruct,
  kAbstract,  // `sort D;`, with or without `cons`
  kList,
  kFiniteSet,
  kSet,
  kFiniteBag,
  kBag,
  kFunction,
};

inline constexpr SortId kBoolSort = 0;
inline constexpr SortId kPosSort = 1;
inline constexpr SortId kNatSort = 2;
inline constexpr SortId kIntSort = 3;
inline constexpr SortId kRealSort = 4;
inline constexpr SortId kUndeterminedSort = 5;

// The size of a sort that is infinite or has no constructors. Finite sizes saturate just below it.
inline constexpr std::uint64_t kInfiniteSize = UINT64_MAX;

constexpr bool is_numeric(SortId sort) { return sort >= kPosSort && sort <= kRealSort; }
constexpr bool is_integral(SortId sort) { return sort >= kPosSort && sort <= kIntSort; }

struct Sort {
  SortKind kind;
  std::string name;           // of a sort that has no parts
  std::vector<SortId> parts;  // the element sort, or a function's domain and then its range
  std::vector<FunctionId> constructors;
  std::uint64_t size = kInfiniteSize;
  FunctionId simplest = 0;  // the constructor of its least deep term
  bool determined = true;
  // Its values are the small numbers below its size.
  bool is_enumeration = false;
  // Not declared anywhere: its constants are the texts that labels hold.
  bool from_labels = false;

  bool is_set() const { return kind == SortKind::kSet || kind == SortKind::kFiniteSet; }
  bool is_bag() const { return kind == SortKind::kBag || kind == SortKind::kFiniteBag; }
  bool is_finite_collection() const { return kind == SortKind::kFiniteSet || kind == SortKind::kFiniteBag; }
  std::span<const SortId> domain() const { return std::span(parts).first(parts.size() - 1); }
};

// `condition -> left = right`
struct Rule {
  TermId left;
  TermId right;
  TermId condition;
};

enum class Role : std::uint8_t { kMapping, kConstructor, kFreeConstructor, kProjection, kRecognizer };

constexpr bool is_accessor(Role role) { return role == Role::kProjection || role == Role::kRecognizer; }

struct Function {
  std::string name;
  SortId sort = kBoolSort;
  Role role = Role::kMapping;
  Place place;
  std::uint32_t position = 0;  // of a constructor in its sort
  // By constructor position: the argument that a projection takes; for a recogniser, those it accepts.
  std::map<std::uint32_t, std::uint32_t> fields;
  std::vector<Rule> rules;
};

class Sorts {
 public:
  Sorts();

  const Sort& operator[](SortId sort) const { return sorts_[sort]; }
  Sort& edit(SortId sort) { return sorts_[sort]; }
  SortId count() const { return static_cast<SortId>(sorts_.size()); }

  SortId declare(SortKind kind, std::string name);
  SortId compose(SortKind kind, std::vector<SortId> parts);
  SortId function(std::span<const SortId> domain, SortId range);
  // Works out the size of a container or function sort from those of its parts.
  void measure_composite(SortId sort);

  // How many tuples of values these sorts have.
  std::uint64_t size_of(std::span<const SortId> product) const;
  // The least sort that both widen to.
  std::optional<SortId> join(SortId left, SortId right);
  // It is from labels, or is built from a sort that is.
  bool holds_label_values(SortId sort) const;
  std::string text(SortId sort) const;
  // "Nat # (Nat -> Bool)"
  std::string text(std::span<const SortId> product) const;

 private:
  void append_text(SortId sort, std::string& text) const;
  void append_text(std::span<const SortId> product, std::string& text) const;

  std::deque<Sort> sorts_;
  std::map<std::pair<SortKind, std::vector<SortId>>, SortId> composites_;
};

std::uint64_t size_product(std::uint64_t left, std::uint64_t right);
std::uint64_t size_sum(std::uint64_t left, std::uint64_t right);

}  // namespace munu::logic
