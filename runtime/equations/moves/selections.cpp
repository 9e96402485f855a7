#include "runtime/equations/moves/selections.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "runtime/data/spelling.hpp"
#include "runtime/equations/moves/formula_builder.hpp"
#include "runtime/equations/system/value_text.hpp"

namespace munu {
namespace {

constexpr std::size_t kSelectionWork = 20'000'000;
constexpr std::size_t kCostOfATuple = 50;
using Tuple = Selection::value_type;

// Records a move with the requirements on its arguments as atoms.
class MoveRecorder final : public FormulaBuilder {
 public:
  using FormulaBuilder::FormulaBuilder;

  // Clauses with gaps do not say all that lies below the result.
  const Formula& record(const Term& term, Key key, Value value) {
    start();
    atoms.clear();
    if (system_.move_of(term).has_gaps) {
      derive_for({&term, key, value});
    } else {
      add_move({&term, key, value});
    }
    return finish();
  }
  const Formula& record_line(std::uint32_t line) {
    system_.dialect.replay(line, *this);
    return finish();
  }

  void derive() override { derive_for(call()); }
  void atom(unsigned argument, Key key, Value value) override {
    if (decided_) return;
    if (value <= 0 || key == glue::kNoKey) return test(value <= 0);
    add_operand(atoms.size());
    atoms.push_back({argument, key, value});
  }

  std::vector<Requirement> atoms;

 private:
  void derive_for(const Call& call) {
    add_derived({*call.term, call.key, call.value, [&](unsigned argument, Key key, Value element) {
                   atoms.push_back({argument, key, element});
                   return atoms.size() - 1;
                 }});
  }
};

class SelectionFinder {
 public:
  SelectionFinder(const System& system, const Term& term) : system_(system), term_(term), recorder_(system) {}

  std::optional<Selection> of_operator(Key key, Value value) {
    return bounded([&] { return of_formula(recorder_.record(term_, key, value)); });
  }

  std::optional<Selection> of_line(std::uint32_t line) {
    is_line_ = true;
    return bounded([&] { return of_formula(recorder_.record_line(line)); });
  }

 private:
  const Lattice& lattice_of(const Requirement& atom) const {
    const Function& op = system_.function_of(term_);
    return system_.element_of(is_line_ ? op.result : op.parameters[atom.argument].lattice);
  }
  void spend(std::size_t work) {
    work_ += work;
    if (work_ > kSelectionWork) throw MoveTooLarge("there are too many selections");
  }

  template <class Find>
  std::optional<Selection> bounded(Find find) {
    work_ = 0;
    try {
      return find();
    } catch (const MoveTooLarge&) {
      return std::nullopt;
    }
  }

  Selection of_atom(const Requirement& atom) {
    const Lattice& scalar = lattice_of(atom);
    return scalar.is_chain() && atom.value > scalar.top() ? Selection() : Selection{{atom}};
  }

  Selection of_formula(const Formula& formula) {
    std::vector<Selection> of_node(formula.nodes.size());
    for (std::size_t node = 0; node < of_node.size(); ++node) {
      std::vector<Selection> parts;
      for (const Formula::Operand operand : formula.operands_of(node)) {
        parts.push_back(Formula::is_node(operand) ? of_node[Formula::node_of(operand)]
                                                  : of_atom(recorder_.atoms[operand]));
      }
      of_node[node] = formula.nodes[node].owner == Player::kEven ? either(parts) : every(parts);
    }
    return std::move(of_node.back());
  }

  Selection either(std::vector<Selection>& parts) {
    Selection all;
    for (Selection& part : parts) std::move(part.begin(), part.end(), std::back_inserter(all));
    return minimal(std::move(all));
  }

  Selection every(std::span<const Selection> parts) {
    if (parts.size() <= 1) return parts.empty() ? Selection{{}} : parts[0];
    return product(every(parts.first(parts.size() / 2)), every(parts.subspan(parts.size() / 2)));
  }

  static bool same_place(const Requirement& left, const Requirement& right) {
    return left.argument == right.argument && left.key == right.key;
  }

  Selection product(const Selection& lefts, const Selection& rights) {
    Selection all;
    for (const Tuple& left : lefts) {
      for (const Tuple& right : rights) {
        spend(kCostOfATuple + left.size() + right.size());
        Tuple both;
        std::merge(left.begin(), left.end(), right.begin(), right.end(), std::back_inserter(both));
        Tuple& joined = all.emplace_back();
        for (const Requirement& next : both) {
          if (joined.empty() || !same_place(joined.back(), next)) joined.push_back(next);
          joined.back().value = lattice_of(next).join(joined.back().value, next.value);
        }
      }
    }
    return minimal(std::move(all));
  }

