#include "runtime/values/reasons.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>
#include <tuple>

#include "runtime/data/spelling.hpp"
#include "runtime/equations/game/explanation.hpp"
#include "runtime/equations/system/value_text.hpp"

namespace munu::values {
namespace {

// One chain of reasons is told to its end, as a route is. What branches is cut far sooner.
constexpr std::size_t kMostLines = 100'000;
constexpr int kRoundsTold = 2;

// A line of text, or a cell at some time.
struct Ground {
  std::string text = {};
  Claim claim = {};
  History::Time time = 0;
  TermId written_as = 0;
};

// The gates of a circuit that keep its root as high, or as low, as it is.
class GateReasons {
 public:
  GateReasons(const System& system, const Circuit& circuit, Evaluator& evaluator, bool is_at_least)
      : system_(system), circuit_(circuit), evaluator_(evaluator), is_at_least_(is_at_least) {}

  template <class OnFact, class OnRead>
  void visit(GateId id, bool keeps_high, const OnFact& on_fact, const OnRead& on_read) {
    const Gate& gate = circuit_[id];
    if (!gate.is_constant()) keeps_high = circuit_.rises(id) == is_at_least_;
    if (!visited_.insert(id).second) return;
    if (gate.is(Operation::kRead)) return on_read(gate, keeps_high);
    const auto as_condition = [&](GateId condition) {
      visit(condition, circuit_[condition].now.low != 0, on_fact, on_read);
    };
    for (const Finding& fact : gate.facts) on_fact(fact);
    if (gate.is(Operation::kSlot)) {
      std::for_each(gate.inputs.begin() + 1, gate.inputs.end(), as_condition);
      return visit(gate.inputs[0], keeps_high, on_fact, on_read);
    }
    if (gate.is(Operation::kIf)) {
      const bool holds = circuit_[gate.inputs[0]].now.low != 0;
      if (holds == (keeps_high == (gate.value > 0))) as_condition(gate.inputs[0]);
      return visit(gate.inputs[holds ? 1 : 2], keeps_high, on_fact, on_read);
    }
    for (const GateId input : needed_inputs(gate, keeps_high))
      visit(input, keeps_high != turns(gate), on_fact, on_read);
  }

 private:
  bool turns(const Gate& gate) const {
    const bool converts = gate.is(Operation::kAdmit) || gate.is(Operation::kExact);
    return gate.is(Operation::kNot) || (converts && system_.element_at(gate.lattice).traits().is_dual);
  }

  // A join is high for a few of its inputs, and low for all of them.
  std::vector<GateId> needed_inputs(const Gate& gate, bool keeps_high) {
    if (!(keeps_high ? is_join(gate) : is_meet(gate))) return gate.inputs;
    const auto gives_all = [&](GateId input) { return circuit_[input].now == gate.now; };
    for (const bool only_constants : {true, false}) {
      for (const GateId input : gate.inputs) {
        if (gives_all(input) && (!only_constants || circuit_[input].is_constant())) return {input};
      }
    }
    std::vector<GateId> needed = {gate.inputs[0]};
    std::array<ExactRange, 2> pair = {circuit_[needed[0]].now, {}};
    for (const GateId input : gate.inputs) {
      pair[1] = circuit_[input].now;
      const ExactRange both = evaluator_.apply(gate, pair);
      if (both == pair[1]) needed.clear();
      if (both != pair[0] || needed.empty()) needed.push_back(input);
      pair[0] = both;
    }
    return needed;
  }

  const System& system_;
  const Circuit& circuit_;
  Evaluator& evaluator_;
  bool is_at_least_;
  std::set<GateId> visited_;
};

class Explainer {
 public:
  Explainer(const System& system, const Plan& plan, const Tables& tables, const History& history)
      : system_(system), plan_(plan), tables_(tables), history_(history) {}

