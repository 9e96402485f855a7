// Compiles terms. Compiling is for one thread; running the result, through a Machine, is for any number.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "runtime/logic/data/printing.hpp"
#include "runtime/logic/data/specification.hpp"
#include "runtime/logic/evaluation/code.hpp"
#include "runtime/logic/evaluation/guard_index.hpp"
#include "runtime/logic/evaluation/strictness.hpp"

namespace munu::logic {

// The slots of the variables in one frame.
class FrameLayout {
 public:
  std::uint32_t add(VariableId variable);
  // Frees the slots that were added last, for other variables.
  void remove(std::size_t count);
  bool has(VariableId variable) const;
  std::uint32_t slot(VariableId variable) const { return slots_.at(variable).back(); }
  // By slot.
  const TermList& variables() const { return live_; }
  std::uint32_t size() const { return size_; }

 private:
  friend class Program;
  struct SharedTerm {
    std::uint32_t slot;
    const Code* code = nullptr;
  };

  // While terms are compiled together. Under a further binder the same term may mean something else.
  std::unordered_map<TermId, SharedTerm> shared_;
  std::size_t scope_of_shared_ = 0;
  std::unordered_map<VariableId, std::vector<std::uint32_t>> slots_;
  TermList live_;
  std::uint32_t size_ = 0;
};

// Terms that are evaluated on one frame, and whose common parts are evaluated once.
struct CodeList {
  std::vector<const Code*> codes;
  std::uint32_t first_shared_slot = 0;
  std::uint32_t shared_slots = 0;
};

class Program {
 public:
  // The specification has all its equations by now. Functions without any may still be declared.
  Program(Specification& spec, std::uint64_t enumeration_limit);

  const Code* compile(TermId term, FrameLayout& layout);
  CodeList compile_together(TermSpan terms, FrameLayout& layout);
  // Adds the variables to the layout. Only their values that satisfy the guard matter.
  const Binding* bind(TermSpan variables, TermId guard, FrameLayout& layout);
  // Of a closed term.
  Value evaluate(TermId term);
  // The same, but nothing where that takes long or meets a limit. A run that needs the term reports the
  // limit.
  std::optional<Value> try_to_evaluate(TermId term);
  // Some equation tells functions of this sort apart by how they are written, so they cannot become tables.
  bool matches_on(SortId sort) const { return matched_sorts_.contains(sort); }

  Specification& spec() const { return spec_; }
  std::uint64_t enumeration_limit() const { return enumeration_limit_; }
  const Routine& routine(FunctionId function) const { return routines_[function]; }
  const Routine* builtin_rules(Op op, SortId sort) const;
  const Closure& closure(std::uint32_t number) const { return closures_[number]; }
  const ClosureText& closure_text(std::uint32_t number) const { return closure_texts_[number]; }
  std::string text(Value value, SortId sort) const { return value_text(spec_, closure_texts_, value, sort); }

 private:
  void add_routines();
  void compile_rules(const std::vector<Rule>& rules, Routine& routine);
  void index_rules(Routine& routine) const;
  bool compile_pattern(TermId term, FrameLayout& layout, Pattern& pattern);
  Code& add_code(Code::Run run, const Term& term);
  Code& compile_with_operands(Code::Run run, const Term& term, TermSpan operands, FrameLayout& layout);
  const Code* compile_closed(TermId term);
  const Code* compile_shared(TermId term, FrameLayout& layout);
  const Code* compile_open(TermId term, FrameLayout& layout);
  void index_junction(Code& code, const Term& term, FrameLayout& layout);
  const Code* compile_application(TermId term, FrameLayout& layout);
  const Code* compile_call(const Term& term, FunctionId function, TermSpan arguments, FrameLayout& layout);
  const Code* compile_where(const Term& term, FrameLayout& layout);
  const Code* compile_exists(TermId term, FrameLayout& layout);
  const Code* compile_closure(TermId term, FrameLayout& layout);
  Binding& new_binding(TermSpan variables, FrameLayout& layout, std::uint64_t most_values);
  void add_bounds(Binding& binding, TermSpan variables, TermId guard, FrameLayout& layout);
  void add_shortlist(Binding& binding, TermSpan variables, TermId guard);
  void add_sieve(Binding& binding, TermSpan variables, TermId guard, FrameLayout& layout);

  Specification& spec_;
  std::uint64_t enumeration_limit_;
  Strictness strict_;
  std::size_t depth_ = 0;
  std::deque<Code> codes_;
  std::deque<Binding> bindings_;
  std::deque<GuardIndex> junction_indices_;
  std::deque<Closure> closures_;
  std::vector<ClosureText> closure_texts_;
  std::unordered_map<TermId, std::uint32_t> closure_numbers_;
  std::unordered_map<TermId, const Code*> closed_codes_;
  std::unordered_set<SortId> matched_sorts_;
  std::deque<Routine> routines_;
  std::map<std::pair<Op, SortId>, Routine> builtin_routines_;
};

}  // namespace munu::logic
