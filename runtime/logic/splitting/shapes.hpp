// Guesses the layout of a parameter from its first value, and cuts it back to what later values share.
#pragma once

#include <string>

#include "runtime/logic/evaluation/specializer.hpp"
#include "runtime/logic/pbes/layouts.hpp"
#include "runtime/logic/pbes/system.hpp"

namespace munu::logic {

// The terms that these take are specialised.
class Shapes {
 public:
  explicit Shapes(Specializer& specializer)
      : specializer_(specializer), spec_(specializer.spec()), terms_(spec_.terms) {}

  bool may_have_parts(SortId sort) const;
  Layout guess(VariableId parameter, TermId value);
  // The structure of the leaves.
  TermId term_of(const Layout& layout);
  // Appends an assignment for each leaf. Where the value does not fit, changes the layout and returns false.
  bool fit(Layout& layout, TermId value, Assignments& assignments);

 private:
  Layout guess_part(VariableId variable, TermId value);
  void add_part(Layout& layout, const std::string& suffix, SortId sort, TermId value);
  void add_key(Layout& layout, Value key, TermId function);
  TermId at_key(const Layout& layout, Value key, TermId function);
  bool find_updates(TermId function, TermList& bases, std::vector<Value>& keys);
  std::string field_name(const Function& constructor, SortId sort, std::uint32_t field) const;

  Specializer& specializer_;
  Specification& spec_;
  Terms& terms_;
  std::size_t parts_left_ = 0;
};

}  // namespace munu::logic
