// From nested predicates to equations of one polarity each. Operators of the owner's own polarity merge into
// its equation, and conditions under the other's become guards, so that neither costs a vertex.
#include <algorithm>
#include <unordered_set>

#include "runtime/base/stack.hpp"
#include "runtime/logic/data/totality.hpp"
#include "runtime/logic/pbes/normal_form.hpp"

namespace munu::logic {
namespace {

// More conditions than this, on more parameters than this, get a group each rather than share a guard.
constexpr std::size_t kFewConditions = 4;
constexpr std::size_t kFewParameters = 4;
// Bounds on how often one condition is copied into guards.
constexpr std::size_t kMaxGuardCopies = 4096;
constexpr int kMaxGuardDepth = 32;

class Flattener {
 public:
  Flattener(Specification& spec, System& system)
      : spec_(spec), terms_(spec.terms), system_(system), totality_(spec) {}

  NormalForm run() {
    find_growing_parameters();
    find_common_parameters();
    form_.equations.push_back({"true", "", Player::kOdd, Sign::kNeither, 0, 0, {}, {}});
    form_.equations.push_back({"false", "", Player::kEven, Sign::kNeither, 0, 0, {}, {}});
    bodies_.resize(2);
    of_equation_.assign(system_.equations.size(), kNone);
    const Predicate& initial = at(system_.initial);
    if (initial.connective == Connective::kInstance) form_.initial_values = initial.assignments;
    form_.initial = initial.connective == Connective::kInstance ? equation_for(initial.item)
                                                                : equation_for_part(system_.initial);
    for (current_ = 2; current_ < form_.equations.size(); ++current_) {
      owner_ = preferred_owner(bodies_[current_].predicate, 0).value_or(Player::kEven);
      add(bodies_[current_].predicate, {}, 0);
      form_.equations[current_].owner = owner_;
      form_.equations[current_].branches = std::exchange(branches_, {});
    }
    return std::move(form_);
  }

 private:
  struct Facts {
    bool known = false;
    bool has_modality = false;
    TermId term = kNoTerm;  // if it is a mere condition on data
    bool has_partial_condition = false;
    bool has_partial_argument = false;  // or one that ranges over an infinite sort
  };
  struct Body {
    PredicateId predicate = 0;
    EquationId parent = kNone;  // the named equation that it is a part of
    std::uint32_t parts = 0;
  };
  struct Operands {
    std::vector<PredicateId> conditions;
    std::vector<PredicateId> others;
  };

  const Predicate& at(PredicateId id) const { return system_.predicates[id]; }
  // The condition under which the owner likes a predicate with this value.
  TermId favours_owner(TermId value) { return owner_ == Player::kEven ? value : terms_.negation(value); }
  TermId junction_of(Player player, TermList terms) {
    return terms_.make(player == Player::kEven ? Op::kOr : Op::kAnd, kBoolSort, std::move(terms));
  }

  // Finds the parameters of an infinite sort that are given more than constants and other parameters.
  void find_growing_parameters() {
    std::unordered_set<VariableId> quantified;
    for (const Predicate& predicate : system_.predicates) {
      for (const Quantified& one : predicate.quantified) quantified.insert(one.variable);
    }
    for (const Predicate& predicate : system_.predicates) {
      for (const auto [variable, value] : predicate.assignments) {
        const bool is_copy = terms_[value].op == Op::kVariable && !quantified.contains(value);
        if (!is_copy && terms_[value].has_variables && spec_.sort_of(variable).size == kInfiniteSize)
          growing_.push_back(variable);
      }
    }
    growing_ = set_of(std::move(growing_));
  }

  void find_common_parameters() {
    if (system_.is_formula || at(system_.initial).connective != Connective::kInstance) return;
    form_.common = set_of(system_.equations[at(system_.initial).item].parameters);
    std::vector<bool> seen(system_.equations.size());
    for (const Predicate& predicate : system_.predicates) {
      if (predicate.connective != Connective::kInstance || seen[predicate.item] || form_.common.empty())
        continue;
      seen[predicate.item] = true;
      form_.common = common_to(form_.common, set_of(system_.equations[predicate.item].parameters));
    }
    for (const Predicate& predicate : system_.predicates) {
      for (const Quantified& one : predicate.quantified) std::erase(form_.common, one.variable);
    }
  }

