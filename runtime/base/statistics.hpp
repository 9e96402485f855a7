// What --stats and --json report.
#pragma once

#include <chrono>
#include <cstdint>
#include <mutex>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace munu {

// Named figures in the order of first mention. Names are lower_case_with_underscores. Thread-safe.
class Statistics {
 public:
  using Value = std::variant<std::uint64_t, double, std::string>;
  using Entries = std::vector<std::pair<std::string, Value>>;

  void set(std::string_view name, Value value);
  void add_seconds(std::string_view name, double seconds);
  Entries entries() const;

 private:
  Value& entry(std::string_view name);
  mutable std::mutex mutex_;
  Entries entries_;
};

// Times a phase as NAME_seconds and names it in progress reports. `statistics` may be null.
class Phase {
 public:
  Phase(Statistics* statistics, std::string name);
  // In the statistics of the current run.
  explicit Phase(std::string name);
  Phase(const Phase&) = delete;
  Phase& operator=(const Phase&) = delete;
  ~Phase();

 private:
  Statistics* statistics_;
  std::string name_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace munu
