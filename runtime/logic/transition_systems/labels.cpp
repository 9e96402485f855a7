#include "runtime/logic/transition_systems/labels.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/stack.hpp"
#include "runtime/logic/syntax/builder.hpp"

namespace munu::logic {
namespace {

bool has_undeclared_sort(const Sorts& sorts, const Outline& outline) {
  require_stack_room();
  if (outline.hole) return outline.is_open && sorts.holds_label_values(*outline.hole);
  return std::any_of(outline.items.begin(), outline.items.end(),
                     [&](const Outline& item) { return has_undeclared_sort(sorts, item); });
}

}  // namespace

Labels::Labels(Typer& typer, const std::vector<std::string>& texts, std::string file)
    : typer_(typer), values_(typer), texts_(texts), file_(std::move(file)) {
  values_.know_constructors([this](std::string_view name) { return is_constructor(name); });
  LabelList cadp_internal;
  for (std::uint32_t label = 0; label < texts.size(); ++label) {
    const std::vector<std::string_view> actions = split_actions(texts[label]);
    for (const std::string_view action : actions) {
      LabelList& labels = by_name_[name_of_action(action)];
      if (labels.empty() || labels.back() != label) labels.push_back(label);
    }
    if (std::all_of(actions.begin(), actions.end(), [](std::string_view action) { return action == "tau"; }))
      internal_.push_back(label);
    if (actions.size() == 1 && actions[0] == "i" && !typer.spec().action_names.contains("i"))
      cadp_internal.push_back(label);
  }
  if (internal_.empty()) {
    internal_ = std::move(cadp_internal);
  } else {
    visible_i_ = std::move(cadp_internal);
  }
}

const Labels::LabelList& Labels::labels_with(std::string_view name) const {
  static const LabelList kNoLabels;
  const auto found = by_name_.find(name);
  return found == by_name_.end() ? kNoLabels : found->second;
}

// Whether a label uses the built-in where it has no value, as `succ` in `a(succ(zero))`.
bool Labels::is_constructor(std::string_view builtin) {
  if (!Typer::is_builtin(builtin)) return false;
  const auto [entry, is_new] = constructors_.try_emplace(std::string(builtin), true);
  bool& is_used = entry->second;
  if (!is_new) return is_used;
  const auto is_call = [&](const LabelTerm& term) {
    return term.kind == LabelTerm::kCall && term.head == builtin;
  };
  for (std::uint32_t label = 0; label < texts_.size(); ++label) {
    if (texts_[label].find(builtin) == std::string::npos) continue;
    for (const std::string_view action : split_actions(texts_[label])) {
      for (LabelTerm& argument : split_term(action).items) {
        if (values_.normal(std::move(argument)).has(is_call)) return true;
      }
    }
  }
  return is_used = false;
}

std::vector<Labels::LabelAction>& Labels::visible_actions(std::uint32_t label) {
  const auto [entry, is_new] = actions_.try_emplace(label);
  if (!is_new) return entry->second;
  for (const std::string_view action : split_actions(texts_[label])) {
    if (action != "tau") entry->second.push_back({action, {}, {}});
  }
  return entry->second;
}

const LabelTerm& Labels::term_of(LabelAction& action) {
  if (action.term) return *action.term;
  LabelTerm term = split_term(action.text);
  for (LabelTerm& argument : term.items) argument = values_.normal(std::move(argument));
  return action.term.emplace(std::move(term));
}

const ActionTerm& Labels::checked(LabelAction& action) {
  if (action.checked) return *action.checked;
  const Source source = Source::from_text("a label of " + file_, action.text);
  if (const std::size_t percent = source.text().find('%'); percent != std::string_view::npos)
    throw InputError(source, percent, "a declared action cannot hold a '%', which starts a comment");
  const Node node = typer_.spec().texts.emplace_back(parse(source, TextKind::kLabel))->root();
  return action.checked.emplace(typer_.check_action(node));
}

std::string Labels::normal_form(std::string_view text) {
  std::vector<std::string> actions;
  for (const std::string_view part : split_actions(text)) {
    LabelAction action{part, {}, {}};
    const LabelTerm& term = term_of(action);
    if (term.kind != LabelTerm::kName && term.kind != LabelTerm::kCall) return std::string(text);
    if (part != "tau") actions.push_back(term.text());
  }
  std::sort(actions.begin(), actions.end());
  return actions.empty() ? "tau" : fmt::to_string(fmt::join(actions, "|"));
}

const Labels::LabelList& Labels::labels_spelled(const std::string& text) {
  const std::string wanted = normal_form(text);
  const auto [entry, is_new] =
      by_normal_form_.try_emplace(std::string(name_of_action(split_actions(wanted)[0])));
  if (is_new) {
    for (const std::uint32_t label : labels_with(entry->first))
      entry->second[normal_form(texts_[label])].push_back(label);
  }
  return entry->second[wanted];
}

// A first reading, in which an undeclared name fits anywhere, shows where the formula has each sort.
Formula Labels::read_formula(Node formula, bool has_declarations) {
  using Names = LabelValues::Names;
  const Vocabulary vocabulary{
      has_declarations ? Vocabulary::kDeclaredAndLabels : Vocabulary::kAnything,
      [this](Node action, TermList& holes) { return outline_of_action(typer_, values_, action, holes); }};
  if (!has_declarations) values_.declare_sorts(formula);
  if (!values_.has_sorts()) return logic::read_formula(typer_, formula, vocabulary);
  try {
    values_.read_names_as(Names::kUnsorted);
    gather_values(logic::read_formula(typer_, formula, vocabulary).patterns);
    typer_.sorts().measure();
    values_.read_names_as(Names::kKnown);
    Formula read = logic::read_formula(typer_, formula, vocabulary);
    values_.read_names_as(Names::kRefused);
    return read;
  } catch (InputError& error) {
    if (std::string_view(error.what()).find(kDeclareHint) == std::string_view::npos)
      error.add_note(fmt::format(
          "the formula has an undeclared sort, whose values are those that labels hold; for more, {}",
          kDeclareHint));
    throw;
  }
}

void Labels::gather_values(const std::vector<ActionPattern>& patterns) {
  for (const ActionPattern& pattern : patterns) {
    for (const ActionPattern::Part& part : pattern.parts) {
      if (!has_undeclared_sort(typer_.spec().sorts, part.outline)) continue;
      for (const std::uint32_t label : labels_with(part.name)) {
        TermList ignored;
        for (LabelAction& action : visible_actions(label))
          fill_holes(part.outline, term_of(action), label, ignored);
      }
    }
  }
}

// Goes on after an argument that does not fit, since the others still hold values of their sorts.
Labels::Fit Labels::fill_holes(const Outline& outline, const LabelTerm& term, std::uint32_t label,
                               TermList& values) {
  require_stack_room();
  if (outline.hole) {
    const auto [fit, value] = values_.fit(term, *outline.hole, label);
    values.push_back(value);
    return outline.is_open || fit == Fit::kFits ? fit : Fit::kOtherShape;
  }
  if (term.kind >= LabelTerm::kText) {
    const bool may_be_meant = outline.name.empty() || name_of_action(term.head) == outline.name;
    return outline.is_open && may_be_meant ? Fit::kUnclear : Fit::kOtherShape;
  }
  const bool has_shape = outline.name.empty() ? term.kind == LabelTerm::kList : term.head == outline.name;
  if (!has_shape || term.items.size() != outline.items.size()) return Fit::kOtherShape;
  Fit fit = Fit::kFits;
  for (std::size_t index = 0; index < term.items.size(); ++index)
    fit = std::min(fit, fill_holes(outline.items[index], term.items[index], label, values));
  return fit;
}

void Labels::find_parts(const ActionPattern& pattern, std::vector<Occurrence>& occurrences) {
  std::optional<std::uint32_t> of_other_sort;
  for (const std::uint32_t label : labels_with(pattern.parts[0].name)) {
    std::vector<LabelAction>& actions = visible_actions(label);
    if (actions.size() != pattern.parts.size()) continue;
    const auto pair = [&](const ActionPattern::Part& part, std::size_t index) -> std::optional<TermList> {
      LabelAction& action = actions[index];
      if (name_of_action(action.text) != part.name) return std::nullopt;
      if (part.action != kNone)
        return checked(action).action == part.action ? std::optional(checked(action).arguments)
                                                     : std::nullopt;
      TermList values;
      const Fit fit = fill_holes(part.outline, term_of(action), label, values);
      if (fit == Fit::kUnclear) {
        pattern.node.fail(fmt::format(
            "munu cannot tell whether this action matches the label '{}'; {}, or name labels in quotes",
            shortened(texts_[label]), kDeclareHint));
      }
      if (fit == Fit::kOtherSort && !of_other_sort) of_other_sort = label;
      return fit == Fit::kFits ? std::optional(std::move(values)) : std::nullopt;
    };
    add_pairings(pattern, label, pair, occurrences);
  }
  if (!of_other_sort || occurrences.empty()) return;
  pattern.node.place().warn(
      fmt::format("'{}' does not match the label '{}', which has an argument of another sort",
                  pattern.node.excerpt(), shortened(texts_[*of_other_sort])));
}

void Labels::warn_unused(const ActionPattern& pattern) const {
  const std::string name = pattern.label ? *pattern.label : pattern.parts[0].name;
  std::string hint = pattern.label ? did_you_mean(name, texts_) : did_you_mean(name, keys_of(by_name_));
  if (!labels_with(name).empty()) hint = "; there is '" + shortened(texts_[labels_with(name)[0]]) + "'";
  pattern.node.place().warn("no transition carries the action '" + pattern.node.excerpt() + "'" + hint);
}

Occurrences Labels::find_occurrences(const std::vector<ActionPattern>& patterns) {
  Occurrences occurrences(patterns.size());
  for (std::size_t index = 0; index < patterns.size(); ++index) {
    const ActionPattern& pattern = patterns[index];
    if (pattern.label) {
      for (const std::uint32_t label : labels_spelled(*pattern.label))
        occurrences[index].push_back({label, {}});
    } else if (pattern.parts.empty()) {
      for (const std::uint32_t label : internal_) occurrences[index].push_back({label, {}});
      continue;
    } else {
      find_parts(pattern, occurrences[index]);
    }
    if (occurrences[index].empty()) warn_unused(pattern);
  }
  values_.close_sorts();
  return occurrences;
}

std::vector<LabelNeed> Labels::needs() const {
  std::vector<LabelNeed> needs;
  for (LabelList& holders : values_.holders()) needs.push_back({std::move(holders), {}});
  if (!visible_i_.empty()) needs.push_back({internal_, visible_i_});
  return needs;
}

}  // namespace munu::logic