  Facts facts(PredicateId id) {
    if (id >= facts_.size()) facts_.resize(system_.predicates.size());
    if (facts_[id].known) return facts_[id];
    require_stack_room();
    const Predicate& predicate = at(id);
    Facts result{true, predicate.connective == Connective::kModality,
                 predicate.connective == Connective::kValue ? predicate.item : kNoTerm};
    result.has_partial_condition = result.term != kNoTerm && !totality_.is_total(result.term);
    result.has_partial_argument =
        std::any_of(predicate.assignments.begin(), predicate.assignments.end(),
                    [&](const Assignment& one) { return !totality_.is_total(one.value); });
    for (const Quantified& one : predicate.quantified)
      result.has_partial_argument |= spec_.sort_of(one.variable).size == kInfiniteSize;
    TermList values;
    for (const PredicateId operand : predicate.operands) {
      const Facts inner = facts(operand);
      result.has_modality |= inner.has_modality;
      result.has_partial_condition |= inner.has_partial_condition;
      result.has_partial_argument |= inner.has_partial_argument;
      if (inner.term != kNoTerm) values.push_back(inner.term);
    }
    const TermId winning = predicate.player == Player::kEven ? kTrueTerm : kFalseTerm;
    if (predicate.connective == Connective::kJunction) {
      if (values.size() == predicate.operands.size() ||
          std::count(values.begin(), values.end(), winning) > 0) {
        result.term = junction_of(predicate.player, std::move(values));
      }
    } else if (predicate.connective == Connective::kQuantifier && !values.empty()) {
      result.term = quantified_condition(predicate, values[0]);
    } else if (!values.empty() && values[0] == terms_.negation(winning)) {
      result.term = values[0];
    }
    return facts_[id] = result;
  }

  TermId quantified_condition(const Predicate& quantifier, TermId body) {
    Selection selection{variables_of(quantifier.quantified), body, {}};
    std::vector<Place> places;
    bool has_namesake = false;
    for (const auto& [variable, place] : quantifier.quantified) {
      places.push_back(place);
      has_namesake = has_namesake || terms_.variable(variable).place != place;
    }
    if (has_namesake) selection = renamed_apart(spec_, std::move(selection), places);
    const auto make = quantifier.player == Player::kEven ? make_exists : make_forall;
    return make(spec_, std::move(selection.variables), selection.guard);
  }

  TermList terms_of(const std::vector<PredicateId>& conditions) {
    TermList terms;
    terms.reserve(conditions.size());
    for (const PredicateId condition : conditions) terms.push_back(facts(condition).term);
    return terms;
  }

  bool can_be_split(const TermList& conditions) {
    return !system_.is_formula && std::all_of(conditions.begin(), conditions.end(),
                                              [&](TermId term) { return totality_.is_total(term); });
  }

  bool is_wide(const TermList& conditions) {
    return conditions.size() > kFewConditions && can_be_split(conditions) &&
           terms_.free_variables(conditions).size() > kFewParameters;
  }

  // A wide junction, such as "some summand is enabled", does not count as one condition: as a single guard it
  // would read every parameter.
  bool is_condition(PredicateId id) {
    const TermId term = facts(id).term;
    if (term == kNoTerm || at(id).connective != Connective::kJunction || term <= kTrueTerm)
      return term != kNoTerm;
    return !is_wide(terms_of(leaves_of(id)));
  }

  std::vector<PredicateId> leaves_of(PredicateId junction) {
    const Player player = at(junction).player;
    std::vector<PredicateId> leaves;
    for (std::vector<PredicateId> pending = {junction}; !pending.empty();) {
      const PredicateId id = pending.back();
      pending.pop_back();
      if (at(id).connective == Connective::kJunction && at(id).player == player) {
        pending.insert(pending.end(), at(id).operands.rbegin(), at(id).operands.rend());
      } else if (facts(id).term != (player == Player::kEven ? kFalseTerm : kTrueTerm)) {
        leaves.push_back(id);
      }
    }
    return leaves;
  }

