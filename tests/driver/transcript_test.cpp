// Runs what the samples and the manual show: each `$ COMMAND` line must print the lines that follow it.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <sstream>
#include <vector>

#include "tests/support/process.hpp"

namespace munu::test {
namespace {

struct Shown {
  std::string command;
  std::string output;
};

// In Markdown only ```console blocks count.
std::vector<Shown> commands_shown_in(const std::string& file) {
  const bool is_markdown = file.ends_with(".md");
  std::vector<Shown> shown;
  bool inside = !is_markdown;
  std::istringstream lines(read_file(source_path(file)));
  for (std::string line; std::getline(lines, line);) {
    if (is_markdown && line.starts_with("```")) {
      inside = line == "```console";
    } else if (inside && line.starts_with("$ ")) {
      shown.push_back({line.substr(2), ""});
    } else if (inside && !shown.empty()) {
      const bool continues = shown.back().command.ends_with('\\');
      (continues ? shown.back().command : shown.back().output) += continues ? "\n" + line : line + "\n";
    }
  }
  return shown;
}

std::vector<std::string> transcript_files() {
  namespace fs = std::filesystem;
  std::vector<std::string> files = {"README.md"};
  for (const char* folder : {"samples", "docs"}) {
    for (const auto& entry : fs::recursive_directory_iterator(source_path(folder))) {
      const std::string file = entry.path().lexically_relative(MUNU_SOURCE_DIR);
      if (file.ends_with("/run.txt") || (file.ends_with(".md") && !commands_shown_in(file).empty()))
        files.push_back(file);
    }
  }
  std::sort(files.begin(), files.end());
  return files;
}

std::string without_last_line_ends(const std::string& text) {
  return text.substr(0, text.find_last_not_of('\n') + 1);
}

class Transcript : public ::testing::TestWithParam<std::string> {};

TEST_P(Transcript, PrintsWhatItShows) {
  const std::string& file = GetParam();
  const Scratch scratch;
  // ./run would build again; it ends by running munu, which is what the link does.
  scratch.run("cp -r " + shell_quoted(source_path("samples")) + " . && ln -s \"$(command -v munu)\" run");
  const std::string folder = file.ends_with(".md") ? "." : file.substr(0, file.rfind('/'));
  const std::vector<Shown> shown = commands_shown_in(file);
  ASSERT_FALSE(shown.empty());
  // All in one shell, as a reader would paste them.
  std::string script = "results=$PWD/results; mkdir \"$results\"; cd " + shell_quoted(folder) + "\n";
  for (std::size_t at = 0; at < shown.size(); ++at) {
    // A command that fails is shown with its message.
    script += fmt::format(
        "{{ {0}\n}} >\"$results/{1}\" 2>\"$results/{1}.err\" || cat \"$results/{1}.err\" "
        ">>\"$results/{1}\"\n",
        shown[at].command, at);
  }
  scratch.run(script);
  for (std::size_t at = 0; at < shown.size(); ++at) {
    const std::string result = fmt::format("results/{}", at);
    EXPECT_EQ(without_last_line_ends(scratch.read(result)), without_last_line_ends(shown[at].output))
        << shown[at].command << '\n'
        << scratch.read(result + ".err");
  }
}

INSTANTIATE_TEST_SUITE_P(Shown, Transcript, ::testing::ValuesIn(transcript_files()), [](const auto& file) {
  std::string name = file.param;
  std::replace_if(
      name.begin(), name.end(), [](unsigned char letter) { return std::isalnum(letter) == 0; }, '_');
  return name;
});

TEST(Samples, AllHaveATranscript) {
  for (const auto& entry : std::filesystem::directory_iterator(source_path("samples"))) {
    if (entry.is_directory()) {
      EXPECT_TRUE(exists(entry.path() / "run.txt")) << entry.path();
    }
  }
}

}  // namespace
}  // namespace munu::test
