#include "generator/moves/made_up_input.hpp"

#include <algorithm>

namespace munu::generator {
namespace {

Universe with_members(const Definition& definition) {
  Universe universe(static_cast<const Universe&>(definition));
  for (const auto& [sort, name] : definition.named_member_forms) universe.sort_at(sort).mention(name);
  for (Sort& sort : std::span(universe.sorts).subspan(1)) {
    const Member wanted = sort.size() + 2;
    for (int number = 0; sort.is_open() && sort.size() < wanted; ++number)
      sort.mention(std::to_string(number));
  }
  universe.close_sorts();
  return universe;
}

}  // namespace

MadeUpInput::MadeUpInput(const Definition& definition, const Operator& op)
    : universe(with_members(definition)), evaluator(universe, this), op_(op) {
  evaluator.enter(op);
}

std::vector<Member> MadeUpInput::members_of(int sort) {
  const int lattice = universe.lattice_of_column(sort);
  Sort& integers = universe.sort_at(glue::kIntegerSort);
  if (lattice != kNoLattice)
    return {integers.mention_number(0), integers.mention_number(universe.element_at(lattice).top())};
  std::vector<Member> members(sort == glue::kIntegerSort ? kIntegers : universe.sort_at(sort).size());
  evaluator.work += members.size();
  if (evaluator.work > evaluator.budget) throw Undefined("takes too long");
  for (Member place = 0; place < members.size(); ++place)
    members[place] = sort == glue::kIntegerSort ? integers.find_number(place) : place;
  return members;
}

glue::Rows MadeUpInput::list(std::vector<Member> request, const std::vector<int>& sorts,
                             const std::vector<int>& columns, std::span<const Member> fixed,
                             const Filter& is_in) {
  request.insert(request.end(), fixed.begin(), fixed.end());
  auto known = listed_.find(request);
  if (known == listed_.end()) {
    std::vector<Member> fields = {0};
    std::vector<Member> tuple(sorts.size(), 0);
    const std::function<void(std::size_t)> fill = [&](std::size_t place) {
      if (place == columns.size()) {
        if (!is_in(tuple)) return;
        ++fields[0];
        for (std::size_t free = fixed.size(); free < place; ++free)
          fields.push_back(tuple[static_cast<std::size_t>(columns[free])]);
        return;
      }
      const auto column = static_cast<std::size_t>(columns[place]);
      for (const Member member : members_of(sorts[column])) {
        tuple[column] = member;
        if (place >= fixed.size() || member == fixed[place]) fill(place + 1);
      }
    };
    fill(0);
    known = listed_.emplace(std::move(request), std::move(fields)).first;
  }
  return {known->second.data() + 1, known->second[0], columns.size() - fixed.size()};
}

glue::Rows MadeUpInput::find(int index, std::span<const Member> fixed) {
  const IndexForm& form = universe.index_at(index);
  const auto pattern = static_cast<Member>(value_of(fact_pattern));
  const auto is_fact = [&](const std::vector<Member>& fact) {
    std::uint64_t hash = std::uint64_t{pattern} * 31 + static_cast<std::uint64_t>(form.relation);
    for (const Member member : fact) hash = (hash + member + 1) * 0x9E3779B97F4A7C15U;
    return pattern < 2 ? pattern == 1 : (hash >> 40U) % 2 == 0;
  };
  return list({pattern, static_cast<Member>(index)}, universe.relation_at(form.relation).sorts, form.columns,
              fixed, is_fact);
}

glue::Rows MadeUpInput::scan(int index, std::span<const Member> fixed) {
  const ScanForm& form = op_.scans[static_cast<std::size_t>(index)];
  return list({kNoMember, static_cast<Member>(index)},
              universe.lattice_at(op_.parameters[form.parameter].lattice).key_sorts, form.columns, fixed,
              [](const std::vector<Member>&) { return true; });
}

Value MadeUpInput::read(unsigned parameter, Key key) {
  const int lattice = op_.parameters[parameter].lattice;
  const std::vector<Member> members = universe.members_of(lattice, key);
  const bool is_asked = universe.lattice_at(lattice).key_sorts == universe.lattice_at(op_.result).key_sorts &&
                        std::equal(members.begin(), members.end(), evaluator.frame.variables.begin());
  if (is_asked) return value_of(evaluator.frame.arguments[parameter]);
  return others_at_top != 0 ? universe.element_of(lattice).top() : 0;
}

}  // namespace munu::generator
