#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "runtime/data/spelling.hpp"
#include "runtime/equations/moves/selections.hpp"
#include "runtime/equations/system/system.hpp"
#include "runtime/equations/system/value_text.hpp"

namespace munu {
namespace {

constexpr std::size_t kMostMissingMovesListed = 1000;

class MoveLineLinker {
 public:
  explicit MoveLineLinker(System& system)
      : system_(system), given_(system.dialect), key_count_(system.key_count(0)) {
    given_.line_of.resize(system.language.operators.size());
  }

  void link() {
    for (std::uint32_t line = 0; line < given_.lines.size(); ++line) link_line(line);
    for (std::uint32_t op = 0; op < given_.line_of.size(); ++op) settle_operator(op);
    for (const auto& [name, lines] : constants_) define_constant(name, lines);
    if (missing_count_ == 0) return;
    if (missing_count_ > kMostMissingMovesListed)
      missing_ += fmt::format(" and {} more", missing_count_ - kMostMissingMovesListed);
    throw InputError(system_.source, first_missing_at_, "the system lacks these moves: " + missing_);
  }

 private:
  using Lines = std::vector<std::uint32_t>;

  Member find_element(std::string_view name) const {
    const Sort* basis = given_.scalar_basis ? &*given_.scalar_basis : nullptr;
    if (system_.lattices[0].has_keys()) basis = &system_.sort_at(system_.lattices[0].key_sorts[0]);
    if (basis == nullptr) return name == "true" ? 0 : kNoMember;
    const Member member = basis->find(name);
    const bool is_singleton = name.size() > 2 && name.starts_with('{') && name.ends_with('}');
    return member == kNoMember && is_singleton ? basis->find(name.substr(1, name.size() - 2)) : member;
  }

  Member element_at(std::string_view number) const {
    const std::int64_t place = parse_integer(number).value_or(-1);
    return place >= 0 && static_cast<Key>(place) < key_count_ ? static_cast<Member>(place) : kNoMember;
  }

  [[noreturn]] void refuse_element(Span place, std::string_view name) const {
    std::vector<std::string> known;
    for (Key key = 0; key < std::min<Key>(key_count_, 1000); ++key)
      known.push_back(basis_name(system_, 0, key, 1));
    throw InputError(system_.source, place.begin,
                     fmt::format("'{}' is not a basis element{}", excerpt(name),
                                 given_.has_basis_file ? did_you_mean(name, known) : "; --basis names them"));
  }

  // Returns whether the atoms are in the numbered form.
  bool link_atoms(const GivenLine& line) {
    bool is_numbered = false;
    for (std::size_t at = line.first_step; at < line.end_step; ++at) {
      GivenStep& step = given_.steps[at];
      if (step.kind != GivenStep::Kind::kAtom) continue;
      const std::string_view name = system_.text(step.element_name);
      step.element = find_element(name);
      if (step.element == kNoMember && name.starts_with("b_")) {
        step.element = element_at(name.substr(2));
        is_numbered = true;
      }
      if (step.element == kNoMember) refuse_element(step.element_name, name);
    }
    return is_numbered;
  }

  // Both names may hold underscores: the split before a declared operator is best, then the longest element.
  std::pair<Member, std::string_view> split_head(const GivenLine& line, bool is_numbered) const {
    const std::string_view head = system_.text(line.head);
    std::pair<Member, std::string_view> best(kNoMember, "");
    for (std::size_t bar = head.find('_'); bar != std::string_view::npos; bar = head.find('_', bar + 1)) {
      Member element = is_numbered ? kNoMember : find_element(head.substr(0, bar));
      if (element == kNoMember) element = element_at(head.substr(0, bar));
      if (element == kNoMember) element = find_element(head.substr(0, bar));
      if (element == kNoMember) continue;
      best = {element, head.substr(bar + 1)};
      if (find_named(system_.functions, best.second)) break;
    }
    if (best.first == kNoMember) refuse_element(line.head, head.substr(0, head.rfind('_')));
    return best;
  }

  void link_line(std::uint32_t number) {
    const GivenLine& line = given_.lines[number];
    const auto [element, name] = split_head(line, link_atoms(line));
    std::optional<int> op = find_named(system_.functions, name);
    if (op && system_.function_at(*op).is_built_in) op.reset();
    check_arguments(line, name, op);
    Lines& lines = op ? given_.line_of[static_cast<std::size_t>(*op)] : constants_[name];
    lines.resize(key_count_, Dialect::kNoLine);
    const std::uint32_t earlier = std::exchange(lines[element], number);
    // PMModelChecker appends the moves of box and diamond to its input on every run.
    if (earlier != Dialect::kNoLine &&
        given_selection(system_, earlier) != given_selection(system_, number)) {
      InputError error(system_.source, line.whole.begin, "this move is given twice, differently");
      error.add_note(system_.source, given_.lines[earlier].whole.begin, "here is the first");
      throw InputError(error);
    }
  }

