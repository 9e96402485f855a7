#include "runtime/logic/pbes/abbreviations.hpp"

#include <fmt/format.h>

#include <unordered_set>

#include "runtime/base/stack.hpp"
#include "runtime/logic/data/printing.hpp"
#include "runtime/logic/evaluation/call_memo.hpp"

namespace munu::logic {
namespace {

// Sizes count operators and leaves. A term is printed in full up to the first size, and also beyond it while
// repetition makes it at most so many times larger.
constexpr std::uint64_t kLargestPlainTerm = 2000;
constexpr std::uint64_t kMostRepetition = 16;
constexpr std::uint64_t kLargestPlainPart = 40;

class Abbreviator {
 public:
  explicit Abbreviator(Specification& spec) : spec_(spec), terms_(spec.terms) {}

  void run(const std::vector<TermId*>& terms) {
    for (TermId* term : terms) {
      const std::uint64_t size = terms_.printed_size(*term);
      if (size > kLargestPlainTerm && size > kMostRepetition * stored_size(*term)) *term = with_calls(*term);
    }
    // Only now are all the names known that a variable must avoid.
    for (const auto& [part, call] : calls_) spec_.declarations.push_back(declaration(call, part));
  }

 private:
  std::uint64_t stored_size(TermId root) const {
    std::uint64_t size = 1;
    std::unordered_set<TermId> seen;
    for (TermList pending = {root}; !pending.empty();) {
      const TermList& operands = terms_[pending.back()].operands;
      pending.pop_back();
      size += operands.size();
      for (const TermId operand : operands) {
        if (seen.insert(operand).second) pending.push_back(operand);
      }
    }
    return size;
  }

  // The text `[1, 2]` also passes for a List(Nat), but the result of a mapping keeps its sort.
  bool may_be_a_call(const Term& part, const Term& whole) const {
    const Sort& sort = spec_.sorts[part.sort];
    return sort.determined && (sort.parts.empty() || part.op == Op::kApply || part.sort == whole.sort);
  }

  TermId with_calls(TermId id) {
    if (terms_.printed_size(id) <= kLargestPlainPart) return id;
    if (const auto known = done_.find(id); known != done_.end()) return known->second;
    require_stack_room();
    const Term& term = terms_[id];
    TermList operands = term.operands;
    for (TermId& operand : operands) {
      operand = with_calls(operand);
      if (terms_.printed_size(operand) > kLargestPlainPart && may_be_a_call(terms_[operand], term))
        operand = call_for(operand);
    }
    return done_[id] = terms_.make(term.op, term.sort, std::move(operands), term.payload);
  }

  TermId call_for(TermId part) {
    if (const auto known = calls_.find(part); known != calls_.end()) return known->second;
    const std::string name = "part" + std::to_string(calls_.size() + 1);
    TermList arguments = terms_.free_variables(part);
    // A reader evaluates the text in linear time only if it remembers the calls.
    if (arguments.size() > RememberedCall::kMaxArguments) arguments = {record_of(name, arguments)};
    return calls_[part] = declare_and_apply(name, Role::kMapping, arguments, terms_.sort(part));
  }

  TermId record_of(const std::string& name, const TermList& fields) {
    const std::string sort_name = spec_.unused_name("Of_" + name);
    const SortId sort = spec_.sorts.declare(SortKind::kStruct, sort_name);
    const TermId record = declare_and_apply("of_" + name, Role::kConstructor, fields, sort);
    const Function& constructor = *spec_.constructor_of(record);
    std::vector<std::string> sorts;
    for (const TermId field : fields) sorts.push_back(spec_.sorts.text(terms_.sort(field)));
    spec_.declarations.push_back(
        fmt::format("sort {} = struct {}({});", sort_name, constructor.name, fmt::join(sorts, ", ")));
    return record;
  }

  TermId declare_and_apply(const std::string& name, Role role, TermList arguments, SortId result) {
    std::vector<SortId> domain;
    for (const TermId argument : arguments) domain.push_back(terms_.sort(argument));
    const SortId sort = domain.empty() ? result : spec_.sorts.function(domain, result);
    const TermId function =
        spec_.function_term(spec_.add_function({spec_.unused_name(name), sort, role, {}, 0, {}, {}}));
    if (arguments.empty()) return function;
    arguments.insert(arguments.begin(), function);
    return terms_.make(Op::kApply, result, std::move(arguments));
  }

  std::string declaration(TermId call, TermId part) {
    const TermId function = terms_[call].operands.empty() ? call : terms_[call].operands[0];
    TermPrinter printer(spec_);
    std::string text =
        fmt::format("map {}: {};\n", printer.text(function), spec_.sorts.text(terms_.sort(function)));
    for (const VariableId variable : terms_.free_variables(part))
      text += (text.ends_with('\n') ? "var " : " ") + printer.declaration({&variable, 1}) + ";";
    if (!text.ends_with('\n')) text += '\n';
    return text + fmt::format("eqn {} = {};", printer.text(call), printer.text(part));
  }

  Specification& spec_;
  Terms& terms_;
  std::unordered_map<TermId, TermId> done_;
  std::map<TermId, TermId> calls_;  // by the part that each stands for
};

}  // namespace

void abbreviate(Specification& spec, const std::vector<TermId*>& terms) { Abbreviator(spec).run(terms); }

}  // namespace munu::logic
