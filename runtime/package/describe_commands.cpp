// Writes the man page and the bash completion from the command table: describe_commands MAN COMPLETION
#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <string>

#include "runtime/base/output.hpp"
#include "runtime/base/text.hpp"
#include "runtime/driver/command_line/command_table.hpp"
#include "runtime/engines/engine.hpp"

namespace munu {
namespace {

std::string roff(std::string_view text) {
  std::string escaped;
  for (const char letter : text) {
    escaped += letter == '-'    ? "\\-"
               : letter == '\'' ? "\\(aq"
               : letter == '`'  ? "\\(ga"
                                : std::string(1, letter);
  }
  return escaped;
}

std::string spaced(std::string_view list, char separator) {
  std::string text(list);
  std::replace(text.begin(), text.end(), separator, ' ');
  return text;
}

void write_man_page(Output& page) {
  page << ".TH MUNU 1 \"\" \"munu " MUNU_VERSION "\"\n.SH NAME\n"
       << "munu \\- solve fixpoint equations, parity games and model checking problems\n"
       << ".SH SYNOPSIS\n.B munu\n.I COMMAND ARGUMENTS\n.RI [ OPTIONS ]\n.br\n"
       << ".B mpirun \\-n\n.I N\n.B munu\\-mpi\n.BR check | solve\n.I ARGUMENTS\n"
       << ".SH DESCRIPTION\nmunu generates solvers for systems of least and greatest fixpoint equations over "
          "a finite\n"
       << "lattice, solves PGSolver games and PBESs, and checks modal formulas on transition systems and\n"
       << "linear processes. Standard output holds the answer alone.\n.SH COMMANDS\n";
  for (const CommandEntry& command : command_table()) {
    page << fmt::format(".TP\n\\fB{}\\fR \\fI{} {}\\fR\n{}.\n", command.name, command.input,
                        command.second_input, roff(command.summary));
  }
  page << ".SH OPTIONS\n.B munu\n.I COMMAND\n.B \\-\\-help\nlists those that a command takes.\n";
  for (const OptionEntry& option : option_table()) {
    page << fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}.\n", roff(option.names), roff(option.value),
                        roff(option.help));
  }
  page << ".SH ENGINES\n";
  for (const Engine& engine : all_engines())
    page << fmt::format(".TP\n.B {}\n{}\n", roff(engine.name), roff(engine.summary));
  page << ".SH EXAMPLES\n.nf\n";
  for (const CommandEntry& command : command_table()) {
    for (const std::string& example : split_at(command.examples, '\n'))
      page << "munu " << roff(example) << '\n';
  }
  page << ".fi\n.SH EXIT STATUS\n.TP\n0\nAnswered, whether true or false.\n.TP\n1\nA checked solution is "
          "invalid.\n"
       << ".TP\n2\nBad input or usage.\n.TP\n3\nA limit or a budget was reached.\n"
       << ".SH FILES\n.TP\n.I $XDG_CACHE_HOME/munu\nCompiled languages. The folder can be removed at any "
          "time.\n"
       << ".TP\n.I share/doc/munu\nThe manual and the samples, below the installation's prefix.\n";
}

void write_completion(Output& script) {
  std::string commands;
  std::string engines;
  for (const CommandEntry& command : command_table()) commands += fmt::format("{} ", command.name);
  for (const Engine& engine : all_engines()) engines += fmt::format("{} ", engine.name);
  script << "_munu() {\n  local word=${COMP_WORDS[COMP_CWORD]} words=\n"
         << "  case ${COMP_WORDS[COMP_CWORD-1]} in\n    --engine) words='" << engines << "' ;;\n";
  for (const OptionEntry& option : option_table()) {
    if (option.has_choices())
      script << fmt::format("    {}) words='{}' ;;\n", option.names, spaced(option.value, '|'));
  }
  script << "  esac\n  if ((COMP_CWORD == 1)); then\n    words='" << commands << "--help --version'\n"
         << "  elif [[ $word == -* ]]; then\n    case ${COMP_WORDS[1]} in\n";
  for (const CommandEntry& command : command_table()) {
    script << "      " << command.name << ") words='--help";
    for (const OptionEntry& option : option_table()) {
      if ((option.commands & command_bit(command.command)) != 0) script << ' ' << spaced(option.names, ',');
    }
    script << "' ;;\n";
  }
  script << "    esac\n  fi\n  mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n}\n"
         << "complete -o default -F _munu munu\n";
}

}  // namespace
}  // namespace munu

int main(int argc, char** argv) try {
  if (argc != 3) return 2;
  munu::Output page(argv[1]);
  munu::write_man_page(page);
  page.commit();
  munu::Output script(argv[2]);
  munu::write_completion(script);
  script.commit();
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
