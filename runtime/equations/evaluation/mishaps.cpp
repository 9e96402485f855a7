#include "runtime/equations/evaluation/mishaps.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runtime/data/spelling.hpp"
#include "runtime/equations/evaluation/application.hpp"

namespace munu {
namespace {

struct Wanted {
  bool failures;
  bool lost_keys;
};

// What the sorts of this system leave possible, so that most mishaps need no search.
bool is_possible(const System& system, const Mishap& mishap, Wanted wanted) {
  const Expression& subject = mishap.subject;
  if (mishap.kind == Mishap::Kind::kCall) {
    const std::vector<Mishap>& inner = system.function_at(subject.value).mishaps;
    return std::any_of(inner.begin(), inner.end(),
                       [&](const Mishap& each) { return is_possible(system, each, wanted); });
  }
  if (mishap.kind == Mishap::Kind::kLostKey)
    return wanted.lost_keys && system.sort_at(subject.type.sort).is_open();
  const bool is_of_a_member = subject.is(Operation::kNumberOf) && !subject.operands[0].is(Operation::kDatum);
  return wanted.failures && !(is_of_a_member && system.sort_at(subject.value).is_numeric());
}

bool has_possible(const System& system, const Function& op, Wanted wanted) {
  return std::any_of(op.mishaps.begin(), op.mishaps.end(),
                     [&](const Mishap& mishap) { return is_possible(system, mishap, wanted); });
}

void gather_indexes(const System& system, const Function& op, std::vector<int>& indexes) {
  for (const Mishap& mishap : op.mishaps) {
    const std::vector<int> own = system.indexes_in(Expression::exists(mishap.steps, mishap.subject));
    indexes.insert(indexes.end(), own.begin(), own.end());
    if (mishap.kind == Mishap::Kind::kCall)
      gather_indexes(system, system.function_at(mishap.subject.value), indexes);
  }
}

class MishapFinder {
 public:
  MishapFinder(System& system, const Function& op, Application& application, bool knows_arguments)
      : system_(system), evaluator_(application.evaluator()), knows_arguments_(knows_arguments) {
    std::vector<int> indexes;
    gather_indexes(system, op, indexes);
    system.facts.build_indexes(system, std::move(indexes));
    application.enter();
  }

  // Calls `visit` for the first that happens, with the evaluator at its match.
  bool find(Wanted wanted, const std::function<void(const Mishap&)>& visit) {
    const Function& op = *evaluator_.frame.function;
    return std::any_of(op.mishaps.begin(), op.mishaps.end(), [&](const Mishap& mishap) {
      if (!is_possible(system_, mishap, wanted)) return false;
      std::vector<Step> steps = mishap.steps;
      std::erase_if(steps, [&](const Step& step) {
        return !knows_arguments_ && step.kind == Step::Kind::kFilter && !op.is_data(step.operands[0]);
      });
      return evaluator_.any_match(steps, [&] {
        if (mishap.kind == Mishap::Kind::kCall) return find_in_call(mishap.subject, wanted, visit);
        visit(mishap);
        return true;
      });
    });
  }

 private:
  bool find_in_call(const Expression& call, Wanted wanted, const std::function<void(const Mishap&)>& visit) {
    Evaluator::Frame other = evaluator_.frame_of(call);
    std::swap(evaluator_.frame, other);
    const bool is_found = find(wanted, visit);
    std::swap(evaluator_.frame, other);
    return is_found;
  }

  const System& system_;
  Evaluator& evaluator_;
  bool knows_arguments_;
};

std::string complaint_about_key(const System& system, Evaluator& evaluator, const Expression& member) {
  const std::string& sort = system.sort_at(member.type.sort).name();
  const std::string key =
      member.is(Operation::kMemberOf)
          ? decimal_of(evaluator.evaluate(member.operands[0]))
          : spell(system.named_member_forms[static_cast<std::size_t>(member.value)].second);
  return fmt::format(
      "'{0}' needs the key {1}, but nothing in the input makes it a member of {2}, so there is no value at "
      "it; list the members in the system, as in 'sort {2} = {3}'",
      evaluator.frame.function->name, excerpt(key), sort, parse_integer(key) ? "0..99" : "a, b");
}

}  // namespace

void report_mishaps(System& system, const Term& term, std::vector<const Table*> operands, bool has_failed) {
  const Function& op = system.function_of(term);
  if (!has_possible(system, op, {has_failed, true})) return;
  Application application(system, term, std::move(operands));
  Evaluator& evaluator = application.evaluator();
  MishapFinder finder(system, op, application, true);
  finder.find({has_failed, false}, [&](const Mishap& failure) {
    evaluator.evaluate(failure.subject);
    application.refuse(fmt::format("'{}' {}", evaluator.frame.function->name, evaluator.last_failure),
                       evaluator.open_facts());
  });
  finder.find({false, true}, [&](const Mishap& lost) {
    system.warn_once(term, complaint_about_key(system, evaluator, lost.subject));
  });
}

std::vector<TermId> terms_at_risk(System& system) {
  std::vector<bool> is_safe;
  for (const Function& op : system.functions) is_safe.push_back(!has_possible(system, op, {true, true}));
  std::vector<TermId> found;
  for (TermId id = 0; id < system.terms.size(); ++id) {
    const Term& term = system.terms[id];
    if (term.kind != TermKind::kApplication || is_safe[term.index]) continue;
    const Function& op = system.function_of(term);
    Application application(system, term);
    if (MishapFinder(system, op, application, false).find({true, true}, [](const Mishap&) {})) {
      found.push_back(id);
    } else if (!op.takes_data()) {
      is_safe[term.index] = true;
    }
  }
  return found;
}

bool may_lose_keys(const System& system, const Function& op) {
  return has_possible(system, op, {false, true});
}

}  // namespace munu
