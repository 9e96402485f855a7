#include "runtime/logic/pbes/logic_game.hpp"

#include <algorithm>
#include <set>

namespace munu::logic {

std::string assignment_text(const Program& program, TermSpan variables,
                            const std::function<Value(VariableId)>& value_of) {
  const Terms& terms = program.spec().terms;
  std::string text;
  for (const VariableId variable : variables) {
    text += (text.empty() ? "" : ", ") + terms.variable(variable).name + " = " +
            program.text(value_of(variable), terms.sort(variable));
  }
  return text;
}

LogicGame::LogicGame(std::unique_ptr<Workspace> workspace, const NormalForm& form,
                     std::vector<Slot> model_slots)
    : shown_common_(form.layouts.parameters_of(form.common)),
      workspace_(std::move(workspace)),
      layouts_(form.layouts),
      slots_(program(), form, static_cast<SlotIndex>(1 + model_slots.size())) {
  add_kinds(form);
  shape_.slots = std::move(model_slots);
  shape_.slots.insert(shape_.slots.begin(), {"Var", static_cast<Coordinate>(shape_.kinds.size())});
  std::set<std::string> names;
  for (const Slot& slot : shape_.slots) names.insert(slot.name);
  for (SlotIndex index = slots_.first(); index < slots_.end(); ++index) {
    std::string name = workspace_->spec.terms.variable(slots_[index].variable()).name;
    if (!names.insert(name).second) name += "'" + std::to_string(index);
    shape_.slots.push_back({std::move(name), slots_[index].known_size()});
  }

  shape_.initial.assign(shape_.slots.size(), 0);
  shape_.initial[0] = kind_of_[form.initial];
  Machine machine(program());
  for (const auto [variable, value] : form.initial_values) {
    if (form.is_sink(form.initial) && !contains(form.common, variable)) continue;
    const SlotIndex index = slots_.index(variable);
    shape_.initial[index] = slots_[index].encode(machine, program().evaluate(value));
  }
}

void LogicGame::add_kinds(const NormalForm& form) {
  kind_of_.assign(form.equations.size(), kNone);
  kind_of_[form.initial] = 0;
  for (const NormalEquation& equation : form.equations) {
    for (const Branch& branch : equation.branches) kind_of_[branch.target] = 0;
  }
  // `true` and `false` go last.
  for (std::size_t count = 0; count < kind_of_.size(); ++count) {
    const std::size_t id = (count + 2) % kind_of_.size();
    if (kind_of_[id] == kNone) continue;
    const NormalEquation& equation = form.equations[id];
    kind_of_[id] = static_cast<Coordinate>(shape_.kinds.size());
    shape_.kinds.push_back({equation.name, equation.owner, equation.priority, {}});
    details_.push_back({equation.text, layouts_.parameters_of(equation.parameters)});
  }
}

Value LogicGame::value_at(PositionView position, VariableId parameter) const {
  const auto of_leaf = [&](VariableId leaf) {
    return slots_[slots_.index(leaf)].decode(position[slots_.index(leaf)]);
  };
  const Layout* layout = layouts_.find(parameter);
  Machine machine(program());
  return layout == nullptr ? of_leaf(parameter) : layout->compose(machine, of_leaf);
}

std::optional<Value> LogicGame::canonical(VariableId parameter, Value value) const {
  Machine machine(program());
  const Layout* layout = layouts_.find(parameter);
  if (layout == nullptr) return slots_[slots_.index(parameter)].canonical(machine, value);
  std::unordered_map<VariableId, Value> leaves;
  const auto keep = [&](VariableId leaf, Value part) {
    leaves.emplace(leaf, slots_[slots_.index(leaf)].canonical(machine, part));
  };
  if (!layout->decompose(machine, value, keep)) return std::nullopt;
  return layout->compose(machine, [&](VariableId leaf) { return leaves.at(leaf); });
}

std::string LogicGame::values_text(const VariableSet& variables, PositionView position) const {
  const ValueStore::Hold hold(workspace_->spec.values);
  return assignment_text(program(), variables,
                         [&](VariableId variable) { return value_at(position, variable); });
}

PositionParts LogicGame::describe_parts(PositionView position) const {
  const Coordinate kind = position[0];
  const KindDetails& details = details_[kind];
  const std::string& formula = details.text.empty() ? shape_.kinds[kind].name : details.text;
  if (is_sink(kind)) return {formula, {}, {}};
  return {formula, values_text(united(shown_common_, details.parameters), position),
          model_state_text(position)};
}

std::string LogicGame::describe(PositionView position) const {
  auto [text, values, state] = describe_parts(position);
  if (!values.empty()) text += details_[position[0]].text.empty() ? "(" + values + ")" : " with " + values;
  return state.empty() ? text : text + " in state " + state;
}

std::string LogicGame::export_coordinate(SlotIndex slot, Coordinate coordinate) const {
  return slot < slots_.first() ? ImplicitGame::export_coordinate(slot, coordinate)
                               : ValueStore::serialize(slots_[slot].decode(coordinate));
}

Coordinate LogicGame::import_coordinate(SlotIndex slot, std::string_view bytes) const {
  if (slot < slots_.first()) return ImplicitGame::import_coordinate(slot, bytes);
  Machine machine(program());
  return slots_[slot].encode(machine, machine.store().deserialize(bytes));
}

Footprint LogicGame::footprint_of(const NormalForm& form, EquationId equation, const Branch& branch) const {
  Footprint footprint;
  if (slots_.first() == slots_.end()) return footprint;
  TermList terms = {branch.guard};
  TermList written;
  if (!form.is_sink(branch.target)) {
    written = without(form.equations[equation].parameters, form.equations[branch.target].parameters);
    for (const Assignment& assignment : branch.assignments) {
      terms.push_back(assignment.value);
      written.push_back(assignment.variable);
    }
  }
  for (const VariableId read :
       without(workspace_->spec.terms.free_variables(terms), set_of(branch.variables))) {
    footprint.reads.push_back(slots_.index(read));
  }
  for (const VariableId variable : set_of(std::move(written)))
    footprint.writes.push_back(slots_.index(variable));
  std::sort(footprint.reads.begin(), footprint.reads.end());
  std::sort(footprint.writes.begin(), footprint.writes.end());
  return footprint;
}

Footprint LogicGame::footprint_of(const NormalForm& form, EquationId equation,
                                  std::span<const Branch* const> branches) const {
  Footprint all;
  std::vector<Footprint> each;
  for (const Branch* branch : branches) {
    const Footprint& own = each.emplace_back(footprint_of(form, equation, *branch));
    all.reads.insert(all.reads.end(), own.reads.begin(), own.reads.end());
    all.writes.insert(all.writes.end(), own.writes.begin(), own.writes.end());
  }
  all.writes = set_of(std::move(all.writes));
  for (std::size_t index = 0; index < branches.size(); ++index) {
    if (form.is_sink(branches[index]->target)) continue;
    for (const SlotIndex slot : without(all.writes, each[index].writes)) {
      const VariableId variable = slots_[slot].variable();
      if (contains(form.common, variable) || contains(form.equations[equation].parameters, variable))
        all.reads.push_back(slot);
    }
  }
  all.reads = set_of(std::move(all.reads));
  return all;
}

BranchGroup LogicGame::compile(const NormalForm& form, std::span<const Branch* const> branches,
                               const Footprint& footprint) const {
  BranchGroup group;
  FrameLayout layout;
  for (const SlotIndex slot : footprint.reads) {
    group.reads.push_back(&slots_[slot]);
    layout.add(slots_[slot].variable());
  }
  for (const SlotIndex slot : footprint.writes) group.writes.push_back(&slots_[slot]);
  group.moves.reserve(branches.size());
  std::vector<Selection> selections;
  for (const Branch* branch : branches) {
    BranchGroup::Move move{kind_of_[branch->target], form.is_sink(branch->target), nullptr, {}};
    Selection selection{branch->variables, branch->guard, {}};
    Substitution assigned = substitution_of(branch->assignments);
    for (const ParameterSlot* slot : group.writes) {
      const VariableId variable = slot->variable();
      if (move.to_sink || branch->guard == kFalseTerm ||
          !(contains(form.common, variable) ||
            contains(form.equations[branch->target].parameters, variable))) {
        move.origins.push_back({BranchGroup::Origin::kZero, 0});
      } else if (assigned.contains(variable)) {
        move.origins.push_back(
            {BranchGroup::Origin::kResult, static_cast<std::uint32_t>(selection.results.size())});
        selection.results.push_back(assigned[variable]);
      } else {
        move.origins.push_back({BranchGroup::Origin::kRead, layout.slot(variable)});
      }
    }
    if (selection.guard != kTrueTerm || !selection.results.empty()) {
      move.selector = std::make_unique<Selector>(program(), selection, branch->place, layout);
    }
    group.moves.push_back(std::move(move));
    selections.push_back(std::move(selection));
  }
  group.guards = GuardIndex(program(), selections, layout);
  group.frame_size = layout.size();
  return group;
}

void LogicGame::add_group(std::string name, EquationId equation, const BranchGroup& code, Footprint footprint,
                          bool worth_caching) {
  std::vector<Coordinate> targets;
  targets.reserve(code.moves.size());
  for (const BranchGroup::Move& move : code.moves) targets.push_back(move.target);
  shape_.kinds[kind_of_[equation]].groups.push_back(static_cast<GroupIndex>(shape_.groups.size()));
  shape_.groups.push_back({std::move(name), kind_of_[equation], set_of(std::move(targets)),
                           std::move(footprint.reads), std::move(footprint.writes), worth_caching});
}

LogicGame::Run::Run(const LogicGame& game, const BranchGroup& group, const Coordinate* read)
    : game_(game), group_(group), read_(read), machine_(game.collected_program()), frame_(group.frame_size) {
  Value* frame = frame_.data();
  for (std::size_t index = 0; index < group.reads.size(); ++index)
    frame[index] = group.reads[index]->decode(read[index]);
}

void LogicGame::Run::append_enabled(const BranchGroup::Move& move, Value precondition,
                                    std::span<const Coordinate> leading, std::vector<Coordinate>& moves) {
  bool has_results = false;
  for (const BranchGroup::Origin origin : move.origins)
    has_results = has_results || origin.from == BranchGroup::Origin::kResult;
  const auto append_one = [&](Values results) {
    moves.push_back(move.target);
    for (const Coordinate coordinate : leading) moves.push_back(move.to_sink ? 0 : coordinate);
    for (std::size_t index = 0; index < move.origins.size(); ++index) {
      const auto [from, source] = move.origins[index];
      moves.push_back(from == BranchGroup::Origin::kZero ? 0
                      : from == BranchGroup::Origin::kRead
                          ? read_[source]
                          : group_.writes[index]->encode(machine_, results[source]));
    }
  };
  if (has_results)
    return move.selector->for_each(machine_, frame_.data(), precondition, Selector::Extent::kAll, append_one);
  if (!move.selector || move.selector->any(machine_, frame_.data(), precondition)) append_one({});
}

void LogicGame::Run::locate(Error& error, Coordinate kind, const std::string& model_state) const {
  std::string values;
  for (std::size_t index = 0; index < group_.reads.size(); ++index) {
    const ParameterSlot& slot = *group_.reads[index];
    values += (index == 0 ? " in a state with " : ", ") +
              game_.workspace_->spec.terms.variable(slot.variable()).name + " = " +
              shortened(game_.program().text(slot.decode(read_[index]), slot.sort()));
  }
  const std::string& text = game_.details_[kind].text;
  error.add_note("while evaluating " + (text.empty() ? game_.shape_.kinds[kind].name : text) + model_state +
                 values);
}

}  // namespace munu::logic
