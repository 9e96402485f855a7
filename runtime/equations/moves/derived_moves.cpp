#include "runtime/equations/moves/derived_moves.hpp"

#include <algorithm>
#include <tuple>

#include "runtime/equations/evaluation/application.hpp"

namespace munu {
namespace {

using Operand = Formula::Operand;

// Of one meaning. At 32 bytes or so for each, this bounds what is kept.
constexpr std::size_t kMostOperandsKept = 250'000;

// A move before its atoms have a meaning.
struct Pattern {
  struct Atom {
    std::size_t part;  // 0 for an atom on an argument
    unsigned argument;
    Key key;
    Value element;
  };

  Formula formula;  // an atom is a place among the atoms
  std::vector<Atom> atoms;
  Operand root = kNever;
};

bool is_constant(Operand operand) { return operand == kAlways || operand == kNever; }

Operand connect(bool is_any, std::span<const Operand> operands, Formula& formula) {
  const Operand deciding = is_any ? kAlways : kNever;
  if (std::find(operands.begin(), operands.end(), deciding) != operands.end()) return deciding;
  const std::size_t first = formula.operands.size();
  std::remove_copy_if(operands.begin(), operands.end(), std::back_inserter(formula.operands), is_constant);
  if (formula.operands.size() == first) return is_any ? kNever : kAlways;
  if (formula.operands.size() == first + 1) {
    const Operand only = formula.operands.back();
    formula.operands.pop_back();
    return only;
  }
  formula.nodes.push_back({is_any ? Player::kEven : Player::kOdd, first});
  return Formula::kNodeBit | formula.root();
}

bool is_alike_at_all_keys(const Function& op) {
  return op.role != Function::Role::kAcrossKeys && !op.has_settled_parameter();
}

}  // namespace

class DerivedMoves::Deriver {
 public:
  Deriver(const System& system, const Term& term, Key key)
      : system_(system),
        term_(term),
        key_(key),
        application_(system, term),
        circuit_(application_.circuit(key, Circuit::Purpose::kMoves)),
        tuples_(system, circuit_, application_.evaluator()) {
    if (system.function_of(term).is_plain) find_parts(circuit_.root());
  }

  bool is_for(const Term& term, Key key) const { return &term == &term_ && key == key_; }

  std::vector<Value> levels_of_parts() const {
    std::vector<Value> levels;
    levels.reserve(parts_.size());
    for (const GateId part : parts_)
      levels.push_back(tuples_.is_linear(part) ? static_cast<Value>(tuples_.span_of(part))
                                               : lattice_of(part).levels());
    return levels;
  }

  // Valid until the next call.
  const Pattern& pattern_for(const Request& request) {
    const std::pair asked(request.part, request.value);
    if (const auto known = kept_.find(asked); known != kept_.end()) return known->second;
    pattern_ = {};
    reached_.clear();
    tuples_.start_move();
    stops_at_parts_ = request.part_atom != nullptr;
    subject_ = request.part == 0 ? circuit_.root() : parts_[request.part - 1];
    const bool counts_steps = request.part != 0 && tuples_.is_linear(subject_);
    pattern_.root =
        reaches(subject_, counts_steps ? tuples_.value_after(subject_, request.value) : just(request.value));
    kept_operands_ += 1 + pattern_.formula.operands.size();
    if (kept_operands_ > kMostOperandsKept) return pattern_;
    return kept_[asked] = std::move(pattern_);
  }

 private:
  // How the move of a gate comes about.
  enum class Method : std::uint8_t {
    kAny,
    kAll,
    kByGenerators,
    kByParts,
    kAsPart,
    kHalves,
    kAsBound,
    kTuples
  };

  const Gate& gate(GateId id) const { return circuit_[id]; }
  const Lattice& lattice_of(GateId id) const { return system_.element_at(gate(id).type.lattice); }

  bool is_distributive(GateId id) {
    const auto [known, is_new] = is_distributive_.try_emplace(gate(id).type.lattice, false);
    if (is_new) known->second = lattice_of(id).has_listable_basis() && lattice_of(id).is_distributive();
    return known->second;
  }

