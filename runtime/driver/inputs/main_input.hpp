// The file that a command is about, read on first use.
#pragma once

#include <optional>
#include <string>
#include <utility>

#include "runtime/base/source.hpp"

namespace munu {

class MainInput {
 public:
  explicit MainInput(std::string path) : path_(std::move(path)) {}

  const Source& source();
  // The same, but lets go of the text, so that a large file need not outlive its reader.
  Source take();
  // The text if it is held, or its first lines if it was taken: a pipe cannot be read again.
  const std::optional<Source>& seen() const { return whole_ ? whole_ : opening_; }

 private:
  std::string path_;
  std::optional<Source> whole_;
  std::optional<Source> opening_;
};

}  // namespace munu
