#include "runtime/equations/system/system.hpp"

namespace munu {

void ReadingComparer::note_brackets(TermId term) {
  if (term < loose_terms_.size()) loose_terms_[term] = Looseness::kTight;
}

void ReadingComparer::note_notation(TermId term, std::span<const TermId> operands) {
  constexpr int kMostWarnings = 10;
  if (warnings_ == kMostWarnings) return;
  const std::string_view name = system_.function_of(system_.terms[term]).name;
  loose_terms_.resize(term + 1, Looseness::kTight);
  if (name == "and") loose_terms_[term] = Looseness::kBothSides;
  if (name == "box" || name == "diamond") loose_terms_[term] = Looseness::kRightSide;
  if (name != "or" || operands.size() != 2) return;
  const Looseness right = loose_terms_[operands[1]];
  if (right != Looseness::kTight) loose_terms_[term] = Looseness::kRightSide;
  if (loose_terms_[operands[0]] == Looseness::kTight && right != Looseness::kBothSides) return;
  ++warnings_;
  warn(system_.source, system_.terms[term].span.begin,
       "PMModelChecker reads this differently, as its 'or' binds tighter than 'and', 'box' and 'diamond'; "
       "add brackets");
}

}  // namespace munu
