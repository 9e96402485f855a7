// Data that nothing declares. An undeclared name is a constructor, so values are equal when their normal
// forms are. Each becomes a constant of the undeclared sort that the formula expects in its place, or else of
// one anonymous sort, and from there on the typer and the evaluator treat it like any other.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "runtime/logic/evaluation/program.hpp"
#include "runtime/logic/transition_systems/label_terms.hpp"
#include "runtime/logic/types/typer.hpp"

namespace munu::logic {

inline constexpr std::string_view kDeclareHint = "give the declarations with --data FILE";

class LabelValues {
 public:
  // What an undeclared name means to the typer.
  enum class Names : std::uint8_t {
    kRefused,
    kKnown,      // a value that labels hold
    kUnsorted,   // any value of any sort, for finding the sort of what surrounds it
    kNew,        // a value of the expected sort, from now on
    kAnonymous,  // a value of the anonymous sort
  };

  explicit LabelValues(Typer& typer);
  LabelValues(const LabelValues&) = delete;
  LabelValues& operator=(const LabelValues&) = delete;
  ~LabelValues() { typer_.read_undeclared = nullptr; }

  void read_names_as(Names names) { names_ = names; }
  Names names() const { return names_; }
  TermId infer(Node node, SortId hint, Names names);
  // A name or a call of one, where the name is no variable and no function.
  bool is_undeclared(Node node) const;

  // Declares the unknown sorts of the formula's binders.
  void declare_sorts(Node node, bool is_sort = false);
  bool has_sorts() const { return !declared_.empty(); }
  // Due once all values are found.
  void close_sorts();
  SortId anonymous_sort() const { return anonymous_; }

  // Operators are evaluated, sets sorted and bags merged.
  LabelTerm normal(LabelTerm term, bool evaluates = true);
  // Of a formula's term without variables. Refuses one whose value is not known.
  TermId constant_of(Node node, SortId sort);
  bool is_undeclared_constructor(std::string_view name) const { return is_constructor_(name); }
  // Says whether labels use a built-in's name, such as `succ`, as a constructor.
  void know_constructors(std::function<bool(std::string_view)> test) { is_constructor_ = std::move(test); }

  enum class Fit : std::uint8_t { kOtherShape, kOtherSort, kUnclear, kFits };
  struct Fitted {
    Fit fit;
    TermId term = kNoTerm;
  };
  // A normal argument of `label` as a value of the sort.
  Fitted fit(const LabelTerm& value, SortId sort, std::uint32_t label);

  // For each value that a quantifier ranges over, the labels that hold it.
  std::vector<std::vector<std::uint32_t>> holders() const;

 private:
  struct Constant {
    TermId term;
    std::vector<std::uint32_t> labels;
  };

  std::optional<TermId> read_undeclared(Node node, SortId hint);
  LabelTerm closed_term(Node node);
  TermId constant(SortId sort, const LabelTerm& value);
  std::optional<Node> parsed(const std::string& text);
  const std::optional<std::string>& evaluated(const std::string& text);
  Fitted fit_value(const LabelTerm& value, SortId sort);
  Fitted fit_collection(const LabelTerm& value, SortId sort);
  void refuse_uncomparable(SortId sort, Node place) const;

  Typer& typer_;
  Specification& spec_;
  SortId anonymous_;
  Names names_ = Names::kRefused;
  std::optional<std::uint32_t> label_;  // the one being fitted
  std::function<bool(std::string_view)> is_constructor_;
  std::map<SortId, Node> declared_;
  std::map<SortId, std::unordered_map<std::string, Constant>> constants_;
  // For each sort, a value that may equal one that is written otherwise.
  std::map<SortId, std::string> functions_;
  std::optional<Node> anonymous_set_;  // a set or a bag that the formula spells out
  std::optional<Program> evaluator_;
  unsigned nesting_ = 0;
  std::unordered_map<std::string, std::optional<Node>> parsed_;
  std::unordered_map<std::string, std::optional<std::string>> evaluated_;
};

}  // namespace munu::logic
