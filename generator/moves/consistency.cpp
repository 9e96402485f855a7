#include "generator/moves/consistency.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <random>
#include <set>

#include "generator/meanings/from_moves.hpp"
#include "generator/meanings/lowering.hpp"
#include "generator/moves/clauses.hpp"
#include "generator/moves/made_up_input.hpp"
#include "runtime/data/spelling.hpp"
#include "runtime/lattices/order.hpp"

namespace munu::generator {
namespace {

constexpr std::uint64_t kCheckingWork = 150'000'000;
constexpr std::uint64_t kMostTriedInFull = std::uint64_t{1} << 21;
constexpr Integer kMostTuplesListed = Integer{1} << 24;
constexpr Value kMostLevelsListed = Value{1} << 21;
constexpr std::uint64_t kSamples = 20'000;

std::string spelling_in(const Universe& universe, int sort, const Number& value) {
  if (sort == glue::kIntegerSort) return decimal_of(value);
  const Sort& members = universe.sort_at(sort);
  return value < members.size() ? spell(members.member_name(static_cast<Member>(value_of(value)))) : "_";
}

bool reads_facts(const Expression& expression) {
  return expression.any_part([](const Expression& part) {
    const auto looks_up = [](const Step& step) { return step.kind == Step::Kind::kLookUp; };
    return part.is(Operation::kHolds) || std::any_of(part.steps.begin(), part.steps.end(), looks_up);
  });
}

// Runs an operator on inputs: its arguments, a key, what the arguments hold at other keys, and facts.
class Trial {
 public:
  Trial(const Definition& definition, const Operator& op)
      : definition_(definition),
        op_(op),
        key_sorts_(definition.key_sorts(op)),
        input_(definition, op),
        scalar_(input_.universe.element_of(op.result)),
        evaluator_(input_.evaluator),
        arguments_(evaluator_.frame.arguments),
        variables_(evaluator_.frame.variables) {
    evaluator_.budget = kCheckingWork;
    if (op.meaning) meaning_ = lowered(definition, op, *op.meaning);
    has_facts_ = reads_facts(meaning_);
    for (const Clause& clause : op.clauses)
      has_facts_ = reads_facts(truths_.emplace_back(truth_of(definition, op, clause.formula))) || has_facts_;
  }

  void require_complete() {
    std::vector<Dial> dials;
    std::vector<std::vector<Number>> choices;
    std::vector<Number> chosen(key_sorts_.size() + 1);
    for (std::size_t column = 0; column < chosen.size(); ++column) {
      choices.push_back(representatives(column));
      dials.push_back({&chosen[column], static_cast<Value>(choices.back().size())});
    }
    for_each_setting(dials, kSamples, [&] {
      for (std::size_t column = 0; column < chosen.size(); ++column)
        variables_[column] = choices[column][static_cast<std::size_t>(value_of(chosen[column]))];
      if (find_clause() != nullptr) return;
      definition_.refuse(
          op_.clauses.back().offset,
          fmt::format("no 'move' clause of '{}' matches the basis element {}", op_.name, asked_element()));
    });
  }

  // Returns whether every input was tried.
  bool compare_with_meaning() {
    return for_each_setting(input_dials(), kSamples, [&] {
      const Value here = result();
      const std::pair<Value, Value> levels = critical_levels(here);
      for (Value level = levels.first; level < levels.second && evaluator_.work < kCheckingWork; ++level) {
        const Clause* const clause = ask(scalar_.at_level(level));
        const bool is_below = scalar_.below(scalar_.at_level(level), here);
        if (clause == nullptr || holds(*clause) == is_below || evaluator_.failures != 0) continue;
        InputError error(definition_.source, clause->offset,
                         fmt::format("this move disagrees with the meaning of '{}': {} is {}, {} {} lies "
                                     "below it, but the move says otherwise{}",
                                     op_.name, call(), scalar_.spelling(here), is_below ? "so" : "and not",
                                     asked_element(), has_facts_ ? " for some facts" : ""));
        error.add_note(definition_.source, op_.meaning_offset, "here is the meaning");
        throw InputError(error);
      }
    });
  }

