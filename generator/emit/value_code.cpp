#include "generator/emit/value_code.hpp"

#include <fmt/format.h>

#include <numeric>

#include "generator/emit/code_writer.hpp"

namespace munu::generator {
namespace {

class ValueWriter {
 public:
  ValueWriter(const Definition& definition, const Operator& op)
      : definition_(definition),
        op_(op),
        writer_(definition, op, "node"),
        key_(definition.key_sorts(op).size()) {
    std::iota(key_.begin(), key_.end(), 0);
  }

  ValueCodeNames names() const {
    const bool has_seeds = op_.role == Function::Role::kAcrossKeys;
    ValueCodeNames all = {
        fmt::format("{}, {}, {}", name("evaluate"), has_seeds ? name("seed_rise") : "nullptr",
                    has_seeds ? name("seed_fall") : "nullptr"),
        {}};
    for (std::size_t at = 0; at < op_.rules.size(); ++at) {
      all.arguments.push_back(!op_.parameters[at].varies()
                                  ? "nullptr, nullptr, nullptr"
                                  : fmt::format("{}, {}, {}",
                                                spread_name(at, "readers", op_.rules[at].readers),
                                                spread_name(at, "rise", op_.rules[at].rise),
                                                spread_name(at, "fall", op_.rules[at].fall)));
    }
    return all;
  }

  std::string write() {
    std::string code = evaluation_code();
    if (op_.role != Function::Role::kAcrossKeys) return code;
    for (const bool rises : {true, false}) {
      code += fmt::format("void {}(NodeView& node) {{\n{}{}}}\n\n", name(rises ? "seed_rise" : "seed_fall"),
                          parameters_code(), rules_code(rises ? op_.seed_rise : op_.seed_fall, rises));
    }
    for (std::size_t at = 0; at < op_.rules.size(); ++at) {
      if (!op_.parameters[at].varies()) continue;
      const ArgumentRules& rules = op_.rules[at];
      code += spread_code(at, "readers", rules.readers, true);
      if (rules.rise != rules.readers) code += spread_code(at, "rise", rules.rise, true);
      if (rules.fall != rules.readers) code += spread_code(at, "fall", rules.fall, false);
    }
    return code;
  }

 private:
  std::string name(std::string_view purpose) const {
    return function_name(purpose, static_cast<std::size_t>(&op_ - definition_.operators.data()), op_);
  }
  std::string spread_name(std::size_t at, std::string_view purpose, const std::vector<Rule>& rules) const {
    return name(rules == op_.rules[at].readers ? "readers" : purpose) + "_" + writer_.parameter_name(at);
  }
  bool has_keys(const Parameter& parameter) const {
    return parameter.is_value() && definition_.lattice_at(parameter.lattice).has_keys();
  }

  std::string parameters_code() const {
    std::string code;
    for (std::size_t at = 0; at < op_.parameters.size(); ++at) {
      const Parameter& parameter = op_.parameters[at];
      if (!parameter.is_value()) {
        code += writer_.datum_declaration(at);
      } else if (has_keys(parameter)) {
        code += fmt::format("[[maybe_unused]] const Cells& {} = node.argument({});\n",
                            writer_.parameter_name(at), at);
      } else {
        code +=
            fmt::format("[[maybe_unused]] const Value {} = node.argument({}).at(0, {});\n",
                        writer_.parameter_name(at), at, definition_.element_of(parameter.lattice).log_bits());
      }
    }
    return code;
  }

  // An operator without keys is a function that other meanings can call.
  std::string evaluation_code() {
    std::string parameters;
    std::string arguments;
    bool can_be_called = key_.empty() && !op_.is_built_in;
    for (std::size_t at = 0; at < op_.parameters.size(); ++at) {
      const Parameter& parameter = op_.parameters[at];
      can_be_called = can_be_called && !has_keys(parameter);
      parameters += fmt::format(", [[maybe_unused]] {} {}", writer_.parameter_type(parameter),
                                writer_.parameter_name(at));
      arguments += ", " + writer_.parameter_name(at);
    }
    writer_.has_own_key = true;
    std::string result = writer_.code_of(op_.body);
    writer_.has_own_key = false;
    std::string code;
    if (can_be_called) {
      code = fmt::format("inline Value {}([[maybe_unused]] NodeView& node{}) {{\nreturn {};\n}}\n\n",
                         name("meaning"), parameters, result);
      result = fmt::format("{}(node{})", name("meaning"), arguments);
    }
    return code + fmt::format(
                      "Value {}([[maybe_unused]] NodeView& node, [[maybe_unused]] Key key) {{\n{}{}return "
                      "{};\n}}\n\n",
                      name("evaluate"), parameters_code(),
                      op_.role == Function::Role::kAcrossKeys
                          ? writer_.unpacking(definition_.key_sorts(op_), key_)
                          : "",
                      result);
  }

  std::string spread_code(std::size_t at, std::string_view purpose, const std::vector<Rule>& rules,
                          bool rises) {
    const ArgumentRules& own = op_.rules[at];
    return fmt::format(
        "void {}(NodeView& node, [[maybe_unused]] Key key, Value value) {{\n{}{}{}{}}}\n\n",
        spread_name(at, purpose, rules), parameters_code(),
        writer_.unpacking(definition_.lattice_at(op_.parameters[at].lattice).key_sorts, own.key),
        writer_.declaration(own.value, "value"), rules_code(rules, rises));
  }

  std::string rules_code(const std::vector<Rule>& rules, bool rises) {
    std::vector<Expression> members;
    for (std::size_t column = 0; column < key_.size(); ++column) members.push_back(op_.variable_at(column));
    const std::string key = writer_.key_code(definition_.key_sorts(op_), members);
    const Lattice& scalar = definition_.scalar(op_);
    const char* const offer = !scalar.is_chain() ? "offer" : rises ? "raise" : "lower";
    std::string code;
    for (const Rule& rule : rules) {
      code += writer_.loops(rule.steps, [&] {
        if (!rule.contribution) return fmt::format("node.revisit({});\n", key);
        return fmt::format("node.{}({}, {}, {});\n", offer, key, writer_.code_of(*rule.contribution),
                           scalar.log_bits());
      });
    }
    return code;
  }

  const Definition& definition_;
  const Operator& op_;
  CodeWriter writer_;
  std::vector<int> key_;
};

}  // namespace

ValueCodeNames value_code_names(const Definition& definition, const Operator& op) {
  return ValueWriter(definition, op).names();
}

std::string value_code(const Definition& definition, const Operator& op) {
  return ValueWriter(definition, op).write();
}

}  // namespace munu::generator
