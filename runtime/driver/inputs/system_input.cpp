#include "runtime/driver/inputs/system_input.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "runtime/driver/command_line/files_of_run.hpp"
#include "runtime/equations/facts/reader.hpp"
#include "runtime/equations/facts/review.hpp"

namespace munu {
namespace {

FactsFile file_of_facts_option(const System& system, const std::string& option,
                               std::optional<bool> has_header) {
  const std::size_t equals = option.find('=');
  if (equals == std::string::npos)
    throw InputError(fmt::format("--facts takes RELATION=FILE, not '{}'", option));
  return {find_relation(system, option.substr(0, equals)), option.substr(equals + 1), has_header};
}

std::vector<FactsFile> files_of_facts_folder(const System& system, const Options& options) {
  std::vector<FactsFile> found;
  std::error_code missing;
  if (!std::filesystem::is_directory(options.facts_folder, missing))
    throw InputError(fmt::format("--facts-dir: '{}' is not a folder", options.facts_folder));
  for (int relation = 0; relation < static_cast<int>(system.relations.size()); ++relation) {
    const std::vector<std::string> files =
        facts_files_named(options.facts_folder, system.relation_at(relation).name);
    for (const std::string& file : files) protect_file(options, file);
    if (files.size() > 1) warn(fmt::format("{} is read, and {} is not; --facts adds it", files[0], files[1]));
    if (files.empty()) continue;
    found.push_back({relation, files[0], files[0].ends_with(".facts") ? false : options.facts_header});
  }
  return found;
}

// Returns the relations that were given a file.
std::vector<int> add_facts_files(System& system, const Options& options) {
  std::vector<FactsFile> files;
  if (!options.facts_folder.empty()) files = files_of_facts_folder(system, options);
  for (const std::string& option : options.facts)
    files.push_back(file_of_facts_option(system, option, options.facts_header));
  add_facts(system, files, options.facts_encoding, options.facts_separator);
  std::vector<int> relations;
  relations.reserve(files.size());
  for (const FactsFile& file : files) relations.push_back(file.relation);
  return relations;
}

}  // namespace

System load_system(Invocation& invocation, const glue::Language& language) {
  const Options& options = invocation.options;
  const Phase phase("read");
  System system = parse_system(
      language, invocation.input.take(),
      options.basis.empty() ? std::nullopt
                            : std::optional(read_basis(Source::open(options.basis).with_plain_names())));
  const bool only_rewrites = options.command == Command::kNormalize || options.to == Form::kSystem;
  if (only_rewrites && is_in_dialect(system)) return system;
  if (options.basis.empty() && options.lts.empty() && system.is_arity_list)
    throw InputError("an arity-list language needs --basis FILE, with one basis element a line");
  if (!options.lts.empty()) add_lts(system, read_lts(Source::open(options.lts)));
  const std::vector<int> given = add_facts_files(system, options);
  if (!is_in_dialect(system)) review_names(system);
  // Without the facts, the members of open sorts are not known, and nothing depends on them.
  link_system(system, only_rewrites && options.query.empty() ? Linking::kNamesOnly : Linking::kWithData);
  if (!only_rewrites && !is_in_dialect(system)) review_empty_relations(system, given);
  return system;
}

}  // namespace munu
