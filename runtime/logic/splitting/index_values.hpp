// The few values that a parameter such as a pointer into a ring buffer can take.
#pragma once

#include <map>

#include "runtime/logic/evaluation/specializer.hpp"
#include "runtime/logic/pbes/normal_form.hpp"

namespace munu::logic {

class IndexValues {
 public:
  // What it finds holds as long as the parameters keep the shapes that `scope` gives them.
  IndexValues(Specializer& specializer, const NormalForm& form, Scope& scope)
      : specializer_(specializer), terms_(specializer.spec().terms), form_(form), scope_(scope) {}

  // Literals that cover the values of a number or an enumeration. Empty if there are many, or it is not
  // known.
  const TermList& of(VariableId parameter);

 private:
  bool find(VariableId parameter, TermList& values);
  bool add_successors(const Branch& branch, Assignment assignment, TermId current, TermList& values);
  bool add_results(TermId term, TermList& values);

  Specializer& specializer_;
  Terms& terms_;
  const NormalForm& form_;
  Scope& scope_;
  std::map<VariableId, TermList> known_;
};

}  // namespace munu::logic
