// `product(L, M, ...)`. The parts stand side by side in one element where they fit, and else in a table.
#include <algorithm>
#include <boost/container/small_vector.hpp>
#include <functional>
#include <utility>

#include "runtime/data/spelling.hpp"
#include "runtime/lattices/constructors.hpp"
#include "runtime/lattices/tuple_table.hpp"

namespace munu {
namespace {

constexpr unsigned kMostPackedBits = 63;
constexpr std::size_t kLongestDescription = 200;

class Product final : public Lattice {
 public:
  Product(std::vector<const Lattice*> parts, bool is_dual)
      : Lattice(traits_of(parts, is_dual)), parts_(std::move(parts)) {
    for (const Lattice* each : parts_) shifts_.push_back(shifts_.back() + each->traits().bits);
    if (is_packed()) return;
    // So that bottom is 0 and top is 1.
    build([](std::size_t) { return Value{0}; });
    build([&](std::size_t at) { return parts_[at]->top(); });
  }

  std::span<const Lattice* const> parts() const override { return parts_; }
  Value part(Value element, std::size_t index) const override {
    if (!is_packed()) return wide_.item(element, index);
    return (element >> shifts_[index]) & (INT64_MAX >> (kMostPackedBits - parts_[index]->traits().bits));
  }
  Value tuple(const Value* parts) const override {
    if (!is_packed()) return wide_.number_of({parts, parts_.size()});
    Value element = 0;
    for (std::size_t at = 0; at < parts_.size(); ++at) element |= parts[at] << shifts_[at];
    return element;
  }

  bool below(Value lower, Value upper) const override {
    for (std::size_t at = 0; at < parts_.size(); ++at) {
      if (!parts_[at]->below(part(lower, at), part(upper, at))) return false;
    }
    return true;
  }
  Value join(Value left, Value right) const override {
    return build([&](std::size_t at) { return parts_[at]->join(part(left, at), part(right, at)); });
  }
  Value meet(Value left, Value right) const override {
    return build([&](std::size_t at) { return parts_[at]->meet(part(left, at), part(right, at)); });
  }
  Value element_at(Value place) const override {
    return build([&](std::size_t at) {
      const auto size = static_cast<Value>(parts_[at]->traits().size);
      return parts_[at]->element_at(std::exchange(place, place / size) % size);
    });
  }

  std::optional<Value> enclose(std::string_view text) const override {
    const std::optional<Value> element = read(text, &Lattice::enclose);
    return element ? element : find(text);
  }
  void append_spelling(Value element, std::string& text) const override {
    for (std::size_t at = 0; at < parts_.size(); ++at)
      parts_[at]->append_spelling(part(element, at), text += at == 0 ? "(" : ", ");
    text += ')';
  }

  // A basis element is one of a part, with the other parts at bottom.
  Value levels() const override {
    Integer count = 0;
    for (const Lattice* each : parts_) count += each->levels();
    return glue::to_value(count);
  }
  Value at_level(Value level) const override {
    std::size_t at = 0;
    for (; level >= parts_[at]->levels(); ++at) level -= parts_[at]->levels();
    return alone(at, parts_[at]->at_level(level));
  }
  Value level_of(Value element) const override {
    Value before = 0;
    for (std::size_t at = 0; at < parts_.size(); before += parts_[at++]->levels()) {
      if (part(element, at) == 0) continue;
      const Value level = parts_[at]->level_of(part(element, at));
      return level >= 0 && alone(at, part(element, at)) == element ? before + level : -1;
    }
    return -1;
  }
  std::vector<Value> generators(Value element) const override {
    std::vector<Value> found;
    for (std::size_t at = 0; at < parts_.size(); ++at) {
      for (const Value generator : parts_[at]->generators(part(element, at)))
        found.push_back(alone(at, generator));
    }
    return found;
  }
  bool has_listable_basis() const override {
    return std::all_of(parts_.begin(), parts_.end(), std::mem_fn(&Lattice::has_listable_basis));
  }
  bool is_distributive() const override {
    return std::all_of(parts_.begin(), parts_.end(), std::mem_fn(&Lattice::is_distributive));
  }

 private:
  static LatticeTraits traits_of(const std::vector<const Lattice*>& parts, bool is_dual) {
    LatticeTraits traits = {
        .description = "", .top = 0, .bits = 0, .size = 1, .height = 0, .is_dual = is_dual};
    for (const Lattice* each : parts) {
      const LatticeTraits& own = each->traits();
      if (traits.description.size() < kLongestDescription)
        traits.description += (traits.bits == 0 ? "product(" : ", ") + own.description;
      if (traits.bits + own.bits <= kMostPackedBits) traits.top |= own.top << traits.bits;
      traits.bits += own.bits;
      traits.size = product_of_counts(traits.size, own.size);
      traits.height = glue::least(traits.height + own.height, kCountless);
      traits.is_fixed = traits.is_fixed && own.is_fixed;
    }
    traits.description += ')';
    if (traits.bits > kMostPackedBits) {
      traits.top = 1;
      traits.bits = 32;
      traits.is_fixed = false;
    }
    return traits;
  }

  bool is_packed() const { return shifts_.back() <= kMostPackedBits; }

  template <class PartAt>
  Value build(PartAt part_at) const {
    boost::container::small_vector<Value, 8> values;
    for (std::size_t at = 0; at < parts_.size(); ++at) values.push_back(part_at(at));
    return tuple(values.data());
  }
  Value alone(std::size_t index, Value value) const {
    return build([&](std::size_t at) { return at == index ? value : 0; });
  }

  std::optional<Value> find_proper(std::string_view text) const override {
    return read(text, &Lattice::find);
  }
  std::optional<Value> read(std::string_view text, decltype(&Lattice::find) read_part) const {
    const auto items = split_tuple(text);
    if (!items || items->size() != parts_.size()) return std::nullopt;
    std::vector<Value> values;
    for (const std::string_view item : *items) {
      const std::optional<Value> value = (parts_[values.size()]->*read_part)(item);
      if (!value) return std::nullopt;
      values.push_back(*value);
    }
    return tuple(values.data());
  }
  bool mention_proper(std::string_view text, std::vector<Sort>& sorts) const override {
    const auto items = split_tuple(text);
    return items &&
           std::equal(items->begin(), items->end(), parts_.begin(), parts_.end(),
                      [&](std::string_view item, const Lattice* each) { return each->mention(item, sorts); });
  }

  std::vector<const Lattice*> parts_;
  std::vector<unsigned> shifts_ = {0};
  mutable TupleTable wide_;
};

}  // namespace

MadeLattice make_product(const Ingredients& ingredients) {
  if (ingredients.form.parts.size() < 2) throw LatticeFault("a product has at least two parts", false);
  std::vector<const Lattice*> parts;
  for (const int part : ingredients.form.parts)
    parts.push_back(ingredients.earlier[static_cast<std::size_t>(part)].get());
  return std::make_unique<Product>(std::move(parts), ingredients.form.is_dual);
}

}  // namespace munu