  Operands operands_of(PredicateId junction) {
    Operands operands;
    for (const PredicateId leaf : leaves_of(junction))
      (is_condition(leaf) ? operands.conditions : operands.others).push_back(leaf);
    return operands;
  }

  std::optional<Player> preferred_owner(PredicateId id, int depth) {
    if (at(id).connective == Connective::kInstance || is_condition(id)) return std::nullopt;
    if (at(id).connective != Connective::kJunction || depth == kMaxGuardDepth) return at(id).player;
    const Operands operands = operands_of(id);
    if (operands.others.size() != 1 || is_wide(terms_of(operands.conditions))) return at(id).player;
    return preferred_owner(operands.others[0], depth + 1).value_or(opponent(at(id).player));
  }

  EquationId add_equation(NormalEquation equation, Body body) {
    form_.equations.push_back(std::move(equation));
    bodies_.push_back(body);
    return static_cast<EquationId>(form_.equations.size() - 1);
  }

  EquationId equation_for(EquationId id) {
    if (of_equation_[id] != kNone) return of_equation_[id];
    const Equation& equation = system_.equations[id];
    if (equation.sign == Sign::kNeither) return of_equation_[id] = equation_for_part(equation.body);
    std::string text = system_.is_formula ? system_.text(equation.body) : "";
    if (system_.is_formula && is_identifier(equation.name)) text = equation.name + " = " + text;
    const auto number = static_cast<EquationId>(form_.equations.size());
    return of_equation_[id] = add_equation(
               {equation.name, text, Player::kEven, equation.sign, equation.significance, 0, {}, {}},
               {equation.body, number, 0});
  }

  EquationId equation_for_part(PredicateId id) {
    const EquationId parent = current_ == kNone ? kNone : bodies_[current_].parent;
    const auto number = static_cast<EquationId>(form_.equations.size());
    if (parent == kNone || at(id).inlined != kNone) {
      const bool is_named = at(id).inlined != kNone;
      return add_equation({is_named ? system_.equations[at(id).inlined].name : "formula",
                           is_named ? "" : system_.text(id),
                           Player::kEven,
                           Sign::kNeither,
                           0,
                           0,
                           {},
                           {}},
                          {id, number, 0});
    }
    const std::string name = form_.equations[parent].name + "'" + std::to_string(++bodies_[parent].parts);
    return add_equation({name, system_.text(id), Player::kEven, Sign::kNeither, 0, 0, {}, {}},
                        {id, parent, 0});
  }

  PredicateId junction_like(PredicateId model, std::vector<PredicateId> operands) {
    return operands.size() == 1
               ? operands[0]
               : system_.add_like(model, Connective::kJunction, at(model).player, std::move(operands));
  }

  Branch guarded(Branch path, TermId guard, PredicateId origin) {
    path.guard = terms_.conjunction({path.guard, guard});
    if (path.place.source == nullptr) path.place = at(origin).node.place();
    return path;
  }

  void finish(Branch path, EquationId target) {
    path.target = target;
    if (path.guard == kFalseTerm) return;
    std::vector<Place> places;
    for (const VariableId variable : path.variables) places.push_back(declared_at_.at(variable));
    branches_.push_back(places.empty() ? std::move(path)
                                       : with_own_variables(spec_, std::move(path), places));
  }

  bool would_capture(const Branch& path, const TermList& variables) {
    const VariableSet bound = set_of(variables);
    return overlap(bound, terms_.free_variables(std::array{path.guard, path.action})) ||
           std::any_of(path.variables.begin(), path.variables.end(),
                       [&](VariableId variable) { return contains(bound, variable); });
  }

