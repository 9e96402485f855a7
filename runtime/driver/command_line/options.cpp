#include "runtime/driver/command_line/options.hpp"

#include "built_in_languages.hpp"

namespace munu {

std::string_view Options::system_option() const {
  if (!query.empty()) return "--query";
  if (!ops.empty()) return "--ops";
  if (!lts.empty()) return "--lts";
  if (!facts.empty()) return "--facts";
  if (!facts_folder.empty()) return "--facts-dir";
  if (!basis.empty()) return "--basis";
  if (!printed.empty()) return "--print";
  if (has_special_format()) return "--format";
  return command == Command::kNormalize ? "`normalize`" : "";
}

const std::vector<std::string>& built_in_language_names() {
#define MUNU_NAME_OF_LANGUAGE(name) #name,
  static const std::vector<std::string> names = {MUNU_FOR_EACH_BUILT_IN_LANGUAGE(MUNU_NAME_OF_LANGUAGE)};
#undef MUNU_NAME_OF_LANGUAGE
  return names;
}

}  // namespace munu
