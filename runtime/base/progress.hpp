// What long work owes the run that it is part of: to say how far it has come, and to stop when told.
#pragma once

#include <atomic>
#include <exception>
#include <string>
#include <string_view>

namespace munu {

// Ends work that was told to stop. It is no Error, so nothing takes it for a fault of the input.
struct Cancelled : std::exception {};

// These two serve check_stop() alone.
extern constinit thread_local const std::atomic<bool>* alarm_of_thread;
void answer_alarm();

// Throws Cancelled once the run is to stop. Costs two loads and a branch, so a long loop can afford it.
inline void check_stop() {
  if (alarm_of_thread->load(std::memory_order_relaxed)) answer_alarm();
}

// These two check for a stop as well.
void report_phase(std::string_view name);
// Such as "iteration 12, 3.1e+09 vertices, 52000 nodes". Takes a lock: not for every vertex.
void report_progress(std::string detail);

// Draws the progress line on standard error, unless it was ended.
void draw_progress_line(std::string_view line);
// Erases the line for good, before output or a dialogue.
void end_progress_line();
// Writes one message and a line end to standard error, in the progress line's place.
void print_message(std::string_view text);

}  // namespace munu
