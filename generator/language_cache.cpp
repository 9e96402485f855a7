#include "generator/language_cache.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <boost/crc.hpp>
#include <cstdlib>
#include <filesystem>

#include "generator/toolchain.hpp"
#include "runtime/base/diagnostics.hpp"
#include "runtime/base/output.hpp"

namespace munu::generator {
namespace {

constexpr std::size_t kChecksumLength = 16;

std::string checksum_of(std::string_view bytes) {
  boost::crc_optimal<64, 0x42F0E1EBA9EA3693, ~std::uint64_t{0}, ~std::uint64_t{0}, true, true> crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return fmt::format("{:016x}", crc.checksum());
}

std::string origin_of(const Source& definitions) {
  struct stat program = {};
  ::stat("/proc/self/exe", &program);
  return fmt::format("\nmunu {} {} {}.{}\n{}\n{}\n", MUNU_VERSION, program.st_size, program.st_mtim.tv_sec,
                     program.st_mtim.tv_nsec, definitions.text(), definitions.text().size());
}

bool is_private(const struct stat& status) {
  return status.st_uid == ::geteuid() && (status.st_mode & (S_IWGRP | S_IWOTH)) == 0;
}

// Empty where there is none that only this user can write.
std::string find_cache_folder() {
  const char* const cache_home = std::getenv("XDG_CACHE_HOME");
  const char* const home = std::getenv("HOME");
  const bool has_cache_home = cache_home != nullptr && *cache_home != '\0';
  if (!has_cache_home && (home == nullptr || *home == '\0')) return "";
  std::error_code ignored;
  const std::filesystem::path parent =
      std::filesystem::absolute(has_cache_home ? cache_home : std::string(home) + "/.cache", ignored);
  std::filesystem::create_directories(parent, ignored);
  std::string folder = (parent / "munu").string();
  ::mkdir(folder.c_str(), S_IRWXU);
  struct stat status = {};
  if (::stat(folder.c_str(), &status) != 0 || !S_ISDIR(status.st_mode) || !is_private(status)) return "";
  if ((status.st_mode & (S_IRWXG | S_IRWXO)) != 0) ::chmod(folder.c_str(), status.st_mode & S_IRWXU);
  return folder;
}

const glue::Language* open_shared_object(const std::string& path) {
  void* const library = ::dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  void* const symbol = library != nullptr ? ::dlsym(library, kLanguageSymbol) : nullptr;
  return symbol != nullptr ? reinterpret_cast<const glue::Language* (*)()>(symbol)() : nullptr;
}

const glue::Language* open_entry(const std::string& path, const std::string& origin) {
  struct stat status = {};
  if (::lstat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode) || !is_private(status)) return nullptr;
  const std::string entry = read_bytes(path);
  const std::string_view body = std::string_view(entry).substr(0, entry.size() - kChecksumLength);
  return body.ends_with(origin) && entry.ends_with(checksum_of(body)) ? open_shared_object(path) : nullptr;
}

// Writes the entry in a private folder inside `parent`, and loads it from there before it moves to `path`.
const glue::Language* store_and_open(const std::string& entry, const std::string& parent,
                                     const std::string& path) {
  const TemporaryPath folder = TemporaryPath::make_folder(parent);
  const std::string fresh = std::filesystem::absolute(folder.path() + "/language.so").string();
  Output output(fresh);
  output << entry;
  output.commit();
  ::chmod(fresh.c_str(), S_IRUSR | S_IWUSR);
  const glue::Language* const language = open_shared_object(fresh);
  if (language != nullptr && !path.empty()) ::rename(fresh.c_str(), path.c_str());
  return language;
}

}  // namespace

const glue::Language& load_language(const Source& definitions) {
  const std::string origin = origin_of(definitions);
  const std::string folder = find_cache_folder();
  const std::string path = folder + "/" + checksum_of(origin) + ".so";
  if (const glue::Language* known = folder.empty() ? nullptr : open_entry(path, origin)) return *known;

  std::string entry = compile(generate_files(definitions), Product::kSharedObject) + origin;
  entry += checksum_of(entry);
  const glue::Language* language = nullptr;
  try {
    if (!folder.empty()) language = store_and_open(entry, folder, path);
  } catch (const Error&) {
    // A cache that is read-only or full only costs time.
  }
  if (language == nullptr) language = store_and_open(entry, "", "");
  if (language != nullptr) return *language;
  const char* const reason = ::dlerror();
  throw InputError(
      fmt::format("cannot load the compiled language: {}; set TMPDIR to a folder that allows programs, or "
                  "use 'munu build'",
                  reason != nullptr ? reason : "unknown fault"));
}

solving::Answer<const glue::Language*> ask_for_language(const Source& definitions,
                                                        const RunSettings& settings) {
  return solving::in_own_run(settings, [&] { return &load_language(definitions); });
}

}  // namespace munu::generator
