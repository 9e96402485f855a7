#include "runtime/logic/transition_systems/label_values.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/stack.hpp"
#include "runtime/logic/data/numbers.hpp"
#include "runtime/logic/evaluation/override.hpp"
#include "runtime/logic/syntax/builder.hpp"

namespace munu::logic {
namespace {

// For comparing the declared functions that a label may name; a quantifier is never evaluated here.
constexpr std::uint64_t kLabelEnumerationLimit = 10'000;

// In a label like `f(g(x + 1) + 1)`, each level parses everything within it again.
constexpr unsigned kMaxNestedEvaluations = 100;

std::string without_comments(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); at = std::min(text.find('\n', at), text.size())) {
    const std::size_t comment = std::min(text.find('%', at), text.size());
    plain += text.substr(at, comment - at);
    at = comment;
  }
  return plain;
}

// Only a blank between two words means something.
std::string without_idle_blanks(std::string_view text) {
  std::string tight;
  bool follows_blank = false;
  for (const char byte : text) {
    const bool is_blank = byte == ' ' || byte == '\t' || byte == '\n';
    if (follows_blank && is_word_byte(byte) && is_word_byte(tight.back())) tight += ' ';
    if (!is_blank) tight += byte;
    follows_blank = is_blank && !tight.empty();
  }
  return tight;
}

// The value of these depends on all members of a sort, which are not yet known.
bool spans_a_sort(Node node) {
  const bool is_complement =
      node.is(Form::kNot) && node[0].has([](Node part) { return part.is(Form::kSetLiteral); });
  return (node.binds() && !node.is(Form::kWhere)) || is_complement;
}

void sort_elements(LabelTerm& set) {
  std::map<std::string, LabelTerm> elements;
  for (LabelTerm& item : set.items) elements.try_emplace(item.text(), std::move(item));
  set.items.clear();
  for (auto& [text, element] : elements) set.items.push_back(std::move(element));
}

void merge_counts(LabelTerm& bag, ValueStore& store) {
  std::map<std::string, std::pair<LabelTerm, Value>> counts;
  for (std::size_t index = 0; index < bag.items.size(); index += 2) {
    const std::string text = bag.items[index].text();
    Value& count = counts.try_emplace(text, std::move(bag.items[index]), kZeroValue).first->second.second;
    count = calculate(store, Op::kAdd, count, parse_number(store, bag.items[index + 1].head));
  }
  bag.items.clear();
  for (auto& [text, entry] : counts) {
    if (entry.second == kZeroValue) continue;
    bag.items.push_back(std::move(entry.first));
    bag.items.push_back({LabelTerm::kNumber, number_text(entry.second), {}});
  }
}

bool has_plain_counts(const LabelTerm& bag) {
  for (std::size_t index = 1; index < bag.items.size(); index += 2) {
    if (bag.items[index].kind != LabelTerm::kNumber || bag.items[index].head[0] == '-') return false;
  }
  return true;
}

// Whether no declaration could make a value of a declared sort out of it, as one could of `N + 1` or `0x1F`.
bool is_plainly_foreign(const LabelTerm& value) {
  require_stack_room();
  if (value.kind >= LabelTerm::kText) return false;
  return value.kind == LabelTerm::kCall ||
         std::all_of(value.items.begin(), value.items.end(), is_plainly_foreign);
}

SortId new_label_sort(Sorts& sorts, std::string name) {
  const SortId sort = sorts.declare(SortKind::kStruct, std::move(name));
  sorts.edit(sort).from_labels = true;
  return sort;
}

}  // namespace

LabelValues::LabelValues(Typer& typer)
    : typer_(typer), spec_(typer.spec()), anonymous_(new_label_sort(spec_.sorts, "(undeclared)")) {
  typer.read_undeclared = [this](Node node, SortId hint) { return read_undeclared(node, hint); };
}

TermId LabelValues::infer(Node node, SortId hint, Names names) {
  const Override meaning(names_, names);
  const Typer::Scope scope(typer_);
  return typer_.infer(node, hint);
}

bool LabelValues::is_undeclared(Node node) const {
  if (!node.head().is(Form::kName)) return false;
  const std::string_view name = node.head().token();
  return node.is(Form::kCall) ? !typer_.is_data_name(name) : !typer_.is_declared(name);
}

void LabelValues::declare_sorts(Node node, bool is_sort) {
  require_stack_room();
  if (is_sort && node.is(Form::kName) && !typer_.sorts().is_known(node.token())) {
    const SortId sort = new_label_sort(spec_.sorts, std::string(node.token()));
    spec_.sort_names.emplace(node.token(), sort);
    declared_.emplace(sort, node);
  }
  const bool ends_in_sort = node.is(Form::kDeclaration) || node.is(Form::kAssignment);
  for (std::size_t index = 0; index < node.size() && !node.is(Form::kStruct); ++index)
    declare_sorts(node[index], is_sort || (ends_in_sort && index == 1));
}

void LabelValues::refuse_uncomparable(SortId sort, Node place) const {
  const auto function = functions_.find(sort);
  if (function == functions_.end()) return;
  place.fail(fmt::format("without declarations, munu cannot tell which values equal '{}' in a label; {}",
                         shortened(function->second), kDeclareHint));
}

