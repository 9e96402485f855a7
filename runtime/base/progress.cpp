#include "runtime/base/progress.hpp"

#include <cstdio>
#include <mutex>

#include "runtime/base/run.hpp"

namespace munu {
namespace {

std::mutex terminal_mutex;
bool is_line_drawn = false;
bool is_line_ended = false;

void erase_progress_line() {
  if (is_line_drawn) std::fputs("\r\033[K", stderr);
  is_line_drawn = false;
}

}  // namespace

void report_phase(std::string_view name) {
  current_run().set_phase(name);
  check_stop();
}

void report_progress(std::string detail) {
  current_run().set_detail(std::move(detail));
  check_stop();
}

void draw_progress_line(std::string_view line) {
  const std::lock_guard lock(terminal_mutex);
  if (is_line_ended) return;
  std::fprintf(stderr, "\r%.*s\033[K", static_cast<int>(line.size()), line.data());
  is_line_drawn = true;
}

void end_progress_line() {
  const std::lock_guard lock(terminal_mutex);
  erase_progress_line();
  is_line_ended = true;
}

void print_message(std::string_view text) {
  const std::lock_guard lock(terminal_mutex);
  erase_progress_line();
  std::fprintf(stderr, "%.*s\n", static_cast<int>(text.size()), text.data());
}

}  // namespace munu
