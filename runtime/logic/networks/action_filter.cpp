#include "runtime/logic/networks/action_filter.hpp"

#include <algorithm>

namespace munu::logic {
namespace {

// A bag with more origins than this is replaced by one that holds them all.
constexpr std::size_t kMostOrigins = 4096;

NameBag joined_bags(NameBag left, const NameBag& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

}  // namespace

bool ActionFilter::has_free_names() const {
  return std::find(is_free_.begin(), is_free_.end(), true) != is_free_.end();
}

bool ActionFilter::admits(NameBag names) const {
  std::erase_if(names, [&](ActionName name) { return is_free_[name]; });
  if (!admits_parts_) return std::binary_search(bags_.begin(), bags_.end(), names);
  return std::any_of(bags_.begin(), bags_.end(), [&](const NameBag& bag) {
    return std::includes(bag.begin(), bag.end(), names.begin(), names.end());
  });
}

ActionFilter ActionFilter::for_operand() const {
  ActionFilter result = *this;
  result.admits_parts_ = true;
  return result;
}

ActionFilter ActionFilter::below(const ActionOperator& op) const {
  ActionFilter result = *this;
  std::map<ActionName, std::vector<NameBag>> sources;
  if (op.kind == ActionOperator::kAllow) {
    result.is_free_.assign(is_free_.size(), false);
    result.admits_parts_ = false;
    result.bags_ = {{}};
    for (const ActionOperator::Member& member : op.members) result.bags_.push_back(member.names);
    std::erase_if(result.bags_, [&](const NameBag& bag) { return !admits(bag); });
  }
  for (const ActionOperator::Member& member : op.members) {
    if (op.kind == ActionOperator::kBlock || op.kind == ActionOperator::kRename)
      sources[member.names[0]] = {};
  }
  for (const auto& [names, made, place] : op.members) {
    if (op.kind == ActionOperator::kAllow) break;
    if (made != kNone)
      sources.try_emplace(made, std::vector<NameBag>(1, {made})).first->second.push_back(names);
    for (const ActionName name : names) {
      result.is_free_[name] = op.kind == ActionOperator::kHide || (made != kNone && is_free_[made]) ||
                              (op.kind == ActionOperator::kComm && is_free_[name]);
    }
  }
  result.replace_names(sources);
  result.normalize();
  return result;
}

void ActionFilter::replace_names(const std::map<ActionName, std::vector<NameBag>>& sources) {
  const bool had_parts = admits_parts_;
  for (const NameBag& bag : std::exchange(bags_, {})) {
    std::vector<NameBag> origins = {{}};
    NameBag all;
    for (const ActionName name : bag) {
      const auto found = sources.find(name);
      const std::vector<NameBag> own =
          found == sources.end() ? std::vector<NameBag>(1, {name}) : found->second;
      if (own.empty() && had_parts) continue;
      for (const NameBag& source : own) all = joined_bags(std::move(all), source);
      if (origins.size() > kMostOrigins) continue;
      for (const NameBag& origin : std::exchange(origins, {})) {
        for (const NameBag& source : own) origins.push_back(joined_bags(origin, source));
      }
    }
    if (origins.size() > kMostOrigins) {
      origins = {all};
      admits_parts_ = true;
    }
    bags_.insert(bags_.end(), origins.begin(), origins.end());
  }
}

void ActionFilter::normalize() {
  for (NameBag& bag : bags_) {
    std::erase_if(bag, [&](ActionName name) { return is_free_[name]; });
    std::sort(bag.begin(), bag.end());
  }
  std::sort(bags_.begin(), bags_.end());
  bags_.erase(std::unique(bags_.begin(), bags_.end()), bags_.end());
}

FilterAutomaton::FilterAutomaton(const ActionFilter& filter)
    : filter_(filter), has_free_names_(filter.has_free_names()) {
  add({}, filter.bags());
}

FilterAutomaton::State FilterAutomaton::add(NameBag read, std::vector<NameBag> missing) {
  const auto [entry, is_new] = numbers_.try_emplace(read, static_cast<State>(states_.size()));
  if (is_new) {
    const bool is_complete = std::erase(missing, NameBag()) > 0;
    states_.push_back({std::move(read), is_complete || filter_.admits_parts(), std::move(missing), {}});
  }
  return entry->second;
}

FilterAutomaton::State FilterAutomaton::after(State state, ActionName name) {
  if (filter_.is_free(name)) return state;
  Progress& progress = states_[state];
  const auto [entry, is_new] = progress.next.try_emplace(name, kRejected);
  if (!is_new) return entry->second;
  std::vector<NameBag> missing;
  for (const NameBag& bag : progress.missing) {
    const auto at = std::find(bag.begin(), bag.end(), name);
    if (at != bag.end()) missing.push_back(joined_bags({bag.begin(), at}, {at + 1, bag.end()}));
  }
  if (missing.empty()) return kRejected;
  NameBag read = progress.read;
  read.insert(std::upper_bound(read.begin(), read.end(), name), name);
  return entry->second = add(std::move(read), std::move(missing));
}

}  // namespace munu::logic
