#include "runtime/driver/command_line/command_line.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/memory.hpp"
#include "runtime/base/parallel.hpp"
#include "runtime/base/text.hpp"
#include "runtime/driver/command_line/command_table.hpp"
#include "runtime/equations/system/dialect.hpp"

namespace munu {
namespace {

using Arguments = std::vector<std::string>;

bool offers(const Tool& tool, const CommandEntry& entry) {
  if (entry.command == Command::kGenerate || entry.command == Command::kBuild)
    return tool.run_generator != nullptr;
  return !tool.single_language || (entry.command != Command::kCheck && entry.command != Command::kVerify);
}

void print_text(std::string_view text) {
  Output output("-");
  output << text;
  output.commit();
}

std::string overview(const Tool& tool) {
  std::string text = fmt::format(
      "Solves systems of fixpoint equations, parity games and model checking problems.\n"
      "Usage: {} COMMAND ARGUMENTS [OPTIONS]\n\nCommands:\n",
      tool.name);
  for (const CommandEntry& entry : command_table()) {
    if (offers(tool, entry)) text += fmt::format("  {:<11}{}\n", entry.name, entry.summary);
  }
  text += fmt::format("\nExamples:\n  {0} solve system.eq\n  {0} solve --help\n  {0} --version\n", tool.name);
  if (!tool.single_language) text += fmt::format("  {} check model.aut -e '[true*]<true>true'\n", tool.name);
  return text;
}

std::string examples_of(const CommandEntry& entry, const Tool& tool) {
  std::string text = "Examples:";
  for (const std::string& example : split_at(entry.examples, '\n')) {
    const bool on_other_input =
        example.find(".eq") == std::string::npos || example.find("--ops") != std::string::npos;
    if (!(tool.single_language && on_other_input)) text += fmt::format("\n  {} {}", tool.name, example);
  }
  return text;
}

const CommandEntry& find_command(const std::string& name, const Tool& tool) {
  std::vector<std::string> names;
  for (const CommandEntry& entry : command_table()) {
    if (!offers(tool, entry)) continue;
    if (entry.name == name) return entry;
    names.emplace_back(entry.name);
  }
  const std::string hint = did_you_mean(name, names);
  throw InputError(fmt::format("unknown command '{}'{}", name,
                               hint.empty() ? fmt::format("; `{} --help` lists them", tool.name) : hint));
}

void store_value(const OptionEntry& option, const std::string& value, Options& options) {
  const std::string name = split_at(option.names, ',').back();
  if (option.has_choices()) {
    const std::vector<std::string> choices = split_at(option.value, '|');
    if (std::find(choices.begin(), choices.end(), value) == choices.end()) {
      throw InputError(
          fmt::format("{} takes {}, not '{}'{}", name, option.value, value, did_you_mean(value, choices)));
    }
  }
  try {
    option.store(options, value);
  } catch (InputError& error) {
    error.add_note(fmt::format("in {} {}", name, option.value));
    throw;
  }
}

void declare_options(CLI::App& app, const Tool& tool, Options& options) {
  for (const OptionEntry& option : option_table()) {
    if ((option.commands & command_bit(options.command)) == 0) continue;
    if (tool.single_language && !option.in_generated_solvers) continue;
    const std::string names(option.names);
    const std::string help(option.help);
    if (option.value.empty()) {
      app.add_flag_callback(
          names, [&] { option.store(options, {}); }, help);
      continue;
    }
    const auto store_each = [&](const CLI::results_t& values) {
      for (const std::string& value : values) store_value(option, value, options);
      return true;
    };
    app.add_option(names, CLI::callback_t(store_each), help)
        ->type_name(std::string(option.value))
        ->take_all();
  }
}

[[noreturn]] void refuse_extra(const std::string& extra, const CommandEntry& entry) {
  if (!extra.starts_with('-') || extra == "-") {
    const std::string_view hint = entry.command == Command::kCheck
                                      ? "; the formula itself goes in quotes after -e"
                                  : extra.ends_with(".mcf") ? "; a formula goes in `check MODEL FORMULA`"
                                                            : "";
    throw InputError(fmt::format("`{}` takes no further operand '{}'{}", entry.name, extra, hint));
  }
  const std::string name = extra.substr(0, extra.find('='));
  std::vector<std::string> known;
  for (const OptionEntry& option : option_table()) {
    if ((option.commands & command_bit(entry.command)) != 0)
      known.push_back(split_at(option.names, ',').back());
  }
  throw InputError(fmt::format("`{}` has no option {}{}", entry.name, name, did_you_mean(name, known)));
}

void require_complete(const Options& options, const CommandEntry& entry) {
  const auto require = [&](bool given, std::string_view what) {
    if (!given)
      throw InputError(
          fmt::format("`{}` needs {}, as in: {}", entry.name, what, split_at(entry.examples, '\n')[0]));
  };
  require(entry.input.empty() || !options.input.empty(), entry.input);
  switch (options.command) {
    case Command::kCheck: require(options.has_formula(), "a FORMULA file or -e TEXT"); break;
    case Command::kVerify: require(!options.second_input.empty(), "SOLUTION"); break;
    case Command::kConvert: require(options.to != Form::kNone, "--to"); break;
    case Command::kExplain: require(!options.query.empty(), "--query"); break;
    case Command::kGenerate:
    case Command::kBuild: require(options.output != "-" || options.has_show(), "-o"); break;
    default: break;
  }
  if (!options.formula_text.empty() && !options.second_input.empty()) {
    throw InputError("the formula is given twice, as a file and after -e");
  }
  find_engine(options.engine);
}

}  // namespace

std::optional<Options> parse_command_line(const Arguments& arguments, const Tool& tool) {
  if (arguments.empty()) throw InputError(fmt::format("no command is given\n\n{}", overview(tool)));
  const Arguments call = from_legacy_call(arguments);
  if (call[0] == "--help" || call[0] == "-h" || call[0] == "help" || call[0] == "--version") {
    if (call[0] == "help" && call.size() > 1) return parse_command_line({call[1], "--help"}, tool);
    print_text(call[0] == "--version" ? "munu " MUNU_VERSION "\n" : overview(tool));
    return std::nullopt;
  }
  const CommandEntry& entry = find_command(call[0], tool);
  Options options;
  options.arguments = arguments;
  options.command = entry.command;
  options.threads = usable_cores();
  options.memory_bytes = usable_memory() / 8 * 7;

  CLI::App app(std::string(entry.summary), fmt::format("{} {}", tool.name, entry.name));
  app.allow_extras();
  app.footer(examples_of(entry, tool));
  if (!entry.input.empty())
    app.add_option(std::string(entry.input), options.input, "A file, or - for standard input")->type_name("");
  if (!entry.second_input.empty() && !tool.single_language) {
    app.add_option(std::string(entry.second_input), options.second_input, "A file")->type_name("");
  }
  declare_options(app, tool, options);
  try {
    app.parse(Arguments(call.rbegin(), call.rend() - 1));
  } catch (const CLI::CallForHelp&) {
    print_text(app.help());
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    throw InputError(error.what());
  }
  for (const std::string& extra : app.remaining()) {
    if (extra != "--") refuse_extra(extra, entry);
  }
  require_complete(options, entry);
  return options;
}

}  // namespace munu
