#include "runtime/logic/transition_systems/lts_game.hpp"

#include <algorithm>
#include <unordered_set>

namespace munu::logic {
namespace {

// Up to this many labels, every action formula gets a full table.
constexpr std::size_t kAlwaysDenseLabels = 256;

}  // namespace

LabelClasses::LabelClasses(const StepConditions& conditions, std::size_t label_count) {
  conditions_ = {conditions.special.size() == label_count ? kFalseTerm : conditions.otherwise};
  std::unordered_map<TermId, std::uint32_t> numbers = {{conditions_[0], 0}};
  for (const auto& [label, condition] : conditions.special) {
    const auto [entry, is_new] =
        numbers.try_emplace(condition, static_cast<std::uint32_t>(conditions_.size()));
    if (is_new) conditions_.push_back(condition);
    if (entry->second != 0) sparse_.emplace_back(label, entry->second);
  }
  if (label_count > kAlwaysDenseLabels && label_count > 16 * sparse_.size()) return;
  dense_.assign(label_count, 0);
  for (const auto& [label, number] : std::exchange(sparse_, {})) dense_[label] = number;
}

std::uint32_t LabelClasses::search(Lts::Label label) const {
  const auto found = std::lower_bound(sparse_.begin(), sparse_.end(), std::pair(label, std::uint32_t{0}));
  return found != sparse_.end() && found->first == label ? found->second : 0;
}

LtsTranslation translate(Program& program, const Lts& lts, Occurrences occurrences, Formula formula) {
  Specification& spec = program.spec();
  ActionMatcher matcher(program, std::move(occurrences));
  matcher.warn_about_arguments(formula.patterns, "transition");
  LtsTranslation translation;
  const auto conditions_of = [&](TermId action) -> const TermList& {
    return translation.classes.try_emplace(action, matcher.conditions(action), lts.labels.size())
        .first->second.conditions();
  };
  translation.form = normalize(spec, std::move(formula.system), {},
                               [&](TermId action) { return spec.terms.disjunction(conditions_of(action)); });

  for (NormalEquation& equation : translation.form.equations) {
    std::uint32_t origin = 0;
    for (Branch& branch : std::exchange(equation.branches, {})) {
      branch.origin = origin++;
      const TermId action = branch.action;
      const TermId guard = branch.guard;
      const std::size_t first = equation.branches.size();
      const TermList& conditions = action == kNoTerm ? TermList{kTrueTerm} : conditions_of(action);
      branch.action = kNoTerm;
      for (branch.step = 0; branch.step < conditions.size(); ++branch.step) {
        branch.guard = spec.terms.conjunction({guard, conditions[branch.step]});
        add_solved(spec, branch, equation.branches);
      }
      // The branches keep the action formula, by which LtsGame finds their classes of labels.
      for (std::size_t index = first; index < equation.branches.size(); ++index)
        equation.branches[index].action = action;
    }
  }
  assign_priorities(translation.form);
  return translation;
}

LtsGame::LtsGame(std::unique_ptr<Workspace> workspace, Lts lts, LtsTranslation translation,
                 std::vector<LabelNeed> needs)
    : LogicGame(std::move(workspace), translation.form, {{"state", lts.size()}}),
      lts_(std::move(lts)),
      classes_(std::move(translation.classes)),
      needs_(std::move(needs)) {
  edit_shape().initial[kStateSlot] = lts_.initial;
  for (EquationId id = 0; id < translation.form.equations.size(); ++id) {
    if (!translation.form.is_sink(id)) add_kind(translation.form, id);
  }
}

void LtsGame::add_kind(const NormalForm& form, EquationId equation) {
  KindCode& kind = kinds_.emplace_back();
  std::vector<const Branch*> branches;
  for (const Branch& branch : form.equations[equation].branches) {
    if (branches.empty() || branches.back()->origin != branch.origin) {
      const LabelClasses* classes = branch.action == kNoTerm ? nullptr : &classes_.at(branch.action);
      kind.choices.push_back({classes,
                              std::vector<MoveRange>(classes == nullptr ? 1 : classes->conditions().size()),
                              form.is_sink(branch.target)});
    }
    MoveRange& range = kind.choices.back().moves[branch.step];
    if (range.begin == range.end) range.begin = static_cast<std::uint32_t>(branches.size());
    branches.push_back(&branch);
    range.end = static_cast<std::uint32_t>(branches.size());
  }
  Footprint footprint = footprint_of(form, equation, branches);
  kind.code = compile(form, branches, footprint);
  kind.has_data =
      !footprint.writes.empty() || std::any_of(kind.code.moves.begin(), kind.code.moves.end(),
                                               [](const auto& move) { return move.selector != nullptr; });
  footprint.reads.insert(footprint.reads.begin(), kStateSlot);
  footprint.writes.insert(footprint.writes.begin(), kStateSlot);
  add_group(form.equations[equation].name, equation, kind.code, std::move(footprint), false);
}

void LtsGame::append_plain_moves(const KindCode& kind, Lts::State state,
                                 std::vector<Coordinate>& moves) const {
  for (const Choice& choice : kind.choices) {
    const auto append = [&](MoveRange range, Lts::State target) {
      moves.push_back(kind.code.moves[range.begin].target);
      moves.push_back(choice.to_sink ? 0 : target);
    };
    if (choice.classes == nullptr) {
      append(choice.moves[0], state);
      continue;
    }
    for (const Lts::Step step : lts_.steps_from(state)) {
      const MoveRange range = choice.moves[choice.classes->of(step.label)];
      if (range.begin == range.end) continue;
      append(range, step.target);
      if (choice.to_sink) break;
    }
  }
}

void LtsGame::append_moves(GroupIndex group, std::span<const Coordinate> read,
                           std::vector<Coordinate>& moves) const {
  const KindCode& kind = kinds_[group];
  if (!kind.has_data) return append_plain_moves(kind, read[0], moves);
  Run run(*this, kind.code, read.data() + 1);
  const auto append = [&](MoveRange range, Coordinate target) {
    for (std::uint32_t index = range.begin; index < range.end; ++index)
      run.append(kind.code.moves[index], {&target, 1}, moves);
  };
  try {
    for (const Choice& choice : kind.choices) {
      if (choice.classes == nullptr) {
        append(choice.moves[0], read[0]);
        continue;
      }
      const std::size_t before = moves.size();
      for (const Lts::Step step : lts_.steps_from(read[0])) {
        append(choice.moves[choice.classes->of(step.label)], step.target);
        if (choice.to_sink && moves.size() > before) break;
      }
    }
  } catch (Error& error) {
    run.locate(error, shape().groups[group].kind, " at state " + state_text(read[0]));
    throw;
  }
}

std::vector<Position> LtsGame::targets(PositionView from, MoveRange range, Lts::State state) const {
  const GroupIndex index = shape().kinds[from[0]].groups[0];
  const Group& group = shape().groups[index];
  std::vector<Coordinate> read;
  read.reserve(group.reads.size());
  for (const SlotIndex slot : group.reads) read.push_back(from[slot]);
  Run run(*this, kinds_[index].code, read.data() + 1);
  std::vector<Coordinate> moves;
  for (std::uint32_t move = range.begin; move < range.end; ++move)
    run.append(kinds_[index].code.moves[move], {&state, 1}, moves);

  std::vector<Position> positions;
  for (std::size_t at = 0; at < moves.size(); at += 1 + group.writes.size()) {
    Position& position = positions.emplace_back(from.begin(), from.end());
    for (std::size_t write = 0; write < group.writes.size(); ++write)
      position[group.writes[write]] = moves[at + 1 + write];
    if (is_sink(moves[at])) std::fill(position.begin(), position.end(), 0);
    position[0] = moves[at];
  }
  return positions;
}

std::span<const Lts::Step> LtsGame::steps_towards(Lts::State source, Lts::State target) const {
  constexpr std::size_t kMostStepsScanned = 256;
  const std::span<const Lts::Step> steps = lts_.steps_from(source);
  if (steps.size() <= kMostStepsScanned) return steps;
  const auto by_target = [](Lts::Step left, Lts::Step right) { return left.target < right.target; };
  const std::lock_guard lock(sorted_steps_mutex_);
  const auto [entry, is_new] = sorted_steps_.try_emplace(source, steps.begin(), steps.end());
  std::vector<Lts::Step>& sorted = entry->second;
  if (is_new) std::stable_sort(sorted.begin(), sorted.end(), by_target);
  const auto [first, last] = std::equal_range(sorted.begin(), sorted.end(), Lts::Step{0, target}, by_target);
  return {first, last};
}

std::vector<ModelStep> LtsGame::model_steps(PositionView from, PositionView to) const {
  std::vector<ModelStep> found;
  if (is_sink(from[0])) return found;
  const bool to_sink = is_sink(to[0]);
  const auto is_target = [&](const Position& target) {
    return to_sink ? target[0] == to[0] : std::equal(to.begin(), to.end(), target.begin());
  };
  const std::vector<Choice>& choices = kinds_[shape().kinds[from[0]].groups[0]].choices;
  const Lts::State source = from[kStateSlot];
  for (const Lts::Step step : to_sink ? lts_.steps_from(source) : steps_towards(source, to[kStateSlot])) {
    if (!to_sink && step.target != to[kStateSlot]) continue;
    const bool gives_move = std::any_of(choices.begin(), choices.end(), [&](const Choice& choice) {
      if (choice.classes == nullptr) return false;
      const std::vector<Position> reached =
          targets(from, choice.moves[choice.classes->of(step.label)], step.target);
      return std::any_of(reached.begin(), reached.end(), is_target);
    });
    if (gives_move)
      found.push_back({state_text(from[kStateSlot]), lts_.labels[step.label], state_text(step.target)});
  }
  return found;
}

std::vector<std::string> LtsGame::labels_to_keep(std::span<const std::string> present) const {
  std::unordered_set<std::string_view> held(present.begin(), present.end());
  std::vector<std::string> missing;
  const auto holds_one = [&](const std::vector<Lts::Label>& labels) {
    return std::any_of(labels.begin(), labels.end(),
                       [&](Lts::Label label) { return held.contains(lts_.labels[label]); });
  };
  for (const LabelNeed& need : needs_) {
    if (holds_one(need.one_of) || (!need.only_with.empty() && !holds_one(need.only_with))) continue;
    held.insert(lts_.labels[need.one_of[0]]);
    missing.push_back(lts_.labels[need.one_of[0]]);
  }
  return missing;
}

}  // namespace munu::logic
