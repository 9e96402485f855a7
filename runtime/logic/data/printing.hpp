// Terms and values as mCRL2 text.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "runtime/logic/data/specification.hpp"

namespace munu::logic {

// Its output reads back as the same term: variables get names that clash with nothing.
class TermPrinter {
 public:
  explicit TermPrinter(const Specification& spec) : spec_(spec) {}

  std::string text(TermId term);
  // "x: Nat, b: Bool"
  std::string declaration(TermSpan variables);
  // Prints the variable as this text from now on.
  void replace(VariableId variable, std::string text) { names_[variable] = std::move(text); }
  // A name like `wanted` that nothing else has.
  std::string unique_name(const std::string& wanted);

 private:
  const std::string& name(VariableId variable);
  void append(TermId term, bool is_operand);
  void append_all(TermSpan terms, std::string_view open, std::string_view separator, std::string_view close);
  void append_application(const Term& term);
  void append_special(const Term& term);

  const Specification& spec_;
  std::string text_;
  std::unordered_map<VariableId, std::string> names_;
  std::unordered_map<std::string, std::size_t> last_suffix_;
};

// What a closure's tag stands for.
struct ClosureText {
  TermId term;
  VariableSet captured;
};

// Different values of a sort give different texts. One without a value prints as the term that is stuck.
std::string value_text(const Specification& spec, std::span<const ClosureText> closures, Value value,
                       SortId sort);

// "name(a, b)", or the name alone where there are no arguments.
std::string call_text(std::string_view name, const std::vector<std::string>& arguments);

}  // namespace munu::logic