  // `path` is the branch so far. A move takes at most one step of the model.
  void add(PredicateId id, Branch path, int depth) {
    require_stack_room();
    if (path.guard == kFalseTerm) return;
    const Connective connective = at(id).connective;
    const bool is_own = at(id).player == owner_;
    const bool fits = depth < kMaxGuardDepth && (path.action == kNoTerm || !facts(id).has_modality);
    const TermId term = facts(id).term;
    if (connective == Connective::kJunction && is_own && fits && term != kTrueTerm && term != kFalseTerm) {
      add_own_junction(id, path, depth);
    } else if (is_condition(id)) {
      finish(guarded(std::move(path), favours_owner(term), id), win_for(owner_));
    } else if (connective == Connective::kInstance) {
      path.assignments = at(id).assignments;
      const EquationId target = equation_for(at(id).item);
      finish(guarded(std::move(path), kTrueTerm, id), target);
    } else if (connective == Connective::kJunction && !is_own && depth < kMaxGuardDepth) {
      add_other_junction(id, std::move(path), depth);
    } else if (!is_own || !fits ||
               (connective == Connective::kQuantifier &&
                would_capture(path, variables_of(at(id).quantified)))) {
      finish(guarded(std::move(path), kTrueTerm, id), equation_for_part(id));
    } else {
      if (connective == Connective::kModality) path.action = at(id).item;
      for (const auto& [variable, place] : at(id).quantified) {
        path.variables.push_back(variable);
        declared_at_[variable] = place;
      }
      add(at(id).operands[0], std::move(path), depth + 1);
    }
  }

  void add_other_junction(PredicateId id, Branch path, int depth) {
    Operands operands = operands_of(id);
    const TermList conditions = terms_of(operands.conditions);
    if (is_wide(conditions)) return finish(guarded(std::move(path), kTrueTerm, id), equation_for_part(id));
    path = guarded(std::move(path), favours_owner(junction_of(at(id).player, conditions)),
                   conditions.empty() ? id : operands.conditions[0]);
    if (operands.others.size() == 1) return add(operands.others[0], std::move(path), depth + 1);
    finish(std::move(path),
           equation_for_part(conditions.empty() ? id : junction_like(id, std::move(operands.others))));
  }

  // Whether `val(b) && p` goes on to p only where b holds. That costs locality, and engines stop anyway where
  // the owner can win at once, so it is for a p that may have no value without b, or that b keeps finite.
  bool guards_siblings(TermId condition, bool is_large, const std::vector<PredicateId>& siblings) {
    if (system_.is_formula) return true;
    const auto needs_guard = [&](PredicateId sibling) {
      return facts(sibling).has_partial_condition || (!is_large && facts(sibling).has_partial_argument);
    };
    return std::any_of(siblings.begin(), siblings.end(), needs_guard) ||
           (!is_large && overlap(terms_.free_variables(condition), growing_));
  }

  void add_own_junction(PredicateId id, Branch path, int depth) {
    Operands operands = operands_of(id);
    const TermList conditions = terms_of(operands.conditions);
    const TermId wins = favours_owner(junction_of(owner_, conditions));
    if (can_be_split(conditions)) {
      for (std::size_t index = 0; index < conditions.size(); ++index) {
        finish(guarded(path, favours_owner(conditions[index]), operands.conditions[index]), win_for(owner_));
      }
    } else if (!conditions.empty()) {
      finish(guarded(path, wins, operands.conditions[0]), win_for(owner_));
    }
    if (operands.others.empty()) return;
    const bool is_large = conditions.size() * operands.others.size() > kMaxGuardCopies ||
                          (!system_.is_formula && terms_.free_variables(wins).size() > kFewParameters);
    if (!conditions.empty() && guards_siblings(wins, is_large, operands.others)) {
      path = guarded(std::move(path), terms_.negation(wins), operands.conditions[0]);
      // One more vertex keeps a large guard out of the siblings' groups.
      if (is_large)
        return finish(std::move(path), equation_for_part(junction_like(id, std::move(operands.others))));
    }
    for (const PredicateId other : operands.others) add(other, path, depth + 1);
  }

  Specification& spec_;
  Terms& terms_;
  System& system_;
  Totality totality_;
  VariableSet growing_;
  std::vector<Facts> facts_;

  NormalForm form_;
  std::vector<Body> bodies_;
  std::vector<EquationId> of_equation_;
  EquationId current_ = kNone;
  Player owner_ = Player::kEven;
  std::vector<Branch> branches_;
  std::unordered_map<VariableId, Place> declared_at_;  // of the variables of the path at hand
};

}  // namespace

NormalForm flatten(Specification& spec, System& system) { return Flattener(spec, system).run(); }

}  // namespace munu::logic
