#include "runtime/logic/processes/state_printer.hpp"

#include "runtime/logic/pbes/logic_game.hpp"

namespace munu::logic {

StatePrinter::StatePrinter(Program& program, const Process& process) : program_(program), process_(process) {
  for (const Component& component : process.components) {
    for (const LocationText& location : component.locations) {
      for (const RunningProcess& running : location) {
        for (const Assignment& shown : running.values) {
          if (program.spec().terms[shown.value].op != Op::kVariable && !constants_.contains(shown.value))
            constants_[shown.value] = program.compile(shown.value, layout_);
        }
      }
    }
  }
}

std::string StatePrinter::text(const Valuation& value_of) const {
  if (process_.components.empty())
    return process_.parameters.empty() ? "no parameters"
                                       : assignment_text(program_, process_.parameters, value_of);
  if (process_.components.size() == 1) return component_text(process_.components[0], value_of);
  std::string text;
  for (const Component& component : process_.components)
    text += (text.empty() ? "" : ", ") + component.name + " = " + component_text(component, value_of);
  return text;
}

std::string StatePrinter::component_text(const Component& component, const Valuation& value_of) const {
  const std::int64_t location = component.control == kNoTerm ? 1 : value_of(component.control).number();
  const Terms& terms = program_.spec().terms;
  Machine machine(program_);
  Buffer<Value> frame(layout_.size());
  std::string text;
  for (const RunningProcess& running : component.locations[static_cast<std::size_t>(location - 1)]) {
    std::vector<std::string> values;
    for (const auto [variable, term] : running.values) {
      const auto constant = constants_.find(term);
      const Value value =
          constant == constants_.end() ? value_of(term) : (*constant->second)(frame.data(), machine);
      values.push_back(terms.variable(variable).name + " = " + program_.text(value, terms.sort(variable)));
    }
    text += (text.empty() ? "" : " in ") + call_text(running.name, values);
  }
  return text;
}

}  // namespace munu::logic