void LabelValues::close_sorts() {
  if (anonymous_set_) refuse_uncomparable(anonymous_, *anonymous_set_);
  for (const auto& [sort, node] : declared_) {
    const std::size_t count = spec_.sorts[sort].constructors.size();
    if (count > 1) refuse_uncomparable(sort, node);
    if (count > 0) continue;
    const std::string name(node.token());
    node.place().warn("the sort '" + name + "' is not declared, and no label holds a value of it" +
                      did_you_mean(name, std::vector<std::string>{"Bool", "Pos", "Nat", "Int"}));
    // No sort is empty.
    constant(sort, {LabelTerm::kText, "some " + name, {}});
  }
  typer_.sorts().measure();
}

// A `%` would hide the rest as a comment.
std::optional<Node> LabelValues::parsed(const std::string& text) {
  const auto [entry, is_new] = parsed_.try_emplace(text);
  if (!is_new || text.find('%') != std::string::npos) return entry->second;
  try {
    const Node root =
        spec_.texts.emplace_back(parse(Source::from_text("a label", "a(" + text + ")"), TextKind::kLabel))
            ->root();
    if (root.is(Form::kCall) && root.size() == 2) entry->second = root[1];
  } catch (const InputError&) {
    return std::nullopt;
  }
  return entry->second;
}

const std::optional<std::string>& LabelValues::evaluated(const std::string& text) {
  if (nesting_ == kMaxNestedEvaluations) {
    throw LimitError(
        fmt::format("a label nests operators and undeclared names more than {} deep, the limit; {}",
                    kMaxNestedEvaluations, kDeclareHint));
  }
  const Override deeper(nesting_, nesting_ + 1);
  const auto [entry, is_new] = evaluated_.try_emplace(text);
  std::optional<std::string>& result = entry->second;
  const std::optional<Node> node = is_new ? parsed(text) : std::nullopt;
  if (!node || node->has(spans_a_sort)) return result;
  try {
    const TermId term = infer(*node, kNoHint, Names::kAnonymous);
    if (!spec_.terms.free_variables(term).empty()) return result;
    if (!evaluator_) evaluator_.emplace(spec_, kLabelEnumerationLimit);
    if (const Value value = evaluator_->evaluate(term); value.is_exact())
      result = evaluator_->text(value, spec_.terms.sort(term));
  } catch (const InputError&) {
    result.reset();  // ill-typed, so it stays text
  }
  return result;
}

LabelTerm LabelValues::normal(LabelTerm term, bool evaluates) {
  require_stack_room();
  for (LabelTerm& item : term.items) item = normal(std::move(item), evaluates);
  // A built-in that is left is a constructor, as in `succ(succ(zero))`, and so are those around it.
  const auto is_constructed = [](const LabelTerm& item) {
    return item.kind == LabelTerm::kCall && Typer::is_builtin(item.head);
  };
  const bool is_named = term.kind == LabelTerm::kName || term.kind == LabelTerm::kCall;
  const bool may_have_value =
      term.kind == LabelTerm::kText ||
      (is_named && typer_.is_data_name(term.head) &&
       !(is_constructed(term) && std::any_of(term.items.begin(), term.items.end(), is_constructed)));
  if (evaluates && may_have_value) {
    if (const auto& value = evaluated(term.text())) return normal(split_term(*value), false);
  }
  if (term.kind == LabelTerm::kSet) sort_elements(term);
  if (term.kind == LabelTerm::kBag && has_plain_counts(term)) {
    merge_counts(term, spec_.values);
  } else if (term.kind == LabelTerm::kBag) {
    term = {LabelTerm::kText, term.text(), {}};
  }
  if (term.kind != LabelTerm::kText || term.head.find('"') != std::string::npos) return term;
  const std::optional<Node> node = parsed(term.head);
  if (node && node->has([](Node part) { return spans_a_sort(part) || part.is(Form::kUpdate); }))
    term.kind = LabelTerm::kFunction;
  term.head = without_idle_blanks(term.head);
  return term;
}

LabelTerm LabelValues::closed_term(Node node) {
  const auto is_variable = [&](Node part) {
    return part.is(Form::kName) && typer_.is_variable(part.token());
  };
  const auto is_unknown = [&](const LabelTerm& part) {
    return part.kind >= LabelTerm::kText ||
           (part.kind == LabelTerm::kCall && Typer::is_builtin(part.head) && !is_constructor_(part.head));
  };
  if (!node.has(is_variable)) {
    LabelTerm value = normal(split_term(without_comments(node.text())));
    if (!value.has(is_unknown)) return value;
  }
  node.fail(fmt::format("without declarations, munu cannot tell the value of '{}'; {}", node.excerpt(),
                        kDeclareHint));
}

TermId LabelValues::constant_of(Node node, SortId sort) {
  const LabelTerm value = closed_term(node);
  const auto is_braced = [](const LabelTerm& part) {
    return part.kind == LabelTerm::kSet || part.kind == LabelTerm::kBag;
  };
  if (sort == anonymous_ && !label_ && value.has(is_braced)) anonymous_set_ = node;
  return constant(sort, value);
}

