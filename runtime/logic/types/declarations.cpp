// The sections that declare sorts, functions, equations, actions and globals.
#include <algorithm>

#include "runtime/base/stack.hpp"
#include "runtime/logic/data/default_terms.hpp"
#include "runtime/logic/types/typer.hpp"

namespace munu::logic {
namespace {

class Declarer {
 public:
  Declarer(Typer& typer, const std::vector<Node>& roots)
      : typer_(typer), spec_(typer.spec()), terms_(spec_.terms), roots_(roots) {}

  void run() {
    for (const Node root : roots_) {
      for (const Node section : root) {
        if (section.form() <= Form::kEqnSection) spec_.declarations.emplace_back(section.text());
      }
    }
    typer_.sorts().declare_sorts(items_of(Form::kSortSection));
    for (const Node item : items_of(Form::kConsSection)) declare_functions(item, Role::kFreeConstructor);
    typer_.sorts().measure();
    for (const Node item : items_of(Form::kMapSection)) declare_functions(item, Role::kMapping);
    for (const Node item : items_of(Form::kActSection)) declare_actions(item);
    for (const Node root : roots_) {
      for (const Node section : root) {
        if (section.is(Form::kEqnSection)) declare_rules(section);
      }
    }
    for (const Node item : items_of(Form::kGlobSection)) declare_globals(item);
  }

 private:
  std::vector<Node> items_of(Form form) const {
    std::vector<Node> items;
    for (const Node root : roots_) {
      for (const Node item : root.items_in(form)) items.push_back(item);
    }
    return items;
  }

  bool is_repeated(const Function& function) const {
    const auto namesakes = spec_.function_names.find(function.name);
    return namesakes != spec_.function_names.end() &&
           std::any_of(namesakes->second.begin(), namesakes->second.end(), [&](FunctionId id) {
             return spec_.functions[id].sort == function.sort && spec_.functions[id].role == function.role;
           });
  }

  void declare_functions(Node declaration, Role role) {
    const SortId sort = typer_.sorts().read(declaration[1]);
    const SortId range =
        spec_.sorts[sort].kind == SortKind::kFunction ? spec_.sorts[sort].parts.back() : sort;
    if (role == Role::kFreeConstructor && spec_.sorts[range].kind != SortKind::kAbstract) {
      declaration.fail("the sort " + shortened(spec_.sorts.text(range)) + " takes no further constructors");
    }
    for (const Node name : declaration[0]) {
      Function function{std::string(name.token()), sort, role, name.place(), 0, {}, {}};
      if (is_repeated(function)) continue;
      typer_.sorts().check_new_function(function);
      if (role == Role::kMapping) {
        spec_.add_function(std::move(function));
      } else {
        spec_.add_constructor(range, std::move(function));
      }
    }
  }

  // A formula's file may repeat an action of the model.
  void declare_actions(Node declaration) {
    std::vector<SortId> domain;
    if (declaration.size() == 2) domain = typer_.sorts().read_product(declaration[1]);
    for (const Node name : declaration[0]) spec_.add_action({std::string(name.token()), domain});
  }

  void declare_rules(Node section) {
    const TermList variables = typer_.bind_all(section[0], Typer::Identity::kOwn);
    for (const Node rule : section[1]) declare_rule(rule);
    typer_.unbind(variables.size());
  }

