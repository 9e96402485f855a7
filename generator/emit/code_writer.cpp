#include "generator/emit/code_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "generator/emit/escaping.hpp"

namespace munu::generator {

void append_indented(std::string& result, std::string_view code) {
  for (std::size_t depth = 0; !code.empty();) {
    const std::string_view line = code.substr(0, code.find('\n'));
    code.remove_prefix(std::min(line.size() + 1, code.size()));
    if (line.starts_with('}')) --depth;
    result.append(line.empty() ? 0 : 2 * depth, ' ').append(line) += '\n';
    if (line.ends_with('{') && line.find("//") == std::string::npos) ++depth;
  }
}

std::string operator_comment(const Operator& op) {
  std::string parameters;
  for (const Parameter& parameter : op.parameters)
    parameters += (parameters.empty() ? "" : ", ") + parameter.name;
  return fmt::format("// operator {}({})\n", comment_text(op.name), comment_text(parameters));
}

std::string function_name(std::string_view purpose, std::size_t number, const Function& op) {
  return fmt::format("{}{}_{}", purpose, number, identifier_part(op.name));
}

CodeWriter::CodeWriter(const Definition& definition, const Operator& op, std::string context,
                       std::string going_on)
    : definition_(definition),
      op_(op),
      context_(std::move(context)),
      going_on_(std::move(going_on)),
      magnitudes_(definition, op) {}

std::string CodeWriter::type_name(const Expression& expression) {
  if (expression.type.is_range()) return is_wide(expression) ? "ExactRange" : "Range";
  return expression.type.is(Type::Kind::kInteger) ? number_type(expression) : "Value";
}

std::string CodeWriter::parameter_type(const Parameter& parameter) const {
  if (parameter.sort == glue::kIntegerSort) return magnitudes_.is_called() ? "const Number&" : "Value";
  return parameter.is_value() ? "Value" : "Member";
}

std::string CodeWriter::variable_name(std::int64_t variable) const {
  return fmt::format("v{}_{}", variable,
                     identifier_part(op_.variables[static_cast<std::size_t>(variable)].name));
}

std::string CodeWriter::parameter_name(std::size_t parameter) const {
  return fmt::format("a{}_{}", parameter, identifier_part(op_.parameters[parameter].name));
}

std::string CodeWriter::declaration(int variable, const std::string& value) const {
  if (variable == Step::kIgnored) return "";
  return fmt::format("[[maybe_unused]] const auto {} = {};\n", variable_name(variable), value);
}

std::string CodeWriter::unpacking(const std::vector<int>& sorts, const std::vector<int>& variables) const {
  std::string code;
  std::string rest = "key";
  for (std::size_t column = sorts.size(); column-- > 0;) {
    const std::string size = fmt::format("{}.size({})", context_, sorts[column]);
    code +=
        declaration(variables[column], fmt::format("Member({}{})", rest, column == 0 ? "" : " % " + size));
    rest += " / " + size;
  }
  return code;
}

std::string CodeWriter::datum_declaration(std::size_t parameter) const {
  std::string datum = fmt::format("{}.datum({})", context_, parameter);
  if (op_.parameters[parameter].sort == glue::kIntegerSort)
    datum = fmt::format("{}.number(kIntegerSort, {})", context_, datum);
  return fmt::format("[[maybe_unused]] const auto {} = {};\n", parameter_name(parameter), datum);
}

std::string CodeWriter::key_code(const std::vector<int>& sorts, std::span<const Expression> members) {
  const bool are_inside = std::all_of(members.begin(), members.end(), [](const Expression& member) {
    return member.is(Operation::kVariable);
  });
  std::string key = "Key{0}";
  for (std::size_t column = 0; column < members.size(); ++column) {
    const std::string member = code_of(members[column]);
    key = !are_inside   ? fmt::format("{}.extend({}, {}, {})", context_, key, sorts[column], member)
          : column == 0 ? fmt::format("Key{{{}}}", member)
                        : fmt::format("({} * {}.size({}) + {})", key, context_, sorts[column], member);
  }
  return key;
}

std::string CodeWriter::list(std::span<const Expression> operands, std::string_view separator) {
  std::string text;
  for (const Expression& operand : operands)
    text.append(text.empty() ? "" : separator).append(code_of(operand));
  return text;
}

std::string CodeWriter::rows_loop(const Step& step, const std::string& body) {
  const std::size_t loop = ++loops_;
  const bool is_scan = step.kind == Step::Kind::kScan;
  const std::string& subject =
      is_scan ? op_.parameters[op_.scans[static_cast<std::size_t>(step.index)].parameter].name
              : definition_.relation_at(definition_.index_at(step.index).relation).name;
  std::string code =
      fmt::format("const Rows rows{} = {}.{}({}, {{{}}});  // {}\n", loop, context_,
                  is_scan ? "scan" : "find", step.index, list(step.operands), comment_text(subject));
  code += fmt::format("for (std::size_t row{0} = 0; row{0} < rows{0}.count{1}; ++row{0}) {{\n", loop,
                      going_on_.empty() ? "" : " && " + going_on_);
  for (std::size_t free = 0; free < step.variables.size(); ++free) {
    const int variable = step.variables[free];
    const std::string field = fmt::format("rows{0}.at(row{0}, {1})", loop, free);
    const bool is_member = variable == Step::kIgnored ||
                           op_.variables[static_cast<std::size_t>(variable)].type.is(Type::Kind::kMember);
    code += declaration(variable,
                        is_member ? field : fmt::format("{}.number(kIntegerSort, {})", context_, field));
  }
  return code + body + "}\n";
}

std::string CodeWriter::saturated_code(const Expression& number) {
  return is_wide(number) ? "saturated(" + code_of(number) + ")" : code_of(number);
}

std::string CodeWriter::loops(std::span<const Step> steps, const std::function<std::string()>& body) {
  magnitudes_.bind(steps);
  return nested_loops(steps, body());
}

std::string CodeWriter::nested_loops(std::span<const Step> steps, const std::string& body) {
  if (steps.empty()) return body;
  const Step& step = steps[0];
  const std::string inner = nested_loops(steps.subspan(1), body);
  const std::string also = going_on_.empty() ? "" : " && " + going_on_;
  const std::string name =
      step.variables.empty() || step.variables[0] == Step::kIgnored ? "" : variable_name(step.variables[0]);
  const auto block = [&](const std::string& code) {
    return (going_on_.empty() ? "{\n" : "if (" + going_on_ + ") {\n") + code + "}\n";
  };
  switch (step.kind) {
    case Step::Kind::kFilter:
      return fmt::format("if ({}{}) {{\n{}}}\n", going_on_.empty() ? "" : going_on_ + " && ",
                         code_of(step.operands[0]), inner);
    case Step::Kind::kRange:
      return fmt::format("for (Member {0} = 0; {0} < {1}.size({2}){3}; ++{0}) {{\n{4}}}\n", name, context_,
                         step.index, also, inner);
    case Step::Kind::kLevels:
      return fmt::format(
          "for (Value level{0} = 0; level{0} < {1}.lattice({2}).levels(){3}; ++level{0}) {{\n{4}{5}}}\n",
          step.variables[0], context_, step.index, also,
          declaration(step.variables[0], fmt::format("{}.lattice({}).at_level(level{})", context_, step.index,
                                                     step.variables[0])),
          inner);
    case Step::Kind::kNumbered:
      return fmt::format(
          "for (Member {0} = kNoMember; ({0} = {1}.next_with_number({2}, {3}, {0})) != kNoMember;) "
          "{{\n{4}}}\n",
          name, context_, step.index, saturated_code(step.operands[0]), inner);
    case Step::Kind::kLet: {
      const Type type = step.operands[0].type;
      const std::string value = code_of(step.operands[0]);
      const std::string bound = declaration(step.variables[0], value);
      if (!type.is(Type::Kind::kMember)) return block(bound + inner);
      return block(fmt::format("{}if ({} < {}.size({})) {{\n{}}}\n", bound, name.empty() ? value : name,
                               context_, type.sort, inner));
    }
    default: return block(rows_loop(step, inner));
  }
}

std::string CodeWriter::paired(std::string_view function, std::span<const Expression> operands) {
  if (operands.size() == 1) return code_of(operands[0]);
  const std::string first = paired(function, operands.first(operands.size() / 2));
  return fmt::format("{}({}, {})", function, first, paired(function, operands.subspan(operands.size() / 2)));
}

std::string CodeWriter::combiner_name(const Head& head, const std::string& numbers) const {
  const bool joins = head.is(Operation::kJoin);
  if (head.is(Operation::kAdd)) return context_ + ".add";
  if (head.is(Operation::kMinimum) || head.is(Operation::kMaximum))
    return head.is(Operation::kMaximum) ? "greatest" : "least";
  if (head.type.is_range())
    return fmt::format("{}<{}>",
                       !joins                            ? "overlap"
                       : head.type.is(Type::Kind::kFlat) ? "flat_hull"
                                                         : "hull",
                       numbers);
  if (definition_.element_at(head.lattice).is_chain()) return joins ? "higher" : "lower";
  return fmt::format("{}.lattice({}).{}", context_, head.lattice, joins ? "join" : "meet");
}

std::string CodeWriter::constant_code(const Expression& constant) const {
  if (constant.type.is_range()) return constant.value != 0 ? "kEverything" : "kNothing";
  if (constant.type.is(Type::Kind::kTruth)) return constant.value != 0 ? "true" : "false";
  if (constant.type.is(Type::Kind::kMember)) return fmt::format("{}U", constant.value);
  return constant.value == INT64_MIN ? "INT64_MIN" : std::to_string(constant.value);
}

std::string CodeWriter::arithmetic_code(const Expression& expression) {
  const bool adds = expression.is(Operation::kAdd);
  const bool multiplies = expression.is(Operation::kMultiply);
  const std::span<const Expression> operands = expression.operands;
  const std::string function = context_ + (adds ? ".add" : multiplies ? ".multiply" : ".subtract");
  if (expression.type.is_range()) {
    const char* const kind = multiplies && expression.type.is(Type::Kind::kFlat) ? "flats" : "ranges";
    return paired(fmt::format("{}_{}<{}>", function, kind, number_type(expression)), operands);
  }
  const Width width = magnitudes_.width_of(expression);
  const std::string first = code_of(operands[0]);
  if (width != Width::kNumber) {
    const char* const sign = adds ? " + " : multiplies ? " * " : " - ";
    return fmt::format("({}({}){}{})", width == Width::kValue ? "Value" : "Integer", first, sign,
                       list(operands.subspan(1), sign));
  }
  std::string code = "Number(" + first + ")";
  for (const Expression& operand : operands.subspan(1))
    code = fmt::format("{}({}, {})", function, code, code_of(operand));
  return code;
}

std::string CodeWriter::lattice_code(const Expression& expression) {
  const LatticeTraits& traits = definition_.element_at(expression.lattice).traits();
  const std::string operands =
      expression.is(Operation::kAdmit) ? saturated_code(expression.operands[0]) : list(expression.operands);
  const auto call = [&](std::string_view method, const std::string& arguments) {
    return fmt::format("{}.lattice({}).{}({})", context_, expression.lattice, method, arguments);
  };
  const auto turned = [&](const std::string& number) {
    return traits.is_dual ? fmt::format("({} - {})", traits.top, number) : number;
  };
  const bool is_chain = traits.numbers == Numbers::kChain;
  switch (expression.operation) {
    case Operation::kBelow: return call("below", operands);
    case Operation::kStrictlyBelow: return call("strictly_below", operands);
    case Operation::kExact: return is_chain ? turned(operands) : call("exact", operands);
    case Operation::kAdmit:
      return is_chain ? turned(fmt::format("clamped({}, {})", operands, traits.top))
                      : call("admit", operands);
    case Operation::kEmbed: return call("embed", operands);
    case Operation::kPart: return call("part", fmt::format("{}, {}", operands, expression.value));
    default: return call("tuple_of", "{" + operands + "}");
  }
}

std::string CodeWriter::read_code(const Expression& read) {
  const auto parameter = static_cast<std::size_t>(read.value);
  const int lattice = op_.parameters[parameter].lattice;
  const std::vector<int>& sorts = definition_.lattice_at(lattice).key_sorts;
  bool is_own_key = has_own_key && sorts == definition_.key_sorts(op_);
  bool is_inside = true;
  for (std::size_t column = 0; column < sorts.size(); ++column) {
    is_own_key = is_own_key && read.operands[column] == op_.variable_at(column);
    is_inside = is_inside && read.operands[column].is(Operation::kVariable);
  }
  return fmt::format("{}.{}({}, {})", parameter_name(parameter), is_inside ? "at" : "at_or_bottom",
                     is_own_key ? "key" : key_code(sorts, read.operands),
                     definition_.element_of(lattice).log_bits());
}

std::string CodeWriter::fold_code(const Expression& fold) {
  const std::string start = code_of(fold.operands[0]);
  const Expression& share = fold.operands[1];
  const std::string count = fmt::format("++{}.work;\n", context_);
  if (fold.combine == Operation::kOr || fold.combine == Operation::kAnd) {
    const bool is_any = fold.combine == Operation::kOr;
    const auto test = [&] {
      return fmt::format("{}if ({}{}) return {};\n", count, is_any ? "" : "!", code_of(share), is_any);
    };
    return fmt::format("[&]() -> bool {{\n{}return {};\n}}()", loops(fold.steps, test), start);
  }
  const std::string total = fmt::format("total{}", ++loops_);
  const std::string combiner = combiner_name(fold.combiner(), number_type(fold));
  const auto step = [&] {
    return fmt::format("{0}{1} = {2}({1}, {3});\n", count, total, combiner, code_of(share));
  };
  const std::string type = type_name(fold);
  return fmt::format("[&] {{\n{0} {1} = {2};\n{3}return {1};\n}}()", type, total, start,
                     loops(fold.steps, step));
}

std::string CodeWriter::table_code(const Expression& table) {
  const std::span<const Expression> operands = table.operands;
  const std::size_t width = definition_.case_tables[static_cast<std::size_t>(table.value)].width;
  std::string subjects;
  for (const Expression& subject : operands.first(width))
    subjects += fmt::format("Value({}), ", saturated_code(subject));
  std::string constants;
  std::string others;
  for (std::size_t number = 0; number + width < operands.size(); ++number) {
    const Expression& result = operands[width + number];
    constants += fmt::format("{}{},", number % 20 == 0 ? "\n" : " ",
                             result.is(Operation::kConstant) ? code_of(result) : "0");
    if (!result.is(Operation::kConstant))
      others += fmt::format("if (found == {}) return {};\n", number, code_of(result));
  }
  return fmt::format(
      "[&]() -> Value {{\nstatic constexpr Value kResults[] = {{{}\n}};\n"
      "const std::size_t found = {}.find_case({}, {{{}}});\n{}return kResults[found];\n}}()",
      constants, context_, table.value, subjects, others);
}

std::string CodeWriter::checked_code(const Expression& checked) {
  std::string slots;
  for (std::size_t slot = 0; slot < checked.operands.size(); ++slot)
    slots += fmt::format("{}auto slot{}", slot == 0 ? "" : ", ", slot);
  magnitudes_.bind_slots(checked);
  const std::string body = code_of(*checked.body);
  return fmt::format("[&]({}) {{\nreturn {};\n}}({})", slots, body, list(checked.operands));
}

std::string CodeWriter::search_code(const Expression& search) {
  const std::string top = code_of(search.operands[1]);
  return fmt::format("highest_level({}, [&](Value {}) {{\nreturn {};\n}})", top, variable_name(search.value),
                     code_of(search.operands[0]));
}

std::string CodeWriter::code_of(const Expression& expression) {
  const std::span<const Expression> operands = expression.operands;
  const auto place = static_cast<std::size_t>(expression.value);
  const auto infix = [&](std::string_view sign) { return "(" + list(operands, sign) + ")"; };
  const auto on_sort = [&](std::string_view function) {
    return fmt::format("{}.{}({}, {})", context_, function, expression.value, saturated_code(operands[0]));
  };
  switch (expression.operation) {
    case Operation::kConstant: return constant_code(expression);
    case Operation::kInfinity: return expression.value < 0 ? "-kInfinite" : "kInfinite";
    case Operation::kNamedMember: return fmt::format("{}.named({})", context_, place);
    case Operation::kVariable: return variable_name(expression.value);
    case Operation::kSlot: return fmt::format("slot{}", place);
    case Operation::kArgument:
    case Operation::kDatum: return parameter_name(place);
    case Operation::kRead: return read_code(expression);
    case Operation::kAdd:
    case Operation::kSubtract:
    case Operation::kMultiply: return arithmetic_code(expression);
    case Operation::kDivide: return paired(context_ + ".divide", operands);
    case Operation::kMinimum:
    case Operation::kMaximum:
    case Operation::kJoin:
    case Operation::kMeet: return paired(combiner_name(expression, number_type(expression)), operands);
    case Operation::kFiniteOr: return paired("finite_or", operands);
    case Operation::kWithin:
      return paired(is_wide(operands[0]) || is_wide(operands[1]) ? "within<Number>" : "within<Integer>",
                    operands);
    case Operation::kSpan: {
      const std::string numbers = number_type(expression);
      return fmt::format("{}<{}>({})", operands.size() == 1 ? "just" : "between", numbers, list(operands));
    }
    case Operation::kEqual: return infix(" == ");
    case Operation::kLess: return infix(" < ");
    case Operation::kAtMost: return infix(" <= ");
    case Operation::kAnd: return infix(" && ");
    case Operation::kOr: return infix(" || ");
    case Operation::kNot: return "(!" + code_of(operands[0]) + ")";
    case Operation::kIf: {
      const std::string condition = code_of(operands[0]);
      return fmt::format("({} ? {})", condition, list(operands.subspan(1), " : "));
    }
    case Operation::kHolds:
      return fmt::format("({}.find({}, {{{}}}).count != 0)", context_, place, list(operands));
    case Operation::kNumberOf: return on_sort("number");
    case Operation::kMemberOf: return on_sort("member");
    case Operation::kRankOf: return on_sort("rank");
    case Operation::kTable: return table_code(expression);
    case Operation::kFold: return fold_code(expression);
    case Operation::kChecked: return checked_code(expression);
    case Operation::kSearch: return search_code(expression);
    case Operation::kCall:
      return fmt::format("{}({}{}{})",
                         function_name("meaning", place, definition_.function_at(expression.value)), context_,
                         operands.empty() ? "" : ", ", list(operands));
    default: return lattice_code(expression);
  }
}

}  // namespace munu::generator
