#include "runtime/driver/inputs/main_input.hpp"

namespace munu {

const Source& MainInput::source() {
  if (!whole_) whole_ = Source::open(path_);
  return *whole_;
}

Source MainInput::take() {
  // Enough to tell the kind of input past a header of comments.
  constexpr std::size_t kOpeningBytes = 4096;
  Source taken = source();
  opening_ = Source::from_text(taken.name(), taken.text().substr(0, kOpeningBytes));
  whole_.reset();
  return taken;
}

}  // namespace munu
