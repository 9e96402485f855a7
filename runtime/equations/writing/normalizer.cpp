#include "runtime/equations/writing/normalizer.hpp"

#include <algorithm>

#include "runtime/data/spelling.hpp"

namespace munu {
namespace {

class Normalizer {
 public:
  Normalizer(const System& system, Output& output) : system_(system), output_(output), taken_(system.names) {
    for (const char* keyword : system.language.keywords) taken_.add(keyword);
    for (const Function& op : system.functions) taken_.add(op.name);
    for (const glue::OperatorSpec& spec : system.language.operators) {
      if (spec.notation.size() == 1) taken_.add(spec.notation[0].token);
    }
    for (const auto& lattice : system.elements) {
      for (const std::string& element : lattice->names()) taken_.add(element);
    }
  }

  void run() {
    std::vector<Equation> statements;
    std::merge(
        system_.equations.begin(), system_.equations.end(), system_.constants.begin(),
        system_.constants.end(), std::back_inserter(statements),
        [](const Equation& left, const Equation& right) { return left.span.begin < right.span.begin; });
    const std::string_view text = system_.source.text();
    std::uint32_t copied = 0;
    for (const Equation& statement : statements) {
      if (!is_composite(statement)) continue;
      output_ << system_.text({copied, statement.span.begin});
      split(statement);
      copied = statement.span.end;
    }
    output_ << text.substr(copied) << (text.ends_with('\n') ? "" : "\n");
  }

 private:
  // The name of an operator without operands is an operand, whether or not the system is linked.
  bool is_operation(TermId id) const {
    const Term& term = system_.terms[id];
    return term.kind == TermKind::kApplication && !system_.function_of(term).parameters.empty();
  }

  bool is_composite(const Equation& statement) const {
    for (TermId id = statement.first_term; id < statement.body; ++id) {
      if (is_operation(id)) return true;
    }
    return false;
  }

  void split(const Equation& statement) {
    const std::string_view name = system_.name_of(statement);
    // PMModelChecker reads only variables of the form x7, and a name that starts with phi_ may be a move.
    const bool is_own_stem = !system_.is_arity_list && is_word(name) && !name.starts_with("phi");
    stem_ = is_own_stem ? std::string(name) + "_" : "x";
    own_counter_ = 0;
    first_ = statement.first_term;
    names_.assign(statement.body - first_, NameTable::kMissing);
    // An open sort orders its members by first mention, so sets and maps are named first, in their order.
    for (TermId id = first_; id < statement.body; ++id) {
      const Term& term = system_.terms[id];
      const std::string_view text = system_.text(term.span);
      if (term.kind == TermKind::kLiteral && text.starts_with('{'))
        output_ << name_afresh(id) << " = " << text << '\n';
    }
    const char* const sign = statement.sign == Sign::kConstant ? " = "
                             : statement.sign == Sign::kLeast  ? " =min "
                                                               : " =max ";
    for (TermId id = first_; id < statement.body; ++id) {
      if (!is_operation(id)) continue;
      output_ << name_afresh(id) << sign;
      write_operation(system_.terms[id]);
      output_ << '\n';
    }
    output_ << spell(name);
    if (statement.states_lattice) output_ << ": " << spell(system_.lattice_at(statement.lattice).name);
    output_ << sign;
    write_operation(system_.terms[statement.body]);
  }

  std::string_view name_afresh(TermId id) {
    const std::uint32_t fresh = taken_.size();
    while (taken_.size() == fresh)
      taken_.add(stem_ + std::to_string(stem_ == "x" ? ++shared_counter_ : ++own_counter_));
    names_[id - first_] = fresh;
    return taken_[fresh];
  }

  void write_operand(const Term& term, std::size_t parameter) {
    const TermId id = system_.operands[term.first_operand + parameter];
    const std::uint32_t name = names_[id - first_];
    output_ << (name == NameTable::kMissing ? system_.text(system_.terms[id].span) : taken_[name]);
  }

  bool can_use_notation(const Term& term) const {
    const glue::OperatorSpec& spec = system_.language.operators[term.index];
    const Function& op = system_.function_of(term);
    // A call can hold data, such as -3 or put(1), that the notation may not take; a line cannot end in `\`.
    for (std::size_t at = 0; at < op.parameters.size(); ++at) {
      const std::string_view text =
          system_.text(system_.terms[system_.operands[term.first_operand + at]].span);
      if (!op.parameters[at].is_value() && !is_word(text) && !text.starts_with('"')) return !is_call(term);
    }
    if (spec.notation.empty()) return false;
    const char* const last = spec.notation[spec.notation.size() - 1].token;
    return last == nullptr || std::string_view(last) != "\\";
  }

  bool is_call(const Term& term) const {
    const std::string_view text = system_.text(term.span);
    return text.ends_with(')') && text.starts_with(spell(system_.function_of(term).name));
  }

  void write_operation(const Term& term) {
    const glue::OperatorSpec& spec = system_.language.operators[term.index];
    const Function& op = system_.function_of(term);
    if (can_use_notation(term)) {
      for (const glue::NotationItem& item : spec.notation) {
        if (&item != spec.notation.begin()) output_ << ' ';
        if (item.token != nullptr) {
          output_ << item.token;
        } else {
          write_operand(term, item.parameter);
        }
      }
      return;
    }
    output_ << spell(op.name);
    for (std::size_t at = 0; at < op.parameters.size(); ++at) {
      output_ << (at == 0 ? "(" : ", ");
      write_operand(term, at);
    }
    output_ << ')';
  }

  const System& system_;
  Output& output_;
  NameTable taken_;
  std::string stem_;
  std::size_t own_counter_ = 0;
  std::size_t shared_counter_ = 0;
  TermId first_ = 0;
  std::vector<std::uint32_t> names_;  // of the statement's terms
};

}  // namespace

void write_normalized(const System& system, Output& output) { Normalizer(system, output).run(); }

}  // namespace munu
