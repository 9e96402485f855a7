// What a formula's undeclared action asks of a label.
#include <set>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/stack.hpp"
#include "runtime/logic/transition_systems/labels.hpp"

namespace munu::logic {
namespace {

using Names = LabelValues::Names;

class Outliner {
 public:
  Outliner(Typer& typer, LabelValues& values, TermList& holes)
      : typer_(typer), spec_(typer.spec()), values_(values), holes_(holes) {}

  Outline structure(Node node) {
    require_stack_room();
    const bool is_list = node.is(Form::kListLiteral);
    Outline outline{std::nullopt, false, is_list ? "" : std::string(node.head().token()), {}};
    for (std::size_t index = node.is(Form::kCall) ? 1 : 0; index < node.size(); ++index) {
      outline.items.push_back(argument(node[index]));
      outline.is_open |= outline.items.back().is_open;
    }
    return outline;
  }

  // Notes the parts that have a variable.
  bool find_open(Node node) {
    require_stack_room();
    bool is_open = node.binds() || (node.is(Form::kName) && typer_.is_variable(node.token()));
    for (const Node child : node) is_open |= find_open(child);
    if (is_open) open_.emplace(node.text().data(), node.text().size());
    return is_open;
  }

 private:
  Outline argument(Node node) {
    const bool is_open = open_.contains({node.text().data(), node.text().size()});
    const bool is_built =
        node.is(Form::kListLiteral) || (node.is(Form::kCall) && values_.is_undeclared(node));
    if (is_open && is_built) return structure(node);
    const bool is_declared = !is_built && !names_undeclared(node);
    if (!is_open && !is_declared) return hole(values_.constant_of(node, values_.anonymous_sort()), false);
    try {
      return hole(is_declared ? values_.infer(node, kNoHint, Names::kRefused) : with_undeclared_names(node),
                  is_open);
    } catch (InputError& error) {
      if (node.is(Form::kCall) && values_.is_undeclared_constructor(node[0].token())) return structure(node);
      if (!is_declared) error.add_note("this argument has undeclared names; " + std::string(kDeclareHint));
      throw;
    }
  }

  // The names that a binder within the node binds may count too, which only costs a second reading.
  bool names_undeclared(Node node) const {
    require_stack_room();
    if (values_.is_undeclared(node)) return true;
    for (std::size_t index = node.is(Form::kCall) && node[0].is(Form::kName) ? 1 : 0; index < node.size();
         ++index) {
      if (names_undeclared(node[index])) return true;
    }
    return false;
  }

  // In `p |> l` the variable says what sort `p` has; in `if(b, p, q)` nothing does.
  TermId with_undeclared_names(Node node) {
    const TermId sketch = values_.infer(node, kNoHint, Names::kUnsorted);
    if (values_.names() == Names::kUnsorted) return sketch;
    const SortId sort = made_anonymous(spec_.terms.sort(sketch));
    const TermId term = values_.infer(node, sort, Names::kNew);
    if (spec_.sorts.join(spec_.terms.sort(term), sort) != sort)
      node.fail("munu cannot tell the sort of '" + node.excerpt() + "'");
    return term;
  }

  SortId made_anonymous(SortId sort) {
    if (sort == kUndeterminedSort) return values_.anonymous_sort();
    if (spec_.sorts[sort].determined) return sort;
    std::vector<SortId> parts = spec_.sorts[sort].parts;
    for (SortId& part : parts) part = made_anonymous(part);
    return spec_.sorts.compose(spec_.sorts[sort].kind, std::move(parts));
  }

  Outline hole(TermId term, bool is_open) {
    holes_.push_back(term);
    const SortId sort = spec_.terms.sort(term);
    return {is_integral(sort) ? kIntSort : sort, is_open, "", {}};
  }

  Typer& typer_;
  Specification& spec_;
  LabelValues& values_;
  TermList& holes_;
  std::set<std::pair<const char*, std::size_t>> open_;
};

}  // namespace

Outline outline_of_action(Typer& typer, LabelValues& values, Node action, TermList& holes) {
  Outliner outliner(typer, values, holes);
  outliner.find_open(action);
  return outliner.structure(action);
}

}  // namespace munu::logic
