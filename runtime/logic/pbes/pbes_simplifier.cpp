// Undoes the layout of a structured PBES, whose equation for each summand should cost no vertex. Linear time.
#include <algorithm>
#include <map>
#include <numeric>

#include "runtime/base/stack.hpp"
#include "runtime/logic/pbes/system.hpp"

namespace munu::logic {
namespace {

// Equations are inlined into each other to this depth, so that a long chain stays flat.
constexpr std::uint32_t kMaxInlineDepth = 16;
// Fewer instances with the same arguments are not worth an equation of their own.
constexpr std::size_t kLeastFactoredInstances = 5;

class PbesSimplifier {
 public:
  explicit PbesSimplifier(System& system)
      : system_(system), predicates_(system.predicates), equations_(system.equations) {}

  void run() {
    if (std::all_of(equations_.begin(), equations_.end(),
                    [](const Equation& equation) { return equation.parameters.empty(); }))
      return;
    replace_constant_equations();
    last_user_.resize(equations_.size());
    std::iota(last_user_.begin(), last_user_.end(), 0);
    for (auto user = static_cast<EquationId>(equations_.size()); user-- > 0;) {
      const PredicateId body = equations_[user].body;
      factor_if_worthwhile(body, find_arguments(body, user), user);
    }
    inline_single_uses();
  }

 private:
  // Of a junction whose instances all have the same arguments, and that has no other operands.
  struct SharedArguments {
    PredicateId example = kNone;  // an instance
    std::size_t instances = 0;
    bool is_shared = true;
  };

  // Such as `nu Won(board) = Won(board)`. Moves into true and false need not carry any parameter along.
  void replace_constant_equations() {
    TermList constants(equations_.size(), kNoTerm);
    for (EquationId id = 0; id < constants.size(); ++id) {
      Equation& equation = equations_[id];
      const Predicate& body = predicates_[equation.body];
      if (equation.parameters.empty()) continue;
      if (body.connective == Connective::kInstance && body.item == id) {
        constants[id] = equation.sign == Sign::kGreatest ? kTrueTerm : kFalseTerm;
      }
      if (body.connective == Connective::kValue && body.item <= kTrueTerm) constants[id] = body.item;
      if (constants[id] != kNoTerm) equation.parameters.clear();
    }
    for (Predicate& predicate : predicates_) {
      if (predicate.connective == Connective::kInstance && constants[predicate.item] != kNoTerm)
        make_constant(predicate, constants[predicate.item]);
    }
  }

  static void make_constant(Predicate& predicate, TermId truth) {
    predicate.connective = Connective::kValue;
    predicate.item = truth;
    predicate.operands.clear();
    predicate.assignments.clear();
  }

  bool agree(SharedArguments left, SharedArguments right) const {
    if (!left.is_shared || !right.is_shared) return false;
    return left.example == kNone || right.example == kNone ||
           predicates_[left.example].assignments == predicates_[right.example].assignments;
  }

  // On the way, factors the largest parts whose arguments are shared.
  SharedArguments find_arguments(PredicateId id, EquationId user) {
    require_stack_room();
    const Connective connective = predicates_[id].connective;
    if (connective == Connective::kInstance) return {id, 1, !predicates_[id].assignments.empty()};
    if (connective == Connective::kValue) return {kNone, 0, predicates_[id].item <= kTrueTerm};
    SharedArguments shared;
    std::vector<PredicateId> alike;
    std::vector<PredicateId> others;
    for (const PredicateId operand : std::vector(predicates_[id].operands)) {
      const SharedArguments own = find_arguments(operand, user);
      if (!agree(shared, own)) {
        others.push_back(operand);
        factor_if_worthwhile(operand, own, user);
        continue;
      }
      alike.push_back(operand);
      shared = {std::min(shared.example, own.example), shared.instances + own.instances, true};
    }
    if (others.empty() && connective == Connective::kJunction) return shared;
    if (shared.instances >= kLeastFactoredInstances) {
      others.push_back(alike.size() == 1
                           ? alike[0]
                           : system_.add_like(id, Connective::kJunction, predicates_[id].player, alike));
      factor_if_worthwhile(others.back(), shared, user);
      predicates_[id].operands = std::move(others);
    }
    return {kNone, 0, false};
  }

