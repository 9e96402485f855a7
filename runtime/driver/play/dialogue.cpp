#include "runtime/driver/play/dialogue.hpp"

#include <dlfcn.h>
#include <histedit.h>
#include <termios.h>
#include <unistd.h>

#include <algorithm>

#include "runtime/base/cleanup.hpp"
#include "runtime/base/diagnostics.hpp"
#include "runtime/base/output.hpp"
#include "runtime/driver/answers/position_text.hpp"
#include "runtime/driver/command_line/files_of_run.hpp"

namespace munu {
namespace {

constexpr std::size_t kLongestReply = 256;
constexpr int kRepliesRemembered = 1000;
constexpr const char* kPrompt = "> ";

void write_now(std::string_view text) {
  Output output("-");
  output << text;
  output.commit();
}

// Linked, libedit and its three libraries would slow every start, and a solver would need them where it runs.
void* load_libedit() {
  for (const char* name : {"libedit.so.2", "libedit.so.0", "libedit.so"}) {
    if (void* library = dlopen(name, RTLD_NOW | RTLD_LOCAL)) return library;
  }
  return nullptr;
}

// A run that is stopped at the prompt must not leave the terminal without echo.
std::function<void()> restorer_of_modes(int terminal) {
  termios modes{};
  if (tcgetattr(terminal, &modes) != 0) return [] {};
  return [=] {
    if (tcgetpgrp(terminal) == getpgrp()) tcsetattr(terminal, TCSANOW, &modes);
  };
}

}  // namespace

#define MUNU_LIBEDIT(function) reinterpret_cast<decltype(&::function)>(dlsym(library_, #function))

// The arrow keys: left and right within the line, up and down through earlier replies.
class Dialogue::LineEditor {
 public:
  LineEditor(void* library, std::FILE* input)
      : library_(library),
        modes_(restorer_of_modes(fileno(input))),
        replies_(MUNU_LIBEDIT(history_init)()),
        editor_(MUNU_LIBEDIT(el_init)("munu", input, stdout, stderr)) {
    if (replies_ == nullptr || editor_ == nullptr) throw std::bad_alloc();
    HistEvent ignored{};
    MUNU_LIBEDIT(history)(replies_, &ignored, H_SETSIZE, kRepliesRemembered);
    const auto set = MUNU_LIBEDIT(el_set);
    set(editor_, EL_HIST, MUNU_LIBEDIT(history), replies_);
    set(editor_, EL_EDITOR, "emacs");
    set(editor_, EL_SIGNAL, 1);
    const auto prompt = [](EditLine* /*editor*/) { return kPrompt; };
    set(editor_, EL_PROMPT, +prompt);
  }
  LineEditor(const LineEditor&) = delete;
  LineEditor& operator=(const LineEditor&) = delete;
  ~LineEditor() {
    MUNU_LIBEDIT(el_end)(editor_);
    MUNU_LIBEDIT(history_end)(replies_);
  }

  std::optional<std::string> read_line() {
    int length = 0;
    const char* const line = MUNU_LIBEDIT(el_gets)(editor_, &length);
    if (line == nullptr) return std::nullopt;
    HistEvent ignored{};
    if (length > 1) MUNU_LIBEDIT(history)(replies_, &ignored, H_ENTER, line);
    return line;
  }

 private:
  void* library_;
  Cleanup modes_;
  History* replies_;
  EditLine* editor_;
};

#undef MUNU_LIBEDIT

Dialogue::Dialogue(const Options& options) {
  if (options.output != "-") throw InputError("`play` talks on standard output, so it takes no -o");
  if (const std::vector<std::string> inputs = input_files(options);
      std::count(inputs.begin(), inputs.end(), "-") > 0) {
    terminal_.reset(std::fopen("/dev/tty", "re"));
    if (!terminal_)
      throw InputError("`play` reads your moves from standard input, so give the input as a file");
  }
  is_with_person_ = isatty(fileno(input())) != 0;
  if (!is_with_person_ || isatty(STDOUT_FILENO) == 0) return;
  if (void* library = load_libedit()) editor_ = std::make_unique<LineEditor>(library, input());
}

Dialogue::~Dialogue() = default;

void Dialogue::say(std::string_view line) { write_now(std::string(line) + '\n'); }

std::optional<std::string> Dialogue::read_plain_line() const {
  write_now(kPrompt);
  std::string line;
  int letter = 0;
  while ((letter = std::fgetc(input())) != EOF && letter != '\n') {
    if (line.size() < kLongestReply) line += static_cast<char>(letter);
  }
  if (letter == EOF && line.empty()) return std::nullopt;
  return line;
}

std::string Dialogue::ask() {
  const std::optional<std::string> line = editor_ ? editor_->read_line() : read_plain_line();
  std::string reply = line.value_or("quit");
  reply.erase(reply.find_last_not_of(" \t\r\n") + 1).erase(0, reply.find_first_not_of(" \t"));
  if (!line || !is_with_person_) say(for_terminal(reply));
  return reply;
}

}  // namespace munu
