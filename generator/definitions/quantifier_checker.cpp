#include "generator/definitions/quantifier_checker.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "generator/meanings/planner.hpp"
#include "generator/meanings/rewriting.hpp"

namespace munu::generator {
namespace {

constexpr std::size_t kMaxNestedSteps = 100;
constexpr std::size_t kMaxVariables = 20'000;

class QuantifierChecker {
 public:
  QuantifierChecker(ExpressionChecker& checker, const Node& quantifier,
                    const std::function<std::size_t()>& check_body)
      : checker_(checker),
        definition_(checker.definition),
        op_(checker.op),
        quantifier_(quantifier),
        check_body_(check_body) {}

  Matches check() {
    const std::size_t outer = checker_.scope.size();
    for (const Node* binding : quantifier_[0].children) {
      const Node& name = (*binding)[0];
      if (name.is_name("_")) continue;
      if (find_parameter(op_, name))
        checker_.refuse(name, fmt::format("'{}' is a parameter of '{}' already", name.text, op_.name));
      const auto sort =
          binding->size() > 1 ? std::optional(find_sort(definition_, (*binding)[1])) : std::nullopt;
      checker_.scope.push_back({name.text, {}, sort, false, name.offset});
    }
    Conditions conditions;
    if (quantifier_.size() > 2) add_conditions(quantifier_[2], conditions);
    Matches result = check_conditions(std::move(conditions));
    checker_.scope.resize(outer);
    return result;
  }

 private:
  // `test`, or that `subject` equals it, or that it fails.
  struct Condition {
    const Node* test;
    std::optional<Expression> subject = {};
    bool must_fail = false;

    bool is_plain() const { return !subject && !must_fail; }
  };
  using Conditions = std::vector<Condition>;

  bool counts() const { return quantifier_.kind == NodeKind::kSum; }

  static void add_conditions(const Node& test, Conditions& conditions) {
    if (test.kind != NodeKind::kAnd) return conditions.push_back({&test});
    for (const Node* part : test.children) add_conditions(*part, conditions);
  }

  static bool is_unbound(const ScopedName* entry) {
    return entry != nullptr && !entry->meaning && !entry->is_whole_element;
  }

  bool is_ready(const Node& node) {
    if (node.kind == NodeKind::kCall) return is_ready(node[1]);
    return !is_unbound(checker_.find_in_scope(node)) &&
           std::all_of(node.children.begin(), node.children.end(),
                       [&](const Node* child) { return is_ready(*child); });
  }

  Matches check_conditions(Conditions conditions) {
    Matches result;
    const std::size_t outer_steps = checker_.nested_steps;
    while (add_filter(conditions, result.steps) || add_let(conditions, result.steps) ||
           add_look_up(conditions, result.steps) ||
           (find_choice(conditions) == conditions.end() && add_range(result.steps))) {
      if (++checker_.nested_steps > kMaxNestedSteps || ++step_count_ > kMaxVariables) {
        throw LimitError(definition_.source, quantifier_.offset,
                         fmt::format("an operator nests at most {} conditions and loops, and has at most {}",
                                     kMaxNestedSteps, kMaxVariables));
      }
    }
    result.steps = plan_match(definition_, op_, result.steps, counts());
    if (const auto choice = find_choice(conditions); choice != conditions.end()) {
      const Node& alternatives = *choice->test;
      conditions.erase(choice);
      const std::vector<ScopedName> scope = checker_.scope;
      for (const Node* alternative : alternatives.children) {
        Conditions branch = conditions;
        add_conditions(*alternative, branch);
        result.alternatives.push_back(check_conditions(std::move(branch)));
        checker_.scope = scope;
        if (counts()) conditions.push_back({alternative, {}, true});
      }
    } else {
      require_all_bound();
      result.body = check_body_();
    }
    checker_.nested_steps = outer_steps;
    return result;
  }

  static Conditions::iterator find_choice(Conditions& conditions) {
    return std::find_if(conditions.begin(), conditions.end(), [](const Condition& condition) {
      return condition.is_plain() && condition.test->kind == NodeKind::kOr;
    });
  }

