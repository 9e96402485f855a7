// `dual(L)`. An element is that of L, exclusive-or the top of L, so that bottom is 0 again.
#include "runtime/lattices/constructors.hpp"

namespace munu {
namespace {

class Dual final : public Lattice {
 public:
  explicit Dual(MadeLattice upright) : Lattice(traits_of(*upright)), upright_(std::move(upright)) {}

  bool below(Value lower, Value upper) const override { return upright_->below(turn(upper), turn(lower)); }
  Value join(Value left, Value right) const override { return turn(upright_->meet(turn(left), turn(right))); }
  Value meet(Value left, Value right) const override { return turn(upright_->join(turn(left), turn(right))); }
  Range exact(Value element) const override { return upright_->exact(turn(element)); }
  Value admit(Range range) const override { return turn(upright_->admit(range)); }
  Value embed(Member member) const override { return turn(upright_->embed(member)); }
  Value element_at(Value place) const override { return turn(upright_->element_at(place)); }
  std::vector<std::string> names() const override { return upright_->names(); }

  std::optional<Value> enclose(std::string_view text) const override {
    if (const std::optional<Value> own = find(text)) return own;
    const std::optional<Value> element = upright_->enclose(text);
    return element ? std::optional(turn(*element)) : std::nullopt;
  }

  // `top` and `bottom` follow the new order.
  void append_spelling(Value element, std::string& text) const override {
    const std::string own = upright_->spelling(turn(element));
    text += own == "top" ? "bottom" : own == "bottom" ? "top" : own;
  }

 private:
  static LatticeTraits traits_of(const Lattice& upright) {
    LatticeTraits traits = upright.traits();
    traits.description = "dual(" + traits.description + ")";
    traits.is_chain = traits.is_chain && traits.top == 1;
    traits.is_dual = true;
    return traits;
  }

  Value turn(Value element) const { return element ^ top(); }
  std::optional<Value> find_proper(std::string_view text) const override {
    const std::optional<Value> element = upright_->find(text);
    return element ? std::optional(turn(*element)) : std::nullopt;
  }
  bool mention_proper(std::string_view text, std::vector<Sort>& sorts) const override {
    return upright_->mention(text, sorts);
  }

  MadeLattice upright_;
};

}  // namespace

MadeLattice turned_over(MadeLattice upright) { return std::make_unique<Dual>(std::move(upright)); }

}  // namespace munu
