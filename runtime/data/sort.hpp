// A finite set of data: a range of numbers or a list of names.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/base/diagnostics.hpp"
#include "runtime/data/name_table.hpp"
#include "runtime/glue/context.hpp"

namespace munu {

using glue::kNoMember;
using glue::Member;

inline constexpr Member kMaxSortSize = Member{1} << 30;

inline constexpr int kNoLattice = -1;

// A sort as a language declares it.
struct SortForm {
  std::string name;
  bool is_open = true;
  std::vector<std::string> members = {};
  std::int64_t first = 0;  // with `count`, a range in place of members
  Member count = 0;
  int lattice = kNoLattice;  // a column of that lattice's values, whose members are their texts
};

class Sort {
 public:
  // An open sort, which takes in whatever is mentioned.
  explicit Sort(std::string name) : name_(std::move(name)) {}
  static Sort range(std::string name, std::int64_t first, Member count);
  // The range from one number to another, or an error at the given place.
  static Sort range(std::string name, std::int64_t first, std::int64_t last, const Source& source,
                    std::size_t offset);
  static Sort from_form(const SortForm& form);
  SortForm form() const;

  const std::string& name() const { return name_; }
  bool is_open() const { return open_; }
  bool is_range() const { return is_range_; }
  void close() { open_ = false; }
  Member size() const { return count_ + names_.size(); }
  glue::SortView view() const { return {size(), count_, first_}; }

  Member find(std::string_view member) const;
  Member find_number(glue::Integer number) const;
  // Adds a member to an open sort. kNoMember where it does not fit a closed sort, or `Int`.
  Member mention(std::string_view member);
  Member mention_number(std::int64_t number) {
    const auto place = static_cast<std::uint64_t>(number) - static_cast<std::uint64_t>(first_);
    return place < count_ ? static_cast<Member>(place) : mention(std::to_string(number));
  }
  // Like find, but numbers an unknown name past the sort's size. Nothing may be mentioned afterwards.
  Member find_or_outsider(std::string_view member);
  // "'x' is not a member of S", with a suggestion.
  std::string complaint_about(std::string_view member) const;
  // "needs a number, but meets 'x' of S".
  std::string complaint_about_number(Member member) const;

  std::string member_name(Member member) const;
  // Of an open sort other than `Int`, these are all its members.
  const NameTable& listed_names() const { return names_; }
  // Works out the members' numbers; call it once all are mentioned.
  void find_numbers();
  bool is_numeric() const { return is_range_ || numbers_.size() == names_.size(); }
  bool has_a_number() const { return is_range_ || has_a_number_; }
  std::optional<std::int64_t> number(Member member) const;
  // Numbers compare as numbers and come before names, which compare by their place.
  glue::Integer rank(Member member) const;
  // The members that are that number, such as 7 and 07: the first, and then each next. kNoMember ends them.
  Member next_with_number(glue::Integer number, Member previous) const;

 private:
  std::string name_;
  bool open_ = true;
  bool holds_integers_ = false;
  bool is_range_ = false;
  bool has_a_number_ = false;
  // The members that are consecutive numbers come before the names: all of a range, and most of `Int`.
  std::int64_t first_ = 0;
  Member count_ = 0;
  NameTable names_;
  NameTable outsiders_;
  Array<std::int64_t> numbers_;  // of the names up to the first that is none
  std::multimap<std::int64_t, Member> odd_spellings_;
};

}  // namespace munu
