// The operators of a RandomLanguage.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "tests/values/random_analyses.hpp"

namespace munu::test {
namespace {

// What follows `join` or `exists`, and a loop over its matches.
struct Binder {
  std::string text;
  std::function<void(Scene&, const std::function<void()>&)> for_each;
};

class MeaningMaker {
 public:
  MeaningMaker(Chance& chance, const RandomLanguage& language, const AnalysisOperator& op)
      : chance_(chance), language_(language), lattice_(language.element), op_(op) {}

  Meaning make() {
    std::string heading = "means ";
    if (op_.result == Shape::kByNode || op_.result == Shape::kNodes)
      heading += "at " + name(bind(nodes_)) + ": ";
    if (op_.result == Shape::kByNodeAndSlot || op_.result == Shape::kPairs) {
      heading += "at (" + name(bind(nodes_));
      heading += ", " + name(bind(op_.result == Shape::kPairs ? nodes_ : slots_)) + "): ";
    }
    Meaning meaning = any(op_.result >= Shape::kNodes, 3);
    meaning.text.insert(0, heading);
    return meaning;
  }

 private:
  static std::string name(std::size_t variable) { return "k" + std::to_string(variable); }
  std::size_t bind(Elements& scope) { return scope.emplace_back(variable_count_++); }
  const PlainLattice& lattice_of(bool is_truth) const { return is_truth ? language_.truth : lattice_; }

  Meaning any(bool is_truth, int depth) {
    if (nodes_.empty()) return quantified(is_truth, depth);
    const auto inner = [&] { return static_cast<int>(chance_.below(static_cast<std::size_t>(depth))); };
    switch (depth <= 0 ? 0 : 1 + chance_.below(7)) {
      case 0: return is_truth ? plain_truth() : plain_element();
      case 1:
      case 2:
      case 3: return quantified(is_truth, depth);
      case 4: return choice(is_truth, inner());
      case 5:
        if (!is_truth && lattice_.combine) return arithmetic(inner());
        [[fallthrough]];
      default: {
        const Meaning left = any(is_truth, depth - 1);
        return pair(is_truth, chance_.below(3) != 0, left, any(is_truth, inner()));
      }
    }
  }

  Meaning pair(bool is_truth, bool joins, const Meaning& left, const Meaning& right) const {
    const char* const word = is_truth ? (joins ? "or" : "and") : (joins ? "join" : "meet");
    return {fmt::format("({} {} {})", left.text, word, right.text),
            [=, &lattice = lattice_of(is_truth)](Scene& scene) {
              return joins ? lattice.join(left.value(scene), right.value(scene))
                           : lattice.meet(left.value(scene), right.value(scene));
            }};
  }

  std::optional<Meaning> read(bool is_truth, bool is_settled) {
    Elements fitting;
    for (std::size_t at = 0; at < op_.parameters.size(); ++at) {
      if ((op_.parameters[at].shape >= Shape::kNodes) == is_truth &&
          op_.parameters[at].is_settled == is_settled)
        fitting.push_back(at);
    }
    if (fitting.empty()) return std::nullopt;
    const std::size_t at = chance_.pick(fitting);
    const Shape shape = op_.parameters[at].shape;
    const std::size_t node = chance_.below(3) == 0 ? chance_.pick(nodes_) : nodes_.back();
    if (shape == Shape::kElement)
      return Meaning{fmt::format("x{}", at), [=](Scene& scene) { return scene.arguments[at][0]; }};
    if (shape == Shape::kByNode || shape == Shape::kNodes)
      return Meaning{fmt::format("x{}({})", at, name(node)),
                     [=](Scene& scene) { return scene.arguments[at][scene.variables[node]]; }};
    if (shape == Shape::kPairs || !slots_.empty()) {
      const std::size_t second = chance_.pick(shape == Shape::kPairs ? nodes_ : slots_);
      return Meaning{fmt::format("x{}({}, {})", at, name(node), name(second)), [=](Scene& scene) {
                       return scene.arguments[at][scene.variables[node] *
                                                      (shape == Shape::kPairs ? scene.facts->nodes : kSlots) +
                                                  scene.variables[second]];
                     }};
    }
    return Meaning{fmt::format("x{}({} + 1, s1)", at, name(node)), [=](Scene& scene) {
                     return scene.variables[node] + 1 < scene.facts->nodes
                                ? scene.arguments[at][(scene.variables[node] + 1) * kSlots + 1]
                                : 0;
                   }};
  }

  Meaning constant() {
    const std::size_t element = chance_.below(lattice_.size());
    return {"(" + lattice_.names[element] + ")", [=](Scene&) { return element; }};
  }

