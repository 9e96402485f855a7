#include "runtime/logic/networks/process_terms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/stack.hpp"
#include "runtime/logic/pbes/predicate_reader.hpp"

namespace munu::logic {
namespace {

bool is_instance_of(Node node, std::string_view name) {
  return node.head().is(Form::kName) && node.head().token() == name;
}

bool has_assignments(Node node) {
  return node.is(Form::kCall) && (node.size() == 1 || node[1].is(Form::kAssignment));
}

bool is_linear_summand(const Specification& spec, Node node, std::string_view process) {
  while (node.is(Form::kSum)) node = node[1];
  if (node.is(Form::kGuarded) && node.size() == 2) node = node[1];
  if (node.is(Form::kDelta)) return true;
  if (!node.is(Form::kSequence) || node.size() != 2 || !is_instance_of(node[1], process)) return false;
  const std::vector<Node> actions = node[0].flattened(Form::kMulti);
  return std::all_of(actions.begin(), actions.end(), [&](Node action) {
    return action.is(Form::kTau) ||
           (action.head().is(Form::kName) && spec.action_names.contains(action.head().token()));
  });
}

bool is_linear_text(const Specification& spec, const std::vector<Node>& definitions, Node initial) {
  if (definitions.size() != 1 || !is_instance_of(initial, definitions[0].token())) return false;
  const std::vector<Node> summands = definitions[0][1].flattened(Form::kChoice);
  return std::all_of(summands.begin(), summands.end(),
                     [&](Node summand) { return is_linear_summand(spec, summand, definitions[0].token()); });
}

class ProcessReader {
 public:
  explicit ProcessReader(Typer& typer) : typer_(typer), spec_(typer.spec()) {}

  ProcessTerms run(const std::vector<Node>& definitions, Node initial) {
    result_.is_linear = is_linear_text(spec_, definitions, initial);
    for (const Node definition : definitions) declare(definition);
    for (current_ = 0; current_ < definitions.size(); ++current_) {
      ProcessEquation& equation = result_.equations[current_];
      equation.parameters = typer_.bind_all(equation.node[0], identity());
      equation.body = read(equation.node[1]);
      typer_.unbind(equation.parameters.size());
    }
    current_ = kNone;
    result_.initial = read(initial);
    return std::move(result_);
  }

 private:
  struct Signature {
    std::vector<SortId> domain;
    NameMap<std::size_t> positions;
  };

  Typer::Identity identity() const {
    return result_.is_linear ? Typer::Identity::kOwn : Typer::Identity::kShared;
  }

  void declare(Node definition) {
    const TermList parameters = typer_.bind_all(definition[0], identity());
    typer_.unbind(parameters.size());
    Signature signature;
    for (const VariableId parameter : parameters) {
      signature.positions[spec_.terms.variable(parameter).name] = signature.domain.size();
      signature.domain.push_back(spec_.terms.sort(parameter));
    }
    std::vector<EquationId>& namesakes = by_name_[std::string(definition.token())];
    for (const EquationId other : namesakes) {
      if (signatures_[other].domain == signature.domain)
        definition.fail("the process '" + std::string(definition.token()) + "' is defined twice");
    }
    namesakes.push_back(static_cast<EquationId>(signatures_.size()));
    signatures_.push_back(std::move(signature));
    result_.equations.push_back({definition, parameters, 0});
  }

  ProcessTermId add(ProcessOp op, Node node, ProcessTerm term = {}) {
    term.op = op;
    term.node = node;
    result_.terms.push_back(std::move(term));
    return static_cast<ProcessTermId>(result_.terms.size() - 1);
  }

