// The labels of a transition system as actions. A label is parsed only if a formula names its action.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "runtime/logic/formulas/formula_reader.hpp"
#include "runtime/logic/transition_systems/label_values.hpp"

namespace munu::logic {

// For a part of the transition system to mean the same to the formula, it must have one of these labels.
struct LabelNeed {
  std::vector<std::uint32_t> one_of;
  std::vector<std::uint32_t> only_with;  // unless empty: if it has one of these
};

class Labels {
 public:
  // `texts` outlives this. `file` names their origin in messages.
  Labels(Typer& typer, const std::vector<std::string>& texts, std::string file);

  // Without declarations, an unknown sort gets the values that labels hold where the formula has a term of
  // it.
  Formula read_formula(Node formula, bool has_declarations);
  // Warns about the patterns that no label carries. Afterwards, every sort has all its values.
  Occurrences find_occurrences(const std::vector<ActionPattern>& patterns);

  std::vector<LabelNeed> needs() const;

 private:
  using Fit = LabelValues::Fit;
  using LabelList = std::vector<std::uint32_t>;
  // One part of a label, read in the way that is asked for.
  struct LabelAction {
    std::string_view text;
    std::optional<LabelTerm> term;
    std::optional<ActionTerm> checked;
  };

  std::vector<LabelAction>& visible_actions(std::uint32_t label);
  const LabelTerm& term_of(LabelAction& action);
  const ActionTerm& checked(LabelAction& action);
  const LabelList& labels_with(std::string_view name) const;
  bool is_constructor(std::string_view builtin);
  std::string normal_form(std::string_view text);
  const LabelList& labels_spelled(const std::string& text);

  void gather_values(const std::vector<ActionPattern>& patterns);
  void find_parts(const ActionPattern& pattern, std::vector<Occurrence>& occurrences);
  Fit fill_holes(const Outline& outline, const LabelTerm& term, std::uint32_t label, TermList& values);
  void warn_unused(const ActionPattern& pattern) const;

  Typer& typer_;
  LabelValues values_;
  const std::vector<std::string>& texts_;
  std::string file_;
  LabelList internal_;
  LabelList visible_i_;  // visible only because there is a tau
  std::unordered_map<std::string_view, LabelList> by_name_;
  std::unordered_map<std::uint32_t, std::vector<LabelAction>> actions_;
  // By an action's name, and then by the label's normal form.
  std::unordered_map<std::string, std::unordered_map<std::string, LabelList>> by_normal_form_;
  std::unordered_map<std::string, bool> constructors_;
};

// As an OutlineReader.
Outline outline_of_action(Typer& typer, LabelValues& values, Node action, TermList& holes);

}  // namespace munu::logic