  // `Y1(e) || ... || Yn(e)` becomes `Z(e)` with `Z = Y1 || ... || Yn`, and one Z serves all such places.
  void factor_if_worthwhile(PredicateId id, SharedArguments shared, EquationId user) {
    if (!shared.is_shared || shared.instances < kLeastFactoredInstances) return;
    Assignments arguments = predicates_[shared.example].assignments;
    const PredicateId body = system_.add(predicates_[id]);
    std::vector<std::uint64_t> outline;
    TermList parameters;
    for_each_part(body, [&](Predicate& part) {
      const auto code =
          static_cast<std::uint64_t>(part.connective) << 1 | static_cast<std::uint64_t>(part.player);
      outline.push_back(code << 32 | (part.operands.empty() ? part.item : part.operands.size()));
      part.assignments.clear();
      if (part.connective != Connective::kInstance) return;
      parameters.insert(parameters.end(), equations_[part.item].parameters.begin(),
                        equations_[part.item].parameters.end());
    });
    const auto [entry, is_new] =
        factored_.try_emplace(std::move(outline), static_cast<EquationId>(equations_.size()));
    if (is_new) {
      equations_.push_back({"", Sign::kNeither, 0, set_of(std::move(parameters)), body});
      last_user_.push_back(user);
    } else {
      // This copy is dropped, and its instances must not count as uses.
      for_each_part(body, [](Predicate& part) { make_constant(part, kTrueTerm); });
    }
    Predicate& instance = predicates_[id];
    instance.connective = Connective::kInstance;
    instance.item = entry->second;
    instance.operands.clear();
    instance.assignments = std::move(arguments);
  }

  // What `visit` puts in a part's place is not visited.
  template <class Visit>
  void for_each_part(PredicateId root, const Visit& visit) {
    for (std::vector<PredicateId> pending = {root}; !pending.empty();) {
      Predicate& part = predicates_[pending.back()];
      pending.pop_back();
      pending.insert(pending.end(), part.operands.begin(), part.operands.end());
      visit(part);
    }
  }

  // An equation that only an earlier one uses, with the same parameter values, never decides a play, so
  // its body can take its place.
  void inline_single_uses() {
    std::vector<std::uint32_t> uses(equations_.size());
    for (const Predicate& predicate : predicates_) {
      if (predicate.connective == Connective::kInstance) ++uses[predicate.item];
    }
    std::vector<EquationId> users(equations_.size());
    std::iota(users.begin(), users.end(), 0);
    std::sort(users.begin(), users.end(),
              [&](EquationId left, EquationId right) { return last_user_[left] > last_user_[right]; });
    std::vector<std::uint32_t> depth(uses.size());
    for (const EquationId user : users) {
      for_each_part(equations_[user].body, [&](Predicate& part) {
        const EquationId used = part.item;
        if (part.connective != Connective::kInstance || !part.assignments.empty() ||
            used <= last_user_[user] || uses[used] != 1 || depth[used] == kMaxInlineDepth ||
            equations_[used].parameters.empty()) {
          return;
        }
        part = predicates_[equations_[used].body];
        part.inlined = used;
        equations_[used].parameters.clear();
        depth[user] = std::max(depth[user], depth[used] + 1);
      });
    }
  }

  System& system_;
  std::vector<Predicate>& predicates_;
  std::vector<Equation>& equations_;
  // A written equation's own number; for a factored one, the innermost equation that uses it.
  std::vector<EquationId> last_user_;
  std::map<std::vector<std::uint64_t>, EquationId> factored_;
};

}  // namespace

void simplify_pbes(System& system) { PbesSimplifier(system).run(); }

}  // namespace munu::logic
