#include "runtime/logic/data/value_store.hpp"

#include <algorithm>
#include <cstring>
#include <unordered_map>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/stack.hpp"
#include "runtime/logic/data/numbers.hpp"

namespace munu::logic {
namespace {

// New values may take so much before a collection, or as much as the last one left. Less would stay in the
// processor's cache, but each collection also empties the memory of calls.
constexpr std::size_t kBytesPerCollection = std::size_t{16} << 20;

template <class Number>
int three_way(Number left, Number right) {
  return left < right ? -1 : left > right ? 1 : 0;
}

bool may_be_exact(Shape shape) {
  using enum Shape;
  return shape == kRecord || shape == kCons || shape == kTable || shape == kBig || shape == kRatio;
}

// Objects are written after their items, and an item that is an object as a reference to an earlier one.
class Serializer {
 public:
  std::string run(Value value) {
    words_.push_back(word_of(value));
    return {reinterpret_cast<const char*>(words_.data()), words_.size() * sizeof(std::uint64_t)};
  }

 private:
  std::uint64_t word_of(Value value) {
    if (!value.is_object()) return value.bits();
    if (const auto known = written_.find(value.bits()); known != written_.end()) return known->second;
    require_stack_room();
    const Object& object = value.object();
    std::vector<std::uint64_t> items;
    for (const Value item : object.items()) items.push_back(word_of(item));
    words_.push_back(std::uint64_t{object.tag} << 32 | static_cast<std::uint64_t>(object.shape));
    words_.push_back(object.size);
    words_.insert(words_.end(), items.begin(), items.end());
    return written_.emplace(value.bits(), written_.size() << 2).first->second;
  }

  std::vector<std::uint64_t> words_;
  std::unordered_map<std::uint64_t, std::uint64_t> written_;
};

}  // namespace

int compare_structure(Value left, Value right) {
  require_stack_room();
  while (left != right) {
    if (!left.is_object() && !right.is_object()) return three_way(left.number(), right.number());
    if (is_number(left) && is_number(right)) return compare_numbers(left, right);
    if (!left.is_object() || !right.is_object()) {
      const Object& object = (left.is_object() ? left : right).object();
      const std::int64_t constant = (left.is_object() ? right : left).number();
      const bool object_is_less = object.shape == Shape::kRecord && object.tag < constant;
      return object_is_less == left.is_object() ? -1 : 1;
    }
    const Object& first = left.object();
    const Object& second = right.object();
    if (first.shape != second.shape) return three_way(first.shape, second.shape);
    if (first.shape != Shape::kCons && first.tag != second.tag) return three_way(first.tag, second.tag);
    if (first.size != second.size) return three_way(first.size, second.size);
    std::size_t index = 0;
    while (index + 1 < first.size && first[index] == second[index]) ++index;
    left = first[index];
    right = second[index];
  }
  return 0;
}

Value ValueStore::make(Shape shape, std::uint32_t tag, Values items) {
  std::uint64_t wide = mix_hash(static_cast<std::uint64_t>(shape) + 1, std::uint64_t{tag} << 8);
  for (const Value item : items) wide = mix_hash(wide, item.bits());
  wide = mix_hash(wide, 0);
  const auto hash = static_cast<std::uint32_t>(wide);
  Shard& shard = shards_[wide >> (64 - kShardBits)];

  const auto matches = [&](const Object& object) {
    if (object.shape != shape || object.tag != tag || object.size != items.size()) return false;
    for (std::size_t index = 0; index < items.size(); ++index) {
      if (object[index] != items[index]) return false;
    }
    return true;
  };
  const auto create = [&] {
    const bool is_kept = state_.load(std::memory_order_relaxed) == State::kKeepingAll;
    auto* object = new (shard.memory.allocate(items.size())) Object{
        hash, tag, static_cast<std::uint32_t>(items.size()), shape, false, may_be_exact(shape), is_kept};
    const std::size_t allowance =
        collects_always_ ? 0 : std::max(kBytesPerCollection >> kShardBits, shard.bytes_after_collection);
    if (!is_kept && shard.memory.bytes_in_use() - shard.bytes_after_collection > allowance)
      state_.store(State::kDue, std::memory_order_relaxed);
    std::uninitialized_copy(items.begin(), items.end(), reinterpret_cast<Value*>(object + 1));
    for (const Value item : items) {
      object->open = object->open || item.is_open();
      object->exact = object->exact && item.is_exact();
    }
    return object;
  };
  return Value::of(shard.table.intern(hash, matches, create));
}

Value ValueStore::cons(Value head, Value tail) {
  return make(Shape::kCons, has_shape(tail, Shape::kCons) ? tail.object().tag + 1 : 1,
              std::array{head, tail});
}

Value ValueStore::list(Values elements, Value tail) {
  for (std::size_t index = elements.size(); index-- > 0;) tail = cons(elements[index], tail);
  return tail;
}

std::string ValueStore::serialize(Value value) { return Serializer().run(value); }

Value ValueStore::deserialize(std::string_view bytes) {
  std::vector<std::uint64_t> words(bytes.size() / sizeof(std::uint64_t));
  MUNU_ASSERT(!words.empty());
  std::memcpy(words.data(), bytes.data(), words.size() * sizeof(std::uint64_t));
  std::vector<Value> objects;
  const auto value_of = [&](std::uint64_t word) {
    return Value::from_bits(word).is_object() ? objects.at(word >> 2) : Value::from_bits(word);
  };
  std::vector<Value> items;
  for (std::size_t at = 0; at + 1 < words.size(); at += 2 + items.size()) {
    items.clear();
    for (std::size_t index = 0; index < words[at + 1]; ++index)
      items.push_back(value_of(words.at(at + 2 + index)));
    objects.push_back(
        make(static_cast<Shape>(words[at] & 0xff), static_cast<std::uint32_t>(words[at] >> 32), items));
  }
  return value_of(words.back());
}

std::uint32_t ValueNumbering::number(Value value) {
  const auto hash = static_cast<std::uint32_t>(mix_hash(0, value.bits()));
  const auto create = [&] {
    if (size_ == UINT32_MAX) throw LimitError("a parameter takes more than 4294967295 values, the limit");
    const std::uint32_t first = std::bit_floor(size_);
    auto& chunk = chunks_[static_cast<std::size_t>(std::bit_width(size_))];
    if (!chunk) chunk = std::make_unique_for_overwrite<Entry[]>(std::max(first, 1U));
    Entry& entry = chunk[size_ - first];
    keep(value);
    entry = {hash, size_, value};
    ++size_;
    return &entry;
  };
  return table_
      .intern(
          hash, [&](const Entry& entry) { return entry.value == value; }, create)
      ->number;
}

}  // namespace munu::logic