  std::vector<std::string> explain(std::span<const Claim> claims) {
    std::vector<Ground> roots;
    for (const Claim& claim : claims) roots.push_back({"", claim, history_.now(), 0});
    open_.push_back({{}, std::move(roots)});
    while (!open_.empty()) {
      Open& innermost = open_.back();
      if (innermost.next == innermost.grounds.size()) {
        is_open_[innermost.moment] = false;
        --times_open_[{std::get<0>(innermost.moment), std::get<1>(innermost.moment)}];
        open_.pop_back();
      } else if (lines_.size() >= kMostLines || branches_ >= kMaxExplanationLines) {
        lines_.push_back(
            fmt::format("... (cut at {} lines; ask about a value above for more)", lines_.size()));
        break;
      } else {
        Ground& ground = innermost.grounds[innermost.next];
        ++innermost.next;
        if (innermost.has_told_a_value) ++branches_;
        if (ground.text.empty()) innermost.has_told_a_value = true;
        tell(std::move(ground));
      }
    }
    return std::move(lines_);
  }

 private:
  using Moment = std::tuple<NodeId, Key, bool, History::Time>;
  struct Open {
    Moment moment;
    std::vector<Ground> grounds;
    std::size_t next = 0;
    bool has_told_a_value = false;
  };

  int lattice_of(NodeId node) const { return system_.terms[plan_.nodes[node].term].lattice; }
  Value value_at(NodeId node, Key key, History::Time time) const {
    return plan_.nodes[node].kind == Node::Kind::kLiteral ? (*tables_[node])[key]
                                                          : history_.value_at(node, key, time);
  }
  bool is_plain(const Ground& ground) const {
    const auto& [node, key, is_at_least] = ground.claim;
    return value_at(node, key, ground.time) == (is_at_least ? 0 : system_.element_of(lattice_of(node)).top());
  }

  // `km(Roma) = 575`, `live(p, v)` or `not live(p, v)`.
  std::string statement(const std::string& name, const Ground& ground) const {
    const auto& [node, key, is_at_least] = ground.claim;
    const KeyedLattice& lattice = system_.lattice_at(lattice_of(node));
    const Value value = value_at(node, key, ground.time);
    const std::string spelling = system_.element_at(lattice.element).spelling(value);
    std::string cell = name;
    if (lattice.has_keys()) {
      const std::string members = key_spelling(system_, lattice_of(node), key);
      cell += lattice.key_sorts.size() == 1 ? "(" + members + ")" : members;
    }
    const std::string text = !lattice.is_set      ? cell + " = " + spelling
                             : spelling == "true" ? cell
                                                  : "not " + cell;
    return value == (*tables_[node])[key] ? text : text + " so far";
  }

  // A claim in the direction that the block moves is explained at the step that made it true. The opposite
  // claim rests on the whole fixpoint, so it is explained at the block's end.
  Moment moment_of(const Ground& ground) const {
    const auto& [node, key, is_at_least] = ground.claim;
    const History::Pass& pass = history_.pass_at(node, ground.time);
    return {node, key, is_at_least,
            pass.rises == is_at_least
                ? history_.before_reaching(node, key, value_at(node, key, ground.time), ground.time)
                : pass.closed};
  }

  // A value that crept round a cycle would be told once for every round.
  bool skips_rounds(Ground& ground) {
    const auto& [node, key, is_at_least] = ground.claim;
    if (times_open_[{node, key}] < kRoundsTold || history_.pass_at(node, ground.time).rises != is_at_least ||
        is_plain(ground))
      return false;
    const History::Time first = history_.after_first_step(node, key, ground.time);
    if (value_at(node, key, first) == value_at(node, key, ground.time)) return false;
    ground.time = first;
    return true;
  }

  void tell(Ground ground) {
    if (ground.text.empty() && skips_rounds(ground))
      lines_.push_back(indentation(open_.size() - 1) + "... (more rounds of this cycle, which began with)");
    lines_.push_back(indentation(open_.size() - 1) + ground.text);
    if (!ground.text.empty()) return;
    const Equation& equation = system_.equations[plan_.nodes[ground.claim.node].equation];
    lines_.back() += statement(spell(system_.name_of(equation)), ground);
    if (is_plain(ground)) return;
    const Moment moment = moment_of(ground);
    if (const auto [known, is_new] = is_open_.emplace(moment, true); !is_new) {
      lines_.back() += known->second ? fmt::format("  (again: a cycle of a {} fixpoint)",
                                                   ground.claim.is_at_least ? "greatest" : "least")
                                     : "  (see above)";
      return;
    }
    ++times_open_[{ground.claim.node, ground.claim.key}];
    open_.push_back({moment, grounds_of(moment)});
  }

