#include "runtime/driver/command_line/files_of_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "runtime/base/diagnostics.hpp"

namespace munu {
namespace {

constexpr const char* kFactsEndings[] = {".facts", ".tsv", ".csv"};

bool is_same_file(const std::string& first, const std::string& second) {
  namespace fs = std::filesystem;
  std::error_code missing;
  if (first.empty() || second.empty() || first == "-" || second == "-") return false;
  if (fs::exists(first, missing))
    return fs::is_regular_file(first, missing) && fs::equivalent(first, second, missing);
  return fs::absolute(first, missing).lexically_normal() == fs::absolute(second, missing).lexically_normal();
}

void require_different(const std::string& output, const std::string& other) {
  if (!is_same_file(output, other)) return;
  throw InputError(
      fmt::format("writing {} would overwrite another file of this run; choose another name", output));
}

}  // namespace

std::vector<std::string> facts_files_named(const std::string& folder, const std::string& relation) {
  std::vector<std::string> files;
  for (const char* ending : kFactsEndings) {
    std::error_code missing;
    const std::string path = (std::filesystem::path(folder) / "").string() + relation + ending;
    if (relation.find('/') == std::string::npos && std::filesystem::exists(path, missing))
      files.push_back(path);
  }
  return files;
}

std::vector<std::string> input_files(const Options& options) {
  std::vector<std::string> files;
  std::error_code missing;
  for (const auto& entry : std::filesystem::directory_iterator(options.facts_folder, missing)) {
    const bool has_ending =
        std::count(std::begin(kFactsEndings), std::end(kFactsEndings), entry.path().extension()) != 0;
    if (has_ending && entry.is_regular_file(missing) && !is_same_file(options.output, entry.path()))
      files.push_back(entry.path());
  }
  std::sort(files.begin(), files.end());
  files.insert(files.end(), {options.input, options.second_input, options.data, options.lts, options.basis});
  const std::vector<std::string>& built_in = built_in_language_names();
  if (std::find(built_in.begin(), built_in.end(), options.ops) == built_in.end())
    files.push_back(options.ops);
  for (const std::string& facts : options.facts) files.push_back(facts.substr(facts.find('=') + 1));
  std::erase(files, "");
  return files;
}

void protect_files(const Options& options) {
  std::vector<std::string> files = input_files(options);
  if (std::count(files.begin(), files.end(), "-") > 1)
    throw InputError("only one input can come from standard input");
  for (const std::string& output : {options.output, options.solution, options.evidence}) {
    for (const std::string& other : files) require_different(output, other);
    files.push_back(output);
  }
}

void protect_file(const Options& options, const std::string& input) {
  require_different(options.output, input);
}

}  // namespace munu
