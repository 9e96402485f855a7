#include "runtime/base/source.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstring>
#include <map>
#include <mutex>
#include <utility>

#include "runtime/base/compression.hpp"
#include "runtime/base/descriptor.hpp"
#include "runtime/base/diagnostics.hpp"
#include "runtime/base/encoding.hpp"
#include "runtime/base/parallel.hpp"
#include "runtime/base/unicode.hpp"

namespace munu {
namespace {

constexpr std::size_t kLeastMappedFile = std::size_t{64} << 10;

std::atomic<bool> maps_large_files{false};
std::mutex mappings_mutex;
std::map<const void*, std::pair<const void*, std::string>> mappings;  // by end: the start and the name

std::size_t page_size() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

[[noreturn]] void refuse_unreadable(const std::string& name) {
  throw InputError(fmt::format("cannot read {}: {}", name, std::strerror(errno)));
}

Array<char> read_to_end(int descriptor, const std::string& name, std::size_t expected_size) {
  constexpr std::size_t kStep = std::size_t{64} << 10;
  Array<char> bytes;
  bytes.reserve(expected_size + kStep);
  while (true) {
    const std::size_t end = bytes.size();
    bytes.resize(end + kStep);
    const ssize_t got = read(descriptor, bytes.data() + end, kStep);
    if (got < 0 && errno != EINTR) refuse_unreadable(name);
    bytes.resize(end + static_cast<std::size_t>(std::max<ssize_t>(got, 0)));
    if (got == 0) return bytes;
  }
}

}  // namespace

struct Source::Contents {
  std::string name;
  std::string_view text;
  Array<char> copy;
  char* mapping = nullptr;
  std::size_t mapping_bytes = 0;
  bool is_ascii = false;
  std::optional<std::size_t> first_guess;

  ~Contents() { unmap(); }

  void unmap() {
    if (mapping == nullptr) return;
    const std::lock_guard lock(mappings_mutex);
    mappings.erase(mapping + mapping_bytes);
    munmap(std::exchange(mapping, nullptr), mapping_bytes);
  }

  // The file is laid over a longer anonymous region, whose last page is the padding.
  bool map(int descriptor, std::size_t size) {
    mapping_bytes = size + page_size();
    void* region = mmap(nullptr, mapping_bytes, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (region == MAP_FAILED) throw std::bad_alloc();
    mapping = static_cast<char*>(region);
    text = {mapping, size};
    const std::lock_guard lock(mappings_mutex);
    mappings[mapping + mapping_bytes] = {mapping, name};
    return mmap(region, size, PROT_READ, MAP_PRIVATE | MAP_FIXED, descriptor, 0) != MAP_FAILED;
  }

  void adopt(Array<char> bytes) {
    unmap();
    copy = std::move(bytes);
    copy.resize(copy.size() + kPadding, 0);
    text = {copy.data(), copy.size() - kPadding};
  }

  void decode(const std::string& encoding = {}) {
    if (const Compression format = compression_of_bytes(text); format != Compression::kNone) {
      adopt(decompress(name, format, text));
    }
    const Cleanness found = encoding.empty() ? cleanness() : Cleanness::kNeedsDecoding;
    is_ascii = found == Cleanness::kAscii;
    if (found != Cleanness::kNeedsDecoding) return;
    DecodedText decoded = decode_text(name, text, encoding);
    is_ascii = decoded.is_ascii;
    first_guess = decoded.first_guess;
    adopt(std::move(decoded.text));
  }

  // Part by part, so that a large mapped file is never in memory all at once.
  Cleanness cleanness() const {
    constexpr std::size_t kPartBytes = std::size_t{4} << 20;
    const auto boundary = [&](std::size_t index) {
      std::size_t at = std::min(index * kPartBytes, text.size());
      while (at > 0 && at < text.size() && is_continuation_byte(text[at])) ++at;
      return at;
    };
    const std::size_t parts = text.size() / kPartBytes + 1;
    std::atomic<bool> clean{true};
    std::atomic<bool> ascii{true};
    parallel_for(parts, [&](std::size_t index) {
      const std::string_view part = text.substr(boundary(index), boundary(index + 1) - boundary(index));
      const Cleanness found = clean ? cleanness_of(part) : Cleanness::kNeedsDecoding;
      if (found == Cleanness::kNeedsDecoding) clean = false;
      if (found == Cleanness::kUtf8) ascii = false;
      if (parts > 2) release(part);
    });
    return !clean ? Cleanness::kNeedsDecoding : ascii ? Cleanness::kAscii : Cleanness::kUtf8;
  }

  void release(std::string_view part) const {
    if (mapping == nullptr) return;
    const std::size_t page = page_size();
    const auto offset = static_cast<std::size_t>(part.data() - mapping);
    const std::size_t begin = (offset + page - 1) / page * page;
    const std::size_t end = (offset + part.size()) / page * page;
    if (begin < end) madvise(mapping + begin, end - begin, MADV_DONTNEED);
  }
};

Source Source::open(const std::string& path, const std::string& encoding) {
  auto contents = std::make_shared<Contents>();
  contents->name = path == "-" ? "<stdin>" : path;
  const Descriptor file(path == "-" ? dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status {};
  if (!file.is_open() || fstat(file.get(), &status) != 0) refuse_unreadable(contents->name);
  const auto size = static_cast<std::size_t>(status.st_size);
  const bool mappable = maps_large_files && S_ISREG(status.st_mode) && size >= kLeastMappedFile &&
                        lseek(file.get(), 0, SEEK_CUR) == 0;
  if (!mappable || !contents->map(file.get(), size))
    contents->adopt(read_to_end(file.get(), contents->name, S_ISREG(status.st_mode) ? size : 0));
  contents->decode(encoding);
  return Source(std::move(contents));
}

Source Source::from_text(std::string name, std::string_view bytes) {
  auto contents = std::make_shared<Contents>();
  contents->name = std::move(name);
  contents->adopt(Array<char>(bytes.begin(), bytes.end()));
  contents->decode();
  return Source(std::move(contents));
}

void Source::map_large_files() { maps_large_files = true; }

std::string Source::name_of_mapping(const void* address) {
  const std::lock_guard lock(mappings_mutex);
  const auto found = mappings.upper_bound(address);
  return found == mappings.end() || std::less()(address, found->second.first) ? "" : found->second.second;
}

const std::string& Source::name() const { return contents_->name; }

std::string_view Source::text() const { return contents_->text; }

bool Source::is_ascii() const { return contents_->is_ascii; }

std::optional<std::size_t> Source::first_guess() const { return contents_->first_guess; }

Source Source::with_plain_names() const {
  const std::optional<std::string> plain = contents_->is_ascii ? std::nullopt : in_plain_form(text());
  if (!plain) return *this;
  auto contents = std::make_shared<Contents>();
  contents->name = name();
  contents->adopt(Array<char>(plain->begin(), plain->end()));
  return Source(std::move(contents));
}

LineColumn Source::locate(std::size_t offset) const {
  const std::string_view before = text().substr(0, offset);
  const std::string_view line = before.substr(before.rfind('\n') + 1);
  const auto continuations =
      static_cast<std::size_t>(std::count_if(line.begin(), line.end(), is_continuation_byte));
  return {1 + static_cast<std::size_t>(std::count(before.begin(), before.end(), '\n')),
          1 + line.size() - continuations};
}

std::string_view Source::line_at(std::size_t offset) const {
  const std::string_view rest = text().substr(text().substr(0, offset).rfind('\n') + 1);
  return rest.substr(0, rest.find('\n'));
}

void Source::release(std::string_view part) const { contents_->release(part); }

}  // namespace munu
