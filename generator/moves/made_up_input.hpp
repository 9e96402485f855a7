// Some input for a language, on which the generator can run an operator: open sorts get the members that the
// definitions name and two more, and relations one of a few patterns of facts.
#pragma once

#include <map>

#include "generator/definitions/definition.hpp"
#include "runtime/meanings/evaluator.hpp"

namespace munu::generator {

class MadeUpInput final : public Inputs {
 public:
  static constexpr Value kFactPatterns = 4;  // none, all, and two that look random
  static constexpr Member kIntegers = 3;     // those from 0 on are in facts

  MadeUpInput(const Definition& definition, const Operator& op);

  glue::Rows find(int index, std::span<const Member> fixed) override;
  glue::Rows scan(int index, std::span<const Member> fixed) override;
  // At the key that is asked for, an argument is what the evaluator's frame holds.
  Value read(unsigned parameter, Key key) override;

  Universe universe;
  Evaluator evaluator;
  Number fact_pattern = 0;
  Number others_at_top = 0;

 private:
  using Filter = std::function<bool(const std::vector<Member>&)>;
  std::vector<Member> members_of(int sort);
  glue::Rows list(std::vector<Member> request, const std::vector<int>& sorts, const std::vector<int>& columns,
                  std::span<const Member> fixed, const Filter& is_in);

  const Operator& op_;
  std::map<std::vector<Member>, std::vector<Member>> listed_;  // the number of rows, and then the rows
};

}  // namespace munu::generator