  // Looks through the terms that have no name.
  std::vector<Ground> grounds_of(const Moment& moment) {
    std::vector<Ground> grounds;
    std::set<Moment> seen;
    std::set<std::string> told;
    std::vector<Ground> unvisited = direct_grounds(moment);
    std::reverse(unvisited.begin(), unvisited.end());
    while (!unvisited.empty()) {
      Ground next = std::move(unvisited.back());
      unvisited.pop_back();
      const Node* const node = next.text.empty() ? &plan_.nodes[next.claim.node] : nullptr;
      if (node != nullptr && is_plain(next)) continue;
      if (node != nullptr && node->kind == Node::Kind::kLiteral) next.text = literal_text(next);
      if (!next.text.empty()) {
        if (told.insert(next.text).second) grounds.push_back(std::move(next));
      } else if (const Moment inner = moment_of(next); !seen.insert(inner).second) {
        continue;
      } else if (node->equation != kNone) {
        grounds.push_back(std::move(next));
      } else {
        std::vector<Ground> further = direct_grounds(inner);
        std::move(further.rbegin(), further.rend(), std::back_inserter(unvisited));
      }
    }
    return grounds;
  }

  std::string literal_text(const Ground& ground) const {
    const std::string_view text = system_.text(system_.terms[ground.written_as].span);
    const std::uint32_t name = system_.names.find(unquote(text));
    if (name != NameTable::kMissing && system_.meanings[name].kind != TermKind::kName)
      return statement(std::string(text), ground);
    return "given: " + excerpt(text);
  }

  std::vector<Ground> direct_grounds(const Moment& moment) {
    const auto [id, key, is_at_least, time] = moment;
    const Node& node = plan_.nodes[id];
    if (node.kind != Node::Kind::kApplication)
      return {{"", {node.operands[0], key, is_at_least}, time, node.term}};
    const Term& term = system_.terms[node.term];
    std::vector<const Table*> operands;
    for (const NodeId operand : node.operands)
      operands.push_back(operand == kNone ? nullptr : tables_[operand].get());
    Application& application =
        applications_.try_emplace(id, system_, term, std::move(operands)).first->second;
    application.earlier_value = [&, when = time](unsigned parameter, Key at) {
      return value_at(node.operands[parameter], at, when);
    };
    const Circuit circuit = application.circuit(
        key, is_at_least ? Circuit::Purpose::kReasonsForAtLeast : Circuit::Purpose::kReasonsForAtMost);
    std::vector<Ground> grounds;
    const auto on_fact = [&](const Finding& fact) { grounds.push_back({fact_spelling(system_, fact)}); };
    const auto on_read = [&, when = time](const Gate& read, bool keeps_high) {
      const auto parameter = static_cast<std::size_t>(read.value);
      grounds.push_back(
          {"", {node.operands[parameter], read.key, keeps_high}, when, system_.operand_of(term, parameter)});
    };
    GateReasons(system_, circuit, application.evaluator(), is_at_least)
        .visit(circuit.root(), is_at_least, on_fact, on_read);
    return grounds;
  }

  const System& system_;
  const Plan& plan_;
  const Tables& tables_;
  const History& history_;
  std::map<NodeId, Application> applications_;
  std::vector<Open> open_;
  std::map<Moment, bool> is_open_;  // of all that were told
  std::map<std::pair<NodeId, Key>, int> times_open_;
  std::vector<std::string> lines_;
  std::size_t branches_ = 0;
};

}  // namespace

std::vector<std::string> explain_claims(const System& system, const Plan& plan, const Tables& tables,
                                        const History& history, std::span<const Claim> claims) {
  return Explainer(system, plan, tables, history).explain(claims);
}

}  // namespace munu::values
