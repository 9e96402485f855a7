#include <algorithm>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/stack.hpp"
#include "runtime/logic/data/rewriting.hpp"
#include "runtime/logic/formulas/actions.hpp"

namespace munu::logic {
namespace {

void append_key(const Outline& outline, std::string& key) {
  require_stack_room();
  key += outline.hole ? (outline.is_open ? '?' : '!') + std::to_string(*outline.hole) : outline.name;
  key += '(';
  for (const Outline& item : outline.items) append_key(item, key);
  key += ')';
}

}  // namespace

TermId ActionFormulaReader::read(Node node) {
  require_stack_room();
  switch (node.form()) {
    case Form::kTrue: return kTrueTerm;
    case Form::kFalse: return kFalseTerm;
    case Form::kVal: return typer_.check(node[0], kBoolSort);
    case Form::kNot: return terms_.negation(read(node[0]));
    case Form::kImplies: return terms_.disjunction({terms_.negation(read(node[0])), read(node[1])});
    case Form::kAnd:
    case Form::kOr: {
      TermList operands;
      for (const Node operand : node.flattened(node.form())) operands.push_back(read(operand));
      return terms_.make(node.is(Form::kAnd) ? Op::kAnd : Op::kOr, kBoolSort, std::move(operands));
    }
    case Form::kForall:
    case Form::kExists: {
      TermList variables = typer_.bind_all(node[0], Typer::Identity::kOwn);
      const TermId body = read(node[1]);
      typer_.unbind(variables.size());
      return (node.is(Form::kForall) ? make_forall : make_exists)(typer_.spec(), std::move(variables), body);
    }
    case Form::kString: return read_label(node);
    case Form::kName:
    case Form::kCall:
      if (const auto condition = read_as_data(node)) return *condition;
      return read_multi_action(node);
    case Form::kTau:
    case Form::kMulti: return read_multi_action(node);
    default: node.fail("a regular formula cannot be an operand of '!', '&&', '||', '=>' or a quantifier");
  }
}

std::optional<TermId> ActionFormulaReader::read_as_data(Node node) {
  if (!typer_.is_data_name(node.head().token())) return std::nullopt;
  try {
    const Typer::Scope scope(typer_);
    return typer_.check(node, kBoolSort);
  } catch (const InputError&) {
    const bool may_be_action = vocabulary_.extent == Vocabulary::kAnything ||
                               typer_.spec().action_names.contains(node.head().token());
    if (!may_be_action) throw;
    return std::nullopt;
  }
}

TermId ActionFormulaReader::action_term(const std::string& key, ActionPattern pattern, TermList arguments) {
  const auto [entry, is_new] = numbers_.try_emplace(key, static_cast<std::uint32_t>(patterns_.size()));
  const Node node = pattern.node;
  if (is_new) patterns_.push_back(std::move(pattern));
  const TermId term = terms_.make(Op::kAction, kBoolSort, std::move(arguments), entry->second);
  if (!terms_[term].has_variables && !terms_[term].operands.empty())
    patterns_[entry->second].closed_uses.emplace(term, node);
  return term;
}

TermId ActionFormulaReader::read_label(Node node) {
  if (vocabulary_.extent == Vocabulary::kDeclared)
    node.fail("a label in quotes needs a transition system; write a process's action without them");
  const std::string_view quoted = node.token().substr(1, node.token().size() - 2);
  std::string label;
  for (std::size_t index = 0; index < quoted.size(); ++index) {
    if (quoted[index] == '\\' && (quoted[index + 1] == '"' || quoted[index + 1] == '\\')) ++index;
    label += quoted[index];
  }
  return action_term('"' + label, {node, {}, label, {}}, {});
}

TermId ActionFormulaReader::read_multi_action(Node node) {
  ActionPattern pattern{node, {}, std::nullopt, {}};
  TermList arguments;
  std::string key;
  for (const Node action : node.flattened(Form::kMulti)) {
    if (action.is(Form::kTau)) continue;
    ActionPattern::Part& part = pattern.parts.emplace_back();
    part.name = action.head().token();
    const bool may_be_undeclared = vocabulary_.extent == Vocabulary::kAnything ||
                                   (vocabulary_.extent == Vocabulary::kDeclaredAndLabels && part.name == "i");
    if (may_be_undeclared && !typer_.spec().action_names.contains(part.name)) {
      part.outline = vocabulary_.outline_of(action, arguments);
      key += '|';
      append_key(part.outline, key);
      continue;
    }
    const ActionTerm checked = typer_.check_action(action);
    part.action = checked.action;
    arguments.insert(arguments.end(), checked.arguments.begin(), checked.arguments.end());
    key += '#' + std::to_string(part.action);
  }
  return action_term(key, std::move(pattern), std::move(arguments));
}

}  // namespace munu::logic