  // Other keys and facts can hold more than a trial covers.
  bool are_complete() {
    const auto needs_input = [](const Expression& truth) {
      return truth.any_part([](const Expression& part) {
        return part.is(Operation::kRead) || part.is(Operation::kDatum) || part.is(Operation::kFold);
      });
    };
    const auto is_open = [&](int sort) { return definition_.sort_at(sort).is_open(); };
    const auto is_datum = [](const Parameter& parameter) { return !parameter.is_value(); };
    if (has_facts_ || scalar_.levels() > Value{kSamples} ||
        std::any_of(truths_.begin(), truths_.end(), needs_input) ||
        std::any_of(key_sorts_.begin(), key_sorts_.end(), is_open) ||
        std::any_of(op_.parameters.begin(), op_.parameters.end(), is_datum))
      return false;
    evaluator_.budget = kCheckingWork / 10;
    bool has_gap = false;
    std::vector<Value> unreached;
    const bool has_tried_all = for_each_setting(input_dials(), 0, [&] {
      Value reached = 0;
      unreached.clear();
      for (Value level = 0; level < scalar_.levels() && !has_gap; ++level) {
        const Clause* const clause = ask(scalar_.at_level(level));
        if (clause != nullptr && holds(*clause)) {
          reached = scalar_.join(reached, scalar_.at_level(level));
        } else {
          unreached.push_back(scalar_.at_level(level));
        }
      }
      has_gap = has_gap || std::any_of(unreached.begin(), unreached.end(),
                                       [&](Value value) { return scalar_.below(value, reached); });
    });
    return has_tried_all && !has_gap;
  }

  void refuse_counterexample() {
    for_each_setting(input_dials(), kSamples, [&] {
      const Value here = defined_result();
      const std::vector<Number> lower = arguments_;
      for_each_neighbour(true, [&] {
        const Value there = defined_result();
        if (scalar_.below(here, there)) return;
        const std::string upper = call();
        arguments_ = lower;
        definition_.refuse(op_.meaning_offset,
                           fmt::format("'{}' is not monotone: {} = {}, but {} = {}", op_.name, call(),
                                       scalar_.spelling(here), upper, scalar_.spelling(there)));
      });
    });
  }

  // By level. A tuple is minimal for the levels that it reaches and no tuple just below it does.
  std::vector<std::string> list_selections() {
    std::vector<std::string> lines(static_cast<std::size_t>(scalar_.levels()));
    std::vector<Value> lower;
    do {
      const Value here = result();
      lower.assign(1, 0);
      for_each_neighbour(false, [&] { lower.push_back(result()); });
      const Value first = scalar_.is_chain() ? *std::max_element(lower.begin(), lower.end()) : 0;
      for (Value level = first; level < (scalar_.is_chain() ? here : scalar_.levels()); ++level) {
        const auto reaches = [&](Value value) { return scalar_.below(scalar_.at_level(level), value); };
        if (reaches(here) && std::none_of(lower.begin(), lower.end(), reaches))
          lines[static_cast<std::size_t>(level)] += " " + call().substr(spell(op_.name).size());
      }
    } while (take_next_tuple());
    return lines;
  }

 private:
  // Takes the values 0..count-1, or the elements at those places.
  struct Dial {
    Number* setting;
    Value count;
    const Lattice* lattice = nullptr;
  };

  // Such as `flip(2)`.
  std::string call() const {
    std::vector<std::string> arguments;
    for (const Parameter& parameter : op_.parameters) {
      const Number& argument = arguments_[arguments.size()];
      arguments.push_back(parameter.is_value()
                              ? input_.universe.element_of(parameter.lattice).spelling(value_of(argument))
                              : spelling_in(input_.universe, parameter.sort, argument));
    }
    return fmt::format("{}({})", spell(op_.name), fmt::join(arguments, ", "));
  }
  Value result() { return value_of(evaluator_.evaluate(meaning_)); }
  Value defined_result() {
    const Value value = result();
    if (evaluator_.failures == 0) return value;
    definition_.refuse(op_.meaning_offset,
                       fmt::format("this meaning {} for {}", evaluator_.last_failure, call()));
  }
  bool take_next_tuple() {
    for (std::size_t at = arguments_.size(); at-- > 0; arguments_[at] = 0) {
      arguments_[at] = value_of(arguments_[at]) + 1;
      if (arguments_[at] <= scalar_.top()) return true;
    }
    return false;
  }
  bool holds(const Clause& clause) {
    return evaluator_.evaluate(truths_[static_cast<std::size_t>(&clause - op_.clauses.data())]) != 0;
  }

