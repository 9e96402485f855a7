// Finds the sequential components under the operators of `init`, and names them.
#include <algorithm>
#include <set>

#include "runtime/base/stack.hpp"
#include "runtime/logic/data/printing.hpp"
#include "runtime/logic/networks/network.hpp"

namespace munu::logic {
namespace {

class CompositionFinder {
 public:
  CompositionFinder(Specializer& specializer, const ProcessTerms& processes)
      : specializer_(specializer),
        processes_(processes),
        is_open_(processes.equations.size()),
        is_composite_(processes.equations.size()) {}

  Composition run() {
    add(processes_.initial, {}, "init");
    std::map<std::string, std::vector<std::size_t>> namesakes;
    for (std::size_t leaf = 0; leaf < result_.leaves.size(); ++leaf)
      namesakes[result_.leaves[leaf].name].push_back(leaf);
    for (const auto& [name, leaves] : namesakes) {
      if (leaves.size() > 1) tell_apart(leaves);
    }
    return std::move(result_);
  }

 private:
  bool is_composite(const ProcessTerm& term) {
    require_stack_room();
    if (term.op != ProcessOp::kCall) return term.op >= ProcessOp::kParallel;
    std::optional<bool>& known = is_composite_[term.item];
    if (known) return *known;
    known = false;
    known = is_composite(processes_.terms[processes_.equations[term.item].body]);
    return *known;
  }

  Substitution arguments_of(const ProcessTerm& call, const Substitution& values) {
    Substitution arguments = values;
    for (const auto [variable, value] : call.assignments)
      arguments[variable] = specializer_.specialize(value, values);
    return arguments;
  }

  std::uint32_t add(ProcessTermId id, const Substitution& values, std::string_view enclosing) {
    require_stack_room();
    const ProcessTerm& term = processes_.terms[id];
    Composition::Part part{kNone, nullptr, {}, term.node.token_place()};
    if (!is_composite(term)) {
      part.leaf = static_cast<std::uint32_t>(result_.leaves.size());
      const std::string_view name = term.op == ProcessOp::kCall ? term.node.head().token() : enclosing;
      result_.leaves.push_back({id, values, std::string(name)});
      require_network_size(result_.leaves.size(), term.node.place(), "components");
    } else if (term.op == ProcessOp::kCall) {
      return add_called(term, values);
    } else if (term.op == ProcessOp::kActionOperator) {
      part.op = &processes_.operators[term.item];
    }
    for (std::size_t index = 0; part.leaf == kNone && index < term.operands.size(); ++index) {
      const std::uint32_t operand = add(term.operands[index], values, enclosing);
      Composition::Part& added = result_.parts[operand];
      if (part.op == nullptr && added.op == nullptr && added.leaf == kNone) {
        part.operands.insert(part.operands.end(), added.operands.begin(), added.operands.end());
        result_.parts.pop_back();
      } else {
        part.operands.push_back(operand);
      }
    }
    result_.parts.push_back(std::move(part));
    return static_cast<std::uint32_t>(result_.parts.size() - 1);
  }

  std::uint32_t add_called(const ProcessTerm& call, const Substitution& values) {
    const ProcessEquation& equation = processes_.equations[call.item];
    if (is_open_[call.item]) {
      call.node.fail("'" + std::string(equation.node.token()) +
                     "' calls itself under '||' or an operator on actions, which is not supported");
    }
    is_open_[call.item] = true;
    const std::uint32_t part = add(equation.body, arguments_of(call, values), equation.node.token());
    is_open_[call.item] = false;
    return part;
  }

  // Those of its arguments that are one word; the others are empty.
  std::vector<std::string> argument_words(const Composition::Leaf& leaf) {
    const ProcessTerm& term = processes_.terms[leaf.term];
    std::vector<std::string> words;
    if (term.op != ProcessOp::kCall) return words;
    const Substitution arguments = arguments_of(term, leaf.values);
    for (const VariableId parameter : processes_.equations[term.item].parameters) {
      const TermId value = arguments.at(parameter);
      const bool is_word = specializer_.spec().terms[value].operands.empty();
      words.push_back(is_word ? TermPrinter(specializer_.spec()).text(value) : "");
    }
    return words;
  }

  // As `Phil[3]` by the first argument in which all differ, or else as `Phil#3` by their order.
  void tell_apart(const std::vector<std::size_t>& leaves) {
    std::vector<std::vector<std::string>> words;
    words.reserve(leaves.size());
    for (const std::size_t leaf : leaves) words.push_back(argument_words(result_.leaves[leaf]));
    const auto all_differ = [&](std::size_t position) {
      std::set<std::string> seen = {""};
      return std::all_of(words.begin(), words.end(), [&](const std::vector<std::string>& own) {
        return position < own.size() && seen.insert(own[position]).second;
      });
    };
    std::size_t position = 0;
    while (position < words[0].size() && !all_differ(position)) ++position;
    for (std::size_t index = 0; index < leaves.size(); ++index) {
      result_.leaves[leaves[index]].name +=
          position < words[0].size() ? "[" + words[index][position] + "]" : "#" + std::to_string(index + 1);
    }
  }

  Specializer& specializer_;
  const ProcessTerms& processes_;
  Composition result_;
  std::vector<bool> is_open_;
  std::vector<std::optional<bool>> is_composite_;
};

}  // namespace

Composition find_composition(Specializer& specializer, const ProcessTerms& processes) {
  return CompositionFinder(specializer, processes).run();
}

}  // namespace munu::logic
