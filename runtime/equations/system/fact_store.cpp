#include "runtime/equations/system/fact_store.hpp"

#include <algorithm>

#include "runtime/base/parallel.hpp"

namespace munu {
namespace {

// Fewer facts are indexed before a thread has started.
constexpr std::size_t kFactsWorthThreads = 50'000;

}  // namespace

FactStore::FactStore(const Signature& signature)
    : holders_(signature.relations.size(), -1),
      indexes_(signature.index_forms.size()),
      views_(indexes_.size()) {
  for (const RelationForm& form : signature.relations) relations_.push_back({form.sorts.size(), {}, {}});
}

std::optional<FactPlace> FactStore::locate(int relation, const Matcher& matches) const {
  for (const Origin& origin : origins_) {
    if (std::optional<FactPlace> place = origin(relation, matches)) return place;
  }
  return std::nullopt;
}

void FactStore::build_indexes(const Signature& signature, std::vector<int> wanted) {
  for (std::size_t at = given_.size(); at < relations_.size(); ++at) given_.push_back(relations_[at].size());
  std::sort(wanted.begin(), wanted.end());
  wanted.erase(std::unique(wanted.begin(), wanted.end()), wanted.end());
  std::erase_if(wanted, [&](int index) { return indexes_[static_cast<std::size_t>(index)] != nullptr; });
  std::vector<std::size_t> uses(relations_.size(), 0);
  std::size_t count = 0;
  for (const int index : wanted) {
    const auto own = static_cast<std::size_t>(signature.index_at(index).relation);
    if (uses[own]++ == 0 && holders_[own] >= 0)
      relations_[own] =
          indexes_[static_cast<std::size_t>(holders_[own])]->restore(signature.index_at(holders_[own]));
    count += relations_[own].size();
  }
  const auto build = [&](std::size_t at) {
    const auto index = static_cast<std::size_t>(wanted[at]);
    const auto own = static_cast<std::size_t>(signature.index_forms[index].relation);
    indexes_[index] =
        std::make_shared<const FactIndex>(signature.index_forms[index], relations_[own], uses[own] == 1);
    views_[index] = indexes_[index]->view();
  };
  if (count >= kFactsWorthThreads) parallel_for(wanted.size(), build);
  for (std::size_t at = 0; count < kFactsWorthThreads && at < wanted.size(); ++at) build(at);
  for (const int index : wanted) {
    const IndexForm& form = signature.index_at(index);
    const auto own = static_cast<std::size_t>(form.relation);
    if (form.columns.size() == relations_[own].arity) holders_[own] = index;
    if (holders_[own] >= 0) relations_[own] = {relations_[own].arity, {}, {}};
  }
}

std::size_t FactStore::count_merged(const Signature& signature, int index) const {
  const std::shared_ptr<const FactIndex>& built = indexes_[static_cast<std::size_t>(index)];
  return built ? given_[static_cast<std::size_t>(signature.index_at(index).relation)] - built->size() : 0;
}

void FactStore::clear() {
  relations_.clear();
  indexes_.clear();
}

}  // namespace munu
