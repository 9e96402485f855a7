#include "generator/meanings/enumeration.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "generator/meanings/rewriting.hpp"
#include "runtime/base/progress.hpp"
#include "runtime/data/spelling.hpp"
#include "runtime/meanings/evaluator.hpp"

namespace munu::generator {
namespace {

constexpr Integer kMostInputsTried = Integer{1} << 24;
// Steps of evaluation for one operator, some ten seconds.
constexpr std::uint64_t kEnumerationWork = 900'000'000;

}  // namespace

bool Enumerator::is_self_contained(const Expression& node) const {
  const bool is_on_sort =
      node.is(Operation::kNumberOf) || node.is(Operation::kMemberOf) || node.is(Operation::kRankOf);
  if (is_on_sort && definition_.sort_at(node.value).is_open()) return false;
  if (node.lattice != kNoLattice && !definition_.element_at(node.lattice).traits().is_fixed) return false;
  const auto needs_input = [&](const Expression& part) { return !is_self_contained(part); };
  if (node.is(Operation::kCall)) return !definition_.function_at(node.value).body.any_part(needs_input);
  return !node.is(Operation::kHolds) && !node.is(Operation::kFold) && !node.is(Operation::kSearch) &&
         !node.is(Operation::kNamedMember);
}

std::optional<Expression> Enumerator::slot_for(const Expression& leaf) {
  Axis axis = {leaf, nullptr, 2, !op_.is_data(leaf)};
  const bool is_element =
      leaf.type.is(Type::Kind::kElement) || (leaf.is_read() && leaf.type.lattice != kNoLattice);
  if (is_element) {
    axis.lattice = &definition_.element_at(leaf.type.lattice);
    if (!axis.lattice->traits().is_fixed || !axis.lattice->has_listable_basis()) return std::nullopt;
    axis.size = glue::to_value(axis.lattice->traits().size);
  } else if (leaf.type.is(Type::Kind::kMember) && leaf.operands.empty() &&
             !definition_.sort_at(leaf.type.sort).is_open()) {
    axis.size = definition_.sort_at(leaf.type.sort).size();
  } else if (!leaf.type.is(Type::Kind::kTruth)) {
    return std::nullopt;
  }
  // A read has one type as a subject of a table, and may have another elsewhere.
  const auto is_same = [&](const Axis& other) { return retyped(other.leaf, leaf.type) == leaf; };
  const auto place = std::find_if(axes_.begin(), axes_.end(), is_same) - axes_.begin();
  if (place == static_cast<std::ptrdiff_t>(axes_.size())) axes_.push_back(std::move(axis));
  return Expression::leaf(Operation::kSlot, leaf.type, place);
}

std::optional<Expression> Enumerator::abstracted(const Expression& expression) {
  if (expression.is(Operation::kConstant)) return expression;
  if (expression.is_read()) {
    const auto is_data = [&](const Expression& member) { return op_.is_data(member); };
    return std::all_of(expression.operands.begin(), expression.operands.end(), is_data) ? slot_for(expression)
                                                                                        : std::nullopt;
  }
  if (!expression.operands.empty() && is_self_contained(expression)) {
    const std::size_t known = axes_.size();
    Expression result = {static_cast<const Head&>(expression)};
    for (const Expression& operand : expression.operands) {
      std::optional<Expression> part = abstracted(operand);
      if (!part) break;
      result.operands.push_back(std::move(*part));
    }
    if (result.operands.size() == expression.operands.size()) return result;
    axes_.resize(known);
  }
  if (op_.is_data(expression)) return slot_for(expression);
  if (!expression.is(Operation::kFold)) return std::nullopt;
  std::vector<Axis> outer = std::exchange(axes_, {});
  const std::optional<Expression> proven = prove_rising_(expression);
  axes_ = std::move(outer);
  return proven ? slot_for(*proven) : std::nullopt;
}

std::optional<Expression> Enumerator::check(const Expression& expression, bool rises) {
  axes_.clear();
  if (expression.type.is_range() || expression.is(Operation::kFold) || work_ > kEnumerationWork)
    return std::nullopt;
  std::optional<Expression> body = abstracted(expression);
  Integer count = 1;
  for (const Axis& axis : axes_) count = product_of_counts(count, axis.size);
  if (!body || count > kMostInputsTried) return std::nullopt;
  Expression result = Expression::apply(Operation::kChecked, body->type, {}, rises ? 1 : -1);
  for (const Axis& axis : axes_) result.operands.push_back(axis.leaf);
  result.body = std::make_shared<const Expression>(std::move(*body));
  return try_all(result, rises) ? std::optional(std::move(result)) : std::nullopt;
}

std::string Enumerator::spelling_of_value(Type type, const ExactRange& value) const {
  const auto number = value_of(value.low);
  if (type.is(Type::Kind::kTruth)) return number != 0 ? "true" : "false";
  if (type.is(Type::Kind::kElement)) return definition_.element_at(type.lattice).spelling(number);
  if (type.is(Type::Kind::kInteger)) return decimal_of(value.low);
  return spell(definition_.sort_at(type.sort).member_name(static_cast<Member>(number)));
}

std::string Enumerator::spelling_at(const std::vector<ExactRange>& point) const {
  std::string text;
  for (std::size_t at = 0; at < point.size(); ++at) {
    text += fmt::format("{}{} = {}", at == 0 ? "" : ", ", spelling_of(definition_, op_, axes_[at].leaf),
                        spelling_of_value(axes_[at].leaf.type, point[at]));
  }
  return text;
}

bool Enumerator::try_all(const Expression& checked, bool rises) {
  Evaluator evaluator(definition_);
  std::vector<Value> places(axes_.size(), 0);
  std::vector<ExactRange> point(axes_.size());
  std::vector<ExactRange> above;
  counterexample_.clear();
  const auto goes_wrong = [&](std::size_t axis, Value raised, const ExactRange& here) {
    above = point;
    above[axis] = just(raised);
    const ExactRange there = evaluator.apply(checked, above);
    // A failure there is told when its turn comes.
    if (std::exchange(evaluator.failures, 0) != 0) return false;
    if (definition_.below(checked.type, rises ? here : there, rises ? there : here)) return false;
    counterexample_ = fmt::format("{} gives {} for {}, but {} for {}",
                                  rises ? "it" : "a part that works against the result",
                                  spelling_of_value(checked.type, here), spelling_at(point),
                                  spelling_of_value(checked.type, there), spelling_at(above));
    return true;
  };
  const auto fails_here = [&] {
    const ExactRange here = evaluator.apply(checked, point);
    if (evaluator.failures != 0) {
      counterexample_ = fmt::format("it {} for {}", evaluator.last_failure, spelling_at(point));
      return true;
    }
    for (std::size_t at = 0; at < axes_.size(); ++at) {
      const Lattice* const lattice = axes_[at].lattice;
      const auto own = value_of(point[at].low);
      if (!axes_[at].varies) continue;
      if (lattice == nullptr && goes_wrong(at, 1, here)) return true;
      for (const Value raised : lattice != nullptr ? lattice->steps_above(own) : std::vector<Value>()) {
        if (goes_wrong(at, raised, here)) return true;
      }
    }
    return false;
  };
  bool is_done = false;
  while (!is_done) {
    check_stop();
    for (std::size_t at = 0; at < axes_.size(); ++at)
      point[at] = just(axes_[at].lattice != nullptr ? axes_[at].lattice->element_at(places[at]) : places[at]);
    if (fails_here() || work_ + evaluator.work > kEnumerationWork) break;
    std::size_t axis = axes_.size();
    while (axis > 0 && ++places[axis - 1] == axes_[axis - 1].size) places[--axis] = 0;
    is_done = axis == 0;
  }
  work_ += evaluator.work;
  return is_done;
}

}  // namespace munu::generator
