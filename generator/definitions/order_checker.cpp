// `order { ... }`.
#include <fmt/format.h>

#include <queue>
#include <set>

#include "generator/definitions/lattice_checker.hpp"
#include "runtime/lattices/order.hpp"

namespace munu::generator {
namespace {

class OrderChecker {
 public:
  OrderChecker(const Definition& definition, const Node& order) : definition_(definition), order_(order) {}

  LatticeForm check() {
    for (const Node* chain : order_[1].children) read_chain(*chain);
    if (mentions_.size() < 2) definition_.refuse(order_.offset, "an order needs at least two elements");
    sort_upwards();
    std::vector<Order::Pair> pairs;
    std::vector<std::string> names;
    for (const std::size_t element : upwards_) {
      names.push_back(mentions_[element]->text);
      for (const std::size_t upper : uppers_[element]) pairs.emplace_back(ranks_[element], ranks_[upper]);
    }
    const Order lattice(names, pairs);
    require_lattice(lattice);
    LatticeForm form = {.constructor = "order", .names = std::move(names)};
    for (Value lower = 0; lower <= lattice.top(); ++lower) {
      for (const Value upper : lattice.steps_above(lower)) form.covers.emplace_back(lower, upper);
    }
    return form;
  }

 private:
  std::size_t element_of(const Node& name) {
    const std::size_t element = names_.add(name.text);
    if (element < mentions_.size()) return element;
    if (element == kMaxOrderSize)
      throw LimitError(definition_.source, name.offset,
                       fmt::format("an order has at most {} elements", kMaxOrderSize));
    mentions_.push_back(&name);
    uppers_.emplace_back();
    return element;
  }

  void read_chain(const Node& chain) {
    std::set<std::size_t> lowers;
    for (const Node* group : chain.children) {
      std::set<std::size_t> uppers;
      for (const Node* name : group->children) uppers.insert(element_of(*name));
      for (const std::size_t lower : lowers) uppers_[lower].insert(uppers.begin(), uppers.end());
      lowers = std::move(uppers);
    }
  }

  // Keeps the order of first mention as far as it can.
  void sort_upwards() {
    std::vector<std::size_t> waiting(mentions_.size(), 0);
    for (const std::set<std::size_t>& uppers : uppers_) {
      for (const std::size_t upper : uppers) ++waiting[upper];
    }
    std::priority_queue<std::size_t, std::vector<std::size_t>, std::greater<>> ready;
    for (std::size_t element = 0; element < waiting.size(); ++element) {
      if (waiting[element] == 0) ready.push(element);
    }
    ranks_.assign(mentions_.size(), -1);
    while (!ready.empty()) {
      const std::size_t element = ready.top();
      ready.pop();
      ranks_[element] = static_cast<Value>(upwards_.size());
      upwards_.push_back(element);
      for (const std::size_t upper : uppers_[element]) {
        if (--waiting[upper] == 0) ready.push(upper);
      }
    }
    if (upwards_.size() < mentions_.size()) refuse_cycle();
  }

  // Every element that is left has another one below it, so walking down ends on a cycle.
  [[noreturn]] void refuse_cycle() const {
    std::vector<std::size_t> lower(mentions_.size(), 0);
    std::size_t element = 0;
    for (std::size_t left = 0; left < mentions_.size(); ++left) {
      if (ranks_[left] >= 0) continue;
      element = left;
      for (const std::size_t upper : uppers_[left]) lower[upper] = left;
    }
    for (std::size_t step = 0; step < mentions_.size(); ++step) element = lower[element];
    definition_.refuse(mentions_[element]->offset,
                       fmt::format("this is not an order: '{}' and '{}' each lie below the other",
                                   mentions_[lower[element]]->text, mentions_[element]->text));
  }

  const Node& mention_of(Value element) const {
    return *mentions_[upwards_[static_cast<std::size_t>(element)]];
  }

  void require_lattice(const Order& lattice) const {
    const auto refuse = [&](Value left, Value right, const std::string& fault) {
      definition_.refuse(mention_of(left).offset,
                         fmt::format("this order is not a lattice: '{}' and '{}' have no {}",
                                     mention_of(left).text, mention_of(right).text, fault));
    };
    for (Value element = 1; element <= lattice.top(); ++element) {
      if (!lattice.below(0, element)) refuse(0, element, "meet, as nothing lies below both");
    }
    if (const std::optional<Order::Pair> pair = lattice.find_pair_without_join()) {
      refuse(pair->first, pair->second,
             lattice.join(pair->first, pair->second) < 0
                 ? "join, as nothing lies above both"
                 : "join, as none of their upper bounds is the least");
    }
    for (Value element = 0; element <= lattice.top(); ++element) {
      const Node& name = mention_of(element);
      if (name.text == "_") definition_.refuse(name.offset, "'_' cannot name an element");
      if ((name.text == "top" || name.text == "bottom") && lattice.find(name.text) != element)
        definition_.refuse(
            name.offset,
            fmt::format("'{0}' always names the {0} of a lattice, which this element is not", name.text));
    }
  }

  const Definition& definition_;
  const Node& order_;
  NameTable names_;
  std::vector<const Node*> mentions_;
  std::vector<std::set<std::size_t>> uppers_;
  std::vector<std::size_t> upwards_;
  std::vector<Value> ranks_;
};

}  // namespace

LatticeForm check_order(const Definition& definition, const Node& order) {
  return OrderChecker(definition, order).check();
}

}  // namespace munu::generator
