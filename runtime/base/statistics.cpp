#include "runtime/base/statistics.hpp"

#include "runtime/base/run.hpp"

namespace munu {

Statistics::Value& Statistics::entry(std::string_view name) {
  for (auto& [known, value] : entries_) {
    if (known == name) return value;
  }
  return entries_.emplace_back(std::string(name), 0.0).second;
}

void Statistics::set(std::string_view name, Value value) {
  const std::lock_guard lock(mutex_);
  entry(name) = std::move(value);
}

void Statistics::add_seconds(std::string_view name, double seconds) {
  const std::lock_guard lock(mutex_);
  if (auto* total = std::get_if<double>(&entry(name))) *total += seconds;
}

Statistics::Entries Statistics::entries() const {
  const std::lock_guard lock(mutex_);
  return entries_;
}

Phase::Phase(Statistics* statistics, std::string name) : statistics_(statistics), name_(std::move(name)) {
  report_phase(name_);
}

Phase::Phase(std::string name) : Phase(&current_run().statistics, std::move(name)) {}

Phase::~Phase() {
  if (statistics_ == nullptr) return;
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
  statistics_->add_seconds(name_ + "_seconds", elapsed.count());
}

}  // namespace munu
