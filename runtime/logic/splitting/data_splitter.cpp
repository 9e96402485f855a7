// The layouts are found by induction. A round assumes them for the state that a branch starts from, and
// checks them on the state that it leads to. A layout that fails is cut back, and the first round that
// changes none has proved them all.
#include <algorithm>
#include <unordered_set>

#include "runtime/base/stack.hpp"
#include "runtime/logic/splitting/index_values.hpp"
#include "runtime/logic/splitting/shapes.hpp"
#include "runtime/logic/splitting/splitting.hpp"
#include "runtime/logic/splitting/witnesses.hpp"

namespace munu::logic {
namespace {

// A change may take a round to reach each parameter that it is copied to.
constexpr int kMaxRounds = 12;
// Copies of one branch, for the values of the parameters that index a structure.
constexpr std::size_t kMaxIndexCombinations = 256;
// A guard on more variables than this gets a branch for each disjunct, if those are much narrower.
constexpr std::size_t kNarrowGuard = 8;
// A parameter stays whole if more than this share of the branches that use it use all its parts.
constexpr double kMaxShareOfWholeUses = 0.75;

class DataSplitter {
 public:
  DataSplitter(Specializer& specializer, NormalForm& form)
      : specializer_(specializer),
        spec_(specializer.spec()),
        terms_(spec_.terms),
        form_(form),
        shapes_(specializer),
        order_(reachable_equations(form)) {}

  void run() {
    if (!find_candidates()) return;
    for (int round = 0; round < kMaxRounds; ++round) {
      start_round();
      for (const EquationId id : order_) {
        for (const Branch& branch : form_.equations[id].branches)
          add(branch, form_.equations[id].owner, branches_[id]);
      }
      if (holds_ && !drop_useless_layouts()) return commit();
    }
  }

 private:
  bool find_candidates() {
    std::unordered_set<VariableId> assigned;
    for (const EquationId id : order_) {
      for (const Branch& branch : form_.equations[id].branches) {
        if (form_.is_sink(branch.target)) continue;
        for (const Assignment& assignment : branch.assignments) assigned.insert(assignment.variable);
      }
    }
    for (const Assignment& given : form_.initial_values) {
      if (!assigned.contains(given.variable)) constants_.push_back(given);
    }
    std::erase_if(assigned,
                  [&](VariableId variable) { return !shapes_.may_have_parts(terms_.sort(variable)); });
    candidates_ = std::move(assigned);
    return !candidates_.empty();
  }

  bool is_split(VariableId variable) const {
    const auto found = layouts_.find(variable);
    return found != layouts_.end() && found->second.form != Layout::kWhole;
  }
  bool may_be_split(VariableId variable) const {
    return layouts_.contains(variable) ? is_split(variable) : candidates_.contains(variable);
  }

  void start_round() {
    holds_ = true;
    branches_.clear();
    initial_values_.clear();
    scope_ = Scope();
    index_values_.emplace(specializer_, form_, scope_);
    for (const auto [variable, value] : constants_)
      scope_.bind(variable, specializer_.specialize(value, scope_));
    for (const auto& [variable, layout] : layouts_) scope_.bind(variable, shapes_.term_of(layout));
    for (const Assignment& given : form_.initial_values) {
      if (may_be_split(given.variable)) {
        assign(given.variable, specializer_.specialize(given.value, scope_), initial_values_);
      } else {
        initial_values_.push_back(given);
      }
    }
  }

  void assign(VariableId variable, TermId value, Assignments& assignments) {
    if (!may_be_split(variable)) return assignments.push_back({variable, value});
    if (!layouts_.contains(variable)) {
      layouts_[variable] = shapes_.guess(variable, value);
      scope_.bind(variable, shapes_.term_of(layouts_[variable]));
      // A branch earlier in this round may have read it whole.
      holds_ = holds_ && (branches_.empty() || !is_split(variable));
    }
    holds_ = shapes_.fit(layouts_[variable], value, assignments) && holds_;
  }