  void require_all_bound() const {
    for (const ScopedName& entry : checker_.scope) {
      if (!is_unbound(&entry)) continue;
      definition_.refuse(
          entry.offset,
          fmt::format(
              "nothing gives '{0}' its values; put it in a relation after 'where', or write '{0}: Sort'",
              entry.name));
    }
  }

  int bind(ScopedName& entry, Type type) {
    const int variable = op_.add_variable(entry.name, type);
    entry.meaning = checker_.at(quantifier_).natural(op_.variable_at(static_cast<std::size_t>(variable)));
    return variable;
  }

  bool add_filter(Conditions& conditions, std::vector<Step>& steps) {
    const auto ready = std::find_if(conditions.begin(), conditions.end(), [&](const Condition& condition) {
      return is_ready(*condition.test) && !is_open_set_atom(condition);
    });
    if (ready == conditions.end()) return false;
    Expression test = ready->subject ? checker_.equate(*ready->subject, *ready->test)
                                     : checker_.check(*ready->test, Type::truth());
    steps.push_back(filter(ready->must_fail ? negated(std::move(test)) : std::move(test)));
    conditions.erase(ready);
    return true;
  }

  // `v == EXPRESSION` binds v.
  bool add_let(Conditions& conditions, std::vector<Step>& steps) {
    for (auto condition = conditions.begin(); condition != conditions.end(); ++condition) {
      const Node& test = *condition->test;
      if (condition->must_fail) continue;
      for (std::size_t side = 0; side < 2 && (condition->subject || test.kind == NodeKind::kEqual); ++side) {
        ScopedName* entry = checker_.find_in_scope(condition->subject ? test : test[side]);
        if (!is_unbound(entry) || (!condition->subject && !is_ready(test[1 - side]))) continue;
        const auto declared =
            entry->sort ? std::optional(definition_.type_of_column(*entry->sort)) : std::nullopt;
        // Without a sort, a relation's column is the better guide to what a bare word means.
        if (!declared && !condition->subject && test[1 - side].children.empty() &&
            find_atom(conditions) != conditions.end())
          continue;
        const auto place = static_cast<std::size_t>(entry - checker_.scope.data());
        Expression value =
            condition->subject ? *condition->subject : checker_.infer(test[1 - side], {declared});
        if (declared) value = checker_.at(test).convert(std::move(value), *declared);
        if (value.type.is_range() || !op_.is_data(value)) {
          // It is no datum, so the name stands for the expression.
          checker_.scope[place].meaning = std::move(value);
        } else {
          const int variable = bind(checker_.scope[place], value.type);
          steps.push_back({Step::Kind::kLet, 0, {std::move(value)}, {variable}});
        }
        conditions.erase(condition);
        return true;
      }
    }
    return false;
  }

  bool is_fixed(const Node& column) { return !column.is_name("_") && is_ready(column); }

  std::optional<unsigned> find_set(const Condition& condition) const {
    if (!condition.is_plain() || condition.test->kind != NodeKind::kCall) return std::nullopt;
    const std::optional<unsigned> parameter = checker_.find_read(*condition.test);
    if (!parameter) return std::nullopt;
    const KeyedLattice& lattice = definition_.lattice_at(op_.parameters[*parameter].lattice);
    return lattice.is_set && !lattice.is_dual ? parameter : std::nullopt;
  }

  bool is_open_set_atom(const Condition& condition) const {
    if (!find_set(condition)) return false;
    const std::vector<Node*>& columns = (*condition.test)[1].children;
    return std::any_of(columns.begin(), columns.end(),
                       [](const Node* column) { return column->is_name("_"); });
  }

  // A relation rather than a set, as its columns take any sort.
  Conditions::iterator find_atom(Conditions& conditions) {
    const auto fact = std::find_if(conditions.begin(), conditions.end(), [&](const Condition& condition) {
      return condition.is_plain() && condition.test->kind == NodeKind::kCall &&
             checker_.find_relation(*condition.test);
    });
    if (fact != conditions.end()) return fact;
    return std::find_if(conditions.begin(), conditions.end(),
                        [&](const Condition& condition) { return find_set(condition); });
  }

