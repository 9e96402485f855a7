#include "runtime/logic/processes/process_writer.hpp"

#include <fmt/format.h>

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
    output_ << "delta;\n\ninit " << call(name_, process_.initial) << ";\n";
  }

 private:
  void write_actions() {
    for (const Action& action : spec_.actions) {
      output_ << (&action == spec_.actions.data() ? "act  " : "     ") << action.name;
      if (!action.domain.empty()) output_ << ": " << spec_.sorts.text(action.domain);
      output_ << ";\n";
    }
    if (!spec_.actions.empty()) output_ << '\n';
  }

  std::string call(const std::string& name, const TermList& arguments) {
    std::vector<std::string> texts;
    for (const TermId argument : arguments) texts.push_back(printer_.text(argument));
    return call_text(name, texts);
  }

  std::string summand_text(const Summand& summand) {
    std::string text =
        summand.variables.empty() ? "" : "sum " + printer_.declaration(summand.variables) + ". ";
    if (summand.guard != kTrueTerm) text += "(" + printer_.text(summand.guard) + ") ->\n         ";
    std::vector<std::string> actions;
    for (const ActionTerm& action : summand.actions)
      actions.push_back(call(spec_.actions[action.action].name, action.arguments));
    if (actions.empty()) actions = {"tau"};
    std::vector<std::string> assignments;
    for (const auto [variable, value] : summand.assignments)
      assignments.push_back(printer_.text(variable) + " = " + printer_.text(value));
    return fmt::format("{}{} . {}({})", text, fmt::join(actions, "|"), name_, fmt::join(assignments, ", "));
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
    for (TermId* result : results_in(summand)) terms.push_back(result);
  }
  abbreviate(spec, terms);
  ProcessWriter(spec, process, output).write();
}

}  // namespace munu::logic
