// The game of a PBES in normal form.
#pragma once

#include <map>

#include "runtime/logic/data/totality.hpp"
#include "runtime/logic/pbes/logic_game.hpp"
#include "runtime/logic/questions.hpp"

namespace munu::logic {

class PbesGame : public LogicGame {
 public:
  // `step_names` label the groups of a process's summands.
  PbesGame(std::unique_ptr<Workspace> workspace, const NormalForm& form, Grouping grouping,
           const std::vector<std::string>& step_names = {});

  void append_moves(GroupIndex group, std::span<const Coordinate> read,
                    std::vector<Coordinate>& moves) const override;
  bool passes(GroupIndex group, std::size_t filter, std::span<const Coordinate> read) const override;

 private:
  struct Filter {
    const Code* code;
    std::uint32_t frame_size;
  };
  // The conjuncts of a wide guard that read few of its slots, by those slots.
  using NarrowConjuncts = std::map<std::vector<SlotIndex>, TermList>;
  NarrowConjuncts narrow_conjuncts(const Branch& branch) const;
  std::size_t guard_width(const Branch& branch) const;
  void add_filters(std::span<const Branch* const> branches);

  using Partition = std::vector<std::vector<const Branch*>>;
  Partition partition(const NormalForm& form, EquationId equation, Grouping grouping) const;

  std::vector<BranchGroup> groups_;
  std::map<GroupIndex, std::vector<Filter>> filters_;
  mutable Totality totality_;  // only while the game is made
};

}  // namespace munu::logic