  // A name that is both an action and a process is first tried as an action where something follows it.
  ProcessTermId read(Node node, bool is_followed = false) {
    require_stack_room();
    ProcessTerm term;
    switch (node.form()) {
      case Form::kDelta: return add(ProcessOp::kDeadlock, node);
      case Form::kTau:
      case Form::kMulti: return read_step(node);
      case Form::kSequence:
        for (const Node operand : node)
          term.operands.push_back(read(operand, term.operands.size() + 1 < node.size()));
        return add(ProcessOp::kSequence, node, std::move(term));
      case Form::kChoice:
      case Form::kParallel:
        for (const Node operand : node.flattened(node.form())) term.operands.push_back(read(operand));
        return add(node.is(Form::kChoice) ? ProcessOp::kChoice : ProcessOp::kParallel, node, std::move(term));
      case Form::kSum: return read_sum(node);
      case Form::kGuarded:
        term.item = typer_.check(node[0], kBoolSort);
        for (std::size_t index = 1; index < node.size(); ++index) term.operands.push_back(read(node[index]));
        return add(ProcessOp::kCondition, node, std::move(term));
      case Form::kActionOperator:
        term.item = static_cast<std::uint32_t>(result_.operators.size());
        result_.operators.push_back(read_operator(node));
        term.operands = {read(node[1])};
        return add(ProcessOp::kActionOperator, node, std::move(term));
      default: return read_instance(node, is_followed);
    }
  }

  ProcessTermId read_sum(Node node) {
    const std::size_t outer = hidden_count_;
    for (const Node declaration : node[0]) {
      for (const Node name : declaration[0]) hidden_count_ += typer_.is_variable(name.token()) ? 1 : 0;
    }
    ProcessTerm term;
    term.variables = typer_.bind_all(node[0], identity());
    term.operands = {read(node[1])};
    typer_.unbind(term.variables.size());
    hidden_count_ = outer;
    return add(ProcessOp::kSum, node, std::move(term));
  }

  ProcessTermId read_instance(Node node, bool prefers_action) {
    const std::string name(node.head().token());
    const bool is_action = spec_.action_names.contains(name);
    const bool is_process = by_name_.contains(name);
    if (!is_action && !is_process) {
      node.fail((prefers_action ? "unknown action '" : "unknown action or process '") + name + "'" +
                did_you_mean(name, keys_of(by_name_, keys_of(spec_.action_names))));
    }
    if (!is_process) return read_step(node);
    if (!is_action || has_assignments(node)) return read_call(node);
    try {
      return prefers_action ? read_step(node) : read_call(node);
    } catch (const InputError&) {
      if (result_.is_linear) throw;
      return prefers_action ? read_call(node) : read_step(node);
    }
  }

  ProcessTermId read_step(Node node) {
    ProcessTerm term;
    ProcessOp op = ProcessOp::kStep;
    for (const Node action : node.flattened(Form::kMulti)) {
      if (action.is(Form::kDelta)) op = ProcessOp::kDeadlock;
      if (action.is(Form::kTau) || action.is(Form::kDelta)) continue;
      const std::string_view name = action.head().token();
      if (!action.head().is(Form::kName) || (by_name_.contains(name) && !spec_.action_names.contains(name)))
        action.fail("'|' joins actions only; processes run side by side with '||'");
      term.actions.push_back(typer_.check_action(action));
    }
    return add(op, node, std::move(term));
  }

  ProcessTermId read_call(Node node) {
    const std::vector<EquationId>& namesakes = by_name_.find(node.head().token())->second;
    ProcessTerm call =
        has_assignments(node) ? call_by_name(node, namesakes) : call_by_position(node, namesakes);
    std::erase_if(call.assignments, [](const Assignment& given) { return given.variable == given.value; });
    std::sort(call.assignments.begin(), call.assignments.end(),
              [](const Assignment& left, const Assignment& right) { return left.variable < right.variable; });
    return add(ProcessOp::kCall, node, std::move(call));
  }