  void add(Branch branch, Player owner, std::vector<Branch>& branches) {
    if (form_.is_sink(branch.target)) branch.assignments.clear();
    TermList roots = selection_of(branch).results;
    roots.push_back(branch.guard);
    const VariableSet free = terms_.free_variables(roots);
    if (std::none_of(free.begin(), free.end(), [&](VariableId read) { return is_split(read); }) &&
        std::none_of(branch.assignments.begin(), branch.assignments.end(),
                     [&](const Assignment& given) { return may_be_split(given.variable); }))
      return branches.push_back(std::move(branch));

    // A function without keys so far is a closed term, but what indexes it must be instantiated all the same.
    Scope shaped(&scope_);
    for (const VariableId read : free) {
      if (is_split(read)) shaped.bind(read, terms_.make(Op::kList, terms_.sort(read), {read}));
    }
    const VariableSet steering = specializer_.find_steering(roots, free, shaped).of_parts;
    const TermList indices = indices_among(without(steering, set_of(branch.variables)), roots);
    std::vector<Branch> instances;
    const auto add_instances = [&](Scope& scope, const TermList& rest) {
      Branch partial = branch;
      partial.variables = rest;
      for_each_index(partial, indices, {}, scope, instances);
    };
    if (!specializer_.for_each_instance(branch.variables, steering, branch.guard, scope_, add_instances)) {
      Scope scope(&scope_);
      add_instances(scope, branch.variables);
    }
    if (branch.assignments.empty() && !branch.variables.empty())
      merge_partial_guards(specializer_, owner, instances);
    for (const Branch& instance : instances) add_disjuncts(instance, branches);
  }

  // The numbers, and the enumerations that are keys of a function. Other parameters mostly hold stored data.
  TermList indices_among(const VariableSet& parameters, const TermList& roots) {
    std::unordered_set<SortId> key_sorts;
    for (const VariableId read : terms_.free_variables(roots)) {
      if (is_split(read)) add_key_sorts(layouts_[read], key_sorts);
    }
    TermList indices;
    std::size_t combinations = 1;
    for (const VariableId parameter : parameters) {
      const SortId sort = terms_.sort(parameter);
      if (scope_[parameter] != parameter || (!is_integral(sort) && !key_sorts.contains(sort))) continue;
      const std::size_t count = index_values_->of(parameter).size();
      if (count == 0 || combinations * count > kMaxIndexCombinations) continue;
      combinations *= count;
      indices.push_back(parameter);
    }
    return indices;
  }

  void add_key_sorts(const Layout& layout, std::unordered_set<SortId>& sorts) const {
    const Sort& sort = spec_.sort_of(layout.variable);
    if (layout.form == Layout::kTable) sorts.insert(sort.domain().begin(), sort.domain().end());
    for (const Layout& part : layout.parts) add_key_sorts(part, sorts);
  }

  void for_each_index(const Branch& branch, TermSpan indices, const TermList& tests, Scope& scope,
                      std::vector<Branch>& instances) {
    if (indices.empty()) return add_instance(branch, tests, scope, instances);
    for (const TermId value : index_values_->of(indices[0])) {
      Scope inner(&scope);
      inner.bind(indices[0], value);
      TermList more = tests;
      more.push_back(terms_.equality(indices[0], value));
      for_each_index(branch, indices.subspan(1), more, inner, instances);
    }
  }

  void add_instance(Branch branch, TermList tests, Scope& scope, std::vector<Branch>& instances) {
    tests.push_back(specializer_.specialize(branch.guard, scope));
    branch.guard = terms_.conjunction(std::move(tests));
    if (branch.guard == kFalseTerm) return;
    for (const auto [variable, value] : std::exchange(branch.assignments, {}))
      assign(variable, specializer_.specialize(value, scope), branch.assignments);
    std::erase_if(branch.assignments, [](const Assignment& given) { return given.variable == given.value; });
    // Compiling takes time for each copy of a shared term.
    specializer_.spend(terms_.printed_size(branch.guard));
    for (const Assignment& given : branch.assignments) specializer_.spend(terms_.printed_size(given.value));
    add_solved(spec_, branch, instances);
  }

