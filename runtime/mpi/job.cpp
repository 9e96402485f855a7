#include "runtime/mpi/job.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <chrono>
#include <cstdlib>
#include <vector>

#include "runtime/base/cleanup.hpp"
#include "runtime/base/progress.hpp"
#include "runtime/driver/exit_status.hpp"

namespace munu::mpi {
namespace {

constexpr std::chrono::milliseconds kListeningPause{5};
// How long a failing rank waits for the others before it exits and leaves them to the launcher.
constexpr unsigned kGraceSeconds = 5;

int count_ranks_on_this_machine() {
  MPI_Comm machine = MPI_COMM_NULL;
  int count = 1;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, &count);
  MPI_Comm_free(&machine);
  return count;
}

[[noreturn]] void exit_after_grace(int status, const std::string& message, int descriptor) {
  // Unlike sleep(), this goes on after the launcher's signals.
  std::this_thread::sleep_for(std::chrono::seconds(kGraceSeconds));
  if (descriptor >= 0 && dup2(descriptor, STDERR_FILENO) >= 0) print_message(message);
  std::_Exit(status);
}

}  // namespace

Job::Job(int& argc, char**& argv) {
  int threading = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_MULTIPLE, &threading);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
  if (threading < MPI_THREAD_MULTIPLE) {
    if (rank_ == 0) print_message("munu: error: munu-mpi needs an MPI library with MPI_THREAD_MULTIPLE");
    MPI_Finalize();
    std::_Exit(kBadInput);
  }
  MPI_Comm_dup(MPI_COMM_WORLD, &control_);
  ranks_on_this_machine_ = count_ranks_on_this_machine();
  if (rank_ != 0) {
    error_descriptor_ = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 0);
    const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    close(nowhere);
  }
  listener_ = std::thread([this] { listen(); });
}

std::string Job::encode(Signal signal, int status, const std::string& text) {
  return std::string{static_cast<char>(signal), static_cast<char>(status)} + text;
}

// A plain send may return with the message still in this process, where an exit would lose it. A synchronous
// one completes when it is received, or never if the worker has died.
void Job::end_workers(int status) {
  const std::string bytes = encode(Signal::kEnd, status, "");
  std::vector<MPI_Request> requests;
  for (int worker = 1; worker < size_; ++worker)
    MPI_Issend(bytes.data(), static_cast<int>(bytes.size()), MPI_CHAR, worker, 0, control_,
               &requests.emplace_back());
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(kGraceSeconds);
  for (int are_received = 0; std::chrono::steady_clock::now() < deadline;
       std::this_thread::sleep_for(kListeningPause)) {
    MPI_Testall(size_ - 1, requests.data(), &are_received, MPI_STATUSES_IGNORE);
    if (are_received != 0) break;
  }
  std::_Exit(status);
}

void Job::send(int receiver, Signal signal, int status, const std::string& text) {
  const std::string bytes = encode(signal, status, text);
  MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_CHAR, receiver, 0, control_);
}

void Job::listen() {
  for (;;) {
    int has_arrived = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, 0, control_, &has_arrived, &status);
    if (has_arrived != 0) {
      int length = 0;
      MPI_Get_count(&status, MPI_CHAR, &length);
      std::string bytes(static_cast<std::size_t>(length), 0);
      MPI_Recv(bytes.data(), length, MPI_CHAR, status.MPI_SOURCE, 0, control_, MPI_STATUS_IGNORE);
      obey(static_cast<Signal>(bytes[0]), static_cast<unsigned char>(bytes[1]), bytes.substr(2));
    }
    std::unique_lock lock(mutex_);
    if (changed_.wait_for(lock, kListeningPause, [&] { return has_ended_; })) return;
  }
}

void Job::obey(Signal signal, int status, const std::string& text) {
  // The command is cut short without unwinding.
  if (status != kAnswered) Cleanup::run_all_pending();
  if (signal == Signal::kFailure) fail(status, text);
  if (signal == Signal::kEnd && status != kAnswered) std::_Exit(status);
  const std::lock_guard lock(mutex_);
  if (signal == Signal::kWake) greeting_ = text;
  has_ended_ = signal == Signal::kEnd;
  changed_.notify_all();
}

void Job::wake_workers(const std::string& greeting) {
  for (int worker = 1; worker < size_; ++worker) send(worker, Signal::kWake, kAnswered, greeting);
}

std::optional<std::string> Job::wait_for_work() {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return greeting_ || has_ended_; });
  return greeting_;
}

void Job::fail(int status, const std::string& message) {
  failure_mutex_.lock();  // for good: later failures wait here for the exit
  if (rank_ != 0) {
    const std::string signed_message = message + " (on rank " + std::to_string(rank_) + ")";
    send(0, Signal::kFailure, status, message.find('\n') == std::string::npos ? signed_message : message);
    exit_after_grace(status, message, error_descriptor_);
  }
  if (!message.empty()) print_message(message);
  end_workers(status);
}

int Job::finish(int status) {
  if (rank_ == 0) {
    if (status != kAnswered) fail(status, "");
    for (int worker = 1; worker < size_; ++worker) send(worker, Signal::kEnd, kAnswered, "");
    obey(Signal::kEnd, kAnswered, "");
  }
  listener_.join();
  MPI_Comm_free(&control_);
  MPI_Finalize();
  return kAnswered;
}

}  // namespace munu::mpi
