#include "generator/toolchain.hpp"

#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "build_record.hpp"
#include "generator/child_process.hpp"
#include "runtime/base/diagnostics.hpp"
#include "runtime/base/output.hpp"
#include "runtime/base/parallel.hpp"
#include "runtime/base/text.hpp"

namespace munu::generator {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string>;

bool is_program(const fs::path& path) {
  std::error_code ignored;
  return ::access(path.c_str(), X_OK) == 0 && !fs::is_directory(path, ignored);
}

// Empty if there is none.
std::string find_program(const std::string& name) {
  const char* const path = std::getenv("PATH");
  const bool has_folder = name.find('/') != std::string::npos;
  for (const std::string& folder : split_at(has_folder        ? "."
                                            : path != nullptr ? path
                                                              : "/usr/local/bin:/usr/bin:/bin",
                                            ':')) {
    if (is_program(fs::path(folder) / name)) return fs::absolute(fs::path(folder) / name).string();
  }
  return "";
}

std::string require_program(const Words& names, std::string_view package) {
  for (const std::string& name : names) {
    if (std::string found = find_program(name); !found.empty()) return found;
  }
  throw InputError(
      fmt::format("compiling a language needs {}, which is not on the PATH; install the package '{}'",
                  names.back(), package));
}

// In the build folder the program stands beside include/ and lib/; once installed, where the build said.
fs::path find_own_file(const char* built_folder, const char* installed_folder, const char* name) {
  std::error_code ignored;
  const fs::path home = fs::read_symlink("/proc/self/exe", ignored).parent_path();
  for (const char* folder : {built_folder, installed_folder}) {
    if (fs::exists(home / folder / name, ignored)) return home / folder;
  }
  throw InputError(fmt::format("munu's installation is incomplete: '{}' is missing",
                               (home / installed_folder / name).lexically_normal().string()));
}

void append(Words& words, const Words& more) { words.insert(words.end(), more.begin(), more.end()); }

// $CXX is a program, perhaps with arguments as in "ccache g++".
Words find_compiler() {
  const char* const variable = std::getenv("CXX");
  const std::string chosen = variable != nullptr ? variable : "";
  Words words = is_program(chosen) ? Words{chosen} : split_at(chosen, ' ');
  if (words.empty()) {
    words = {require_program({record::kCompiler, "c++", "g++"}, "g++")};
    require_program({"as"}, "binutils");
    return words;
  }
  words[0] = find_program(words[0]);
  if (words[0].empty())
    throw InputError(fmt::format("$CXX is '{}', which is no program on the PATH", chosen));
  return words;
}

// An archive where there is one, so that a solver needs none of these libraries where it runs.
Words solver_libraries() {
  const fs::path folder = find_own_file("lib", record::kLibraryFolder, "libmunu_runtime.a");
  Words words = split_at(record::kLinkFlags, ';');
  words.push_back(folder / "libmunu_runtime.a");
  for (const std::string& library : split_at(record::kLibraries, ';')) {
    const fs::path stem(library);
    const std::string name = stem.filename();
    const fs::path archive = stem.parent_path() / ("lib" + name + ".a");
    std::error_code ignored;
    append(words, fs::exists(archive, ignored) ? Words{archive}
                                               : Words{"-L" + stem.parent_path().string(), "-l" + name});
  }
  return words;
}

// The commands of each list may run side by side.
struct Recipe {
  std::vector<Words> generators;
  std::vector<Words> compilers;
  Words linker;
};

Recipe recipe_for(const std::vector<GeneratedFile>& files, Product product) {
  const std::string flex = require_program({"flex"}, "flex");
  const std::string bison = require_program({"bison"}, "bison");
  Words compiler = find_compiler();
  append(compiler, {"-std=c++20", "-O2", "-w", "-pipe", "-fPIC"});
  append(compiler, split_at(record::kCompileFlags, ';'));
  const std::string headers = find_own_file("include", record::kIncludeFolder, "munu/private/language.hpp");

  std::vector<Words> generators;
  std::vector<Words> compilers;
  Words linker = compiler;
  append(linker, {"-o", "product"});
  for (const GeneratedFile& file : files) {
    const std::string stem = fs::path(file.name).stem();
    const std::string source = stem + ".cpp";
    if (file.name == stem + ".l") {
      generators.push_back({flex, "-o", source, file.name});
    } else if (file.name == stem + ".y") {
      generators.push_back({bison, "--header=" + stem + ".hpp", "-o", source, file.name});
    } else if (file.name != source || (stem == "main" && product != Product::kSolver)) {
      continue;
    }
    append(compilers.emplace_back(compiler), {"-I", headers, "-c", source});
    linker.push_back(stem + ".o");
  }
  append(linker, product == Product::kSolver ? solver_libraries() : Words{"-shared"});
  return {generators, compilers, linker};
}

// The tools tell a want of room from a fault in the code only in words.
[[noreturn]] void refuse_failed(const std::string& program, const ChildOutcome& outcome,
                                const std::string& folder) {
  const auto mentions = [&](std::string_view text) { return outcome.log.find(text) != std::string::npos; };
  for (const int cause : {ENOSPC, EDQUOT, EFBIG}) {
    // flex does not say why it cannot write.
    if (mentions(std::strerror(cause)) || (cause == ENOSPC && mentions("error writing output"))) {
      throw LimitError(fmt::format("cannot compile the language in {}: {}; TMPDIR names another folder",
                                   fs::path(folder).parent_path().string(), std::strerror(cause)));
    }
  }
  if (mentions("out of memory") || mentions("memory exhausted") || mentions("Killed signal") ||
      (WIFSIGNALED(outcome.wait_status) && WTERMSIG(outcome.wait_status) == SIGKILL)) {
    throw LimitError(fmt::format("{} ran out of memory on the generated code, or was killed", program));
  }
  constexpr std::size_t kLongestLog = 2000;
  throw InputError(
      fmt::format("{} failed on the generated code:\n{}", program, outcome.log.substr(0, kLongestLog)));
}

void run_side_by_side(const std::vector<Words>& commands, const std::string& folder) {
  parallel_for(commands.size(), [&](std::size_t index) {
    const ChildOutcome outcome = run_child(commands[index], folder);
    if (outcome.wait_status != 0) refuse_failed(commands[index][0], outcome, folder);
  });
}

// These link the runtime in a half to a third of the default's time. The compiler may not be able to use
// them, so a failure decides nothing.
bool try_fast_linker(Words linker, const std::string& folder) {
  for (const std::string name : {"lld", "gold"}) {
    if (find_program("ld." + name).empty()) continue;
    linker.push_back("-fuse-ld=" + name);
    return run_child(linker, folder).wait_status == 0;
  }
  return false;
}

}  // namespace

std::string read_bytes(const std::string& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return std::move(bytes).str();
}

std::string compile(const std::vector<GeneratedFile>& files, Product product) {
  const Recipe recipe = recipe_for(files, product);
  const TemporaryPath work = TemporaryPath::make_folder();
  const std::string folder = fs::absolute(work.path()).string();
  write_files(files, folder);
  run_side_by_side(recipe.generators, folder);
  run_side_by_side(recipe.compilers, folder);
  if (product != Product::kSolver || !try_fast_linker(recipe.linker, folder))
    run_side_by_side({recipe.linker}, folder);
  return read_bytes(folder + "/product");
}

}  // namespace munu::generator