  void check_arguments(const GivenLine& line, std::string_view name, std::optional<int> op) const {
    std::vector<Parameter> parameters;
    if (op) parameters = system_.function_at(*op).parameters;
    if (std::any_of(parameters.begin(), parameters.end(),
                    [](const Parameter& parameter) { return !parameter.varies(); })) {
      throw InputError(system_.source, line.whole.begin,
                       fmt::format("'{}' takes data, so it has no phi_ moves", name));
    }
    for (std::size_t at = line.first_step; at < line.end_step; ++at) {
      const GivenStep& step = given_.steps[at];
      if (step.kind != GivenStep::Kind::kAtom || step.argument < parameters.size()) continue;
      throw InputError(system_.source, step.element_name.begin,
                       op ? fmt::format("'{}' has {} arguments, counted from 0", name, parameters.size())
                          : fmt::format("'{}' is not a declared operator, so it has no arguments{}", name,
                                        did_you_mean(name, names_in(system_.functions))));
    }
  }

  void settle_operator(std::uint32_t op) {
    const glue::OperatorSpec& spec = system_.language.operators[op];
    const std::string_view name = system_.functions[op].name;
    const bool is_arity_list = system_.is_arity_list;
    const bool is_modal = !spec.move.indexes.empty();
    const bool has_own = !is_arity_list || (!spec.move.is_derived && (!is_modal || given_.has_lts));
    Lines& lines = given_.line_of[op];
    if (has_own && (!is_arity_list || is_modal)) {
      const Lines checked = std::exchange(lines, {});
      for (Key key = 0; key < checked.size(); ++key) require_agreement(op, key, checked[key]);
    }
    if (has_own || !system_.operator_is_used[op]) return;
    lines.resize(key_count_, Dialect::kNoLine);
    note_missing(name, lines,
                 [&](const Term& term) { return term.kind == TermKind::kApplication && term.index == op; });
  }

  void require_agreement(std::uint32_t op, Key key, std::uint32_t line) const {
    if (line == Dialect::kNoLine) return;
    const std::optional<Selection> own = own_selection(system_, op, key);
    const std::optional<Selection> given = given_selection(system_, line);
    const std::size_t offset = given_.lines[line].whole.begin;
    if (!own || !given)
      throw LimitError(system_.source, offset, "this move is too large to compare with the language's own");
    if (*own == *given) return;
    const glue::OperatorSpec& spec = system_.language.operators[op];
    throw InputError(
        system_.source, offset,
        fmt::format("this move disagrees with '{}' of {}", system_.functions[op].name,
                    system_.is_arity_list ? "the transition system"
                                          : fmt::format("the language {}", system_.language.name)) +
            (spec.move.indexes.empty() || given_.has_lts ? "" : "; is --lts missing?"));
  }

  template <class IsUse>
  void note_missing(std::string_view name, const Lines& lines, IsUse is_use) {
    if (std::find(lines.begin(), lines.end(), Dialect::kNoLine) == lines.end()) return;
    const auto use = std::find_if(system_.terms.begin(), system_.terms.end(), is_use);
    if (use == system_.terms.end()) return;
    if (missing_count_ == 0) first_missing_at_ = use->span.begin;
    for (Key key = 0; key < lines.size(); ++key) {
      if (lines[key] != Dialect::kNoLine || ++missing_count_ > kMostMissingMovesListed) continue;
      missing_ +=
          fmt::format("{}phi_{}_{}", missing_.empty() ? "" : ", ", basis_name(system_, 0, key, 1), name);
    }
  }

  void define_constant(std::string_view name, const Lines& lines) {
    const std::uint32_t number = system_.names.find(name);
    if (number == NameTable::kMissing) return;
    if (system_.meanings[number].kind != TermKind::kName) {
      const std::uint32_t line = *std::min_element(lines.begin(), lines.end());
      throw InputError(system_.source, given_.lines[line].whole.begin,
                       fmt::format("'{}' has moves and an equation", name));
    }
    note_missing(name, lines,
                 [&](const Term& term) { return term.kind == TermKind::kName && term.index == number; });
    Literal literal{system_.entries.size(), 0, 0};
    for (Key key = 0; key < lines.size(); ++key) {
      if (lines[key] == Dialect::kNoLine || given_selection(system_, lines[key]) == Selection()) continue;
      system_.entries.push_back({key, 1});
      ++literal.entry_count;
    }
    system_.meanings[number].kind = TermKind::kLiteral;
    system_.meanings[number].index = static_cast<std::uint32_t>(system_.literals.size());
    system_.literals.push_back(literal);
  }

  System& system_;
  Dialect& given_;
  Key key_count_;
  std::map<std::string_view, Lines> constants_;
  std::string missing_;
  std::size_t missing_count_ = 0;
  std::size_t first_missing_at_ = 0;
};

}  // namespace

void link_given_moves(System& system) {
  if (!is_in_dialect(system)) return;
  // Any operator may have lines to compare with its own moves.
  const std::vector<bool> is_used =
      std::exchange(system.operator_is_used, std::vector(system.functions.size(), true));
  index_facts_for_moves(system);
  system.operator_is_used = is_used;
  MoveLineLinker(system).link();
  for (std::uint32_t op = 0; op < system.functions.size(); ++op) {
    if (system.dialect.gives_moves_of(op)) adopt_given_meaning(system, op);
  }
}

}  // namespace munu