  ProcessTerm call_by_position(Node node, const std::vector<EquationId>& namesakes) {
    std::vector<std::span<const SortId>> domains;
    domains.reserve(namesakes.size());
    for (const EquationId id : namesakes) domains.emplace_back(signatures_[id].domain);
    if (const std::size_t given = node.arguments().size();
        domains.size() == 1 && domains[0].size() != given) {
      node.fail("'" + std::string(node.head().token()) + "' takes " + std::to_string(domains[0].size()) +
                " argument(s), not " + std::to_string(given));
    }
    const Typer::Overload chosen = typer_.choose_overload(node, "process", domains);
    ProcessTerm call;
    call.item = namesakes[chosen.index];
    for (std::size_t index = 0; index < chosen.arguments.size(); ++index)
      call.assignments.push_back({result_.equations[call.item].parameters[index], chosen.arguments[index]});
    return call;
  }

  ProcessTerm call_by_name(Node node, const std::vector<EquationId>& namesakes) {
    if (namesakes.size() == 1) return assign_parameters(node, namesakes[0]);
    std::vector<ProcessTerm> fitting;
    for (const EquationId id : namesakes) {
      try {
        fitting.push_back(assign_parameters(node, id));
      } catch (const InputError&) {
        continue;
      }
      if (id == current_) return std::move(fitting.back());
    }
    if (fitting.size() == 1) return std::move(fitting[0]);
    node.fail("the call '" + node.excerpt() + "' fits " + (fitting.empty() ? "none" : "several") +
              " of the processes with that name");
  }

  ProcessTerm assign_parameters(Node node, EquationId callee) {
    const std::string name(node.head().token());
    const Signature& signature = signatures_[callee];
    const TermList& parameters = result_.equations[callee].parameters;
    ProcessTerm call;
    call.item = callee;
    std::set<std::size_t> assigned;
    for (const Node argument : node.arguments()) {
      const std::string parameter(argument.token());
      const auto found = signature.positions.find(parameter);
      if (found == signature.positions.end()) {
        argument.fail(fmt::format("'{}' has no parameter '{}'{}", name, parameter,
                                  did_you_mean(parameter, keys_of(signature.positions))));
      }
      if (!assigned.insert(found->second).second) argument.fail("'" + parameter + "' is assigned twice");
      call.assignments.push_back(
          {parameters[found->second], typer_.check(argument[0], signature.domain[found->second])});
    }
    for (std::size_t index = 0; (callee != current_ || hidden_count_ > 0) && index < parameters.size();
         ++index) {
      if (!assigned.contains(index))
        call.assignments.push_back({parameters[index], kept(node, parameters[index])});
    }
    return call;
  }

  // A parameter that a call leaves out takes the value of the variable with its name and sort. Where a sum
  // hides a parameter, `mcrl22lps` means the sum's variable, and `txt2lps` the parameter.
  TermId kept(Node call, VariableId parameter) const {
    const std::string& name = spec_.terms.variable(parameter).name;
    const auto global = spec_.globals.find(name);
    const TermId nearest = typer_.is_variable(name)        ? typer_.variable_named(name)
                           : global != spec_.globals.end() ? global->second
                                                           : kNoTerm;
    const bool fits = nearest != kNoTerm && spec_.terms.sort(nearest) == spec_.terms.sort(parameter);
    if (current_ == kNone) {
      if (fits) return nearest;
      call.fail("'init' must give every parameter of '" + std::string(call.head().token()) + "' a value");
    }
    if (fits && nearest != parameter && result_.is_linear) {
      call.place().warn("this call keeps the parameter '" + name +
                        "', as txt2lps does; mcrl22lps passes the sum's '" + name + "'");
    }
    if (fits && !result_.is_linear) return nearest;
    const TermList& own = result_.equations[current_].parameters;
    if (std::find(own.begin(), own.end(), parameter) != own.end()) return parameter;
    call.fail("this call gives the parameter '" + name + "' of '" + std::string(call.head().token()) +
              "' no value, and no variable here has that name and sort");
  }