  std::string asked_element() const {
    std::vector<std::string> parts;
    for (const int sort : key_sorts_)
      parts.push_back(spelling_in(input_.universe, sort, variables_[parts.size()]));
    if (!definition_.lattice_at(op_.result).is_set)
      parts.push_back(scalar_.spelling(value_of(variables_[parts.size()])));
    return parts.size() > 1 ? fmt::format("({})", fmt::join(parts, ", ")) : parts[0];
  }

  const Clause* find_clause() {
    const auto matches = [&](const Expression& guard) { return evaluator_.evaluate(guard) != 0; };
    for (const Clause& clause : op_.clauses) {
      if (std::all_of(clause.guards.begin(), clause.guards.end(), matches)) return &clause;
    }
    return nullptr;
  }

  const Clause* ask(Value value) {
    variables_[key_sorts_.size()] = value;
    ++evaluator_.work;
    return find_clause();
  }

  // The constants that patterns hold in this column, and two others: no pattern tells further ones apart.
  std::vector<Number> representatives(std::size_t column) {
    std::set<Number> found;
    for (const Clause& clause : op_.clauses) {
      for (const Expression& guard : clause.guards) {
        const Expression& wanted = guard.operands[1];
        const bool is_constant = wanted.is(Operation::kConstant) || wanted.is(Operation::kNamedMember);
        if (is_constant && guard.operands[0].is(Operation::kVariable) &&
            guard.operands[0].value == static_cast<std::int64_t>(column))
          found.insert(evaluator_.evaluate(wanted));
      }
    }
    const bool is_value = column == key_sorts_.size();
    // An input may well hold just the members of an open sort that the patterns name.
    if (is_value || found.empty() || !definition_.sort_at(key_sorts_[column]).is_open()) {
      const Value count = is_value ? scalar_.levels() : input_.universe.sort_at(key_sorts_[column]).size();
      const std::size_t wanted = found.size() + 2;
      for (Value other = 0; other < count && found.size() < wanted; ++other)
        found.insert(is_value ? scalar_.at_level(other) : other);
    }
    return {found.begin(), found.end()};
  }

  std::vector<Dial> input_dials() {
    std::vector<Dial> dials;
    for (std::size_t at = 0; at < op_.parameters.size(); ++at) {
      const Parameter& parameter = op_.parameters[at];
      const Lattice* const lattice =
          parameter.is_value() ? &input_.universe.element_of(parameter.lattice) : nullptr;
      dials.push_back({&arguments_[at],
                       lattice != nullptr ? glue::to_value(lattice->traits().size)
                       : parameter.sort == glue::kIntegerSort
                           ? MadeUpInput::kIntegers
                           : input_.universe.sort_at(parameter.sort).size(),
                       lattice});
    }
    for (std::size_t at = 0; at < key_sorts_.size(); ++at)
      dials.push_back({&variables_[at], input_.universe.sort_at(key_sorts_[at]).size()});
    // A move is monotone, so the two extremes stand for all that other keys can hold.
    if (!key_sorts_.empty()) dials.push_back({&input_.others_at_top, 2});
    if (has_facts_) dials.push_back({&input_.fact_pattern, MadeUpInput::kFactPatterns});
    return dials;
  }

  // Returns whether that was all of them.
  template <class Visit>
  bool for_each_setting(const std::vector<Dial>& dials, std::uint64_t samples, Visit visit) {
    std::uint64_t count = 1;
    for (const Dial& dial : dials)
      count = static_cast<std::uint64_t>(glue::least(Integer{count} * dial.count, kMostTriedInFull + 1));
    const bool is_sampled = count > kMostTriedInFull;
    std::mt19937_64 random(1);
    for (std::uint64_t trial = 0; trial < (is_sampled ? samples : count); ++trial) {
      // A prime stride spreads the trials, in case the work runs out.
      std::uint64_t digits = trial * 2'147'483'647U % count;
      const std::uint64_t extremes = random() % 8;
      for (const Dial& dial : dials) {
        const auto base = static_cast<std::uint64_t>(dial.count);
        *dial.setting = !is_sampled                ? digits % base
                        : random() % 8 >= extremes ? random() % base
                                                   : trial % 2 * (base - 1);
        if (dial.lattice != nullptr) *dial.setting = dial.lattice->element_at(value_of(*dial.setting));
        digits /= base;
      }
      try {
        evaluator_.failures = 0;
        visit();
      } catch (const Undefined&) {
        evaluator_.work += 1000;
      }
      if (evaluator_.work >= evaluator_.budget) return false;
    }
    return !is_sampled;
  }

