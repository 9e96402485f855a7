#include "runtime/logic/formulas/formula_reader.hpp"

#include <unordered_set>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/stack.hpp"
#include "runtime/logic/formulas/regular.hpp"
#include "runtime/logic/pbes/predicate_reader.hpp"

namespace munu::logic {
namespace {

class FormulaReader final : public PredicateReader {
 public:
  FormulaReader(Typer& typer, Formula& formula, const Vocabulary& vocabulary)
      : PredicateReader(typer, formula.system),
        formula_(formula),
        actions_(typer, vocabulary),
        mover_(spec_, system_, regulars_) {}

  void run(Node node) {
    system_.is_formula = true;
    system_.initial = expand_formula(system_, regulars_, read(node, false));
    formula_.patterns = actions_.patterns();
  }

 private:
  struct Binder {
    EquationId equation;
    bool negated;
    bool used;
  };

  PredicateId finish_quantifier(PredicateId quantifier) override { return mover_.move(quantifier); }

  PredicateId read_other(Node node, bool negated) override {
    if (node.is(Form::kMu) || node.is(Form::kNu)) return read_fixpoint(node, negated);
    if (!node.is(Form::kBox) && !node.is(Form::kDiamond)) return read_variable(node, negated);
    const std::uint32_t regular = read_regular(node[0]);
    const Player player = node.is(Form::kBox) != negated ? Player::kOdd : Player::kEven;
    return add_modality(system_, regulars_, player, regular, read(node[1], negated));
  }

  PredicateId read_variable(Node node, bool negated) {
    const std::string_view name = node.head().token();
    const auto found = binders_.find(name);
    if (found == binders_.end()) {
      std::string hint = typer_.is_data_name(name) ? "; data goes inside val(...)" : "";
      if (hint.empty() && !spec_.action_names.contains(name))
        hint = did_you_mean(name, keys_of(binders_, {"true", "false"}));
      if (hint.empty()) hint = "; an action goes inside <...> or [...], and a variable needs its mu or nu";
      node.fail("no fixpoint binds '" + std::string(name) + "' here" + hint);
    }
    Binder& binder = found->second.back();
    if (binder.negated != negated) refuse_negated(node);
    binder.used = true;
    return add_instance(node, false, binder.equation);
  }

  PredicateId read_fixpoint(Node node, bool negated) {
    Assignments initial;
    for (const Node parameter : node[0]) {
      initial.push_back({kNoTerm, typer_.check(parameter[0], typer_.sorts().read(parameter[1]))});
    }
    Equation equation{
        std::string(node.token()), node.is(Form::kMu) != negated ? Sign::kLeast : Sign::kGreatest, 0, {}, 0};
    std::unordered_set<std::string_view> names;
    for (std::size_t index = 0; index < initial.size(); ++index) {
      const Node parameter = node[0][index];
      if (!names.insert(parameter.token()).second)
        parameter.fail("'" + std::string(parameter.token()) + "' is declared twice");
      initial[index].variable =
          typer_.bind(parameter, typer_.sorts().read(parameter[1]), Typer::Identity::kShared);
      equation.parameters.push_back(initial[index].variable);
      if (!formula_.parameter) formula_.parameter = parameter.place();
    }
    const auto id = static_cast<EquationId>(system_.equations.size());
    system_.equations.push_back(std::move(equation));

    std::vector<Binder>& namesakes = binders_[node.token()];
    namesakes.push_back({id, negated, false});
    const PredicateId body = read(node[1], negated);
    const bool used = namesakes.back().used;
    namesakes.pop_back();
    if (namesakes.empty()) binders_.erase(node.token());
    typer_.unbind(initial.size());
    if (!used && initial.empty()) return body;

    const PredicateId fixpoint = add(Connective::kFixpoint, node, negated, id);
    system_.predicates[fixpoint].operands = {body};
    system_.predicates[fixpoint].assignments = std::move(initial);
    return fixpoint;
  }

  std::uint32_t read_regular(Node node) {
    require_stack_room();
    Regular regular{node, kNoTerm, {}, {}};
    TermList free;
    const auto add_operand = [&](Node operand) {
      regular.operands.push_back(read_regular(operand));
      const VariableSet& inner = regulars_[regular.operands.back()].free;
      free.insert(free.end(), inner.begin(), inner.end());
    };
    if (node.is(Form::kStar) || node.is(Form::kRepeat)) {
      add_operand(node[0]);
    } else if (node.is(Form::kSequence) || node.is(Form::kChoice)) {
      for (const Node operand : node.flattened(node.form())) add_operand(operand);
    } else {
      regular.action = actions_.read(node);
      free = spec_.terms.free_variables(regular.action);
    }
    regular.free = set_of(std::move(free));
    regulars_.push_back(std::move(regular));
    return static_cast<std::uint32_t>(regulars_.size() - 1);
  }

  Formula& formula_;
  ActionFormulaReader actions_;
  std::vector<Regular> regulars_;
  QuantifierMover mover_;
  std::unordered_map<std::string_view, std::vector<Binder>> binders_;
};

}  // namespace

Node formula_of(Node root) {
  refuse_sections(root, {Form::kProcSection, Form::kPbesSection, Form::kInitSection, Form::kGlobSection},
                  "a formula's file");
  return only_section(root, Form::kFormSection, "form")[0];
}

Formula read_formula(Typer& typer, Node node, const Vocabulary& vocabulary) {
  Formula formula;
  FormulaReader(typer, formula, vocabulary).run(node);
  return formula;
}

}  // namespace munu::logic
