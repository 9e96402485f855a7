// PMModelChecker's dialect: a basis from a file, moves that stand in the system, such as
// `phi_{a}_or = [{a},0] or [{a},1]`, its precedence of `or`, its table and its command line.
//
// All of it is in this folder, except the reader of arity lists, which is the generator's.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/base/array.hpp"
#include "runtime/base/output.hpp"
#include "runtime/data/sort.hpp"
#include "runtime/glue/language.hpp"
#include "runtime/lattices/table.hpp"

namespace munu {

struct System;

// A formula is a sequence of these, as calls to a glue::Move.
struct GivenStep {
  enum class Kind : std::uint8_t { kAny, kAll, kEnd, kTrue, kFalse, kAtom };
  Kind kind = Kind::kEnd;
  unsigned argument = 0;
  Member element = 0;
  glue::Span element_name = {0, 0};
};

struct GivenLine {
  glue::Span head;  // what lies between `phi_` and `=`
  glue::Span whole;
  std::size_t first_step;
  std::size_t end_step;
};

struct Dialect {
  static constexpr std::uint32_t kNoLine = ~std::uint32_t{0};

  bool has_basis_file = false;  // then members are written as its lines are, without quotes
  bool has_lts = false;
  // The names from --basis, where the lattice is boolean and so has no sort to hold them.
  std::optional<Sort> scalar_basis;
  std::vector<GivenLine> lines;
  Array<GivenStep> steps;
  // For each operator, nothing or the line of each basis element.
  std::vector<std::vector<std::uint32_t>> line_of;

  bool gives_moves_of(std::uint32_t op) const { return op < line_of.size() && !line_of[op].empty(); }
  // False if the system gives no move for that element.
  bool give_move(std::uint32_t op, glue::Key key, glue::Move& move) const;
  void replay(std::uint32_t line, glue::Move& move) const;
  // Blanks the `phi_` lines in a part of the text that starts at `offset`, for the language's own parser.
  void hide_lines(std::size_t offset, std::span<char> text) const;
};

// Whether the system is written for PMModelChecker, as far as that shows before its basis is known.
bool is_in_dialect(const System& system);

// One name a line.
Sort read_basis(const Source& source);
// Before the language's parser runs: takes the basis, and finds and parses the `phi_` lines.
void prepare_dialect(System& system, std::optional<Sort> basis);
void scan_given_moves(System& system);
// Assigns the lines to operators and to new constants, checks them against the moves that the language has,
// and lists all missing moves in one error.
void link_given_moves(System& system);
// Makes an operator's lines its meaning too.
void adopt_given_meaning(System& system, std::uint32_t op);

// One name of the basis file, or several in braces, as they are printed. Null if `text` is no such thing.
std::shared_ptr<Table> read_basis_names(const System& system, std::string_view text);

// Warns where PMModelChecker, whose `or` binds tighter than `and`, `box` and `diamond`, reads otherwise.
class ReadingComparer {
 public:
  explicit ReadingComparer(const System& system) : system_(system) {}
  void note_brackets(glue::TermId term);
  void note_notation(glue::TermId term, std::span<const glue::TermId> operands);

 private:
  // A term is loose if an `or` beside it would reach into it there.
  enum class Looseness : std::uint8_t { kTight, kRightSide, kBothSides };

  const System& system_;
  int warnings_ = 0;
  std::vector<Looseness> loose_terms_;
};

// A row for each basis element, and a column for each equation.
void write_matrix(const System& system, std::span<const std::shared_ptr<const Table>> values, Output& output);

// munu's own arguments for `-ge`, `-mu` and `-normalize`; any others as they are.
std::vector<std::string> from_legacy_call(const std::vector<std::string>& call);

}  // namespace munu
