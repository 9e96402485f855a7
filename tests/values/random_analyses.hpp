// Random languages of several lattices whose meanings look across keys, and systems in them. Each part comes
// with what it means in plain C++, so that Kleene iteration can solve them.
#pragma once

#include <array>
#include <optional>

#include "tests/support/languages/oracle.hpp"

namespace munu::test {

// The lattices of a language: its element, maps to that from one and from two sorts, and two sets.
enum class Shape : std::uint8_t { kElement, kByNode, kByNodeAndSlot, kNodes, kPairs };

struct PlainFacts {
  struct Edge {
    std::size_t from;
    std::size_t to;
    std::size_t weight;
    bool operator<(const Edge& other) const {
      return std::tie(from, to, weight) < std::tie(other.from, other.to, other.weight);
    }
  };
  std::size_t nodes = 0;
  std::vector<Edge> edges;
  std::vector<bool> marked;
  std::vector<std::pair<std::size_t, std::size_t>> given;  // a node and an element
};

struct Scene {
  const PlainFacts* facts;
  std::vector<Elements> arguments;
  Elements variables;
};

struct Meaning {
  std::string text;
  std::function<std::size_t(Scene&)> value;
};

struct AnalysisOperator {
  struct Parameter {
    Shape shape;
    bool is_settled;
  };
  Shape result;
  std::vector<Parameter> parameters;
  Meaning meaning;
};

struct RandomLanguage {
  RandomLanguage(Chance& chance, PlainLattice its_element, std::size_t operator_count);
  RandomLanguage(const RandomLanguage&) = delete;
  RandomLanguage& operator=(const RandomLanguage&) = delete;

  const PlainLattice& lattice_of(Shape shape) const { return shape >= Shape::kNodes ? truth : element; }

  PlainLattice element;
  PlainLattice truth = plain_chain(1);
  std::vector<AnalysisOperator> operators;
  std::string text;
};

// Its variables are v0, v1, ... Those of the lower stratum read only each other, and any may be settled.
class RandomAnalysis {
 public:
  RandomAnalysis(Chance& chance, const RandomLanguage& language, std::size_t nodes,
                 std::size_t equation_count);

  // With every sign turned, where `is_opposite`.
  std::string text(bool is_opposite = false) const;
  std::string key_spelling(Shape shape, std::size_t key) const;
  std::string spelling(Shape shape, const Elements& value) const;
  Elements random_value(Shape shape);

  std::vector<Shape> shapes;
  std::vector<Elements> solution;
  std::vector<std::string> printed;
  bool alternates = false;
  bool has_settled_variable = false;

 private:
  std::size_t key_count(Shape shape) const;
  void draw_facts();
  PlainEquation term(Shape shape, int depth, int stratum);
  PlainEquation leaf(Shape shape, int stratum);
  PlainEquation bound(Shape shape, int depth, int stratum);
  PlainEquation application(std::size_t op, int depth, int stratum);

  Chance& chance_;
  const RandomLanguage& language_;
  PlainFacts facts_;
  std::string facts_text_;
  std::vector<int> strata_;
  std::vector<PlainEquation> equations_;
};

// The time of each node, round and round, in a sort of numbers and names; and its place in their order.
inline constexpr std::array<std::pair<const char*, int>, 5> kTimes = {
    {{"20", 2}, {"never", 4}, {"3", 1}, {"100", 3}, {"-5", 0}}};
inline constexpr std::size_t kSlots = 2;
inline constexpr std::array<const char*, 5> kShapeNames = {"Element", "ByNode", "ByNodeAndSlot", "Nodes",
                                                           "Pairs"};

}  // namespace munu::test