// The constant gets no entry among the names, so that it never passes for declared.
TermId LabelValues::constant(SortId sort, const LabelTerm& value) {
  const auto [entry, is_new] = constants_[sort].try_emplace(value.text());
  if (label_ && sort != anonymous_) entry->second.labels.push_back(*label_);
  if (!is_new) return entry->second.term;
  if (value.has([](const LabelTerm& part) { return part.kind == LabelTerm::kFunction; }))
    functions_.try_emplace(sort, entry->first);
  std::vector<FunctionId>& constructors = spec_.sorts.edit(sort).constructors;
  spec_.functions.push_back(
      {entry->first, sort, Role::kConstructor, {}, static_cast<std::uint32_t>(constructors.size()), {}, {}});
  constructors.push_back(static_cast<FunctionId>(spec_.functions.size() - 1));
  entry->second.term = spec_.function_term(constructors.back());
  return entry->second.term;
}

std::optional<TermId> LabelValues::read_undeclared(Node node, SortId hint) {
  const bool is_hinted = spec_.sorts[hint].from_labels;
  if (names_ == Names::kRefused || !is_undeclared(node) || (!is_hinted && hint != kNoHint))
    return std::nullopt;
  if (names_ == Names::kUnsorted) return spec_.terms.literal(kZeroValue, hint);
  if (names_ == Names::kAnonymous) return constant(anonymous_, closed_term(node));
  if (names_ == Names::kNew && is_hinted) return constant_of(node, hint);
  const std::string text = closed_term(node).text();
  for (const auto& [sort, constants] : constants_) {
    const auto found =
        sort == hint || (!is_hinted && sort != anonymous_) ? constants.find(text) : constants.end();
    if (found != constants.end()) return found->second.term;
  }
  if (names_ == Names::kNew) return constant_of(node, anonymous_);
  if (!is_hinted) return std::nullopt;
  node.fail(fmt::format("unknown name '{}': no label holds it as a value of {}{}", node.excerpt(),
                        spec_.sorts.text(hint), did_you_mean(text, keys_of(constants_[hint]))));
}

LabelValues::Fitted LabelValues::fit(const LabelTerm& value, SortId sort, std::uint32_t label) {
  const Override holder(label_, std::optional(label));
  return fit_value(value, sort);
}

LabelValues::Fitted LabelValues::fit_value(const LabelTerm& value, SortId sort) {
  require_stack_room();
  if (spec_.sorts[sort].from_labels) return {Fit::kFits, constant(sort, value)};
  const bool is_undeclared_inside = spec_.sorts.holds_label_values(sort);
  if (is_undeclared_inside && value.kind < LabelTerm::kText) return fit_collection(value, sort);
  TermId term = kNoTerm;
  try {
    if (value.kind == LabelTerm::kNumber && value.head[0] != '-') {
      term = spec_.terms.literal(parse_number(spec_.values, value.head),
                                 value.head == "0" ? kNatSort : kPosSort);
    } else if (const std::optional<Node> node = parsed(value.text())) {
      term = infer(*node, sort, is_undeclared_inside ? Names::kNew : Names::kRefused);
    }
  } catch (const InputError&) {
    term = kNoTerm;
  }
  if (term != kNoTerm && spec_.sorts.join(spec_.terms.sort(term), sort)) return {Fit::kFits, term};
  const bool is_clear = term == kNoTerm ? is_plainly_foreign(value) : !is_undeclared_inside;
  return {is_clear ? Fit::kOtherSort : Fit::kUnclear};
}

LabelValues::Fitted LabelValues::fit_collection(const LabelTerm& value, SortId id) {
  const Sort& sort = spec_.sorts[id];
  const LabelTerm::Kind wanted = sort.is_set()   ? LabelTerm::kSet
                                 : sort.is_bag() ? LabelTerm::kBag
                                                 : LabelTerm::kList;
  if (sort.kind == SortKind::kFunction || value.kind != wanted) return {Fit::kOtherSort};
  TermList operands;
  for (const LabelTerm& item : value.items) {
    const bool is_count = sort.is_bag() && operands.size() % 2 == 1;
    const Fitted fitted = fit_value(item, is_count ? kNatSort : sort.parts[0]);
    if (fitted.fit != Fit::kFits) return fitted;
    operands.push_back(fitted.term);
  }
  const Op op = sort.is_set() ? Op::kSet : sort.is_bag() ? Op::kBag : Op::kList;
  return {Fit::kFits, spec_.terms.make(op, id, std::move(operands))};
}

std::vector<std::vector<std::uint32_t>> LabelValues::holders() const {
  std::vector<std::vector<std::uint32_t>> holders;
  for (const auto& [sort, constants] : constants_) {
    for (const FunctionId id : spec_.sorts[sort].constructors) {
      const std::vector<std::uint32_t>& labels = constants.at(spec_.functions[id].name).labels;
      if (!labels.empty()) holders.push_back(labels);
    }
  }
  return holders;
}

}  // namespace munu::logic