  template <class Visit>
  void for_each_neighbour(bool upwards, Visit visit) {
    for (std::size_t at = 0; at < op_.parameters.size(); ++at) {
      const auto own = value_of(arguments_[at]);
      if (!op_.parameters[at].is_value() || own == (upwards ? scalar_.top() : 0)) continue;
      const auto try_value = [&](Value value) {
        arguments_[at] = value;
        visit();
        arguments_[at] = own;
      };
      if (const auto* const order = dynamic_cast<const Order*>(&scalar_); order == nullptr) {
        try_value(upwards ? own + 1 : own - 1);
      } else {
        for (const Value cover : upwards ? order->steps_above(own) : order->lower_covers(own))
          try_value(cover);
      }
    }
  }

  // Two monotone tests agree if they do at the minimal inputs that pass one and the maximal ones that fail
  // it. On a chain this input is such a one only for the levels between its neighbours' results.
  std::pair<Value, Value> critical_levels(Value here) {
    if (!scalar_.is_chain()) return {0, scalar_.levels()};
    if (!op_.is_plain) return {std::max<Value>(here - 1, 0), std::min(here + 1, scalar_.top())};
    Value lower = 0;
    Value upper = scalar_.top();
    for_each_neighbour(false, [&] { lower = std::max(lower, result()); });
    for_each_neighbour(true, [&] { upper = std::min(upper, result()); });
    return {std::max<Value>(std::min(lower, here - 1), 0),
            std::min(std::max(upper, here + 1), scalar_.top())};
  }

  const Definition& definition_;
  const Operator& op_;
  const std::vector<int>& key_sorts_;
  MadeUpInput input_;
  const Lattice& scalar_;
  Evaluator& evaluator_;
  std::vector<Number>& arguments_;
  std::vector<Number>& variables_;
  Expression meaning_;
  std::vector<Expression> truths_;  // of the clauses
  bool has_facts_ = false;
};

// Every lattice of the operator has a basis to go through.
bool can_be_tried(const Definition& definition, const Operator& op) {
  return definition.scalar(op).has_listable_basis() &&
         std::all_of(op.parameters.begin(), op.parameters.end(), [&](const Parameter& parameter) {
           return !parameter.is_value() || definition.element_of(parameter.lattice).has_listable_basis();
         });
}

}  // namespace

void require_clause_for_each_element(const Definition& definition, const Operator& op) {
  if (!definition.scalar(op).has_listable_basis()) {
    definition.refuse(op.clauses[0].offset,
                      fmt::format("{} has too many basis elements for a 'move'; write what '{}' means",
                                  definition.scalar(op).traits().description, op.name));
  }
  const auto is_total = [](const Clause& clause) { return clause.guards.empty(); };
  if (std::none_of(op.clauses.begin(), op.clauses.end(), is_total)) Trial(definition, op).require_complete();
}

void compare_clauses(const Definition& definition, const Operator& op, bool are_unused) {
  if ((can_be_tried(definition, op) && Trial(definition, op).compare_with_meaning()) || are_unused) return;
  warn(
      definition.source, op.clauses[0].offset,
      fmt::format("the moves of '{}' are compared with its meaning on a sample of its inputs only", op.name));
}

bool clauses_are_complete(const Definition& definition, const Operator& op) {
  return has_one_lattice(definition, op) && definition.scalar(op).traits().is_fixed &&
         Trial(definition, op).are_complete();
}

void refuse_counterexample(const Definition& definition, const Operator& op) {
  Trial(definition, op).refuse_counterexample();
}

void write_least_selections(const Definition& definition, Output& output) {
  for (const Operator& op : definition.operators) {
    if (op.is_built_in) continue;
    const Lattice& scalar = definition.scalar(op);
    Integer tuples = 1;
    for (std::size_t at = 0; at < op.parameters.size(); ++at)
      tuples = product_of_counts(tuples, scalar.traits().size);
    output << spell(op.name);
    if (!op.is_plain || op.takes_data()) {
      output << ": shown by 'solve SYSTEM --show selections'\n";
    } else if (tuples > kMostTuplesListed || scalar.top() >= kMostLevelsListed) {
      output << ": too many to list\n";
    } else {
      output << (definition.key_sorts(op).empty() ? "\n" : ", at each key\n");
      Value level = 0;
      for (const std::string& line : Trial(definition, op).list_selections())
        output << "  " << scalar.spelling(scalar.at_level(level++)) << ':' << (line.empty() ? " none" : line)
               << '\n';
    }
  }
}

}  // namespace munu::generator
