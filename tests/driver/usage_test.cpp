#include <gmock/gmock.h>

#include "runtime/base/text.hpp"
#include "runtime/driver/command_line/command_table.hpp"
#include "runtime/driver/inputs/input_kind.hpp"
#include "tests/support/process.hpp"

namespace munu::test {
namespace {

using ::testing::HasSubstr;

TEST(Usage, EveryHelpHasAnExample) {
  const Scratch scratch;
  EXPECT_THAT(scratch.run("munu --help").out, HasSubstr("Examples:\n  munu solve"));
  for (const CommandEntry& entry : command_table()) {
    const std::string command = "munu " + std::string(entry.name);
    EXPECT_THAT(scratch.run(command + " --help").out, HasSubstr("Examples:\n  " + command));
  }
  EXPECT_THAT(scratch.run("munu --version").out, ::testing::MatchesRegex("munu [0-9.]+\n"));
}

TEST(Usage, TheManualNamesEveryOption) {
  const std::string manual = read_file(source_path("docs/commands.md"));
  for (const OptionEntry& option : option_table())
    EXPECT_THAT(manual, HasSubstr("`" + split_at(option.names, ',')[0]));
}

TEST(Usage, MistakesAreNamed) {
  const Scratch scratch;
  scratch.write("s.eq", "x =max x\n");
  const std::pair<std::string, std::string> mistakes[] = {
      {"", "no command"},
      {"slove s.eq", "did you mean 'solve'"},
      {"solve", "needs FILE"},
      {"solve missing.eq", "cannot read missing.eq"},
      {"solve .", "Is a directory"},
      {"solve s.eq --engin auto", "did you mean '--engine'"},
      {"solve --engin auto s.eq", "did you mean '--engine'"},
      {"solve s.eq --engine zeilonka", "did you mean 'zielonka'"},
      {"solve s.eq --iteration naiv", "did you mean 'naive'"},
      {"solve s.eq --threads 0", "--threads"},
      {"solve s.eq --memory lots", "--memory"},
      {"solve s.eq other.eq", "no further operand"},
      {"check s.eq", "FORMULA"},
      {"convert s.eq", "--to"},
      {"verify - -", "only one input"},
      {"normalize s.eq -o ./s.eq", "overwrite"},
      {"solve s.eq -o out --solution ./out", "overwrite"},
      {"-ge s.eq", "BASIS_FILE"},
  };
  for (const auto& [arguments, message] : mistakes) {
    const Outcome outcome = scratch.run("munu " + arguments);
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_THAT(outcome.err, HasSubstr(message)) << arguments;
    EXPECT_EQ(outcome.out, "") << arguments;
  }
  EXPECT_EQ(scratch.run("ls -A; cat s.eq").out, "s.eq\nx =max x\n");
}

TEST(Usage, AMisplacedInputIsNamed) {
  const Scratch scratch;
  scratch.write("m.aut", "des (0,1,2)\n(0,a,1)\n");
  scratch.write("p.txt", "act a; proc P = a . P; init P;");
  scratch.write("f.mcf", "% no deadlock\nnu X. [true]X && <true>true");
  scratch.write("plain", "<a>true");
  scratch.write("g.pg", "0 2 0 0;");
  scratch.write("g.sol", "paritysol 0; 0 0 0;");
  scratch.write("b.txt", "pbes nu X = X; init X;");
  const std::pair<std::string, std::string> mistakes[] = {
      {"check f.mcf m.aut", "the model comes first, and the formula second: m.aut f.mcf"},
      {"convert plain p.txt --to pbes", "the model comes first"},
      {"check '<a>true' m.aut", "m.aut -e '<a>true'"},
      {"check p.txt 'nu X. X'", "goes after -e: -e 'nu X. X'"},
      {"check m.aut '[a]' false", "in quotes after -e"},
      {"check m.aut -e f.mcf", "leave -e out"},
      {"check m.aut missing.mcf", "cannot read missing.mcf"},
      {"check m.aut p.txt", "p.txt:1:1: error: this is a model, not a formula"},
      {"check g.pg f.mcf", "this is a parity game, not a transition system"},
      {"check b.txt -e true", "this is a PBES"},
      {"solve f.mcf", "this is a formula, which needs a model"},
      {"solve m.aut f.mcf", "`check MODEL FORMULA`"},
      {"solve plain --lts m.aut", "this is a formula, but --lts is for equation systems"},
      {"solve g.pg --query 'true <= x'", "this is a parity game, but --query is for equation systems"},
      {"explain - --query 'true <= x' < g.pg", "but --query is for"},
      {"solve b.txt --ops boolean", "this is a PBES, but --ops"},
      {"normalize m.aut", "this is a model, but `normalize`"},
      {"verify g.sol g.pg", "the game comes first"},
  };
  for (const auto& [arguments, message] : mistakes) {
    const Outcome outcome = scratch.run("munu " + arguments);
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_THAT(outcome.err, HasSubstr(message)) << arguments;
  }
}

TEST(Usage, InputsAreToldApartByContent) {
  const std::pair<const char*, InputKind> inputs[] = {
      {"parity 1;", InputKind::kGame},
      {"\n0 1 0 0;", InputKind::kGame},
      {"parity =min start", InputKind::kSystem},
      {"start =min start", InputKind::kSystem},
      {"init =max map", InputKind::kSystem},
      {"map(a, b)\nx =min x", InputKind::kSystem},
      {"sort S = a, b # pbes mu X\nx =mu x", InputKind::kSystem},
      {"sort S = a, \"proc P\"\nx =mu x", InputKind::kSystem},
      {"% proc P\npbes nu X = X; init X;", InputKind::kPbes},
      {"sort D = struct a; map f: D # D -> D; pbes nu X = X; init X;", InputKind::kPbes},
      {"sort F = Nat # Nat -> Nat; pbes nu X = X; init X;", InputKind::kPbes},
      {"act a; proc P = a . P; init P;", InputKind::kModel},
      {"init delta;", InputKind::kModel},
      {"sort A, B; act a; init a || a;", InputKind::kModel},
      {"init (false -> tau <> delta) . tau;", InputKind::kModel},
      {"init (a(n whr n = max(1, 2) end)); act a: Nat;", InputKind::kModel},
      {"eqn (1 + f) = 2; map f: Nat; init(tau);", InputKind::kModel},
      {"map f: List(Nat) -> Nat; var l: List(Nat); eqn\n f(l) = #l; init tau;", InputKind::kModel},
      {"init X; pbes nu X = X;", InputKind::kPbes},
      {"init(a);\nx =min x", InputKind::kSystem},
      {"eqn(a, b)\nx =ν x", InputKind::kSystem},
      {"sort S = a, b; init(a); x =max x", InputKind::kSystem},
      {"sort S = struct, proc\nx =min x", InputKind::kSystem},
      {"des(0, 0, 1)\nx =min x", InputKind::kSystem},
      {"# a map a -> b\nlanguage signs", InputKind::kDefinitions},
      {"des (0,0,1)", InputKind::kModel},
      {"des(a, b)\nx =min x", InputKind::kSystem},
      {"---\n---\n1 1 \"a\"", InputKind::kModel},
      {"# a language\nlanguage signs", InputKind::kDefinitions},
  };
  for (const auto& [text, kind] : inputs)
    EXPECT_EQ(classify_input(Source::from_text("f", text)), kind) << text;
}

}  // namespace
}  // namespace munu::test