  ActionName action_name(Node node) const {
    const auto found = spec_.action_names.find(node.token());
    if (found != spec_.action_names.end()) return found->second[0];
    node.fail("unknown action '" + std::string(node.token()) + "'" +
              did_you_mean(node.token(), keys_of(spec_.action_names)));
  }

  ActionOperator read_operator(Node node) const {
    struct Syntax {
      std::string_view keyword;
      ActionOperator::Kind kind;
      std::string_view member;
    };
    constexpr std::array<Syntax, 5> kSyntaxes = {{{"allow", ActionOperator::kAllow, "'a' or 'a | b'"},
                                                  {"block", ActionOperator::kBlock, "'a'"},
                                                  {"hide", ActionOperator::kHide, "'a'"},
                                                  {"rename", ActionOperator::kRename, "'a -> b'"},
                                                  {"comm", ActionOperator::kComm, "'a | b -> c'"}}};
    const Syntax& syntax = *std::find_if(kSyntaxes.begin(), kSyntaxes.end(),
                                         [&](const Syntax& known) { return known.keyword == node.token(); });
    ActionOperator result{syntax.kind, {}};
    const bool has_results = syntax.kind >= ActionOperator::kRename;
    std::map<ActionName, std::size_t> member_of;
    for (const Node item : node[0]) {
      const Node names = item.is(Form::kArrow) ? item[0] : item;
      const bool has_size = syntax.kind == ActionOperator::kAllow ||
                            (names.size() > 1) == (syntax.kind == ActionOperator::kComm);
      if (item.is(Form::kArrow) != has_results || !has_size)
        item.fail("'" + std::string(syntax.keyword) + "' takes members like " + std::string(syntax.member));
      ActionOperator::Member& member = result.members.emplace_back();
      for (const Node name : names) {
        member.names.push_back(action_name(name));
        const std::size_t first =
            member_of.try_emplace(member.names.back(), result.members.size()).first->second;
        if (has_results && first != result.members.size())
          name.fail("'" + std::string(name.token()) + "' stands left of more than one '->' in this set");
      }
      std::sort(member.names.begin(), member.names.end());
      if (!has_results) continue;
      member.result = action_name(item[1]);
      member.result_place = item[1].place();
      require_common_domain(item);
    }
    for (std::size_t index = 0; syntax.kind == ActionOperator::kComm && index < node[0].size(); ++index) {
      const auto consumer = member_of.find(result.members[index].result);
      if (consumer != member_of.end() && consumer->second != index + 1)
        node[0][index][1].fail("this result also stands left of another '->'; nest one 'comm' in another");
    }
    return result;
  }

  void require_common_domain(Node member) const {
    const auto has_domain = [&](Node name, const std::vector<SortId>& domain) {
      const std::vector<ActionId>& namesakes = spec_.action_names.find(name.token())->second;
      return std::any_of(namesakes.begin(), namesakes.end(),
                         [&](ActionId id) { return spec_.actions[id].domain == domain; });
    };
    for (const ActionId result : spec_.action_names.find(member[1].token())->second) {
      bool is_common = true;
      for (const Node name : member[0])
        is_common = is_common && has_domain(name, spec_.actions[result].domain);
      if (is_common) return;
    }
    member.fail("the actions of '" + member.excerpt() + "' are not declared with the same sorts");
  }

  Typer& typer_;
  Specification& spec_;
  ProcessTerms result_;
  std::vector<Signature> signatures_;
  NameMap<std::vector<EquationId>> by_name_;
  EquationId current_ = kNone;
  std::size_t hidden_count_ = 0;  // of the variables that the sums around this point hide
};

}  // namespace

ProcessTerms read_process_terms(Typer& typer, Node root) {
  refuse_sections(root, {Form::kPbesSection, Form::kFormSection}, "a process; a PBES is for `munu solve`");
  const std::vector<Node> definitions = root.items_in(Form::kProcSection);
  return ProcessReader(typer).run(definitions, only_section(root, Form::kInitSection, "init")[0]);
}

}  // namespace munu::logic
