#include "runtime/driver/answers/implicit_matrix.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "runtime/driver/answers/answers.hpp"

namespace munu {
namespace {

constexpr std::string_view kGroupHeading = "group";

std::string matrix_row(const GameShape& shape, const Group& group) {
  std::string marks(shape.slots.size(), '-');
  marks[0] = '+';
  for (const SlotIndex slot : group.reads) marks[slot] = 'r';
  for (const SlotIndex slot : group.writes) marks[slot] = marks[slot] == 'r' ? '+' : 'w';
  return marks;
}

void write_matrix(const GameShape& shape, Output& output) {
  std::size_t width = kGroupHeading.size();
  for (const Group& group : shape.groups) width = std::max(width, group.name.size());
  output << kGroupHeading << std::string(width - kGroupHeading.size(), ' ');
  for (const Slot& slot : shape.slots) output << ' ' << slot.name;
  output << '\n';
  for (const Group& group : shape.groups) {
    const std::string marks = matrix_row(shape, group);
    output << group.name;
    std::size_t gap = width - group.name.size() + 1;
    for (SlotIndex slot = 0; slot < marks.size(); ++slot) {
      output << std::string(gap, ' ') << marks[slot];
      gap = std::max<std::size_t>(1, shape.slots[slot].name.size());
    }
    output << '\n';
  }
}

void fill_matrix(const GameShape& shape, nlohmann::ordered_json& answer) {
  answer["slots"] = answer["groups"] = nlohmann::ordered_json::array();
  for (const Slot& slot : shape.slots) answer["slots"].push_back(slot.name);
  for (const Group& group : shape.groups) {
    answer["groups"].push_back({{"name", group.name}, {"row", matrix_row(shape, group)}});
  }
}

}  // namespace

void print_dependency_matrix(const Options& options, const GameShape& shape) {
  print_answer(
      options, [&](Output& output) { write_matrix(shape, output); },
      [&](nlohmann::ordered_json& answer) { fill_matrix(shape, answer); });
}

}  // namespace munu
