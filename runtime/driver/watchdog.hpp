// Watches the run of a command: it answers Ctrl-C and an input that is cut short, and draws the progress
// line. At a signal or a spent budget it ends the process at once, which is quicker than unwinding and
// reaches code that does not poll. No temporary file is left, and the message says how far the run came.
#pragma once

#include <functional>
#include <string>

#include "runtime/base/run.hpp"

namespace munu {

// Takes the message of a failure. It may end the process.
using Reporter = std::function<void(int status, const std::string& message)>;

// Gives `settings` the hooks of the watchdog.
RunSettings with_watchdog(RunSettings settings, const Reporter& report);
// For a run with such settings, one at a time. Handles the signals meanwhile.
void perform_watched(Run& run, const Reporter& report, const std::function<void()>& work);

// Ends the process as the signal would have, which is what a shell expects.
[[noreturn]] void die_by_signal(int number);

}  // namespace munu