  Method method_for(GateId id) {
    const Gate& own = gate(id);
    const bool rises = circuit_.rises(id);
    const bool is_bound = is_join(own) || is_meet(own);
    const bool is_element = own.type.is(Type::Kind::kElement);
    if (is_bound && is_join(own) != rises) return Method::kAll;
    if (is_bound && tuples_.is_linear(id)) return Method::kAny;
    if (is_join(own) && is_element && is_distributive(id)) return Method::kByGenerators;
    if (is_element && !lattice_of(id).parts().empty() &&
        (is_bound || own.is(Operation::kIf) || own.is(Operation::kTuple)))
      return Method::kByParts;
    if (own.is(Operation::kPart)) return Method::kAsPart;
    if (own.inputs.size() > 2 && (is_bound || own.is(Operation::kAdd))) return Method::kHalves;
    if (own.is(Operation::kBelow) && rises && gate(own.inputs[0]).is_constant()) return Method::kAsBound;
    return Method::kTuples;
  }

  void find_parts(GateId id) {
    if (gate(id).is_constant() || gate(id).is(Operation::kRead)) return;
    const Method method = method_for(id);
    if (method == Method::kHalves) return find_parts(tuples_.halved(id));
    if (method != Method::kTuples) {
      for (const GateId input : std::vector(gate(id).inputs)) find_parts(input);
      return;
    }
    const std::vector<LeastTuples::Axis> axes = tuples_.axes_of(id);
    const bool is_on_a_chain = system_.element_of(term_.lattice).is_chain();
    for (const LeastTuples::Axis& axis : axes) {
      const GateId source = axis.source;
      const bool has_positions = is_on_a_chain ? axis.is_linear && axis.count <= INT32_MAX
                                               : !tuples_.is_linear(source) && circuit_.rises(source);
      if (has_positions && axes.size() > 1 && !gate(source).is(Operation::kRead)) parts_.push_back(source);
      tuples_.start_move();
      find_parts(source);
    }
  }

  Operand connected(bool is_any, const std::vector<Operand>& operands) {
    return connect(is_any, operands, pattern_.formula);
  }

  // An atom for each generator of the goal.
  Operand atoms_for(GateId id, Pattern::Atom atom, const ExactRange& goal) {
    const auto add = [&](Value element) {
      atom.element = element;
      pattern_.atoms.push_back(atom);
      return Operand{pattern_.atoms.size() - 1};
    };
    if (tuples_.is_linear(id)) return add(static_cast<Value>(tuples_.steps_to(id, goal)));
    std::vector<Operand> atoms;
    for (const Value element : lattice_of(id).generators(value_of(goal.low))) atoms.push_back(add(element));
    return connected(false, atoms);
  }

  Operand reaches(GateId id, const ExactRange& goal) {
    if (tuples_.precedes(id, goal, gate(id).least)) return kAlways;
    if (!tuples_.precedes(id, goal, gate(id).most)) return kNever;
    if (gate(id).is(Operation::kRead))
      return atoms_for(id, {0, static_cast<unsigned>(gate(id).value), gate(id).key, 0}, goal);
    const auto part = std::find(parts_.begin(), parts_.end(), id);
    if (stops_at_parts_ && part != parts_.end() && id != subject_)
      return atoms_for(id, {static_cast<std::size_t>(part - parts_.begin()) + 1, 0, 0, 0}, goal);
    tuples_.spend(1);
    const std::tuple request(id, goal.low, goal.high);
    if (const auto known = reached_.find(request); known != reached_.end()) return known->second;
    return reached_[request] = work_out(id, goal);
  }

  Operand work_out(GateId id, const ExactRange& goal) {
    const std::vector<GateId> inputs = gate(id).inputs;
    const Method method = method_for(id);
    std::vector<Operand> needs;
    switch (method) {
      case Method::kAny:
      case Method::kAll:
        for (const GateId input : inputs) {
          if (!gate(input).is_constant()) needs.push_back(reaches(input, goal));
        }
        break;
      case Method::kByGenerators:
        for (const Value element : lattice_of(id).generators(value_of(goal.low))) {
          std::vector<Operand> ways;
          ways.reserve(inputs.size());
          for (const GateId input : inputs) ways.push_back(reaches(input, just(element)));
          needs.push_back(connected(true, ways));
        }
        break;
      case Method::kByParts:
        for (std::size_t at = 0; at < lattice_of(id).parts().size(); ++at) {
          const GateId part = part_of(id, at);
          if (!gate(part).is_constant())
            needs.push_back(reaches(part, just(lattice_of(id).part(value_of(goal.low), at))));
        }
        break;
      case Method::kAsPart: return reaches(inputs[0], just(with_one_part(id, value_of(goal.low))));
      case Method::kHalves: return reaches(tuples_.halved(id), goal);
      case Method::kAsBound: return reaches(inputs[1], ExactRange(gate(inputs[0]).least));
      case Method::kTuples: return by_least_tuples(id, goal);
    }
    return connected(method == Method::kAny, needs);
  }

