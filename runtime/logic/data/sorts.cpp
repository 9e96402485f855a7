#include "runtime/logic/data/sorts.hpp"

#include <algorithm>

#include "runtime/base/stack.hpp"

namespace munu::logic {
namespace {

constexpr std::uint64_t kHugeSize = kInfiniteSize - 1;

std::uint64_t size_power(std::uint64_t base, std::uint64_t exponent) {
  if (exponent == kInfiniteSize) return kInfiniteSize;
  std::uint64_t result = 1;
  for (std::uint64_t step = 0; step < std::min<std::uint64_t>(exponent, 64); ++step) {
    result = size_product(result, base);
  }
  return result;
}

}  // namespace

std::uint64_t size_product(std::uint64_t left, std::uint64_t right) {
  if (left == kInfiniteSize || right == kInfiniteSize) return kInfiniteSize;
  std::uint64_t product = 0;
  return __builtin_mul_overflow(left, right, &product) ? kHugeSize : std::min(product, kHugeSize);
}

std::uint64_t size_sum(std::uint64_t left, std::uint64_t right) {
  if (left == kInfiniteSize || right == kInfiniteSize) return kInfiniteSize;
  return left + std::min(right, kHugeSize - left);
}

Sorts::Sorts() {
  declare(SortKind::kBool, "Bool");
  declare(SortKind::kPos, "Pos");
  declare(SortKind::kNat, "Nat");
  declare(SortKind::kInt, "Int");
  declare(SortKind::kReal, "Real");
  declare(SortKind::kUndetermined, "?");
  sorts_[kBoolSort].size = 2;
  sorts_[kBoolSort].is_enumeration = true;
  sorts_[kUndeterminedSort].determined = false;
}

SortId Sorts::declare(SortKind kind, std::string name) {
  sorts_.push_back({kind, std::move(name), {}, {}});
  return count() - 1;
}

SortId Sorts::compose(SortKind kind, std::vector<SortId> parts) {
  const auto [entry, is_new] = composites_.try_emplace({kind, parts}, count());
  if (!is_new) return entry->second;
  Sort& sort = edit(declare(kind, ""));
  sort.determined =
      std::all_of(parts.begin(), parts.end(), [&](SortId part) { return sorts_[part].determined; });
  sort.parts = std::move(parts);
  measure_composite(entry->second);
  return entry->second;
}

SortId Sorts::function(std::span<const SortId> domain, SortId range) {
  std::vector<SortId> parts(domain.begin(), domain.end());
  parts.push_back(range);
  return compose(SortKind::kFunction, std::move(parts));
}

void Sorts::measure_composite(SortId id) {
  Sort& sort = sorts_[id];
  if (sort.is_set()) sort.size = size_power(2, sorts_[sort.parts[0]].size);
  if (sort.kind == SortKind::kFunction)
    sort.size = size_power(sorts_[sort.parts.back()].size, size_of(sort.domain()));
}

std::uint64_t Sorts::size_of(std::span<const SortId> product) const {
  std::uint64_t size = 1;
  for (const SortId factor : product) size = size_product(size, sorts_[factor].size);
  return size;
}

std::optional<SortId> Sorts::join(SortId left, SortId right) {
  if (left == right || right == kUndeterminedSort) return left;
  if (left == kUndeterminedSort) return right;
  if (is_numeric(left) && is_numeric(right)) return std::max(left, right);
  require_stack_room();
  const Sort& first = sorts_[left];
  const Sort& second = sorts_[right];
  const bool alike =
      first.kind == second.kind || (first.is_set() && second.is_set()) || (first.is_bag() && second.is_bag());
  if (!alike || first.parts.empty() || first.parts.size() != second.parts.size()) return std::nullopt;
  if (!std::equal(first.parts.begin(), first.parts.end() - 1, second.parts.begin())) return std::nullopt;
  const auto last = join(first.parts.back(), second.parts.back());
  if (!last) return std::nullopt;
  std::vector<SortId> parts = first.parts;
  parts.back() = *last;
  return compose(std::max(first.kind, second.kind), std::move(parts));
}

bool Sorts::holds_label_values(SortId id) const {
  require_stack_room();
  const Sort& sort = sorts_[id];
  return sort.from_labels || std::any_of(sort.parts.begin(), sort.parts.end(),
                                         [&](SortId part) { return holds_label_values(part); });
}

std::string Sorts::text(SortId sort) const {
  std::string text;
  append_text(sort, text);
  return text;
}

std::string Sorts::text(std::span<const SortId> product) const {
  std::string text;
  append_text(product, text);
  return text;
}

void Sorts::append_text(std::span<const SortId> product, std::string& text) const {
  for (std::size_t index = 0; index < product.size(); ++index) {
    const bool is_function = sorts_[product[index]].kind == SortKind::kFunction;
    if (index > 0) text += " # ";
    if (is_function) text += '(';
    append_text(product[index], text);
    if (is_function) text += ')';
  }
}

void Sorts::append_text(SortId id, std::string& text) const {
  require_stack_room();
  const Sort& sort = sorts_[id];
  if (sort.parts.empty()) {
    text += sort.name;
  } else if (sort.kind == SortKind::kFunction) {
    append_text(sort.domain(), text);
    text += " -> ";
    append_text(sort.parts.back(), text);
  } else {
    if (sort.is_finite_collection()) text += 'F';
    text += sort.is_set() ? "Set(" : sort.is_bag() ? "Bag(" : "List(";
    append_text(sort.parts[0], text);
    text += ')';
  }
}

}  // namespace munu::logic