  Meaning plain_element() {
    if (const std::optional<Meaning> found = read(false, false); found && chance_.below(6) != 0)
      return *found;
    if (const std::optional<Meaning> found = read(true, false); found && chance_.below(3) != 0)
      return guarded(*found, constant());
    if (chance_.below(3) == 0) return constant();
    const std::size_t node = chance_.pick(nodes_);
    return {fmt::format("(join e where given({}, e): e)", name(node)),
            [=, &lattice = lattice_](Scene& scene) {
              std::size_t all = 0;
              for (const auto& [place, element] : scene.facts->given)
                all = place == scene.variables[node] ? lattice.join(all, element) : all;
              return all;
            }};
  }

  Meaning plain_truth() {
    if (const std::optional<Meaning> found = read(true, false); found && chance_.below(5) != 0) return *found;
    const std::optional<Meaning> upper = read(false, false);
    if (!upper) return datum();
    // The ends go by other names in a dual lattice.
    const std::size_t element = 1 + chance_.below(lattice_.size() - 2);
    return {fmt::format("(({}) {} {})", lattice_.names[element], lattice_.is_dual ? ">=" : "<=", upper->text),
            [=, value = upper->value, &lattice = lattice_](Scene& scene) -> std::size_t {
              return lattice.below[element][value(scene)] ? 1 : 0;
            }};
  }

  Meaning datum() {
    Meaning test = positive_datum();
    if (chance_.below(2) == 0) return test;
    return {"(not " + test.text + ")", [=](Scene& scene) { return 1 - test.value(scene); }};
  }

  Meaning positive_datum() {
    if (const std::optional<Meaning> found = read(true, true); found && chance_.below(4) != 0) return *found;
    if (const std::optional<Meaning> found = read(false, true); found && chance_.below(4) != 0)
      return {"(" + found->text + " == bottom)",
              [value = found->value](Scene& scene) -> std::size_t { return value(scene) == 0 ? 1 : 0; }};
    const std::size_t first = chance_.pick(nodes_);
    const std::size_t second = chance_.pick(nodes_);
    if (chance_.below(3) == 0) return compared_times(first, second);
    const std::size_t kind = chance_.below(first == second ? 2 : 4);
    const std::array<std::string, 4> texts = {fmt::format("mark({})", name(first)),
                                              fmt::format("edge({}, {}, _)", name(first), name(second)),
                                              fmt::format("({} == {})", name(first), name(second)),
                                              fmt::format("({} < {})", name(first), name(second))};
    return {texts.at(kind), [=](Scene& scene) -> std::size_t {
              const std::size_t from = scene.variables[first];
              const std::size_t to = scene.variables[second];
              const auto connects = [&](const PlainFacts::Edge& edge) {
                return edge.from == from && edge.to == to;
              };
              const std::array<bool, 4> truths = {
                  scene.facts->marked[from],
                  std::any_of(scene.facts->edges.begin(), scene.facts->edges.end(), connects), from == to,
                  from < to};
              return truths.at(kind) ? 1 : 0;
            }};
  }

  Meaning compared_times(std::size_t first, std::size_t second) {
    const auto rank = [](const Scene& scene, std::size_t node) {
      return kTimes.at(scene.variables[node] % kTimes.size()).second;
    };
    if (first == second)
      return {fmt::format("(exists t where time({}, t): t < 21)", name(first)),
              [=](Scene& scene) -> std::size_t { return rank(scene, first) <= 2 ? 1 : 0; }};
    return {fmt::format("(exists t, u where time({}, t) and time({}, u): t < u)", name(first), name(second)),
            [=](Scene& scene) -> std::size_t { return rank(scene, first) < rank(scene, second) ? 1 : 0; }};
  }

  Meaning guarded(const Meaning& test, const Meaning& other) {
    if (chance_.below(3) != 0)
      return {fmt::format("(if {} then {} else bottom)", test.text, other.text),
              [=](Scene& scene) { return test.value(scene) != 0 ? other.value(scene) : 0; }};
    return {fmt::format("(if {} then top else {})", test.text, other.text),
            [=, top = lattice_.size() - 1](Scene& scene) {
              return test.value(scene) != 0 ? top : other.value(scene);
            }};
  }

  Meaning choice(bool is_truth, int depth) {
    const Meaning first = any(is_truth, depth);
    if (!is_truth && chance_.below(3) == 0) return guarded(any(true, depth), first);
    const Meaning test = datum();
    const Meaning second = any(is_truth, depth);
    return {fmt::format("(if {} then {} else {})", test.text, first.text, second.text),
            [=](Scene& scene) { return (test.value(scene) != 0 ? first : second).value(scene); }};
  }