  GateId part_of(GateId product, std::size_t index) {
    const auto [known, is_new] = parts_of_products_.try_emplace({product, index});
    if (is_new) known->second = circuit_.part(product, index);
    return known->second;
  }

  // The product in which the other parts ask for nothing.
  Value with_one_part(GateId part, Value value) const {
    const Lattice& product = system_.element_at(gate(part).lattice);
    std::vector<Value> parts;
    for (const Lattice* each : product.parts()) parts.push_back(circuit_.rises(part) ? 0 : each->top());
    parts[static_cast<std::size_t>(gate(part).value)] = value;
    return product.tuple(parts.data());
  }

  Operand by_least_tuples(GateId id, const ExactRange& goal) {
    const std::vector<LeastTuples::Axis> axes = tuples_.axes_of(id);
    const std::vector<LeastTuples::Values> tuples = tuples_.find(id, axes, goal);
    std::vector<Operand> choices;
    std::vector<Operand> rests;  // of the tuples that begin alike, which share that beginning
    std::vector<Operand> needs;
    for (auto tuple = tuples.begin(); tuple != tuples.end(); ++tuple) {
      needs.clear();
      for (std::size_t at = 1; at < axes.size(); ++at)
        needs.push_back(reaches(axes[at].source, (*tuple)[at]));
      rests.push_back(connected(false, needs));
      if (tuple + 1 != tuples.end() && tuple[1].front() == tuple->front()) continue;
      needs = {reaches(axes[0].source, tuple->front()), connected(true, rests)};
      choices.push_back(connected(false, needs));
      rests.clear();
    }
    return connected(true, choices);
  }

  const System& system_;
  const Term& term_;
  Key key_;
  Application application_;
  Circuit circuit_;
  LeastTuples tuples_;
  std::vector<GateId> parts_;
  std::map<int, bool> is_distributive_;  // by lattice
  std::map<std::pair<GateId, std::size_t>, GateId> parts_of_products_;
  std::map<std::pair<std::size_t, Value>, Pattern> kept_;  // by the part and the basis element
  std::size_t kept_operands_ = 0;

  // Of the move that is being derived.
  GateId subject_ = 0;
  bool stops_at_parts_ = false;
  Pattern pattern_;
  std::map<std::tuple<GateId, Number, Number>, Operand> reached_;
};

DerivedMoves::DerivedMoves(const System& system) : system_(system) {}
DerivedMoves::~DerivedMoves() = default;

DerivedMoves::Deriver& DerivedMoves::deriver_for(const Term& term, Key key) {
  const Function& op = system_.function_of(term);
  if (!is_alike_at_all_keys(op)) {
    if (!latest_ || !latest_->is_for(term, key)) latest_ = std::make_unique<Deriver>(system_, term, key);
    return *latest_;
  }
  use_.assign(1, term.index);
  for (std::size_t at = 0; at < op.parameters.size(); ++at) {
    if (!op.parameters[at].is_value()) use_.push_back(system_.terms[system_.operand_of(term, at)].index);
  }
  std::unique_ptr<Deriver>& deriver = for_all_keys_[use_];
  if (!deriver) deriver = std::make_unique<Deriver>(system_, term, key);
  return *deriver;
}

Operand DerivedMoves::derive(const Request& request, Formula& formula) {
  const Pattern& pattern = deriver_for(request.term, request.key).pattern_for(request);
  const bool is_at_own_key = is_alike_at_all_keys(system_.function_of(request.term));
  renamed_.clear();
  const auto meaning_of = [&](Operand operand) {
    if (is_constant(operand)) return operand;
    if (Formula::is_node(operand)) return renamed_[Formula::node_of(operand)];
    const Pattern::Atom& atom = pattern.atoms[operand];
    if (atom.part != 0) return request.part_atom(atom.part, atom.element);
    return request.atom(atom.argument, is_at_own_key ? request.key : atom.key, atom.element);
  };
  for (std::size_t node = 0; node < pattern.formula.nodes.size(); ++node) {
    operands_.clear();
    for (const Operand operand : pattern.formula.operands_of(node)) operands_.push_back(meaning_of(operand));
    renamed_.push_back(connect(pattern.formula.nodes[node].owner == Player::kEven, operands_, formula));
  }
  return meaning_of(pattern.root);
}

std::vector<Value> DerivedMoves::parts_of(const Term& term) {
  const bool may_have_some = system_.function_of(term).is_plain && system_.key_count(term.lattice) != 0;
  return may_have_some ? deriver_for(term, 0).levels_of_parts() : std::vector<Value>();
}

}  // namespace munu
