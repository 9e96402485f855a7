#include "generator/tool.hpp"

#include <filesystem>

#include "built_in_languages.hpp"
#include "generator/language_cache.hpp"
#include "generator/meanings/analysis.hpp"
#include "generator/moves/consistency.hpp"
#include "generator/toolchain.hpp"
#include "runtime/driver/commands/commands.hpp"
#include "runtime/equations/reading/advice.hpp"

#define MUNU_DECLARE_LANGUAGE(name) extern "C" const munu::glue::Language* munu_language_##name();
MUNU_FOR_EACH_BUILT_IN_LANGUAGE(MUNU_DECLARE_LANGUAGE)

namespace munu {
namespace {

void show_generated_form(Invocation& invocation) {
  const Shown shown = invocation.options.show;
  Output output("-");
  if (shown == Shown::kSelections) {
    generator::Definition definition = generator::read_definition(invocation.input.source());
    generator::analyse_operators(definition);
    generator::write_least_selections(definition, output);
  } else if (shown == Shown::kMoves) {
    for (const generator::GeneratedFile& file : generator::generate_files(invocation.input.source())) {
      if (file.name == "moves.cpp") output << file.text;
    }
  } else {
    const std::string option = "--show " + word_for(shown, kShownForms);
    throw InputError(option + " needs a system: munu solve SYSTEM --ops DEFS " + option);
  }
  output.commit();
}

void run_generator(Invocation& invocation) {
  const Options& options = invocation.options;
  if (options.has_show()) show_generated_form(invocation);
  if (options.output == "-") return;
  std::vector<generator::GeneratedFile> files;
  {
    const Phase phase("generate");
    files = generator::generate_files(invocation.input.source(),
                                      options.symbol.empty() ? generator::kLanguageSymbol : options.symbol);
  }
  if (options.command == Command::kGenerate) return generator::write_files(files, options.output);
  const Phase phase("compile");
  Output output(invocation.options.output);
  output << generator::compile(files, generator::Product::kSolver);
  output.make_executable();
  output.commit();
}

const glue::Language& choose_language(Invocation& invocation) {
  const Options& options = invocation.options;
  const std::string name = !options.ops.empty()  ? options.ops
                           : options.lts.empty() ? "boolean"
                                                 : "mucalculus";
  if (const glue::Language* language = find_built_in_language(name)) return *language;
  std::error_code ignored;
  const std::string hint = did_you_mean(name, built_in_language_names());
  if (!hint.empty() && !std::filesystem::exists(name, ignored))
    throw InputError("'" + name + "' is neither a file nor a built-in language" + hint);
  const Phase phase("language");
  return generator::load_language(Source::open(name));
}

void run_in_chosen_language(Invocation& invocation) {
  const glue::Language& language = choose_language(invocation);
  try {
    run_on_system(invocation, language);
  } catch (NotInLanguage& error) {
    if (invocation.options.ops.empty())
      error.add_note(std::string("the language is ") + language.name +
                     " unless --ops FILE gives the definitions of another");
    if (invocation.options.ops.empty() && invocation.options.lts.empty())
      error.add_note("with --lts FILE it is mucalculus, which has diamond, box, <a> and [a]");
    throw;
  }
}

}  // namespace

const glue::Language* find_built_in_language(std::string_view name) {
#define MUNU_TRY_LANGUAGE(each) \
  if (name == #each) return munu_language_##each();
  MUNU_FOR_EACH_BUILT_IN_LANGUAGE(MUNU_TRY_LANGUAGE)
  return nullptr;
}

Tool munu_tool() {
  Tool tool;
  tool.run_generator = run_generator;
  tool.run_on_system = run_in_chosen_language;
  return tool;
}

}  // namespace munu
