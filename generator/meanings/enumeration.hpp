// Shows an expression monotone by trying it on all values of what it reads.
#pragma once

#include <functional>

#include "generator/definitions/definition.hpp"

namespace munu::generator {

class Enumerator {
 public:
  // `prove_rising` is for the quantifiers inside, each of which counts as one more argument.
  using Prove = std::function<std::optional<Expression>(const Expression&)>;
  Enumerator(const Definition& definition, const Operator& op, Prove prove_rising)
      : definition_(definition), op_(op), prove_rising_(std::move(prove_rising)) {}

  // A kChecked in its place, if it goes that way as the arguments rise and has few enough inputs.
  std::optional<Expression> check(const Expression& expression, bool rises);

  // Two inputs that the last check failed on, or nothing.
  const std::string& counterexample() const { return counterexample_; }

 private:
  struct Axis {
    Expression leaf;
    const Lattice* lattice;  // null for a truth or a member
    Value size;
    bool varies;
  };

  std::optional<Expression> abstracted(const Expression& expression);
  std::optional<Expression> slot_for(const Expression& leaf);
  bool is_self_contained(const Expression& node) const;
  bool try_all(const Expression& body, bool rises);
  std::string spelling_at(const std::vector<ExactRange>& point) const;
  std::string spelling_of_value(Type type, const ExactRange& value) const;

  const Definition& definition_;
  const Operator& op_;
  Prove prove_rising_;
  std::vector<Axis> axes_;
  std::uint64_t work_ = 0;
  std::string counterexample_;
};

}  // namespace munu::generator
