#include "runtime/logic/pbes/pbes_writer.hpp"

#include <algorithm>

#include "runtime/logic/data/printing.hpp"
#include "runtime/logic/pbes/abbreviations.hpp"

namespace munu::logic {
namespace {

class PbesWriter {
 public:
  PbesWriter(const Specification& spec, const NormalForm& form, Output& output)
      : spec_(spec), form_(form), output_(output), printer_(spec) {}

  void write() {
    for (const std::string& declaration : spec_.declarations) output_ << declaration << "\n\n";
    // The parameters keep their names.
    printer_.declaration(form_.common);
    std::vector<EquationId> order;
    names_.resize(form_.equations.size());
    for (EquationId id = 0; id < form_.equations.size(); ++id) {
      if (form_.is_sink(id) && id != form_.initial) continue;
      const std::string& name = form_.equations[id].name;
      names_[id] = printer_.unique_name(id > kFalseEquation && is_identifier(name) ? name : "R");
      order.push_back(id);
    }
    std::stable_sort(order.begin(), order.end(), [&](EquationId left, EquationId right) {
      return form_.equations[left].priority > form_.equations[right].priority;
    });
    for (const EquationId id : order) write_equation(id);
    output_ << "\ninit " << instance(names_[form_.initial], form_.initial, form_.initial_values) << ";\n";
  }

 private:
  VariableSet parameters_of(EquationId id) const {
    return united(form_.common, form_.equations[id].parameters);
  }

  std::string instance(const std::string& name, EquationId id, const Assignments& assignments) {
    Substitution values = substitution_of(assignments);
    std::vector<std::string> arguments;
    for (const VariableId parameter : parameters_of(id))
      arguments.push_back(printer_.text(values.contains(parameter) ? values[parameter] : parameter));
    return call_text(name, arguments);
  }

  std::string branch_text(const Branch& branch, Player owner) {
    const bool is_even = owner == Player::kEven;
    std::string text = branch.variables.empty() ? ""
                                                : (is_even ? "exists " : "forall ") +
                                                      printer_.declaration(branch.variables) + ". ";
    const std::string guard = "val(" + printer_.text(branch.guard) + ")";
    if (!form_.is_sink(branch.target)) {
      if (branch.guard != kTrueTerm) text += guard + (is_even ? " && " : " => ");
      return text + instance(names_[branch.target], branch.target, branch.assignments);
    }
    if (form_.equations[branch.target].owner == owner) return is_even ? "false" : "true";
    return text + (is_even ? guard : "!" + guard);
  }

  void write_head(const std::string& name, EquationId id) {
    const std::string parameters = printer_.declaration(parameters_of(id));
    output_ << (is_first_ ? "pbes " : "     ") << (form_.equations[id].priority % 2 == 0 ? "nu " : "mu ")
            << name << (parameters.empty() ? "" : "(" + parameters + ")") << " =\n          ";
    is_first_ = false;
  }

  void write_equation(EquationId id) {
    const NormalEquation& equation = form_.equations[id];
    const bool is_even = equation.owner == Player::kEven;
    std::vector<std::pair<std::string, const Branch*>> summands;
    write_head(names_[id], id);
    if (equation.branches.empty()) output_ << (is_even ? "false" : "true");
    for (const Branch& branch : equation.branches) {
      if (&branch != equation.branches.data()) output_ << (is_even ? "\n       || " : "\n       && ");
      if (branch.step == kNone) {
        output_ << '(' << branch_text(branch, equation.owner) << ')';
        continue;
      }
      summands.emplace_back(printer_.unique_name(names_[id] + "_" + std::to_string(summands.size() + 1)),
                            &branch);
      output_ << instance(summands.back().first, id, {});
    }
    output_ << ";\n";
    for (const auto& [name, branch] : summands) {
      write_head(name, id);
      output_ << branch_text(*branch, equation.owner) << ";\n";
    }
  }

  const Specification& spec_;
  const NormalForm& form_;
  Output& output_;
  TermPrinter printer_;
  std::vector<std::string> names_;
  bool is_first_ = true;
};

}  // namespace

void write_normal_form(Specification& spec, NormalForm form, Output& output) {
  std::vector<TermId*> terms;
  for (Assignment& assignment : form.initial_values) terms.push_back(&assignment.value);
  for (NormalEquation& equation : form.equations) {
    for (Branch& branch : equation.branches) {
      terms.push_back(&branch.guard);
      for (Assignment& assignment : branch.assignments) terms.push_back(&assignment.value);
    }
  }
  abbreviate(spec, terms);
  PbesWriter(spec, form, output).write();
}

}  // namespace munu::logic
