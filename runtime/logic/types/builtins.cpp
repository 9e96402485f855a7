// The sorts of the built-in functions and operators.
#include <algorithm>
#include <array>

#include "runtime/logic/data/numbers.hpp"
#include "runtime/logic/types/typer.hpp"

namespace munu::logic {
namespace {

struct Builtin {
  std::string_view name;
  Op op;
  std::size_t arity;
};

constexpr auto kBuiltins = std::to_array<Builtin>({
    {"if", Op::kIf, 3},
    {"min", Op::kMinimum, 2},
    {"max", Op::kMaximum, 2},
    {"succ", Op::kAdd, 1},
    {"pred", Op::kSubtract, 1},
    {"abs", Op::kAbsolute, 1},
    {"exp", Op::kPower, 2},
    {"sqrt", Op::kRoot, 1},
    {"Pos2Nat", Op::kConvert, 1},
    {"Pos2Int", Op::kConvert, 1},
    {"Nat2Pos", Op::kConvert, 1},
    {"Nat2Int", Op::kConvert, 1},
    {"Int2Pos", Op::kConvert, 1},
    {"Int2Nat", Op::kConvert, 1},
    {"head", Op::kHead, 1},
    {"tail", Op::kTail, 1},
    {"rhead", Op::kLast, 1},
    {"rtail", Op::kFront, 1},
    {"count", Op::kCount, 2},
    {"pick", Op::kPick, 1},
    {"Set2Bag", Op::kAsBag, 1},
    {"Bag2Set", Op::kSupport, 1},
    {"floor", Op::kFloor, 1},
    {"ceil", Op::kFloor, 1},
    {"round", Op::kFloor, 1},
    {"Pos2Real", Op::kConvert, 1},
    {"Nat2Real", Op::kConvert, 1},
    {"Int2Real", Op::kConvert, 1},
    {"Real2Pos", Op::kConvert, 1},
    {"Real2Nat", Op::kConvert, 1},
    {"Real2Int", Op::kConvert, 1},
});

const Builtin* find_builtin(std::string_view name) {
  const auto* found = std::find_if(kBuiltins.begin(), kBuiltins.end(),
                                   [&](const Builtin& builtin) { return builtin.name == name; });
  return found == kBuiltins.end() ? nullptr : found;
}

SortId sort_named(std::string_view name) {
  return name == "Pos" ? kPosSort : name == "Nat" ? kNatSort : name == "Int" ? kIntSort : kRealSort;
}

SortId sort_of_sum(SortId left, SortId right) {
  return std::max(left, right) >= kIntSort ? std::max(left, right) : std::min(left, right);
}

TermId negated_number(Specification& spec, TermId number) {
  Terms& terms = spec.terms;
  const SortId sort = terms.sort(number) == kRealSort ? kRealSort : kIntSort;
  if (terms[number].op != Op::kLiteral)
    return terms.make(Op::kSubtract, sort, {terms.literal(kZeroValue, kNatSort), number});
  return terms.literal(calculate(spec.values, Op::kSubtract, kZeroValue, terms[number].value()), sort);
}

// A ratio of literals is a literal, so that it can stand in a pattern.
TermId quotient(Specification& spec, TermId left, TermId right) {
  Terms& terms = spec.terms;
  if (terms[left].op != Op::kLiteral || terms[right].op != Op::kLiteral || terms[right].value() == kZeroValue)
    return terms.make(Op::kQuotient, kRealSort, {left, right});
  return terms.literal(calculate(spec.values, Op::kQuotient, terms[left].value(), terms[right].value()),
                       kRealSort);
}

// `floor`, `ceil` or `round`.
TermId rounded(Specification& spec, std::string_view name, TermId number) {
  Terms& terms = spec.terms;
  if (name == "ceil") return negated_number(spec, rounded(spec, "floor", negated_number(spec, number)));
  if (name == "round") {
    const TermId half =
        quotient(spec, terms.literal(Value::small(1), kPosSort), terms.literal(Value::small(2), kPosSort));
    number = terms.make(Op::kAdd, kRealSort, {number, half});
  }
  return terms.make(Op::kFloor, kIntSort, {number});
}

// `if(p == 1, 1, p - 1)`, which mCRL2 prints where it means a Pos.
bool is_positive_predecessor(Node call) {
  const auto is_one = [](Node node) { return node.is(Form::kNumber) && node.token() == "1"; };
  return call[1].is(Form::kEqual) && is_one(call[1][1]) && is_one(call[2]) && call[3].is(Form::kMinus) &&
         is_one(call[3][1]);
}

}  // namespace

bool Typer::is_builtin(std::string_view name) { return find_builtin(name) != nullptr; }

std::vector<std::string> Typer::builtin_names() {
  std::vector<std::string> names = {"true", "false"};
  for (const Builtin& builtin : kBuiltins) names.emplace_back(builtin.name);
  return names;
}

// The order of a struct is that of its declaration.
void Typer::require_order(Node node, SortId sort) const {
  if (!spec_.sorts.holds_label_values(sort)) return;
  node.fail("without declarations, the values of " + shortened(spec_.sorts.text(sort)) +
            " have no order; give the declarations with --data FILE");
}

SortId Typer::number_sort(Node node, TermId term) const {
  if (terms_.sort(term) == kUndeterminedSort) return kPosSort;
  if (!is_numeric(terms_.sort(term))) refuse_sort(node, term, "a number");
  return terms_.sort(term);
}

SortId Typer::element_sort(Node node, TermId list) const {
  if (spec_.sort_of(list).kind != SortKind::kList) refuse_sort(node, list, "a list");
  return spec_.sort_of(list).parts[0];
}

TermId Typer::builtin_call(Node node, std::string_view name, const Nodes& nodes, TermList operands) {
  const Builtin* builtin = find_builtin(name);
  if (operands.size() != builtin->arity) {
    node.fail("'" + std::string(name) + "' takes " + std::to_string(builtin->arity) + " argument(s)");
  }
  const Op op = builtin->op;
  const TermId first = operands[0];
  const Sort& sort = spec_.sort_of(first);
  const auto number = [&](std::size_t index) { return number_sort(nodes[index], operands[index]); };
  const TermId one = terms_.literal(Value::small(1), kPosSort);
  switch (op) {
    case Op::kIf:
      require(nodes[0], first, kBoolSort);
      return terms_.make(op, common_sort({nodes[1], nodes[2]}, TermSpan(operands).last(2)), operands);
    case Op::kMinimum: return terms_.make(op, std::max(number(0), number(1)), operands);
    case Op::kMaximum: {
      const auto [narrower, wider] = std::minmax({number(0), number(1)});
      return terms_.make(op, wider == kRealSort ? wider : narrower, operands);
    }
    case Op::kAdd: return terms_.make(op, sort_of_sum(number(0), kPosSort), {first, one});
    case Op::kSubtract: {
      const TermId difference = terms_.make(op, std::max(number(0), kIntSort), {first, one});
      return number(0) == kPosSort ? terms_.make(Op::kConvert, kNatSort, {difference}) : difference;
    }
    case Op::kAbsolute: return terms_.make(op, number(0) == kRealSort ? kRealSort : kNatSort, operands);
    case Op::kPower:
      require(nodes[1], operands[1], kIntSort);
      if (number(0) == kRealSort || number(1) == kIntSort)
        return terms_.make(Op::kRealPower, kRealSort, operands);
      return terms_.make(op, number(0), operands);
    case Op::kFloor: return rounded(spec_, name, require(nodes[0], first, kRealSort));
    case Op::kRoot: return terms_.make(op, kNatSort, {require(nodes[0], first, kNatSort)});
    case Op::kConvert:
      return terms_.make(op, sort_named(name.substr(name.find('2') + 1)),
                         {require(nodes[0], first, sort_named(name.substr(0, name.find('2'))))});
    case Op::kHead:
    case Op::kLast: return terms_.make(op, element_sort(nodes[0], first), operands);
    case Op::kTail:
    case Op::kFront:
      return terms_.make(op, spec_.sorts.compose(SortKind::kList, {element_sort(nodes[0], first)}), operands);
    case Op::kCount: return infer_membership(nodes[0], nodes[1], first, operands[1], op);
    case Op::kPick:
      if (!sort.is_finite_collection()) refuse_sort(nodes[0], first, "an FSet or an FBag");
      require_order(node, sort.parts[0]);
      return terms_.make(op, sort.parts[0], operands);
    default:
      if (op == Op::kAsBag ? !sort.is_set() : !sort.is_bag())
        refuse_sort(nodes[0], first, op == Op::kAsBag ? "a set" : "a bag");
      return terms_.make(
          op, spec_.sorts.compose(op == Op::kAsBag ? SortKind::kBag : SortKind::kSet, sort.parts), operands);
  }
}

TermId Typer::builtin_as_value(Node node, SortId hint) {
  if (spec_.sorts[hint].kind != SortKind::kFunction) {
    node.fail("'" + std::string(node.token()) + "' needs arguments");
  }
  const std::span<const SortId> domain = spec_.sorts[hint].domain();
  TermList operands;
  for (const SortId sort : domain) operands.push_back(terms_.new_variable("x", sort, node.place()));
  const TermId body = builtin_call(node, node.token(), Nodes(operands.size(), node), operands);
  operands.push_back(body);
  return terms_.make(Op::kLambda, spec_.sorts.function(domain, terms_.sort(body)), std::move(operands));
}

TermId Typer::infer_if(Node node, SortId hint) {
  TermList operands = {infer(node[1], kBoolSort), infer(node[2], hint), infer(node[3], hint)};
  const Term& test = terms_[operands[0]];
  if (is_positive_predecessor(node) && test.op == Op::kEqual && terms_.sort(test.operands[0]) == kPosSort &&
      test.operands[0] == terms_[operands[2]].operands[0]) {
    operands[2] = terms_.make(Op::kConvert, kPosSort, {operands[2]});
  }
  return builtin_call(node, "if", node.arguments(), std::move(operands));
}

TermId Typer::infer_operator(Node node, SortId hint) {
  switch (node.form()) {
    case Form::kNot: return infer_not(node, hint);
    case Form::kAnd:
    case Form::kOr: {
      TermList operands;
      for (const Node operand : node.flattened(node.form())) operands.push_back(check(operand, kBoolSort));
      return terms_.make(node.is(Form::kAnd) ? Op::kAnd : Op::kOr, kBoolSort, std::move(operands));
    }
    case Form::kImplies:
      return terms_.disjunction({terms_.negation(check(node[0], kBoolSort)), check(node[1], kBoolSort)});
    case Form::kNegate: return negated_number(spec_, check(node[0], kRealSort));
    case Form::kSize: {
      const TermId container = infer(node[0]);
      const bool is_list = spec_.sort_of(container).kind == SortKind::kList;
      if (!is_list && !spec_.sort_of(container).is_finite_collection())
        refuse_sort(node[0], container, "a List, an FSet or an FBag");
      return terms_.make(is_list ? Op::kLength : Op::kCardinality, kNatSort, {container});
    }
    case Form::kIn: {
      const TermId container = infer(node[1]);
      const SortId element = element_hint(terms_.sort(container));
      return infer_membership(node[0], node[1], infer(node[0], is_numeric(element) ? kNoHint : element),
                              container, Op::kMember);
    }
    case Form::kPrepend:
    case Form::kAppend:
    case Form::kConcat:
    case Form::kAt: return infer_list_operator(node, hint);
    default: return node.form() <= Form::kAtLeast ? infer_comparison(node) : infer_arithmetic(node, hint);
  }
}

TermId Typer::infer_not(Node node, SortId hint) {
  const TermId operand = infer(node[0], hint);
  if (!spec_.sort_of(operand).is_set()) return terms_.negation(require(node[0], operand, kBoolSort));
  const SortId own = spec_.sort_of(operand).parts[0];
  const SortId element = spec_.sorts.join(own, element_hint(hint)).value_or(own);
  if (!spec_.sorts[element].determined) node.fail("nothing here says what the elements of this set are");
  const SortId sort = spec_.sorts.compose(SortKind::kSet, {element});
  const TermId everything =
      terms_.make(Op::kComprehension, sort, {terms_.new_variable("x", element, node.place()), kTrueTerm});
  return terms_.make(Op::kDifference, sort, {everything, operand});
}

TermId Typer::infer_comparison(Node node) {
  // A complement, and a name that only labels hold, take their sort from the other side.
  const bool is_label_value = read_undeclared && node[0].is(Form::kName) && !is_declared(node[0].token());
  const std::size_t lead = node[0].is(Form::kNot) || is_label_value ? 1 : 0;
  TermList sides(2);
  sides[lead] = infer(node[lead]);
  sides[1 - lead] =
      infer(node[1 - lead], is_numeric(terms_.sort(sides[lead])) ? kNoHint : terms_.sort(sides[lead]));
  const SortId sort = common_sort({node[0], node[1]}, sides);
  if (node.is(Form::kEqual)) return terms_.equality(sides[0], sides[1]);
  if (node.is(Form::kUnequal)) return terms_.negation(terms_.equality(sides[0], sides[1]));
  if (spec_.sorts[sort].kind == SortKind::kFunction) node.token_place().fail("functions have no order");
  if (!spec_.sorts[sort].is_set() && !spec_.sorts[sort].is_bag()) require_order(node, sort);
  if (node.is(Form::kGreater) || node.is(Form::kAtLeast)) std::swap(sides[0], sides[1]);
  return terms_.make(node.is(Form::kLess) || node.is(Form::kGreater) ? Op::kLess : Op::kAtMost, kBoolSort,
                     std::move(sides));
}

TermId Typer::infer_arithmetic(Node node, SortId hint) {
  const TermId left = infer(node[0], is_numeric(hint) ? kNoHint : hint);
  const bool on_collections = spec_.sort_of(left).is_set() || spec_.sort_of(left).is_bag();
  const TermId right = infer(node[1], !on_collections ? kNoHint : hint == kNoHint ? terms_.sort(left) : hint);
  if (on_collections && !node.is(Form::kQuotient) && !node.is(Form::kDiv) && !node.is(Form::kMod))
    return collection_arithmetic(node, left, right);
  const SortId first = number_sort(node[0], left);
  const SortId second = number_sort(node[1], right);
  switch (node.form()) {
    case Form::kPlus: return terms_.make(Op::kAdd, sort_of_sum(first, second), {left, right});
    case Form::kMinus: return terms_.make(Op::kSubtract, std::max({first, second, kIntSort}), {left, right});
    case Form::kTimes: return terms_.make(Op::kMultiply, std::max(first, second), {left, right});
    case Form::kQuotient: return quotient(spec_, left, right);
    default: break;
  }
  TermList operands = {require(node[0], left, kIntSort), require(node[1], right, kPosSort)};
  return node.is(Form::kDiv) ? terms_.make(Op::kDivide, std::max(first, kNatSort), std::move(operands))
                             : terms_.make(Op::kModulo, kNatSort, std::move(operands));
}

TermId Typer::collection_arithmetic(Node node, TermId left, TermId right) {
  const Sort& common = spec_.sorts[common_sort({node[0], node[1]}, std::array{left, right})];
  const bool left_finite = spec_.sort_of(left).is_finite_collection();
  const bool right_finite = spec_.sort_of(right).is_finite_collection();
  const Op op = node.is(Form::kTimes)   ? Op::kIntersection
                : node.is(Form::kMinus) ? Op::kDifference
                : common.is_set()       ? Op::kUnion
                                        : Op::kJoin;
  const bool finite = op == Op::kIntersection ? left_finite || right_finite
                                              : left_finite && (right_finite || op == Op::kDifference);
  const SortKind kind = !finite ? common.kind : common.is_set() ? SortKind::kFiniteSet : SortKind::kFiniteBag;
  return terms_.make(op, spec_.sorts.compose(kind, common.parts), {left, right});
}

TermId Typer::infer_list_operator(Node node, SortId hint) {
  if (node.is(Form::kAt)) {
    if (node[0].is(Form::kNumber)) node.fail("mCRL2 has no decimal fractions; write a ratio such as 3/2");
    const TermId list = infer(node[0]);
    return terms_.make(Op::kElement, element_sort(node[0], list), {list, check(node[1], kNatSort)});
  }
  const std::size_t list_side = node.is(Form::kPrepend) ? 1 : 0;
  const TermId list = infer(node[list_side], hint);
  const SortId element = element_sort(node[list_side], list);
  if (node.is(Form::kConcat)) {
    const TermList operands = {list, infer(node[1], hint == kNoHint ? terms_.sort(list) : hint)};
    return terms_.make(Op::kConcat, common_sort({node[0], node[1]}, operands), operands);
  }
  const Node added = node[1 - list_side];
  const TermId item = infer(added, hint == kNoHint ? element : element_hint(hint));
  const auto joined = spec_.sorts.join(element, terms_.sort(item));
  const SortId sort = spec_.sorts.compose(SortKind::kList, {joined.value_or(element)});
  require(added, item, fits(list, sort) ? spec_.sorts[sort].parts[0] : element);
  if (node.is(Form::kPrepend)) return terms_.make(Op::kPrepend, sort, {item, list});
  return terms_.make(Op::kAppend, sort, {list, item});
}

TermId Typer::infer_membership(Node element, Node container, TermId element_term, TermId container_term,
                               Op op) {
  const Sort& sort = spec_.sort_of(container_term);
  if (op == Op::kCount ? !sort.is_bag() : sort.parts.size() != 1) {
    refuse_sort(container, container_term, op == Op::kCount ? "a bag" : "a list, a set or a bag");
  }
  // What is not listed in a finite container is not in it, whatever its sort.
  const bool listed = sort.kind == SortKind::kList || sort.is_finite_collection();
  const SortId joined = spec_.sorts.join(sort.parts[0], terms_.sort(element_term)).value_or(sort.parts[0]);
  require(element, element_term, listed ? joined : sort.parts[0]);
  return terms_.make(sort.kind == SortKind::kList ? Op::kInList : op, op == Op::kCount ? kNatSort : kBoolSort,
                     {element_term, container_term});
}

TermId Typer::infer_enumeration(Node node, SortId hint) {
  const bool is_bag = node.is(Form::kBagLiteral);
  TermList operands;
  TermList elements;
  Nodes element_nodes;
  for (const Node item : node) {
    const bool is_count = is_bag && operands.size() % 2 == 1;
    operands.push_back(is_count ? check(item, kNatSort) : infer(item, element_hint(hint)));
    if (is_count) continue;
    elements.push_back(operands.back());
    element_nodes.push_back(item);
  }
  const bool is_list = node.is(Form::kListLiteral);
  const SortKind kind = is_list ? SortKind::kList : is_bag ? SortKind::kFiniteBag : SortKind::kFiniteSet;
  const SortId sort = spec_.sorts.compose(kind, {common_sort(element_nodes, elements)});
  return terms_.make(is_list ? Op::kList : is_bag ? Op::kBag : Op::kSet, sort, std::move(operands));
}

TermId Typer::infer_update(Node node, SortId hint) {
  const TermId function = infer(node[0], hint);
  const Sort& sort = spec_.sort_of(function);
  if (sort.kind != SortKind::kFunction || sort.parts.size() != 2)
    refuse_sort(node[0], function, "a function of one argument");
  const TermId argument = check(node[1], sort.parts[0]);
  const TermId value = infer(node[2], sort.parts[1]);
  const SortId widened = spec_.sorts.function(
      sort.domain(), spec_.sorts.join(sort.parts[1], terms_.sort(value)).value_or(sort.parts[1]));
  const SortId result = fits(function, widened) ? widened : terms_.sort(function);
  return terms_.make(Op::kUpdate, result,
                     {function, argument, require(node[2], value, spec_.sorts[result].parts[1])});
}

}  // namespace munu::logic
