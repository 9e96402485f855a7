#include "runtime/data/sort.hpp"

#include "runtime/data/spelling.hpp"

namespace munu {

Sort Sort::range(std::string name, std::int64_t first, Member count) {
  Sort sort(std::move(name));
  sort.open_ = false;
  sort.is_range_ = true;
  sort.first_ = first;
  sort.count_ = count;
  return sort;
}

Sort Sort::range(std::string name, std::int64_t first, std::int64_t last, const Source& source,
                 std::size_t offset) {
  const glue::Integer count = glue::Integer{last} - first + 1;
  if (count <= 0) throw InputError(source, offset, "this range is empty");
  if (count > kMaxSortSize) {
    throw LimitError(source, offset, "a sort has at most " + std::to_string(kMaxSortSize) + " members");
  }
  return range(std::move(name), first, static_cast<Member>(count));
}

Sort Sort::from_form(const SortForm& form) {
  if (form.count != 0) return range(form.name, form.first, form.count);
  Sort sort(form.name);
  for (const std::string& member : form.members) sort.mention(member);
  sort.open_ = form.is_open;
  sort.holds_integers_ = sort.name_ == "Int";
  if (sort.holds_integers_) {
    sort.first_ = -std::int64_t{glue::kIntegerBias};
    sort.count_ = glue::kFirstLargeInteger;
  }
  sort.find_numbers();
  return sort;
}

SortForm Sort::form() const {
  return {name_, open_, names_.all(), is_range_ ? first_ : 0, is_range_ ? count_ : 0, kNoLattice};
}

Member Sort::find(std::string_view member) const {
  if (!is_range_ && !holds_integers_) return names_.find(member);
  const std::optional<std::int64_t> number = parse_integer(member);
  return number ? find_number(*number) : kNoMember;
}

Member Sort::find_number(glue::Integer number) const {
  if (number >= first_ && number - first_ < count_) return static_cast<Member>(number - first_);
  if (is_range_ || !glue::is_narrow(number)) return kNoMember;
  const Member listed = names_.find(std::to_string(static_cast<std::int64_t>(number)));
  return listed == kNoMember ? kNoMember : count_ + listed;
}

Member Sort::mention(std::string_view member) {
  if (!open_) return find(member);
  if (names_.size() == kMaxSortSize)
    throw LimitError("a sort has at most " + std::to_string(kMaxSortSize) + " members");
  if (!holds_integers_) return names_.add(member);
  const std::optional<std::int64_t> number = parse_integer(member);
  if (!number) return kNoMember;
  const Member known = find_number(*number);
  return known != kNoMember ? known : count_ + names_.add(std::to_string(*number));
}

Member Sort::find_or_outsider(std::string_view member) {
  const Member found = find(member);
  return found != kNoMember ? found : size() + outsiders_.add(member);
}

std::string Sort::complaint_about(std::string_view member) const {
  const std::string subject = "'" + excerpt(member) + "' is not ";
  if (holds_integers_) return subject + "a 64-bit integer";
  if (!is_range_) return subject + "a member of " + name_ + did_you_mean(member, names_.all());
  if (count_ == 0) return subject + "a member of " + name_ + ", which is empty";
  return subject + "a member of " + name_ + " = " + member_name(0) + ".." + member_name(count_ - 1);
}

std::string Sort::complaint_about_number(Member member) const {
  if (member == kNoMember) return "needs a number, but meets no member of " + name_;
  return "needs a number, but meets '" + excerpt(member_name(member)) + "' of " + name_;
}

std::string Sort::member_name(Member member) const {
  if (member >= size()) return std::string(outsiders_[member - size()]);
  return member < count_ ? std::to_string(first_ + member) : std::string(names_[member - count_]);
}

void Sort::find_numbers() {
  numbers_.clear();
  odd_spellings_.clear();
  for (Member member = 0; member < names_.size(); ++member) {
    const std::optional<std::int64_t> number = parse_integer(names_[member]);
    if (!number) continue;
    has_a_number_ = true;
    if (numbers_.size() == member) numbers_.push_back(*number);
    if (!is_plain_number(names_[member])) odd_spellings_.emplace(*number, member);
  }
}

Member Sort::next_with_number(glue::Integer number, Member previous) const {
  const Member plain = find_number(number);
  if (previous == kNoMember && plain != kNoMember) return plain;
  if (!glue::is_narrow(number)) return kNoMember;
  for (auto [odd, end] = odd_spellings_.equal_range(static_cast<std::int64_t>(number)); odd != end; ++odd) {
    if (previous == plain || odd->second > previous) return odd->second;
  }
  return kNoMember;
}

std::optional<std::int64_t> Sort::number(Member member) const {
  if (member < count_) return first_ + member;
  if (member - count_ < numbers_.size()) return numbers_[member - count_];
  if (member == kNoMember) return std::nullopt;
  return parse_integer(member < size() ? names_[member - count_] : outsiders_[member - size()]);
}

glue::Integer Sort::rank(Member member) const {
  const std::optional<std::int64_t> own = number(member);
  return own ? *own : glue::kInfinite + member;
}

}  // namespace munu
