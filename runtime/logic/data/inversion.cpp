#include "runtime/logic/data/inversion.hpp"

#include <fmt/format.h>

#include <unordered_set>

#include "runtime/base/stack.hpp"
#include "runtime/logic/data/printing.hpp"

namespace munu::logic {
namespace {

constexpr std::uint32_t kRecognizerField = UINT32_MAX;

// Declares the accessor, in the text for printing too.
FunctionId declare_accessor(Specification& spec, FunctionId id, std::uint32_t field) {
  const Function constructor = spec.functions[id];
  const std::span<const SortId> domain = spec.domain_of(id);
  const SortId record = spec.sort_after(id, domain.size());
  const bool recognizes = field == kRecognizerField;
  const std::string name = spec.unused_name(recognizes ? "is_" + constructor.name
                                                       : constructor.name + "_" + std::to_string(field + 1));
  const SortId sort = spec.sorts.function({&record, 1}, recognizes ? kBoolSort : domain[field]);
  std::string text = "map " + name + ": " + spec.sorts.text(sort) + ";";
  for (const FunctionId other : spec.sorts[record].constructors) {
    if (other != id && !recognizes) continue;
    std::vector<std::string> variables;
    for (const SortId part : spec.domain_of(other)) {
      text += variables.empty() ? "\nvar " : " ";
      variables.push_back(spec.unused_name("x" + std::to_string(variables.size())));
      text += variables.back() + ": " + spec.sorts.text(part) + ";";
    }
    const std::string result = !recognizes ? variables[field] : other == id ? "true" : "false";
    text += fmt::format("\neqn {}({}) = {};", name, call_text(spec.functions[other].name, variables), result);
  }
  spec.declarations.push_back(std::move(text));
  return spec.add_function({name,
                            sort,
                            recognizes ? Role::kRecognizer : Role::kProjection,
                            constructor.place,
                            0,
                            {{constructor.position, recognizes ? 0 : field}},
                            {}});
}

TermId accessed(Specification& spec, FunctionId constructor, std::uint32_t field, TermId record) {
  const SortId sort = spec.sort_after(constructor, spec.domain_of(constructor).size());
  const auto is_wanted = [&](FunctionId id) {
    const Function& function = spec.functions[id];
    const auto found = function.fields.find(spec.functions[constructor].position);
    if (found == function.fields.end() || !function.rules.empty() || spec.domain_of(id)[0] != sort)
      return false;
    return field == kRecognizerField ? function.role == Role::kRecognizer && function.fields.size() == 1
                                     : function.role == Role::kProjection && found->second == field;
  };
  FunctionId id = 0;
  while (id < spec.functions.size() && !is_wanted(id)) ++id;
  if (id == spec.functions.size()) id = declare_accessor(spec, constructor, field);
  return spec.terms.make(Op::kApply, spec.sort_after(id, 1), {spec.function_term(id), record});
}

class Inverter {
 public:
  Inverter(Specification& spec, const VariableSet& variables, Inversion inversion)
      : spec_(spec), terms_(spec.terms), variables_(variables), inversion_(inversion) {}

  std::optional<TermList> run(TermId pattern, TermId value) {
    if (!find_path(pattern) || path_.empty() || !is_known(value)) return std::nullopt;
    for (const std::size_t index : path_) {
      const TermList& operands = terms_[pattern].operands;
      value = is_numeric(terms_.sort(pattern)) ? solve_number(pattern, index, value)
                                               : solve_part(pattern, index, value);
      pattern = operands[index];
    }
    conditions_.push_back(terms_.equality(pattern, value));
    return std::move(conditions_);
  }

 private:
  bool is_known(TermId term) { return !overlap(variables_, terms_.free_variables(term)); }

  bool is_positive(TermId id) const {
    const Term& term = terms_[id];
    return term.sort == kPosSort ||
           (term.op == Op::kLiteral && term.value().is_small() && term.value().number() > 0);
  }

  // Whether the value of the term decides that of this operand.
  bool is_invertible(TermId id, std::size_t index) {
    const Term& term = terms_[id];
    switch (term.op) {
      case Op::kList:
      case Op::kPrepend:
      case Op::kAppend: return true;
      case Op::kConcat:
        return terms_[term.operands[0]].op == Op::kList || terms_[term.operands[1]].op == Op::kList;
      case Op::kApply: return inversion_ == Inversion::kAll && spec_.constructor_of(id) != nullptr;
      case Op::kConvert: {
        const SortId from = terms_.sort(term.operands[0]);
        if (from <= term.sort) return true;
        return inversion_ == Inversion::kAll && !spec_.builtin_rules.contains({Op::kConvert, from});
      }
      case Op::kAdd:
      case Op::kSubtract: return is_known(term.operands[1 - index]);
      case Op::kMultiply: {
        const TermId factor = term.operands[1 - index];
        if (terms_[factor].op == Op::kLiteral) return terms_[factor].value() != kZeroValue;
        return is_positive(factor) && is_known(factor);
      }
      default: return false;
    }
  }

  bool find_path(TermId id) {
    const Term& term = terms_[id];
    if (term.op == Op::kVariable) return contains(variables_, id);
    if (!term.has_variables || !visited_.insert(id).second) return false;
    require_stack_room();
    for (std::size_t index = 0; index < term.operands.size(); ++index) {
      path_.push_back(index);
      if (terms_[term.operands[index]].has_variables && is_invertible(id, index) &&
          find_path(term.operands[index]))
        return true;
      path_.pop_back();
    }
    return false;
  }

