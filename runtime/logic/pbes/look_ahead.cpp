// A quantifier over an infinite sort may be bounded only by what follows it, as n is in
// `forall n: Nat. <a(n)>true => <b(n)>true`. Looking a few equations ahead gives a guard that leaves out the
// values with which the chooser is sure to lose. It relies on transitions that are absent, never on ones
// that are present, so evidence needs no more than the game's own moves.
#include <algorithm>
#include <map>
#include <tuple>

#include "runtime/logic/pbes/normal_form.hpp"

namespace munu::logic {
namespace {

constexpr int kLookAheadDepth = 5;

class LookAhead {
 public:
  LookAhead(Specification& spec, const NormalForm& form, const MayStep& may_step)
      : spec_(spec), terms_(spec.terms), form_(form), may_step_(may_step) {}

  bool is_unbounded(const Branch& branch) {
    if (branch.variables.empty() || form_.equations[branch.target].sign != Sign::kNeither) return false;
    const VariableSet passed =
        without(terms_.free_variables(selection_of(branch).results), terms_.free_variables(branch.action));
    const TermList conjuncts = terms_.conjuncts(branch.guard);
    return std::any_of(branch.variables.begin(), branch.variables.end(), [&](VariableId variable) {
      const auto bounds = [&](TermId conjunct) {
        const Term& term = terms_[conjunct];
        const bool is_natural = terms_.sort(variable) == kPosSort || terms_.sort(variable) == kNatSort;
        return (term.op == Op::kInList || (is_natural && (term.op == Op::kLess || term.op == Op::kAtMost))) &&
               term.operands[0] == variable &&
               !overlap(terms_.free_variables(term.operands[1]), set_of(branch.variables));
      };
      return spec_.sort_of(variable).size == kInfiniteSize && contains(passed, variable) &&
             std::none_of(conjuncts.begin(), conjuncts.end(), bounds);
    });
  }

  void add_bounded(Branch branch, Player owner, std::vector<Branch>& branches) {
    TermList guards = {branch.guard, may_win_after(owner, branch, false, kLookAheadDepth)};
    // Infinitely many values may also be sure to win, and then one of them is enough.
    if (branch.action == kNoTerm) {
      const TermId sure = terms_.negation(may_win_after(opponent(owner), branch, false, kLookAheadDepth));
      const TermId wins = make_exists(spec_, branch.variables, terms_.conjunction({branch.guard, sure}));
      add_solved(spec_, {{}, wins, kNoTerm, win_for(owner), {}, branch.place}, branches);
      guards.insert(guards.begin(), terms_.negation(wins));
    }
    branch.guard = terms_.conjunction(std::move(guards));
    add_solved(spec_, branch, branches);
  }

 private:
  TermId may_win_after(Player player, const Branch& branch, bool moved, int depth) {
    return substitute(spec_, may_win(player, branch.target, moved || branch.action != kNoTerm, depth),
                      substitution_of(branch.assignments));
  }

  // Once the model has moved, nothing is known of its state.
  TermId may_win(Player player, EquationId id, bool moved, int depth) {
    const NormalEquation& equation = form_.equations[id];
    if (equation.branches.empty()) return equation.owner == player ? kFalseTerm : kTrueTerm;
    if (equation.sign != Sign::kNeither || depth == 0) return kTrueTerm;
    const auto key = std::tuple(player, id, moved, depth);
    if (const auto known = known_.find(key); known != known_.end()) return known->second;
    const bool chooses = equation.owner == player;
    TermList moves;
    for (const Branch& branch : equation.branches) {
      if (branch.action != kNoTerm && !chooses) continue;
      const TermId later = may_win_after(player, branch, moved, depth - 1);
      const TermId step = branch.action == kNoTerm || moved ? kTrueTerm : may_step_(branch.action);
      moves.push_back(
          make_exists(spec_, branch.variables,
                      terms_.conjunction({branch.guard, step, chooses ? later : terms_.negation(later)})));
    }
    const TermId some_move = terms_.disjunction(std::move(moves));
    return known_[key] = chooses ? some_move : terms_.negation(some_move);
  }

  Specification& spec_;
  Terms& terms_;
  const NormalForm& form_;
  const MayStep& may_step_;
  std::map<std::tuple<Player, EquationId, bool, int>, TermId> known_;
};

}  // namespace

void bound_quantifiers(Specification& spec, NormalForm& form, const MayStep& may_step) {
  LookAhead look_ahead(spec, form, may_step);
  // The equations change only at the end, so that no bound is built on another.
  std::vector<std::pair<EquationId, std::vector<Branch>>> changes;
  for (EquationId id = 0; id < form.equations.size(); ++id) {
    const NormalEquation& equation = form.equations[id];
    const auto is_unbounded = [&](const Branch& branch) { return look_ahead.is_unbounded(branch); };
    if (std::none_of(equation.branches.begin(), equation.branches.end(), is_unbounded)) continue;
    std::vector<Branch>& branches = changes.emplace_back(id, std::vector<Branch>()).second;
    for (const Branch& branch : equation.branches) {
      if (is_unbounded(branch)) {
        look_ahead.add_bounded(branch, equation.owner, branches);
      } else {
        branches.push_back(branch);
      }
    }
  }
  for (auto& [id, branches] : changes) form.equations[id].branches = std::move(branches);
}

}  // namespace munu::logic
