#include "runtime/equations/game/listings.hpp"

#include <algorithm>

#include "runtime/base/stack.hpp"
#include "runtime/equations/game/composer.hpp"
#include "runtime/equations/system/value_text.hpp"
#include "runtime/formats/dot.hpp"

namespace munu {
namespace {

void write_atom(const Layout& layout, PositionNumber number, Output& output) {
  const FixpointPosition position = layout.decode(number);
  const System& system = layout.system();
  output << '['
         << basis_name(system, layout.term_of(position.anchor).lattice, position.key,
                       layout.element_at(position))
         << ", " << layout.name_of(position.anchor) << ']';
}

void write_formula(const Layout& layout, const Formula& formula, std::size_t node, Output& output) {
  require_stack_room();
  const bool is_any = formula.nodes[node].owner == Player::kEven;
  const std::span<const Formula::Operand> operands = formula.operands_of(node);
  if (operands.empty()) output << (is_any ? "false" : "true");
  for (const Formula::Operand& operand : operands) {
    if (&operand != operands.data()) output << (is_any ? " or " : " and ");
    if (Formula::is_node(operand)) {
      write_formula(layout, formula, Formula::node_of(operand), output << '(');
      output << ')';
    } else {
      write_atom(layout, operand, output);
    }
  }
}

Game dependencies_of(const Layout& layout) {
  if (layout.size() >= kNoVertex) throw LimitError("the dependency graph would have 2^32 vertices");
  Game graph;
  Composer composer(layout);
  std::vector<Vertex> mentioned;
  for (PositionNumber number = 0; number < layout.size(); ++number) {
    mentioned.clear();
    for (const Formula::Operand operand : composer.compose(layout.decode(number)).operands) {
      if (!Formula::is_node(operand)) mentioned.push_back(static_cast<Vertex>(operand));
    }
    std::sort(mentioned.begin(), mentioned.end());
    mentioned.erase(std::unique(mentioned.begin(), mentioned.end()), mentioned.end());
    graph.add_vertex(Player::kEven, 0, mentioned);
  }
  return graph;
}

}  // namespace

void write_moves(const Layout& layout, Output& output) {
  Composer composer(layout);
  for (PositionNumber number = 0; number < layout.size(); ++number) {
    write_atom(layout, number, output);
    const Formula& formula = composer.compose(layout.decode(number));
    write_formula(layout, formula, formula.root(), output << " = ");
    output << '\n';
  }
}

void write_dependency_graph(const Layout& layout, Output& output) {
  const auto describe = [&](Vertex vertex) { return layout.describe(layout.decode(vertex)); };
  draw_dependencies(dependencies_of(layout), describe, output);
}

}  // namespace munu
