#include "runtime/logic/pbes/predicate_reader.hpp"

#include <algorithm>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/stack.hpp"

namespace munu::logic {

PredicateId PredicateReader::add(Connective connective, Node node, bool negated, std::uint32_t item) {
  const bool is_dual = node.is(Form::kAnd) || node.is(Form::kForall) || node.is(Form::kBox);
  return system_.add({connective,
                      is_dual != negated ? Player::kOdd : Player::kEven,
                      negated,
                      item,
                      kNone,
                      kNone,
                      node,
                      {},
                      {},
                      {}});
}

PredicateId PredicateReader::add_value(Node node, bool negated, TermId term) {
  return add(Connective::kValue, node, negated, negated ? spec_.terms.negation(term) : term);
}

PredicateId PredicateReader::add_instance(Node node, bool negated, EquationId equation) {
  const TermList& parameters = system_.equations[equation].parameters;
  const std::vector<Node> arguments = node.arguments();
  if (arguments.size() != parameters.size()) {
    node.fail("'" + std::string(node.head().token()) + "' takes " + std::to_string(parameters.size()) +
              " argument(s), not " + std::to_string(arguments.size()));
  }
  const PredicateId instance = add(Connective::kInstance, node, negated, equation);
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    const TermId value = typer_.check(arguments[index], spec_.terms.sort(parameters[index]));
    system_.predicates[instance].assignments.push_back({parameters[index], value});
  }
  return instance;
}

void PredicateReader::refuse_negated(Node node) {
  node.fail("'" + std::string(node.head().token()) +
            "' occurs under an odd number of negations, so its fixpoint is not monotonic");
}

PredicateId PredicateReader::read(Node node, bool negated) {
  require_stack_room();
  switch (node.form()) {
    case Form::kTrue:
    case Form::kFalse: return add_value(node, negated, node.is(Form::kTrue) ? kTrueTerm : kFalseTerm);
    case Form::kVal: return add_value(node, negated, typer_.check(node[0], kBoolSort));
    case Form::kNot: return read(node[0], !negated);
    case Form::kAnd:
    case Form::kOr:
    case Form::kImplies: {
      std::vector<PredicateId> operands;
      if (node.is(Form::kImplies)) {
        operands = {read(node[0], !negated), read(node[1], negated)};
      } else {
        for (const Node operand : node.flattened(node.form())) operands.push_back(read(operand, negated));
      }
      const PredicateId junction = add(Connective::kJunction, node, negated);
      system_.predicates[junction].operands = std::move(operands);
      return junction;
    }
    case Form::kForall:
    case Form::kExists: {
      const TermList variables = typer_.bind_all(node[0], Typer::Identity::kShared);
      const PredicateId body = read(node[1], negated);
      typer_.unbind(variables.size());
      const PredicateId quantifier = add(Connective::kQuantifier, node, negated);
      system_.predicates[quantifier].operands = {body};
      std::vector<Quantified>& quantified = system_.predicates[quantifier].quantified;
      for (const Node declaration : node[0]) {
        for (const Node name : declaration[0])
          quantified.push_back({variables[quantified.size()], name.place()});
      }
      return finish_quantifier(quantifier);
    }
    default: return read_other(node, negated);
  }
}

Node only_section(Node root, Form form, std::string_view keyword) {
  std::optional<Node> found;
  for (const Node section : root) {
    if (!section.is(form)) continue;
    if (found) section.fail("a second '" + std::string(keyword) + "' section");
    found = section;
  }
  if (found) return *found;
  const Source& source = *root.place().source;
  const std::size_t end = source.text().find_last_not_of(" \t\n") + 1;
  throw InputError(source, end, "there is no '" + std::string(keyword) + "' section");
}

void refuse_sections(Node root, std::initializer_list<Form> forms, std::string_view what) {
  for (const Node section : root) {
    if (std::find(forms.begin(), forms.end(), section.form()) == forms.end()) continue;
    section.fail("'" + std::string(section.token()) + "' does not belong in " + std::string(what));
  }
}

}  // namespace munu::logic
