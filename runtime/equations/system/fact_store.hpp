// The facts of a system: first as rows, then as the indexes that its operators need.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "runtime/base/source.hpp"
#include "runtime/meanings/signature.hpp"

namespace munu {

struct FactPlace {
  Source source;
  std::size_t offset;
};

class FactStore {
 public:
  // Reads some input again to find a fact whose texts `matches` takes, by column.
  using Matcher = std::function<bool(std::size_t column, std::string_view text)>;
  using Origin = std::function<std::optional<FactPlace>(int relation, const Matcher& matches)>;

  explicit FactStore(const Signature& signature);

  Relation& relation(int index) { return relations_[static_cast<std::size_t>(index)]; }
  void add_origin(Origin origin) { origins_.push_back(std::move(origin)); }
  std::optional<FactPlace> locate(int relation, const Matcher& matches) const;

  // Builds those that are missing, and frees the rows that an index holds. No fact may come afterwards.
  void build_indexes(const Signature& signature, std::vector<int> wanted);
  // By index, and empty for one that is not built. The address stays.
  const glue::FactGroups* views() const { return views_.data(); }
  // The facts that an index holds no row of their own for; 0 if it is not built.
  std::size_t count_merged(const Signature& signature, int index) const;
  void clear();

 private:
  std::vector<Relation> relations_;
  std::vector<std::size_t> given_;  // by relation, how many facts there were before any index
  std::vector<int> holders_;        // by relation, the index that has taken over its rows, or -1
  std::vector<std::shared_ptr<const FactIndex>> indexes_;
  std::vector<glue::FactGroups> views_;
  std::vector<Origin> origins_;
};

}  // namespace munu
