// Lines to and from whoever plays: a person at a terminal, or a script.
#pragma once

#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "runtime/driver/command_line/options.hpp"

namespace munu {

class Dialogue {
 public:
  explicit Dialogue(const Options& options);
  ~Dialogue();

  bool is_with_person() const { return is_with_person_; }
  static void say(std::string_view line);
  // The reply without its outer blanks; "quit" at the end of the input.
  std::string ask();

 private:
  class LineEditor;

  std::FILE* input() const { return terminal_ ? terminal_.get() : stdin; }
  std::optional<std::string> read_plain_line() const;

  std::unique_ptr<std::FILE, int (*)(std::FILE*)> terminal_{nullptr, std::fclose};
  bool is_with_person_ = false;
  std::unique_ptr<LineEditor> editor_;
};

}  // namespace munu
