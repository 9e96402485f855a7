#include "runtime/logic/pbes/pbes_game.hpp"

#include <algorithm>
#include <map>

namespace munu::logic {

PbesGame::PbesGame(std::unique_ptr<Workspace> workspace, const NormalForm& form, Grouping grouping,
                   const std::vector<std::string>& step_names)
    : LogicGame(std::move(workspace), form, {}), totality_(program().spec()) {
  for (EquationId id = 0; id < form.equations.size(); ++id) {
    const Partition parts = partition(form, id, grouping);
    for (std::size_t index = 0; index < parts.size(); ++index) {
      const std::vector<const Branch*>& branches = parts[index];
      std::string name = form.equations[id].name + (parts.size() == 1 ? "" : "_" + std::to_string(index + 1));
      const auto like_the_first = [&](const Branch* branch) {
        return branch->step != kNone && step_names[branch->step] == step_names[branches[0]->step];
      };
      if (std::all_of(branches.begin(), branches.end(), like_the_first))
        name += " " + step_names[branches[0]->step];
      Footprint footprint = footprint_of(form, id, branches);
      const BranchGroup& code = groups_.emplace_back(compile(form, branches, footprint));
      const bool evaluates = std::any_of(code.moves.begin(), code.moves.end(),
                                         [](const auto& move) { return move.selector != nullptr; });
      // A group that reads all of its kind's slots is never asked the same twice.
      const bool is_projection =
          footprint.reads.size() < form.common.size() + form.equations[id].parameters.size();
      add_group(std::move(name), id, code, std::move(footprint), evaluates && is_projection);
      add_filters(branches);
    }
  }
}

std::size_t PbesGame::guard_width(const Branch& branch) const {
  if (slots().first() == slots().end()) return 0;
  return without(program().spec().terms.free_variables(branch.guard), set_of(branch.variables)).size();
}

PbesGame::NarrowConjuncts PbesGame::narrow_conjuncts(const Branch& branch) const {
  Terms& terms = program().spec().terms;
  NarrowConjuncts narrow;
  const VariableSet bound = set_of(branch.variables);
  const std::size_t width = guard_width(branch);
  const std::size_t widest = width < kFilteredWidth ? 1 : width * 3 / 4;
  for (const TermId conjunct : terms.conjuncts(branch.guard)) {
    const VariableSet free = terms.free_variables(conjunct);
    // A filter runs without the conjuncts before it, which a partial one may need in order to end.
    if (free.empty() || free.size() > widest || overlap(free, bound) || !totality_.is_total(conjunct))
      continue;
    std::vector<SlotIndex> reads;
    for (const VariableId variable : free) reads.push_back(slots().index(variable));
    narrow[set_of(std::move(reads))].push_back(conjunct);
  }
  return narrow;
}

// A group has a filter on the slots that each of its branches tests.
void PbesGame::add_filters(std::span<const Branch* const> branches) {
  Group& group = edit_shape().groups.back();
  if (group.reads.size() < 2) return;
  Terms& terms = program().spec().terms;
  std::map<std::vector<SlotIndex>, TermList> tests;
  for (const Branch* branch : branches) {
    for (auto& [reads, conjuncts] : narrow_conjuncts(*branch))
      tests[reads].push_back(terms.conjunction(std::move(conjuncts)));
  }
  for (auto& [reads, alternatives] : tests) {
    if (alternatives.size() < branches.size()) continue;
    FrameLayout layout;
    for (const SlotIndex slot : reads) layout.add(slots()[slot].variable());
    const Code* code = program().compile(terms.disjunction(set_of(std::move(alternatives))), layout);
    filters_[static_cast<GroupIndex>(groups_.size() - 1)].push_back({code, layout.size()});
    group.filters.push_back(reads);
  }
}

bool PbesGame::passes(GroupIndex group, std::size_t filter, std::span<const Coordinate> read) const {
  const auto [code, frame_size] = filters_.at(group)[filter];
  const std::vector<SlotIndex>& reads = shape().groups[group].filters[filter];
  Buffer<Value> frame(frame_size);
  for (std::size_t index = 0; index < reads.size(); ++index)
    frame[index] = slots()[reads[index]].decode(read[index]);
  Machine machine(collected_program());
  return (*code)(frame.data(), machine) != kFalseValue;
}

PbesGame::Partition PbesGame::partition(const NormalForm& form, EquationId equation,
                                        Grouping grouping) const {
  Partition parts;
  std::map<std::pair<Footprint, bool>, std::size_t> by_footprint;
  std::size_t of_sinks = SIZE_MAX;
  for (const Branch& branch : form.equations[equation].branches) {
    std::size_t part = parts.size();
    if (grouping == Grouping::kSimple || slots().first() == slots().end()) {
      part = 0;
    } else if (grouping == Grouping::kStructured) {
      if (branch.is_last_resort ||
          (guard_width(branch) >= kFilteredWidth && !narrow_conjuncts(branch).empty())) {
        parts.push_back({&branch});
        continue;
      }
      // Branches on the same slots lose nothing by sharing a group. Saturation wants loops kept apart.
      part = by_footprint.try_emplace({footprint_of(form, equation, branch), branch.target == equation}, part)
                 .first->second;
    } else if (form.is_sink(branch.target)) {
      of_sinks = std::min(of_sinks, part);
      part = of_sinks;
    }
    if (part == parts.size()) parts.emplace_back();
    parts[part].push_back(&branch);
  }
  return parts;
}

void PbesGame::append_moves(GroupIndex group, std::span<const Coordinate> read,
                            std::vector<Coordinate>& moves) const {
  const BranchGroup& code = groups_[group];
  Run run(*this, code, read.data());
  try {
    Coordinate reached_sink = kNone;
    run.for_each_candidate([&](const BranchGroup::Move& move) {
      if (move.target == reached_sink) return;
      const std::size_t before = moves.size();
      run.append(move, {}, moves);
      if (move.to_sink && moves.size() > before) reached_sink = move.target;
    });
  } catch (Error& error) {
    run.locate(error, shape().groups[group].kind, "");
    throw;
  }
}

}  // namespace munu::logic
