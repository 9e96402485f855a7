// The systems of a RandomLanguage.
#include "tests/values/random_analyses.hpp"

#include <fmt/format.h>

#include <set>

namespace munu::test {
namespace {

using Values = std::vector<Elements>;

// More than a meaning of the greatest depth can bind.
constexpr std::size_t kMostVariables = 64;

std::size_t width_of(Shape shape, std::size_t nodes) {
  return shape == Shape::kPairs ? nodes : shape == Shape::kByNodeAndSlot ? kSlots : 1;
}

}  // namespace

RandomAnalysis::RandomAnalysis(Chance& chance, const RandomLanguage& language, std::size_t nodes,
                               std::size_t equation_count)
    : chance_(chance), language_(language) {
  facts_.nodes = nodes;
  draw_facts();
  const bool has_strata = chance.below(3) != 0;
  while (shapes.size() < equation_count) {
    shapes.push_back(!shapes.empty() && chance.below(2) == 0
                         ? shapes[0]
                         : static_cast<Shape>(chance.below(kShapeNames.size())));
    strata_.push_back(has_strata ? static_cast<int>(chance.below(2)) : 0);
  }
  Values starts;
  for (std::size_t variable = 0; variable < equation_count; ++variable) {
    equations_.push_back(term(shapes[variable], 1 + static_cast<int>(chance.below(3)), strata_[variable]));
    const bool is_greatest = equations_.back().is_greatest = chance.below(2) == 0;
    alternates = alternates || is_greatest != equations_[0].is_greatest;
    starts.emplace_back(key_count(shapes[variable]),
                        is_greatest ? language.lattice_of(shapes[variable]).size() - 1 : 0);
  }
  solution = kleene_solution(equations_, starts);
  for (std::size_t variable = 0; variable < equation_count; ++variable)
    printed.push_back(spelling(shapes[variable], solution[variable]));
}

void RandomAnalysis::draw_facts() {
  const std::size_t nodes = facts_.nodes;
  facts_text_ = fmt::format("sort Node = 0..{}\n", nodes - 1);
  std::set<PlainFacts::Edge> edges;
  for (std::size_t count = nodes + chance_.below(nodes + 1); count > 0; --count) {
    const PlainFacts::Edge edge = {chance_.below(nodes), chance_.below(nodes), chance_.below(3)};
    edges.insert(edge);
    facts_text_ += fmt::format("edge({}, {}, {})\n", edge.from, edge.to, edge.weight);
  }
  facts_.edges.assign(edges.begin(), edges.end());
  for (std::size_t node = 0; node < nodes; ++node) {
    facts_text_ += fmt::format("time({}, {})\n", node, kTimes.at(node % kTimes.size()).first);
    facts_.marked.push_back(chance_.below(2) == 0);
    if (facts_.marked.back()) facts_text_ += fmt::format("mark({})\n", node);
    const auto& given =
        facts_.given.emplace_back(std::pair{chance_.below(nodes), chance_.below(language_.element.size())});
    facts_text_ += fmt::format("given({}, {})\n", given.first, language_.element.names[given.second]);
  }
}

std::string RandomAnalysis::text(bool is_opposite) const {
  std::string all = facts_text_;
  for (std::size_t variable = 0; variable < shapes.size(); ++variable) {
    all += fmt::format(
        "v{}: {} ={} {}\n", variable, kShapeNames.at(static_cast<std::size_t>(shapes[variable])),
        equations_[variable].is_greatest != is_opposite ? "max" : "min", equations_[variable].text);
  }
  return all;
}

std::size_t RandomAnalysis::key_count(Shape shape) const {
  return shape == Shape::kElement ? 1 : facts_.nodes * width_of(shape, facts_.nodes);
}

std::string RandomAnalysis::key_spelling(Shape shape, std::size_t key) const {
  const std::size_t width = width_of(shape, facts_.nodes);
  if (shape == Shape::kByNode || shape == Shape::kNodes) return std::to_string(key);
  return fmt::format("({}, {}{})", key / width, shape == Shape::kPairs ? "" : "s", key % width);
}

std::string RandomAnalysis::spelling(Shape shape, const Elements& value) const {
  if (shape == Shape::kElement) return language_.element.names[value[0]];
  std::string entries;
  for (std::size_t key = 0; key < value.size(); ++key) {
    if (value[key] == 0) continue;
    entries += (entries.empty() ? "" : ", ") + key_spelling(shape, key);
    if (shape < Shape::kNodes) entries += ": " + language_.element.names[value[key]];
  }
  return "{" + entries + "}";
}

Elements RandomAnalysis::random_value(Shape shape) {
  const std::size_t sparseness = 1 + chance_.below(facts_.nodes);
  Elements value(key_count(shape));
  for (std::size_t& element : value)
    element = chance_.below(sparseness) == 0 ? chance_.below(language_.lattice_of(shape).size()) : 0;
  return value;
}

PlainEquation RandomAnalysis::term(Shape shape, int depth, int stratum) {
  if (depth <= 0) return leaf(shape, stratum);
  if (chance_.below(4) == 0) return bound(shape, depth, stratum);
  const std::size_t turns = language_.operators.size() / kShapeNames.size();
  return application(chance_.below(turns) * kShapeNames.size() + static_cast<std::size_t>(shape), depth,
                     stratum);
}

PlainEquation RandomAnalysis::leaf(Shape shape, int stratum) {
  Elements fitting;
  for (std::size_t variable = 0; variable < shapes.size(); ++variable) {
    if (shapes[variable] == shape && strata_[variable] <= stratum) fitting.push_back(variable);
  }
  if (!fitting.empty() && chance_.below(6) != 0) {
    const std::size_t variable = chance_.pick(fitting);
    return {false, fmt::format("v{}", variable), [=](const Values& values) { return values[variable]; }};
  }
  const bool is_top = chance_.below(6) == 0;
  Elements value =
      is_top ? Elements(key_count(shape), language_.lattice_of(shape).size() - 1) : random_value(shape);
  return {false, is_top ? "top" : spelling(shape, value), [=](const Values&) { return value; }};
}

PlainEquation RandomAnalysis::bound(Shape shape, int depth, int stratum) {
  const bool joins = chance_.below(2) == 0;
  const PlainEquation left = term(shape, depth - 1, stratum);
  const PlainEquation right = term(shape, depth - static_cast<int>(chance_.below(3)), stratum);
  return {false, fmt::format("{}({}, {})", joins ? "join" : "meet", left.text, right.text),
          [=, &lattice = language_.lattice_of(shape)](const Values& values) {
            Elements result = left.apply(values);
            const Elements other = right.apply(values);
            for (std::size_t key = 0; key < result.size(); ++key)
              result[key] =
                  joins ? lattice.join(result[key], other[key]) : lattice.meet(result[key], other[key]);
            return result;
          }};
}

PlainEquation RandomAnalysis::application(std::size_t op, int depth, int stratum) {
  const AnalysisOperator& own = language_.operators[op];
  std::vector<PlainEquation> operands;
  std::string call;
  for (const AnalysisOperator::Parameter& parameter : own.parameters) {
    const int inner = static_cast<int>(chance_.below(static_cast<std::size_t>(depth)));
    operands.push_back(term(parameter.shape, inner, parameter.is_settled ? stratum - 1 : stratum));
    has_settled_variable =
        has_settled_variable || (parameter.is_settled && operands.back().text.find('v') != std::string::npos);
    call += (call.empty() ? "" : ", ") + operands.back().text;
  }
  return {false, fmt::format("f{}({})", op, call), [this, operands, &own](const Values& values) {
            Scene scene = {&facts_, {}, Elements(kMostVariables)};
            for (const PlainEquation& operand : operands) scene.arguments.push_back(operand.apply(values));
            Elements result(key_count(own.result));
            for (std::size_t key = 0; key < result.size(); ++key) {
              scene.variables[0] = key / width_of(own.result, facts_.nodes);
              scene.variables[1] = key % width_of(own.result, facts_.nodes);
              result[key] = own.meaning.value(scene);
            }
            return result;
          }};
}

}  // namespace munu::test
