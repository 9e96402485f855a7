#include "runtime/logic/processes/process_writer.hpp"

#include "runtime/logic/data/printing.hpp"
#include "runtime/logic/pbes/abbreviations.hpp"

namespace munu::logic {
namespace {

class ProcessWriter {
 public:
  ProcessWriter(const Specification& spec, const Process& process, Output& output)
      : spec_(spec), process_(process), output_(output), printer_(spec) {
    while (spec.action_names.contains(name_)) name_ += '\'';
  }

  void write() {
    for (const std::string& declaration : spec_.declarations) output_ << declaration << "\n\n";
    write_actions();
    const std::string parameters = printer_.declaration(process_.parameters);
    output_ << "proc " << name_ << (parameters.empty() ? "" : "(" + parameters + ")") << " =\n       ";
    for (const Summand& summand : process_.summands) output_ << summand_text(summand) << "\n     + ";
    output_ << "delta;\n\ninit " << name_ << arguments_text(process_.initial) << ";\n";
  }

 private:
  void write_actions() {
    std::string_view indent = "act  ";
    for (const Action& action : spec_.actions) {
      output_ << std::exchange(indent, "     ") << action.name;
      if (!action.domain.empty()) output_ << ": " << spec_.sorts.text(action.domain);
      output_ << ";\n";
    }
    if (!spec_.actions.empty()) output_ << '\n';
  }

  std::string arguments_text(const TermList& arguments) {
    std::string text;
    for (const TermId argument : arguments) text += (text.empty() ? "(" : ", ") + printer_.text(argument);
    return text.empty() ? text : text + ")";
  }

  std::string summand_text(const Summand& summand) {
    std::string text =
        summand.variables.empty() ? "" : "sum " + printer_.declaration(summand.variables) + ". ";
    if (summand.guard != kTrueTerm) text += "(" + printer_.text(summand.guard) + ") ->\n         ";
    std::string_view separator;
    for (const ActionTerm& action : summand.actions) {
      text.append(std::exchange(separator, "|")).append(spec_.actions[action.action].name);
      text += arguments_text(action.arguments);
    }
    text += (summand.actions.empty() ? "tau . " : " . ") + name_ + "(";
    separator = "";
    for (const auto [variable, value] : summand.assignments) {
      text.append(std::exchange(separator, ", ")).append(printer_.text(variable)).append(" = ");
      text += printer_.text(value);
    }
    return text + ")";
  }

  const Specification& spec_;
  const Process& process_;
  Output& output_;
  TermPrinter printer_;
  std::string name_ = "P";
};

}  // namespace

void write_process(Specification& spec, Process process, Output& output) {
  std::vector<TermId*> terms;
  for (TermId& value : process.initial) terms.push_back(&value);
  for (Summand& summand : process.summands) {
    terms.push_back(&summand.guard);
    for (ActionTerm& action : summand.actions) {
      for (TermId& argument : action.arguments) terms.push_back(&argument);
    }
    for (Assignment& assignment : summand.assignments) terms.push_back(&assignment.value);
  }
  abbreviate(spec, terms);
  ProcessWriter(spec, process, output).write();
}

}  // namespace munu::logic
