// How expressions are put together once their operands have types: conversions, comparisons and joins.
#pragma once

#include "generator/definitions/definition.hpp"
#include "generator/definitions/syntax_tree.hpp"

namespace munu::generator {

// Each function builds an expression for the text at `place`, and refuses it there.
class Typing {
 public:
  Typing(const Definition& definition, const Node& place) : definition_(definition), place_(place) {}

  // Folds an operation on constants.
  Expression apply(const Head& head, std::vector<Expression> operands) const;
  Expression convert(Expression expression, Type wanted) const;
  Expression compare(NodeKind kind, Expression left, Expression right) const;

  // An element as expressions compute with it.
  Expression natural(Expression element) const;
  // The exact numbers of a lattice that has flat numbers or intervals; nothing for any other type.
  std::optional<Type> range_type(Type type) const;
  // The join or meet of a lattice, on the type that suits these operands.
  Head bound_in(int lattice, bool is_join, const std::vector<Expression>& operands) const;
  // Whether it is the type of members that may all be numbers.
  bool has_numbers(Type type) const;
  std::string describe(Type type) const;

 private:
  const LatticeTraits& traits(int lattice) const { return definition_.element_at(lattice).traits(); }
  bool is_two_valued(Type type) const;
  Expression to_element(Expression expression, Type wanted) const;
  Expression to_range(Expression expression, Type wanted) const;
  Expression comparable(Expression side, Type type) const;
  Type common_type(const Expression& left, const Expression& right) const;
  [[noreturn]] void refuse_type(Type found, Type wanted) const;

  const Definition& definition_;
  const Node& place_;
};

}  // namespace munu::generator
