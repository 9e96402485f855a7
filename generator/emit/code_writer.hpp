// The C++ of expressions and loops, for moves and for the engine `values` alike.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "generator/emit/magnitudes.hpp"

namespace munu::generator {

// Lines come without indentation, which this adds by the braces.
void append_indented(std::string& result, std::string_view code);
// `// operator f(x, y)`.
std::string operator_comment(const Operator& op);
// Such as `meaning3_drive`.
std::string function_name(std::string_view purpose, std::size_t number, const Function& op);

class CodeWriter {
 public:
  // `context` names the glue::Context in scope. A loop goes on while `going_on` holds, if that is given.
  CodeWriter(const Definition& definition, const Operator& op, std::string context,
             std::string going_on = "");

  std::string code_of(const Expression& expression);
  std::string list(std::span<const Expression> operands, std::string_view separator = ", ");
  // A number or a range for where all past 64 bits are alike.
  std::string saturated_code(const Expression& number);
  // What `body` writes, for each match of the steps.
  std::string loops(std::span<const Step> steps, const std::function<std::string()>& body);

  std::string parameter_type(const Parameter& parameter) const;
  std::string variable_name(std::int64_t variable) const;
  std::string parameter_name(std::size_t parameter) const;
  std::string declaration(int variable, const std::string& value) const;
  // Declares the variables of a key from `key`.
  std::string unpacking(const std::vector<int>& sorts, const std::vector<int>& variables) const;
  // Declares a parameter that is data.
  std::string datum_declaration(std::size_t parameter) const;
  // glue::kNoKey outside the sorts.
  std::string key_code(const std::vector<int>& sorts, std::span<const Expression> members);

  bool has_own_key = false;  // `key` is that of the result

 private:
  bool is_wide(const Expression& number) { return magnitudes_.width_of(number) == Width::kNumber; }
  // The type of a number, or of a range's bounds.
  std::string number_type(const Expression& number) { return is_wide(number) ? "Number" : "Integer"; }
  std::string type_name(const Expression& expression);
  std::string nested_loops(std::span<const Step> steps, const std::string& body);
  std::string paired(std::string_view function, std::span<const Expression> operands);
  std::string combiner_name(const Head& head, const std::string& numbers) const;
  std::string constant_code(const Expression& constant) const;
  std::string arithmetic_code(const Expression& expression);
  std::string lattice_code(const Expression& expression);
  std::string read_code(const Expression& read);
  std::string fold_code(const Expression& fold);
  std::string table_code(const Expression& table);
  std::string checked_code(const Expression& checked);
  std::string search_code(const Expression& search);
  std::string rows_loop(const Step& step, const std::string& body);

  const Definition& definition_;
  const Operator& op_;
  std::string context_;
  std::string going_on_;
  Magnitudes magnitudes_;
  std::size_t loops_ = 0;
};

}  // namespace munu::generator
