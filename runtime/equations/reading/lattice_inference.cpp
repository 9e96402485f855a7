#include "runtime/equations/reading/lattice_inference.hpp"

#include <fmt/format.h>

#include <boost/pending/disjoint_sets.hpp>

#include "runtime/data/spelling.hpp"

namespace munu {
namespace {

// Terms that must have one lattice are one class. What operators give comes first, and what they take last,
// so that a mismatch shows at the operand.
class LatticeInference {
 public:
  LatticeInference(System& system, const Source& source)
      : system_(system),
        source_(source),
        classes_(system.terms.size()),
        lattices_(system.terms.size(), kNoLattice) {}

  void run(TermId first, int expected) {
    const auto end = static_cast<TermId>(system_.terms.size());
    for (TermId id = 0; id < end; ++id) {
      const Term& term = system_.terms[id];
      if (id < first || (term.kind == TermKind::kApplication && !system_.function_of(term).is_built_in))
        lattices_[id] = term.lattice;
    }
    link_names(first);
    for (TermId id = first; id < end; ++id) {
      const Term& term = system_.terms[id];
      if (term.kind != TermKind::kApplication || !system_.function_of(term).is_built_in) continue;
      for (const std::size_t side : {0U, 1U}) unite(system_.operand_of(term, side), id);
    }
    for (TermId id = first; id < end; ++id) require_operands(system_.terms[id]);
    if (expected != kNoLattice) require(end - 1, expected);
    for (TermId id = first; id < end; ++id) settle(id);
    for (Array<Equation>* all : {&system_.equations, &system_.constants}) {
      for (Equation& equation : *all) equation.lattice = system_.terms[equation.body].lattice;
    }
  }

 private:
  int& lattice_of(TermId id) { return lattices_[classes_.find_set(id)]; }

  void require(TermId id, int wanted) {
    int& own = lattice_of(id);
    if (own != kNoLattice && wanted != kNoLattice && own != wanted) {
      throw InputError(source_, system_.terms[id].span.begin,
                       fmt::format("expected a value of {}, but this is one of {}",
                                   system_.lattice_at(wanted).name, system_.lattice_at(own).name));
    }
    if (wanted != kNoLattice) own = wanted;
  }

  void unite(TermId id, TermId other) {
    require(id, lattice_of(other));
    const int lattice = lattice_of(id);
    classes_.union_set(id, other);
    lattice_of(id) = lattice;
  }

  void link_names(TermId first) {
    constexpr TermId kUndefined = UINT32_MAX;
    Array<TermId> bodies(system_.names.size(), kUndefined);
    Array<int> results(system_.names.size(), kNoLattice);
    for_each_constant_operator(
        system_, [&](std::uint32_t name, std::uint32_t op) { results[name] = system_.functions[op].result; });
    for (const Array<Equation>* all : {&system_.equations, &system_.constants}) {
      for (const Equation& equation : *all) {
        if (bodies[equation.name] == kUndefined) bodies[equation.name] = equation.body;
        if (equation.states_lattice) require(equation.body, equation.lattice);
      }
    }
    for (TermId id = first; id < system_.terms.size(); ++id) {
      const Term& term = system_.terms[id];
      if (term.kind != TermKind::kName) continue;
      if (bodies[term.index] != kUndefined) {
        unite(bodies[term.index], id);
      } else {
        require(id, results[term.index]);
      }
    }
  }

  void require_operands(const Term& term) {
    if (term.kind != TermKind::kApplication || system_.function_of(term).is_built_in) return;
    const std::vector<Parameter>& parameters = system_.function_of(term).parameters;
    for (std::size_t at = 0; at < parameters.size(); ++at) {
      if (parameters[at].is_value()) require(system_.operand_of(term, at), parameters[at].lattice);
    }
  }

  void settle(TermId id) {
    Term& term = system_.terms[id];
    if (term.kind == TermKind::kDatum || term.kind == TermKind::kUnused) return;
    const int lattice = lattice_of(id) != kNoLattice ? lattice_of(id) : system_.default_lattice;
    if (lattice == kNoLattice) {
      throw InputError(
          source_, term.span.begin,
          fmt::format("no operator gives this a lattice; state that of its equation, as in 'x: {} =min ...'",
                      spell(system_.lattices[0].name)));
    }
    term.lattice = static_cast<std::uint16_t>(lattice);
    if (term.kind == TermKind::kApplication && system_.function_of(term).is_built_in)
      term.index += static_cast<std::uint32_t>(lattice);
  }

  System& system_;
  const Source& source_;
  boost::disjoint_sets_with_storage<> classes_;
  Array<int> lattices_;  // by class
};

}  // namespace

void infer_lattices(System& system, const Source& source, TermId first, int expected) {
  LatticeInference(system, source).run(first, expected);
}

void for_each_constant_operator(const System& system,
                                const std::function<void(std::uint32_t, std::uint32_t)>& visit) {
  for (std::uint32_t op = 0; op < system.functions.size(); ++op) {
    const glue::List<glue::NotationItem>& notation = system.language.operators[op].notation;
    if (!system.functions[op].parameters.empty()) continue;
    const std::string& own = system.functions[op].name;
    for (const std::string_view word :
         {std::string_view(own), notation.size() == 1 ? notation[0].token : std::string_view(own)}) {
      if (const std::uint32_t name = system.names.find(word); name != NameTable::kMissing) visit(name, op);
    }
  }
}

}  // namespace munu
