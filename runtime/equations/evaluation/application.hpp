// One use of an operator in a system, run by the evaluator in place of its generated code.
#pragma once

#include <map>

#include "runtime/equations/evaluation/set_index.hpp"
#include "runtime/equations/system/system.hpp"
#include "runtime/meanings/circuit.hpp"

namespace munu {

class Application final : public Inputs {
 public:
  // `tables` are by parameter, and null for data and for values that are not known.
  Application(const System& system, const Term& term, std::vector<const Table*> tables);
  // Knows the settled arguments of a game, and no others.
  Application(const System& system, const Term& term);

  Value evaluate(Key key);
  Circuit circuit(Key key, Circuit::Purpose purpose);
  // Throws an InputError that names the fact for which the operator is not monotone, if there is one.
  void audit();
  // At the last of the facts, if it can be found again, and else at the term.
  [[noreturn]] void refuse(std::string message, const std::vector<Finding>& facts) const;
  // Gives the evaluator the data and the arguments without keys, and any key.
  void enter(Key key = glue::kNoKey);
  Evaluator& evaluator() { return evaluator_; }

  glue::Rows find(int index, std::span<const Member> fixed) override {
    return system_.facts.views()[index].find(fixed.data(), fixed.size());
  }
  glue::Rows scan(int index, std::span<const Member> fixed) override;
  Value read(unsigned parameter, Key key) override;

  // Where set, it is read in place of the tables, which then only say what a set may hold.
  std::function<Value(unsigned parameter, Key key)> earlier_value;

 private:
  template <class Work>
  auto located(Key key, Work work);
  [[noreturn]] void refuse(const Unmet& unmet) const;

  const System& system_;
  const Term& term_;
  const Function& function_;
  std::vector<const Table*> tables_;
  std::map<int, SetIndex> scans_;
  Evaluator evaluator_;
};

// "'f' divides by zero at KEY".
[[noreturn]] void refuse_undefined(const System& system, const Term& term, std::optional<Key> key,
                                   std::string_view what);
// The audits of all applications, once a game's settled arguments are known.
void audit_derived_moves(const System& system);

}  // namespace munu