  TermId count(std::size_t number) {
    return terms_.literal(Value::small(static_cast<std::int64_t>(number)), kNatSort);
  }

  // The value of the operand for which the pattern has this value.
  TermId solve_number(TermId id, std::size_t index, TermId value) {
    const Term& pattern = terms_[id];
    if (pattern.op == Op::kConvert) {
      TermId converted = value;
      conditions_.push_back(narrow(terms_, converted, pattern.sort));
      return value;
    }
    const TermId other = pattern.operands[1 - index];
    const bool is_whole = is_integral(pattern.sort) && is_integral(terms_.sort(value));
    const SortId sort = is_whole ? kIntSort : kRealSort;
    if (pattern.op == Op::kAdd) return terms_.make(Op::kSubtract, sort, {value, other});
    if (pattern.op == Op::kSubtract && index == 0) return terms_.make(Op::kAdd, sort, {value, other});
    if (pattern.op == Op::kSubtract) return terms_.make(Op::kSubtract, sort, {other, value});
    if (!is_whole || !is_positive(other)) return terms_.make(Op::kQuotient, kRealSort, {value, other});
    conditions_.push_back(terms_.equality(terms_.make(Op::kModulo, kNatSort, {value, other}), count(0)));
    return terms_.make(Op::kDivide, std::max(terms_.sort(value), kNatSort), {value, other});
  }

  // The same for a list or a struct, whose other operands must equal their parts of the value.
  TermId solve_part(TermId pattern, std::size_t index, TermId value) {
    const TermList& operands = terms_[pattern].operands;
    const TermList parts =
        terms_[pattern].op == Op::kApply ? fields_of(pattern, value) : list_parts(pattern, value);
    for (std::size_t other = 0; other < operands.size(); ++other) {
      if (other != index) conditions_.push_back(terms_.equality(operands[other], parts[other]));
    }
    return parts[index];
  }

  // The constructor, and then its arguments.
  TermList fields_of(TermId pattern, TermId record) {
    TermList parts = terms_[pattern].operands;
    const auto constructor = static_cast<FunctionId>(terms_[parts[0]].payload);
    if (spec_.sort_of(pattern).constructors.size() > 1)
      conditions_.push_back(accessed(spec_, constructor, kRecognizerField, record));
    for (std::uint32_t field = 0; field + 1 < parts.size(); ++field)
      parts[field + 1] = accessed(spec_, constructor, field, record);
    return parts;
  }

  TermList list_parts(TermId id, TermId list) {
    const Term& pattern = terms_[id];
    const SortId sort = spec_.sort_of(list).determined ? terms_.sort(list) : pattern.sort;
    const SortId element = spec_.sorts[sort].parts[0];
    const TermId length = terms_.make(Op::kLength, kNatSort, {list});
    if (pattern.op == Op::kList) {
      conditions_.push_back(terms_.equality(length, count(pattern.operands.size())));
      TermList elements;
      while (elements.size() < pattern.operands.size())
        elements.push_back(terms_.make(Op::kElement, element, {list, count(elements.size())}));
      return elements;
    }
    // Some elements are taken off one end.
    const bool is_concat = pattern.op == Op::kConcat;
    const bool at_front =
        is_concat ? terms_[pattern.operands[0]].op == Op::kList : pattern.op == Op::kPrepend;
    const std::size_t size = is_concat ? terms_[pattern.operands[at_front ? 0 : 1]].operands.size() : 1;
    conditions_.push_back(terms_.make(Op::kAtMost, kBoolSort, {count(size), length}));
    TermList taken(size);
    for (std::size_t index = 0; index < size; ++index) {
      taken[at_front ? index : size - 1 - index] =
          terms_.make(at_front ? Op::kHead : Op::kLast, element, {list});
      list = terms_.make(at_front ? Op::kTail : Op::kFront, sort, {list});
    }
    const TermId end = is_concat ? terms_.make(Op::kList, sort, std::move(taken)) : taken[0];
    return at_front ? TermList{end, list} : TermList{list, end};
  }

  Specification& spec_;
  Terms& terms_;
  const VariableSet& variables_;
  Inversion inversion_;
  std::unordered_set<TermId> visited_;
  std::vector<std::size_t> path_;  // the operands that lead from the pattern to a variable
  TermList conditions_;
};

}  // namespace

std::optional<TermList> inverted(Specification& spec, TermId pattern, TermId value,
                                 const VariableSet& variables, Inversion inversion) {
  return Inverter(spec, variables, inversion).run(pattern, value);
}

TermId narrow(Terms& terms, TermId& number, SortId sort) {
  const Term& term = terms[number];
  if (!is_numeric(sort) || term.sort <= sort) return kTrueTerm;
  if (term.sort == kRealSort) {
    const TermId whole = terms.equality(number, terms.make(Op::kFloor, kIntSort, {number}));
    number = terms.make(Op::kFloor, kIntSort, {number});
    return terms.conjunction({whole, narrow(terms, number, sort)});
  }
  const Value least = Value::small(sort == kPosSort ? 1 : 0);
  if (term.op == Op::kLiteral && term.value().is_small()) {
    if (term.value().number() < least.number()) return kFalseTerm;
    number = terms.literal(term.value(), sort);
    return kTrueTerm;
  }
  const TermId condition = terms.make(Op::kAtMost, kBoolSort, {terms.literal(least, sort), number});
  number = terms.make(Op::kConvert, sort, {number});
  return condition;
}

}  // namespace munu::logic
