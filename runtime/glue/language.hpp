// What generated code and the runtime know of each other.
//
// PRIVATE: only for code that the same build of munu generated. Any release may change all of it.
//
// Generated code reaches the runtime through inline code and virtual calls alone, so a language also works as
// a shared object that links nothing. It includes no large header, so it compiles in about a second.
#pragma once

#include "node_view.hpp"

namespace munu::glue {

using TermId = std::uint32_t;

// Collects a symbolic move: a formula of `and` and `or` over atoms.
class Move : public Context {
 public:
  virtual void begin_any() = 0;
  virtual void begin_all() = 0;
  virtual void end() = 0;
  virtual void test(bool holds) = 0;
  // `value` lies below the argument at `key`.
  virtual void atom(unsigned argument, Key key, Value value) = 0;
  // The whole move, from the least selections of the operator's meaning.
  virtual void derive() = 0;
  // The open connective has its answer, so further operands are wasted.
  bool decided() const { return decided_; }

  virtual Member datum(unsigned argument) const = 0;
  void unmatched() const { refuse("has no clause that matches"); }

 protected:
  ~Move() = default;

  bool decided_ = false;
};

struct ArgumentUse {
  unsigned argument;
  bool once;  // by one atom in the whole operator, at the very element that is asked for
};

struct MoveCode {
  void (*function)(Move& move, Key key, Value value);
  List<ArgumentUse> uses;
  List<int> indexes;  // that its clauses look facts up by
  bool is_derived;    // it has no clauses, unless a system gives them
  bool has_gaps;      // on a chain: it may hold for a level and not for a lower one
};

struct NotationItem {
  const char* token;  // null for a parameter
  unsigned parameter;
};

struct OperatorSpec {
  List<NotationItem> notation;
  MoveCode move;
  ValueCode values;
};

// Bytes of the system's text.
struct Span {
  std::uint32_t begin;
  std::uint32_t end;
};

// The value of every symbol of the grammar.
struct Phrase {
  Span span;
  TermId term;
};

enum class Sign : std::uint8_t { kLeast, kGreatest, kConstant };

// Feeds the scanner and receives what the parser finds. Any call may throw.
class Reader {
 public:
  virtual std::size_t read(char* buffer, std::size_t size) = 0;
  // Memory that lasts as long as the reader.
  virtual void* allocate(std::size_t bytes) = 0;
  virtual bool starts_call(Span name) const = 0;
  [[noreturn]] virtual void fail(Span place, const char* message) const = 0;
  // The last token is none of those expected; a null stands for one that is not worth naming.
  [[noreturn]] virtual void unexpected(const char* const* expected, int count) const = 0;

  virtual TermId name(Span name) = 0;
  virtual void brackets(TermId term) = 0;
  virtual TermId apply(int op, Span whole, std::initializer_list<TermId> operands) = 0;
  virtual TermId datum(Span member) = 0;
  virtual void argument(TermId term) = 0;
  // Takes the last `count` arguments.
  virtual TermId call(Span name, Span whole, std::uint32_t count) = 0;

  // Members collect until an entry, a fact or a sort takes them; entries until a value does.
  virtual void member(Span member) = 0;
  virtual void entry(Span whole, bool with_value) = 0;
  virtual TermId value(Span whole) = 0;
  // A value without keys that is more than a word, such as `1..3` or `(a, b)`. Takes `count` arguments.
  virtual TermId element(Span whole, std::uint32_t count) = 0;

  virtual void fact(Span relation) = 0;
  virtual void sort(Span keyword, Span name, bool is_range) = 0;
  // For the next equation.
  virtual void stated_lattice(Span name) = 0;
  virtual void equation(Span name, Sign sign, TermId body, Span whole) = 0;
  virtual void expression(TermId term) = 0;

  // The scanner's state.
  bool wants_expression = false;  // one expression in place of a system
  Span token = {0, 0};            // the last one
  std::uint32_t open_brackets = 0;
  std::uint32_t outermost_bracket = 0;

 protected:
  ~Reader() = default;
};

struct Language {
  const char* name;
  bool has_adjacent_operands;
  const char* signature;  // its sorts, lattices, relations and meanings, as JSON
  List<OperatorSpec> operators;
  List<const char*> keywords;
  void (*parse)(Reader& reader);
};

// The main function of a stand-alone solver.
int run_solver(int argc, char** argv, const Language& language);

}  // namespace munu::glue