  bool lies_below(const Tuple& lower, const Tuple& upper) {
    auto at = upper.begin();
    spend(1);
    return std::all_of(lower.begin(), lower.end(), [&](const Requirement& wanted) {
      at = std::lower_bound(at, upper.end(), Requirement{wanted.argument, wanted.key, 0});
      return at != upper.end() && same_place(*at, wanted) &&
             lattice_of(wanted).below(wanted.value, at->value);
    });
  }

  Selection minimal(Selection all) {
    std::sort(all.begin(), all.end());
    all.erase(std::unique(all.begin(), all.end()), all.end());
    if (!all.empty() && all[0].empty()) return {{}};
    Selection kept;
    for (const Tuple& tuple : all) {
      // A lower tuple starts at one of this tuple's places, with any value.
      const bool is_covered = std::any_of(tuple.begin(), tuple.end(), [&](const Requirement& place) {
        auto other = std::lower_bound(all.begin(), all.end(), Tuple{{place.argument, place.key, 0}});
        for (; other != all.end() && same_place(place, other->front()); ++other) {
          if (&*other != &tuple && lies_below(*other, tuple)) return true;
        }
        return false;
      });
      if (!is_covered) kept.push_back(tuple);
    }
    return kept;
  }

  const System& system_;
  Term term_;
  MoveRecorder recorder_;
  bool is_line_ = false;
  std::size_t work_ = 0;
};

void write_tuple(const System& system, const Function& spec, const Tuple& tuple, Output& output) {
  std::string_view separator = "(";
  for (unsigned argument = 0; argument < spec.parameters.size(); ++argument) {
    if (!spec.parameters[argument].varies()) continue;
    const std::shared_ptr<Table> value = system.new_table(spec.parameters[argument].lattice);
    for (const Requirement& part : tuple) {
      if (part.argument == argument) value->set(part.key, part.value);
    }
    write_value(system, spec.parameters[argument].lattice, *value, output << std::exchange(separator, ", "));
  }
  output << (separator == "(" ? "()" : ")");
}

// Such as `must(go, _)`.
std::string heading_of(const System& system, const Term& term) {
  const Function& spec = system.function_of(term);
  std::string heading = spell(spec.name);
  for (std::size_t at = 0; at < spec.parameters.size(); ++at) {
    const int sort = spec.parameters[at].sort;
    heading += at == 0 ? "(" : ", ";
    heading += sort == Parameter::kValue ? "_"
                                         : spell(system.sort_at(sort).member_name(
                                               system.terms[system.operands[term.first_operand + at]].index));
  }
  return spec.parameters.empty() ? heading : heading + ")";
}

void write_selection(const System& system, const Term& term, const std::optional<Selection>& selection,
                     Output& output) {
  if (!selection || selection->empty()) {
    output << (selection ? " none\n" : " too many to list\n");
    return;
  }
  for (const Tuple& tuple : *selection) write_tuple(system, system.function_of(term), tuple, output << ' ');
  output << '\n';
}

}  // namespace

std::optional<Selection> own_selection(const System& system, std::uint32_t op, Key key) {
  return SelectionFinder(system, {TermKind::kApplication, 0, op}).of_operator(key, 1);
}

std::optional<Selection> given_selection(const System& system, std::uint32_t line) {
  return SelectionFinder(system, {TermKind::kApplication}).of_line(line);
}

void write_selections(const System& system, Output& output) {
  std::set<std::pair<std::uint32_t, std::string>> written;
  for (const Term& term : system.terms) {
    if (term.kind != TermKind::kApplication) continue;
    const std::string heading = heading_of(system, term);
    if (!written.emplace(term.index, heading).second) continue;
    output << heading << '\n';
    const Lattice& scalar = system.element_of(term.lattice);
    SelectionFinder finder(system, term);
    for (Key key = 0; key < system.key_count(term.lattice); ++key) {
      for (Value level = 0; level < scalar.levels(); ++level) {
        output << "  " << basis_name(system, term.lattice, key, scalar.at_level(level)) << ':';
        write_selection(system, term, finder.of_operator(key, scalar.at_level(level)), output);
      }
    }
  }
}

}  // namespace munu