  Meaning arithmetic(int depth) {
    const std::optional<Meaning> factor = read(false, false);
    if (factor && lattice_.is_chain && chance_.below(2) == 0)
      return {fmt::format("(({0} * BIG * BIG * BIG * {0} - 1) / BIG / BIG / BIG / 2 + 1)", factor->text),
              [=, *this](Scene& scene) {
                const std::size_t number = turned(factor->value(scene));
                return admitted((number * number + 1) / 2);
              }};
    if (factor && lattice_.has_ranges && chance_.below(2) == 0)
      return {fmt::format("({} + BIG * BIG * BIG - BIG * BIG * BIG)", factor->text), factor->value};
    const Meaning left = any(false, depth);
    const Meaning right = any(false, 0);
    return {fmt::format("combine({}, {})", left.text, right.text), [=, &lattice = lattice_](Scene& scene) {
              return lattice.combine(left.value(scene), right.value(scene));
            }};
  }

  Binder over_sort(bool of_slots) {
    const std::size_t variable = bind(of_slots ? slots_ : nodes_);
    return {name(variable) + (of_slots ? ": Slot" : ": Node"),
            [=](Scene& scene, const std::function<void()>& visit) {
              for (scene.variables[variable] = 0;
                   scene.variables[variable] < (of_slots ? kSlots : scene.facts->nodes);
                   ++scene.variables[variable])
                visit();
            }};
  }

  Binder over_edges(std::size_t weight) {
    const bool is_forwards = chance_.below(2) == 0;
    const std::size_t known = chance_.pick(nodes_);
    const std::size_t other = bind(nodes_);
    // The guard of the division comes after it, and with it leaves out one weight.
    const std::size_t guard = chance_.below(5);
    const std::array<const char*, 5> guards = {" and 4 / {0} < 5 and {0} != 0",
                                               " and (4 / {0} > 2 or {0} == 0)", "", "", ""};
    const std::size_t left_out = guard < 2 ? 2 * guard : SIZE_MAX;
    return {fmt::format("{0}, {1} where edge({2}, {3}, {1}){4}", name(other), name(weight),
                        name(is_forwards ? known : other), name(is_forwards ? other : known),
                        fmt::format(fmt::runtime(guards.at(guard)), name(weight))),
            [=](Scene& scene, const std::function<void()>& visit) {
              for (const PlainFacts::Edge& edge : scene.facts->edges) {
                scene.variables[other] = is_forwards ? edge.to : edge.from;
                scene.variables[weight] = edge.weight;
                if ((is_forwards ? edge.from : edge.to) == scene.variables[known] && edge.weight != left_out)
                  visit();
              }
            }};
  }

  Binder over_pairs(std::size_t at) {
    const bool is_forwards = chance_.below(2) == 0;
    const std::size_t known = chance_.pick(nodes_);
    const Binder all = over_sort(false);
    const std::size_t from = is_forwards ? known : nodes_.back();
    const std::size_t to = is_forwards ? nodes_.back() : known;
    return {
        fmt::format("{} where x{}({}, {})", name(nodes_.back()), at, name(from), name(to)),
        [=](Scene& scene, const std::function<void()>& visit) {
          all.for_each(scene, [&] {
            if (scene.arguments[at][scene.variables[from] * scene.facts->nodes + scene.variables[to]] != 0)
              visit();
          });
        }};
  }

  // On a chain, an element and the number that it is; each function is its own inverse.
  std::size_t turned(std::size_t value) const {
    return lattice_.is_dual ? lattice_.size() - 1 - value : value;
  }
  std::size_t admitted(std::size_t number) const { return turned(std::min(number, lattice_.size() - 1)); }

  Meaning quantified(bool is_truth, int depth) {
    const std::pair sizes(nodes_.size(), slots_.size());
    const bool joins = chance_.below(3) != 0;
    const std::size_t at = chance_.below(op_.parameters.size());
    const std::size_t weight = variable_count_++;
    const bool is_sort = nodes_.empty() || chance_.below(7) == 0;
    const bool is_set =
        !is_sort && joins && op_.parameters[at].shape == Shape::kPairs && chance_.below(2) == 0;
    const Binder binder = is_sort ? over_sort(!nodes_.empty()) : is_set ? over_pairs(at) : over_edges(weight);
    const bool has_numbers = !is_truth && lattice_.is_chain && !is_sort && !is_set;
    const std::optional<Meaning> term =
        has_numbers && chance_.below(2) == 0 ? read(false, false) : std::nullopt;
    const Meaning body = term ? *term : any(is_truth, depth - 1);
    nodes_.resize(sizes.first);
    slots_.resize(sizes.second);
    if (term && chance_.below(3) == 0) return summed(binder, body, weight);
    if (term && chance_.below(2) == 0) return under_arithmetic(joins, binder, body, weight);
    if (!term) return folded(is_truth, joins, binder, body);
    return folded(false, joins, binder,
                  {body.text + " + " + name(weight), [=, *this](Scene& scene) {
                     return admitted(turned(body.value(scene)) + scene.variables[weight]);
                   }});
  }

