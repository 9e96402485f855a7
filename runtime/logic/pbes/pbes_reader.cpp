#include <algorithm>
#include <unordered_map>

#include "runtime/base/diagnostics.hpp"
#include "runtime/logic/pbes/predicate_reader.hpp"

namespace munu::logic {
namespace {

class PbesReader final : public PredicateReader {
 public:
  using PredicateReader::PredicateReader;

  void run(Node equations, Node initial) {
    numbers_.reserve(equations.size());
    system_.equations.reserve(equations.size());
    for (const Node node : equations) {
      const auto id = static_cast<EquationId>(system_.equations.size());
      if (!numbers_.emplace(node.token(), id).second)
        node.fail("a second equation for '" + std::string(node.token()) + "'");
      TermList parameters = typer_.bind_all(node[0], Typer::Identity::kShared);
      typer_.unbind(parameters.size());
      system_.equations.push_back(
          {std::string(node.token()), node.is(Form::kMu) ? Sign::kLeast : Sign::kGreatest,
           static_cast<std::uint32_t>(equations.size()) - id, std::move(parameters), 0});
    }
    for (EquationId id = 0; id < equations.size(); ++id) {
      const std::size_t count = typer_.bind_all(equations[id][0], Typer::Identity::kShared).size();
      system_.equations[id].body = read(equations[id][1], false);
      typer_.unbind(count);
    }
    if (!initial.head().is(Form::kName)) initial.fail("'init' takes one instance of an equation");
    system_.initial = add_instance(initial, false, equation_named(initial.head()));
  }

 private:
  EquationId equation_named(Node name) const {
    const auto found = numbers_.find(name.token());
    if (found != numbers_.end()) return found->second;
    name.fail("no equation defines '" + std::string(name.token()) + "'" +
              did_you_mean(name.token(), keys_of(numbers_)));
  }

  PredicateId read_other(Node node, bool negated) override {
    if (!node.head().is(Form::kName))
      node.fail("a PBES has no modalities, and its fixpoints are its equations");
    const std::string_view name = node.head().token();
    if (!numbers_.contains(name) && typer_.is_data_name(name))
      return add_value(node, negated, typer_.check(node, kBoolSort));
    const PredicateId instance = add_instance(node, negated, equation_named(node.head()));
    if (negated) refuse_negated(node);
    Assignments& assignments = system_.predicates[instance].assignments;
    std::erase_if(assignments,
                  [](const Assignment& assignment) { return assignment.variable == assignment.value; });
    std::sort(assignments.begin(), assignments.end(),
              [](Assignment left, Assignment right) { return left.variable < right.variable; });
    assignments.shrink_to_fit();
    return instance;
  }

  std::unordered_map<std::string_view, EquationId> numbers_;
};

}  // namespace

System read_pbes(Typer& typer, Node root) {
  System system;
  const Node equations = only_section(root, Form::kPbesSection, "pbes");
  refuse_sections(root, {Form::kProcSection, Form::kFormSection}, "a PBES");
  PbesReader(typer, system).run(equations, only_section(root, Form::kInitSection, "init")[0]);
  simplify_pbes(system);
  return system;
}

}  // namespace munu::logic