  void add_disjuncts(const Branch& branch, std::vector<Branch>& branches) {
    const std::size_t width = terms_.free_variables(branch.guard).size();
    TermList conjuncts = terms_.conjuncts(branch.guard);
    for (TermId& conjunct : conjuncts) {
      if (width <= kNarrowGuard || !specializer_.totality().is_total(conjunct)) continue;
      const TermId whole = conjunct;
      const TermList negated = terms_.conjuncts(terms_.negation(whole));
      const auto is_narrow = [&](TermId disjunct) {
        conjunct = disjunct;
        return 4 * terms_.free_variables(conjuncts).size() <= 3 * width;
      };
      if (negated.size() > 1 && std::all_of(negated.begin(), negated.end(), is_narrow)) {
        specializer_.spend(negated.size() * conjuncts.size());
        for (const TermId disjunct : negated) {
          conjunct = terms_.negation(disjunct);
          branches.emplace_back(branch).guard = terms_.conjunction(conjuncts);
        }
        return;
      }
      conjunct = whole;
    }
    branches.push_back(branch);
  }

  bool drop_useless_layouts() {
    struct Uses {
      std::size_t leaves = 0;
      std::size_t any = 0;
      std::size_t all = 0;
    };
    std::map<VariableId, Uses> uses;
    std::unordered_map<VariableId, VariableId> parameter_of;
    for (const auto& [parameter, layout] : layouts_) {
      if (layout.form == Layout::kWhole) continue;
      TermList leaves;
      layout.append_leaves(leaves);
      uses[parameter].leaves = leaves.size();
      for (const VariableId leaf : leaves) parameter_of[leaf] = parameter;
    }
    for (const auto& entry : branches_) {
      for (const Branch& branch : entry.second) {
        TermList roots = {branch.guard};
        for (const auto [variable, value] : branch.assignments) roots.insert(roots.end(), {variable, value});
        std::map<VariableId, std::size_t> touched;
        for (const VariableId leaf : terms_.free_variables(roots)) {
          if (parameter_of.contains(leaf)) ++touched[parameter_of[leaf]];
        }
        for (const auto& [parameter, count] : touched) {
          ++uses[parameter].any;
          if (count == uses[parameter].leaves) ++uses[parameter].all;
        }
      }
    }
    bool dropped = false;
    for (const auto& [parameter, use] : uses) {
      if (use.any != 0 && static_cast<double>(use.all) <= kMaxShareOfWholeUses * static_cast<double>(use.any))
        continue;
      layouts_[parameter] = {Layout::kWhole, parameter};
      dropped = true;
    }
    return dropped;
  }

  void commit() {
    std::erase_if(layouts_, [](const auto& entry) { return entry.second.form == Layout::kWhole; });
    if (layouts_.empty()) return;
    for (auto& entry : layouts_) form_.layouts.add(std::move(entry.second));
    form_.initial_values = std::move(initial_values_);
    form_.common = set_of(form_.layouts.leaves_of(form_.common));
    for (NormalEquation& equation : form_.equations)
      equation.parameters = set_of(form_.layouts.leaves_of(equation.parameters));
    for (auto& [id, branches] : branches_) replace_branches(form_.equations[id], std::move(branches));
  }

  Specializer& specializer_;
  Specification& spec_;
  Terms& terms_;
  NormalForm& form_;
  Shapes shapes_;
  std::vector<EquationId> order_;  // each parameter is given a value before it is read
  Assignments constants_;
  std::unordered_set<VariableId> candidates_;
  std::map<VariableId, Layout> layouts_;

  // Of the current round.
  bool holds_ = true;
  Scope scope_;
  std::optional<IndexValues> index_values_;
  Assignments initial_values_;
  std::map<EquationId, std::vector<Branch>> branches_;
};

}  // namespace

void split_data(Specializer& specializer, NormalForm& form) { DataSplitter(specializer, form).run(); }

}  // namespace munu::logic