  void declare_rule(Node node) {
    Rule rule{typer_.infer(node[0]), kNoTerm,
              node.size() == 3 ? typer_.check(node[2], kBoolSort) : kTrueTerm};
    const Term& left = terms_[rule.left];
    const bool defines_function = left.op == Op::kApply || left.op == Op::kFunction;
    rule.right = defines_function ? typer_.check(node[1], left.sort) : typer_.infer(node[1], left.sort);
    if (!spec_.sorts.join(left.sort, terms_.sort(rule.right))) typer_.check(node[1], left.sort);
    if (node[0].is(Form::kName) && left.op != Op::kFunction) {
      node[0].fail(left.op == Op::kVariable
                       ? "the left side of an equation cannot be a lone variable"
                       : "an equation that rewrites a constant of a struct is not supported");
    }
    const VariableSet unbound = without(terms_.free_variables(std::array{rule.right, rule.condition}),
                                        terms_.free_variables(rule.left));
    // A rule on a built-in may have been simplified; it only matters where the built-in has no value.
    if (!defines_function && (!extends_partial_builtin(node[0], left.op) || !unbound.empty())) return;
    if (!unbound.empty())
      node.fail("'" + terms_.variable(unbound[0]).name +
                "' does not occur on the left side of this equation");

    TermList conditions;
    add_sort_conditions(rule.left, left.sort, conditions);
    conditions.push_back(rule.condition);
    rule.condition = terms_.conjunction(std::move(conditions));
    if (!defines_function) {
      if (!fits_builtin(left, rule.right)) return;
      spec_.builtin_rules[{left.op, terms_.sort(left.operands[0])}].push_back(rule);
      return;
    }
    TermId head = rule.left;
    while (terms_[head].op == Op::kApply) head = terms_[head].operands[0];
    if (terms_[head].op != Op::kFunction) return;
    spec_.functions[terms_[head].payload].rules.push_back(rule);
    terms_.set_constructor(head, false);
  }

  static bool extends_partial_builtin(Node node, Op op) {
    using enum Op;
    if (op == kEqual || op == kLess || op == kAtMost)
      return node.form() >= Form::kEqual && node.form() <= Form::kAtLeast;
    return op == kConvert || op == kPick || op == kHead || op == kTail || op == kLast || op == kFront ||
           op == kElement;
  }

  bool fits_builtin(const Term& left, TermId right) {
    return spec_.sorts.join(left.sort, terms_.sort(right)) == left.sort;
  }

  // In `f(p)` with `p: Pos` and `f: Nat -> D`, the pattern matches positive numbers only.
  void add_sort_conditions(TermId pattern, SortId expected, TermList& conditions) {
    require_stack_room();
    const Term& term = terms_[pattern];
    if (term.op == Op::kVariable && is_numeric(term.sort) && is_numeric(expected) && term.sort < expected) {
      const TermId least = terms_.literal(Value::small(term.sort == kPosSort ? 1 : 0), term.sort);
      if (term.sort != kIntSort) conditions.push_back(terms_.make(Op::kAtMost, kBoolSort, {least, pattern}));
      if (expected == kRealSort)
        conditions.push_back(terms_.equality(pattern, terms_.make(Op::kFloor, kIntSort, {pattern})));
    }
    const bool is_list =
        (term.op == Op::kList || term.op == Op::kPrepend) && spec_.sorts[expected].kind == SortKind::kList;
    for (std::size_t index = 0; index < term.operands.size(); ++index) {
      SortId sort = terms_.sort(term.operands[index]);
      if (term.op == Op::kApply && index > 0) sort = spec_.sort_of(term.operands[0]).parts[index - 1];
      if (is_list) sort = term.op == Op::kPrepend && index == 1 ? expected : spec_.sorts[expected].parts[0];
      add_sort_conditions(term.operands[index], sort, conditions);
    }
  }

  void declare_globals(Node declaration) {
    const SortId sort = typer_.sorts().read(declaration[1]);
    for (const Node name : declaration[0]) {
      if (!spec_.globals.emplace(name.token(), defaults_.of(sort, name.place())).second) {
        name.fail("'" + std::string(name.token()) + "' is declared twice");
      }
    }
  }

  Typer& typer_;
  Specification& spec_;
  Terms& terms_;
  const std::vector<Node>& roots_;
  DefaultTerms defaults_{spec_};
};

}  // namespace

void declare_all(Typer& typer, const std::vector<Node>& roots) { Declarer(typer, roots).run(); }

}  // namespace munu::logic