  int bind_column(const Node& node, int sort, Conditions& conditions) {
    ScopedName* const entry = checker_.find_in_scope(node);
    const Type type = definition_.type_of_column(sort);
    if (is_unbound(entry) && entry->sort.value_or(sort) == sort) return bind(*entry, type);
    const int variable = op_.add_variable("column", type);
    if (!node.is_name("_"))
      conditions.push_back(
          {&node, checker_.at(node).natural(op_.variable_at(static_cast<std::size_t>(variable)))});
    return variable;
  }

  bool add_look_up(Conditions& conditions, std::vector<Step>& steps) {
    const auto found = find_atom(conditions);
    if (found == conditions.end()) return false;
    const Node& atom = *found->test;
    const std::optional<unsigned> set = find_set(*found);
    if (counts() && is_open_set_atom(*found))
      checker_.refuse(atom, "a sum cannot have '_' in a set; write 'exists' inside its condition");
    conditions.erase(found);
    std::vector<bool> fixed;
    for (const Node* column : atom[1].children) fixed.push_back(is_fixed(*column));
    if (set) {
      add_scan(atom, *set, fixed, conditions, steps);
    } else {
      steps.push_back(look_up(atom, fixed, conditions));
    }
    return true;
  }

  Step look_up(const Node& atom, const std::vector<bool>& fixed, Conditions& conditions) {
    const int relation = checker_.find_relation(atom).value_or(0);
    const std::vector<int>& sorts = definition_.relation_at(relation).sorts;
    Step step{Step::Kind::kLookUp, definition_.index_for(relation, fixed), {}, {}};
    for (std::size_t column = 0; column < sorts.size(); ++column) {
      const Node& node = atom[1][column];
      if (fixed[column]) {
        step.operands.push_back(checker_.check_column(node, sorts[column]));
      } else {
        step.variables.push_back(node.is_name("_") ? Step::kIgnored
                                                   : bind_column(node, sorts[column], conditions));
      }
    }
    return step;
  }

  void add_scan(const Node& atom, unsigned set, const std::vector<bool>& fixed, Conditions& conditions,
                std::vector<Step>& steps) {
    const std::vector<int>& sorts = definition_.lattice_at(op_.parameters[set].lattice).key_sorts;
    Step step{Step::Kind::kScan, op_.scan_for(set, fixed), {}, {}};
    std::vector<Expression> key;
    for (std::size_t column = 0; column < sorts.size(); ++column) {
      if (fixed[column]) {
        key.push_back(step.operands.emplace_back(checker_.check_column(atom[1][column], sorts[column])));
      } else {
        step.variables.push_back(bind_column(atom[1][column], sorts[column], conditions));
        key.push_back(op_.variable_at(static_cast<std::size_t>(step.variables.back())));
      }
    }
    steps.push_back(std::move(step));
    steps.push_back(filter(Expression::apply(Operation::kRead, Type::truth(), std::move(key), set)));
  }

  bool add_range(std::vector<Step>& steps) {
    for (ScopedName& entry : checker_.scope) {
      if (!is_unbound(&entry) || !entry.sort) continue;
      const int sort = *entry.sort;
      if (sort == glue::kIntegerSort) continue;
      steps.push_back({Step::Kind::kRange, sort, {}, {bind(entry, Type::member(sort))}});
      return true;
    }
    return false;
  }

  ExpressionChecker& checker_;
  Definition& definition_;
  Operator& op_;
  const Node& quantifier_;
  const std::function<std::size_t()>& check_body_;
  std::size_t step_count_ = 0;
};

}  // namespace

Matches check_quantifier(ExpressionChecker& checker, const Node& quantifier,
                         const std::function<std::size_t()>& check_body) {
  return QuantifierChecker(checker, quantifier, check_body).check();
}

}  // namespace munu::generator