  Meaning summed(const Binder& binder, const Meaning& term, std::size_t weight) const {
    return {fmt::format("((sum {}: {} * {}) / 2)", binder.text, name(weight), term.text),
            [=, *this](Scene& scene) {
              std::size_t sum = 0;
              binder.for_each(scene, [&] { sum += scene.variables[weight] * turned(term.value(scene)); });
              return admitted(sum / 2);
            }};
  }

  // There a join is a maximum, whichever way the chain runs, and its numbers may lie off the chain.
  Meaning under_arithmetic(bool joins, const Binder& binder, const Meaning& term, std::size_t weight) const {
    return {fmt::format("((({} {}: 2 * {} + {} - 2) + 2) / 2)", joins ? "join" : "meet", binder.text,
                        term.text, name(weight)),
            [=, *this](Scene& scene) {
              std::set<std::size_t> shifted;
              binder.for_each(
                  scene, [&] { shifted.insert(2 * turned(term.value(scene)) + scene.variables[weight]); });
              if (shifted.empty()) shifted.insert(joins ? 2 : lattice_.size() + 1);
              return admitted((joins ? *shifted.rbegin() : *shifted.begin()) / 2);
            }};
  }

  Meaning folded(bool is_truth, bool joins, const Binder& binder, const Meaning& body) const {
    const char* const word = is_truth ? (joins ? "exists" : "forall") : (joins ? "join" : "meet");
    return {fmt::format("({} {}: {})", word, binder.text, body.text),
            [=, &lattice = lattice_of(is_truth)](Scene& scene) {
              std::size_t all = joins ? 0 : lattice.size() - 1;
              binder.for_each(scene, [&] {
                all = joins ? lattice.join(all, body.value(scene)) : lattice.meet(all, body.value(scene));
              });
              return all;
            }};
  }

  Chance& chance_;
  const RandomLanguage& language_;
  const PlainLattice& lattice_;
  const AnalysisOperator& op_;
  Elements nodes_;  // the variables in scope
  Elements slots_;
  std::size_t variable_count_ = 0;
};

}  // namespace

RandomLanguage::RandomLanguage(Chance& chance, PlainLattice its_element, std::size_t operator_count)
    : element(std::move(its_element)) {
  text = std::string(kPlainSorts) +
         "constant BIG = 1000000000000000000\nsort Node\nsort Time\nsort Slot = s0, s1\nlattice Element = " +
         element.declaration + R"(
lattice ByNode = map(Node -> Element)
lattice ByNodeAndSlot = map(Node, Slot -> Element)
lattice Nodes = powerset(Node)
lattice Pairs = powerset(Node, Node)
relation edge(Node, Node, Int)
relation mark(Node)
relation time(Node, Time)
relation given(Node, Element)
)";
  if (element.combine)
    text += "operator combine(a: Element, b: Element): Element means " + element.combination + "\n";
  for (std::size_t number = 0; number < operator_count; ++number) {
    AnalysisOperator& op =
        operators.emplace_back(AnalysisOperator{static_cast<Shape>(number % kShapeNames.size()), {}, {}});
    std::string parameters;
    for (const std::size_t arity = 1 + chance.below(3); op.parameters.size() < arity;) {
      const bool is_first = op.parameters.empty();
      const Shape shape = is_first && op.result != Shape::kElement && chance.below(4) != 0
                              ? op.result
                              : static_cast<Shape>(chance.below(kShapeNames.size()));
      const bool is_settled = !is_first && chance.below(2) == 0;
      parameters += fmt::format("{}{}x{}: {}", is_first ? "" : ", ", is_settled ? "settled " : "",
                                op.parameters.size(), kShapeNames.at(static_cast<std::size_t>(shape)));
      op.parameters.push_back({shape, is_settled});
    }
    op.meaning = MeaningMaker(chance, *this, op).make();
    text += fmt::format("operator f{}({}): {}\n  {}\n", number, parameters,
                        kShapeNames.at(static_cast<std::size_t>(op.result)), op.meaning.text);
  }
}

}  // namespace munu::test
