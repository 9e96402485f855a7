#include "runtime/driver/inputs/misplaced_input.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "runtime/base/diagnostics.hpp"
#include "runtime/driver/inputs/input_kind.hpp"

namespace munu {
namespace {

bool names_a_file(const std::string& path) {
  std::error_code missing;
  return std::filesystem::is_regular_file(path, missing);
}

bool is_formula_text(const std::string& operand) {
  std::error_code missing;
  if (std::filesystem::exists(operand, missing) || operand.ends_with(".mcf")) return false;
  return operand == "true" || operand == "false" || operand.find_first_of("<[!") != std::string::npos ||
         operand.starts_with("mu ") || operand.starts_with("nu ") || operand.starts_with("val(") ||
         operand.find("&&") != std::string::npos;
}

struct Operand {
  std::optional<Source> source;
  InputKind kind = InputKind::kSystem;

  explicit Operand(const std::string& path, std::optional<Source> seen = {}) : source(std::move(seen)) {
    if (path != "-" && names_a_file(path)) source = Source::open(path);
    if (source) kind = classify_input(*source);
    // Declarations alone, or with a formula, are classed with PBESs.
    if (kind == InputKind::kPbes && source->text().find("pbes") == std::string_view::npos)
      kind = InputKind::kSystem;
  }

  bool is_formula() const {
    if (!source || kind != InputKind::kSystem) return false;
    const std::size_t first = source->text().find_first_not_of(" \t\n");
    return source->name().ends_with(".mcf") ||
           (first != std::string_view::npos &&
            std::string_view("[<").find(source->text()[first]) != std::string_view::npos);
  }

  // "a game", and the command that takes one.
  std::pair<std::string_view, std::string_view> description() const {
    if (kind != InputKind::kSystem) return {describe_input(kind).noun, describe_input(kind).usage};
    if (is_formula()) return {"a formula", "munu check MODEL FORMULA"};
    return {};
  }

  // Unless it is of no known kind.
  void refuse(std::string_view objection) const {
    const auto [noun, command] = description();
    if (!noun.empty())
      throw InputError(*source, 0, fmt::format("this is {}, {}; it goes in `{}`", noun, objection, command));
  }
};

void refuse_in_check(const Options& options, const Operand& model) {
  const Operand formula(options.second_input);
  if (names_a_file(options.formula_text)) {
    throw InputError(
        fmt::format("-e takes the formula itself; to read it from {}, leave -e out", options.formula_text));
  }
  if (formula.kind == InputKind::kModel && model.kind != InputKind::kModel) {
    const std::string rest = is_formula_text(options.input) ? "-e '" + options.input + "'" : options.input;
    throw InputError(
        fmt::format("the model comes first, and the formula second: {} {}", options.second_input, rest));
  }
  if (is_formula_text(options.second_input))
    throw InputError(fmt::format("there is no such file; the formula itself goes after -e: -e '{}'",
                                 options.second_input));
  if (model.kind != InputKind::kModel) model.refuse("not a transition system or a process");
  if (!formula.is_formula()) formula.refuse("not a formula");
}

}  // namespace

void refuse_misplaced_input(const Invocation& invocation) {
  const Options& options = invocation.options;
  if (options.from) return;
  const Operand input(options.input, invocation.input.seen());
  if (options.command == Command::kVerify) {
    if (input.kind == InputKind::kSolution)
      throw InputError(fmt::format("the game comes first, and the solution second: {} {}",
                                   options.second_input, options.input));
    if (input.kind != InputKind::kGame) input.refuse("not a parity game");
  } else if (options.has_formula()) {
    refuse_in_check(options, input);
  } else if (const std::string_view option = options.system_option(); !option.empty()) {
    input.refuse(fmt::format("but {} is for equation systems", option));
  } else if (input.is_formula()) {
    input.refuse("which needs a model");
  }
}

}  // namespace munu
