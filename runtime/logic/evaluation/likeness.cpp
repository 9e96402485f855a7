// Equality of functions and infinite sets that can be seen without trying arguments.
#include <algorithm>
#include <optional>

#include "runtime/base/stack.hpp"
#include "runtime/logic/evaluation/collections.hpp"

namespace munu::logic {
namespace {

class ClosureComparison {
 public:
  ClosureComparison(const Program& program, const Object& left, const Object& right)
      : program_(program), terms_(program.spec().terms), left_(left), right_(right) {}

  bool run() { return match(program_.closure_text(left_.tag).term, program_.closure_text(right_.tag).term); }

 private:
  // A captured variable counts as the value that it holds.
  std::optional<Value> value_of(TermId term, const Object& closure) const {
    if (terms_[term].op == Op::kLiteral) return terms_[term].value();
    const VariableSet& captured = program_.closure_text(closure.tag).captured;
    const auto found = std::find(captured.begin(), captured.end(), term);
    if (found == captured.end()) return std::nullopt;
    return closure[static_cast<std::size_t>(found - captured.begin())];
  }

  bool match(TermId left, TermId right) {
    require_stack_room();
    const auto binder = std::find_if(bound_.rbegin(), bound_.rend(), [&](const auto& pair) {
      return pair.first == left || pair.second == right;
    });
    if (binder != bound_.rend()) return *binder == std::pair(left, right);
    const std::optional<Value> first_value = value_of(left, left_);
    const std::optional<Value> second_value = value_of(right, right_);
    if (first_value || second_value)
      return first_value && second_value && are_alike(program_, *first_value, *second_value);

    const Term& first = terms_[left];
    const Term& second = terms_[right];
    if (first.op != second.op || first.payload != second.payload ||
        first.operands.size() != second.operands.size() ||
        (first.op == Op::kConvert && first.sort != second.sort))
      return false;
    if (is_binder(first.op)) return match_binders(first, second);
    return std::equal(first.operands.begin(), first.operands.end(), second.operands.begin(),
                      [&](TermId one, TermId other) { return match(one, other); });
  }

  bool match_binders(const Term& first, const Term& second) {
    const std::size_t outer = bound_.size();
    for (std::size_t index = 0; index < first.bound().size(); ++index) {
      if (terms_.sort(first.operands[index]) != terms_.sort(second.operands[index])) return false;
      bound_.emplace_back(first.operands[index], second.operands[index]);
    }
    const bool matches = match(first.body(), second.body());
    bound_.resize(outer);
    return matches;
  }

  const Program& program_;
  const Terms& terms_;
  const Object& left_;
  const Object& right_;
  std::vector<std::pair<VariableId, VariableId>> bound_;
};

}  // namespace

bool are_alike(const Program& program, Value left, Value right) {
  if (left == right) return true;
  if (left.is_exact() || right.is_exact() || left.object().shape != right.object().shape) return false;
  require_stack_room();
  const Object& first = left.object();
  const Object& second = right.object();
  if (first.shape == Shape::kClosure) return ClosureComparison(program, first, second).run();
  return first.tag == second.tag &&
         std::ranges::equal(first.items(), second.items(),
                            [&](Value one, Value other) { return are_alike(program, one, other); });
}

}  // namespace munu::logic
