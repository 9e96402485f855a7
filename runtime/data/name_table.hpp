// Numbers for millions of names.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/base/hash_index.hpp"

namespace munu {

// Names are numbered from 0 in the order of first mention.
class NameTable {
 public:
  static constexpr std::uint32_t kMissing = HashIndex::kMissing;

  std::uint32_t size() const { return static_cast<std::uint32_t>(ends_.size() - 1); }
  std::string_view operator[](std::uint32_t number) const {
    return std::string_view(letters_).substr(ends_[number], ends_[number + 1] - ends_[number]);
  }
  std::uint32_t find(std::string_view name) const;
  std::uint32_t add(std::string_view name);
  std::vector<std::string> all() const;

 private:
  std::uint32_t find(std::string_view name, std::uint32_t hash) const;

  std::string letters_;
  Array<std::size_t> ends_ = {0};
  HashIndex index_;
};

}  // namespace munu
