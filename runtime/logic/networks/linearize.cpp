#include "runtime/logic/networks/linearize.hpp"

#include "runtime/logic/networks/network.hpp"

namespace munu::logic {
namespace {

Process as_written(ProcessTerms& processes) {
  const auto operand = [&](const ProcessTerm* term, std::size_t index) {
    return &processes.terms[term->operands[index]];
  };
  const ProcessEquation& equation = processes.equations[0];
  Process process{equation.parameters, {}, {}, {}};
  for (const Assignment& assignment : processes.terms[processes.initial].assignments)
    process.initial.push_back(assignment.value);
  const ProcessTerm& body = processes.terms[equation.body];
  for (const ProcessTermId id : body.op == ProcessOp::kChoice ? body.operands : std::vector{equation.body}) {
    Summand summand;
    ProcessTerm* term = &processes.terms[id];
    for (; term->op == ProcessOp::kSum; term = operand(term, 0))
      summand.variables.insert(summand.variables.end(), term->variables.begin(), term->variables.end());
    summand.place = term->node.place();
    if (term->op == ProcessOp::kCondition) {
      summand.guard = term->item;
      term = operand(term, 0);
    }
    if (term->op == ProcessOp::kDeadlock) continue;
    summand.actions = std::move(operand(term, 0)->actions);
    summand.assignments = std::move(operand(term, 1)->assignments);
    process.summands.push_back(std::move(summand));
  }
  return process;
}

bool declares_action(Node root, const std::string& name) {
  for (const Node declaration : root.items_in(Form::kActSection)) {
    for (const Node declared : declaration[0]) {
      if (declared.token() == name) return true;
    }
  }
  return false;
}

// `Terminate`, with a number if the model has that name for an action of its own.
ActionId declare_termination(Specification& spec, Node root) {
  std::string name = "Terminate";
  for (int number = 1; declares_action(root, name); ++number) name = "Terminate" + std::to_string(number);
  return spec.add_action({name, {}});
}

// As in mCRL2, `comm` and `rename` may make an undeclared action if an operator around them removes it.
void refuse_undeclared_actions(Specification& spec, const Process& process) {
  for (const Summand& summand : process.summands) {
    for (const ActionTerm& term : summand.actions) {
      const Action& action = spec.actions[term.action];
      if (action.made_at.source == nullptr) continue;
      const std::string sorts = action.domain.empty()
                                    ? "without arguments"
                                    : "for arguments of sort " + spec.sorts.text(action.domain);
      action.made_at.fail("this makes the action '" + action.name + "', which is not declared " + sorts);
    }
  }
  while (spec.actions.back().made_at.source != nullptr) spec.actions.pop_back();
}

void simplify(Specializer& specializer, Network& network) {
  propagate_constants(specializer, network);
  drop_dead_variables(specializer.spec().terms, network);
}

}  // namespace

void require_network_size(std::size_t count, Place place, std::string_view what) {
  if (count <= kMaxNetworkSize) return;
  place.exceed_limit("this goes past the limit of " + std::to_string(kMaxNetworkSize) + " " +
                     std::string(what));
}

Process linearize(Typer& typer, Node root, std::uint64_t enumeration_limit) {
  ProcessTerms processes = read_process_terms(typer, root);
  if (processes.is_linear) return as_written(processes);
  Program program(typer.spec(), enumeration_limit);
  Specializer specializer(program, Specializer::Reach::kConstants);
  const Composition composition = find_composition(specializer, processes);
  Network network = build_components(specializer, processes, composition);
  simplify(specializer, network);
  compose(specializer, composition, declare_termination(typer.spec(), root), network);
  if (network.clusters.empty()) simplify(specializer, network);
  Process process = as_linear_process(specializer, std::move(network));
  refuse_undeclared_actions(typer.spec(), process);
  return process;
}

}  // namespace munu::logic
