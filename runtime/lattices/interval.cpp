// `interval(S)`. An element is two counts: how far its low bound reaches down, and its high bound up. Each
// grows with the interval, so a join is two maxima and bottom is 0.
#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "runtime/data/spelling.hpp"
#include "runtime/lattices/constructors.hpp"

namespace munu {
namespace {

class Intervals final : public Lattice {
 public:
  Intervals(const Sort& sort, const LatticeForm& form)
      : Lattice(traits_of(sort, static_cast<Member>(form.number))),
        sort_(form.sort),
        half_(traits().bits / 2),
        infinite_((Value{1} << half_) - 1),
        count_(sort.size()),
        first_(sort.view().first) {
    for (Member member = 0; !sort.is_range() && member < sort.size(); ++member) {
      const std::optional<Value> bound = sort.number(member);
      if (!bound) {
        throw LatticeFault(fmt::format("the bounds of intervals are numbers, but {} has the member '{}'",
                                       sort.name(), excerpt(sort.member_name(member))),
                           false);
      }
      listed_.push_back(*bound);
    }
    std::sort(listed_.begin(), listed_.end());
    if (std::adjacent_find(listed_.begin(), listed_.end()) != listed_.end())
      throw LatticeFault(fmt::format("{} has one number in two spellings", sort.name()), false);
  }

  bool below(Value lower, Value upper) const override {
    return down(lower) <= down(upper) && up(lower) <= up(upper);
  }
  Value join(Value left, Value right) const override {
    return pack(std::max(down(left), down(right)), std::max(up(left), up(right)));
  }
  Value meet(Value left, Value right) const override {
    const Value reach_down = std::min(down(left), down(right));
    const Value reach_up = std::min(up(left), up(right));
    const bool is_unbounded = reach_down == infinite_ || reach_up == infinite_;
    return is_unbounded || reach_down + reach_up > count_ ? pack(reach_down, reach_up) : 0;
  }

  Range exact(Value element) const override {
    if (element == 0) return glue::kNothing;
    return {down(element) == infinite_ ? -glue::kInfinite : bound_at(count_ - down(element)),
            up(element) == infinite_ ? glue::kInfinite : bound_at(up(element) - 1)};
  }
  Value admit(Range range) const override {
    if (range.is_empty()) return 0;
    const Value not_above = count_below(range.low + 1);
    const Value under = count_below(range.high);
    return pack(not_above == 0 ? infinite_ : count_ - not_above + 1, under == count_ ? infinite_ : under + 1);
  }

  // By low bound, from -inf, and then by high bound, from inf.
  Value element_at(Value place) const override {
    if (place-- == 0) return 0;
    Value low = -1;
    for (; place > count_ - std::max<Value>(low, 0); ++low) place -= count_ - std::max<Value>(low, 0) + 1;
    return pack(low < 0 ? infinite_ : count_ - low, place == 0 ? infinite_ : count_ - place + 1);
  }

  void append_spelling(Value element, std::string& text) const override {
    if (element == 0) {
      text += "bottom";
      return;
    }
    append_bound(exact(element).low, text);
    text += "..";
    append_bound(exact(element).high, text);
  }
  std::optional<Value> enclose(std::string_view text) const override {
    const std::optional<Range> range = read_range(text);
    return range ? admit(*range) : find(text);
  }
  std::string complaint_about(std::string_view text) const override {
    return Lattice::complaint_about(text) + "; one runs upwards from a member or -inf to a member or inf";
  }

 private:
  static LatticeTraits traits_of(const Sort& sort, Member most) {
    const auto bits = 2 * static_cast<unsigned>(std::bit_width(most + 1));
    const Integer count = sort.size();
    return {.description = "interval(" + sort.name() + ")",
            .top = (Value{1} << bits) - 1,
            .bits = bits,
            .size = count * (count + 1) / 2 + 2 * count + 2,
            .height = count + 2,
            .numbers = Numbers::kIntervals,
            .is_fixed = most < kMaxSortSize};
  }

  static void append_bound(Integer bound, std::string& text) {
    if (glue::is_narrow(bound)) return append_number(text, static_cast<Value>(bound));
    text += bound < 0 ? "-inf" : "inf";
  }

  // Nothing unless it is `a..b` or `a`, and holds a number.
  static std::optional<Range> read_range(std::string_view spelling) {
    const std::string whole = unquote(spelling);
    const std::string_view text = whole;
    const std::size_t dots = text.find("..");
    const std::string_view low = trim_blanks(text.substr(0, dots));
    const std::string_view high = dots == std::string_view::npos ? low : trim_blanks(text.substr(dots + 2));
    const std::optional<Value> from = parse_integer(low);
    const std::optional<Value> to = parse_integer(high);
    if ((!from && low != "-inf") || (!to && high != "inf")) return std::nullopt;
    const Range range = {from ? *from : -glue::kInfinite, to ? *to : glue::kInfinite};
    return range.is_empty() ? std::nullopt : std::optional(range);
  }

  std::optional<Value> find_proper(std::string_view text) const override {
    const std::optional<Range> range = read_range(text);
    return range && exact(admit(*range)) == *range ? std::optional(admit(*range)) : std::nullopt;
  }
  bool mention_proper(std::string_view text, std::vector<Sort>& sorts) const override {
    const std::optional<Range> range = read_range(text);
    if (!range) return false;
    for (const Integer bound : {range->low, range->high}) {
      if (glue::is_narrow(bound))
        sorts[static_cast<std::size_t>(sort_)].mention_number(static_cast<Value>(bound));
    }
    return true;
  }

  Value down(Value element) const { return element >> half_; }
  Value up(Value element) const { return element & infinite_; }
  Value pack(Value reach_down, Value reach_up) const {
    return reach_down == 0 || reach_up == 0 ? 0 : reach_down << half_ | reach_up;
  }
  Value bound_at(Value place) const {
    return listed_.empty() ? first_ + place : listed_[static_cast<std::size_t>(place)];
  }
  Value count_below(Integer number) const {
    if (listed_.empty()) return glue::clamped(number - first_, count_);
    return std::lower_bound(listed_.begin(), listed_.end(), number) - listed_.begin();
  }

  int sort_;
  unsigned half_;
  Value infinite_;
  Value count_;
  Value first_;                // of a range of bounds
  std::vector<Value> listed_;  // or the bounds, ascending
};

}  // namespace

MadeLattice make_interval(const Ingredients& ingredients) {
  if (ingredients.form.sort == glue::kIntegerSort) {
    throw LatticeFault(
        "a lattice has no endless chains, so intervals need a sort of bounds, such as 'sort Bound = -99..99'",
        false);
  }
  return std::make_unique<Intervals>(ingredients.sort(), ingredients.form);
}

}  // namespace munu
