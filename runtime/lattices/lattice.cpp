#include "runtime/lattices/lattice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "runtime/data/spelling.hpp"

namespace munu {
namespace {

// Finding the basis takes the square of this many steps.
constexpr Integer kMostElementsTried = 4096;

[[noreturn]] void lacks_operation() {
  broken_invariant("the lattice has the operation", __FILE_NAME__, __LINE__);
}
bool is_extreme(std::string_view text) { return text == "top" || text == "bottom"; }

}  // namespace

unsigned Lattice::log_bits() const { return static_cast<unsigned>(std::bit_width(traits_.bits - 1)); }

Range Lattice::exact(Value /*element*/) const { lacks_operation(); }
Value Lattice::admit(Range /*range*/) const { lacks_operation(); }
Value Lattice::embed(Member /*member*/) const { lacks_operation(); }
Value Lattice::part(Value /*element*/, std::size_t /*index*/) const { lacks_operation(); }
Value Lattice::tuple(const Value* /*parts*/) const { lacks_operation(); }

std::string Lattice::spelling(Value element) const {
  std::string text;
  append_spelling(element, text);
  return text;
}

std::optional<Value> Lattice::find(std::string_view text) const {
  if (is_extreme(text)) return text == "top" ? top() : 0;
  if (const std::optional<Value> element = find_proper(text)) return element;
  const std::string name = unquote(text);
  return is_extreme(name) ? find(name) : std::nullopt;
}

bool Lattice::mention(std::string_view text, std::vector<Sort>& sorts) const {
  return is_extreme(text) || mention_proper(text, sorts) || is_extreme(unquote(text));
}

std::string Lattice::complaint_about(std::string_view text) const {
  const std::string name = unquote(text);
  return fmt::format("'{}' is not a value of the lattice {}{}", excerpt(name), traits_.description,
                     did_you_mean(name, names()));
}

bool Lattice::has_listable_basis() const { return traits_.size <= kMostElementsTried; }

const std::vector<Value>& Lattice::basis() const {
  if (!has_listable_basis()) {
    throw LimitError(fmt::format("the lattice {} has too many values for a game; --engine values needs none",
                                 traits_.description));
  }
  std::call_once(has_basis_, [&] {
    std::vector<Value> elements;
    for (Value place = 0; place < traits_.size; ++place) elements.push_back(element_at(place));
    for (const Value element : elements) {
      Value lower = 0;
      for (const Value other : elements) lower = strictly_below(other, element) ? join(lower, other) : lower;
      if (lower != element) basis_.push_back(element);
    }
    std::sort(basis_.begin(), basis_.end());
  });
  return basis_;
}

Value Lattice::level_of(Value element) const {
  const auto found = std::lower_bound(basis().begin(), basis().end(), element);
  return found != basis_.end() && *found == element ? found - basis_.begin() : -1;
}

std::vector<Value> Lattice::generators(Value element) const {
  std::vector<Value> found;
  for (const Value candidate : basis()) {
    const auto covers = [&](Value other) { return below(candidate, other); };
    if (!covers(element) || std::any_of(found.begin(), found.end(), covers)) continue;
    std::erase_if(found, [&](Value other) { return below(other, candidate); });
    found.push_back(candidate);
  }
  return found;
}

std::vector<Value> Lattice::steps_above(Value element) const {
  std::vector<Value> found;
  for (Value level = 0; level < levels(); ++level) {
    if (!below(at_level(level), element)) found.push_back(join(element, at_level(level)));
  }
  return found;
}

bool Lattice::is_distributive() const {
  // Birkhoff: exactly then is every basis element below a join below one of its parts. It is enough to try
  // the join of all the elements that are not above it.
  for (Value level = 0; level < levels(); ++level) {
    Value others = 0;
    for (Value other = 0; other < levels(); ++other)
      others = below(at_level(level), at_level(other)) ? others : join(others, at_level(other));
    if (below(at_level(level), others)) return false;
  }
  return true;
}

}  // namespace munu
