// Notations through flex, bison and the compiler.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <set>

#include "generator/emit/rendering.hpp"
#include "runtime/data/spelling.hpp"
#include "runtime/equations/writing/normalizer.hpp"
#include "tests/support/languages/oracle.hpp"
#include "tests/support/languages/solving.hpp"
#include "tests/support/process.hpp"

namespace munu::test {
namespace {

using ::testing::HasSubstr;

std::string shape_of(const System& system, TermId id) {
  const Term& term = system.terms[id];
  if (term.kind != TermKind::kApplication) return std::string(system.text(term.span));
  std::string text = system.function_of(term).name;
  for (std::size_t at = 0; at < system.function_of(term).parameters.size(); ++at) {
    text += (at == 0 ? "(" : ",") + shape_of(system, system.operands[term.first_operand + at]);
  }
  return system.function_of(term).parameters.empty() ? text : text + ")";
}

// The expression with every operator as a call.
std::string parsed(const glue::Language& language, const std::string& expression) {
  const System system = parse_system(language, Source::from_text("test.eq", "v =min " + expression));
  return shape_of(system, system.equations[0].body);
}

TEST(Notation, EveryFormParsesAsDeclared) {
  const glue::Language& language = compiled_language(R"ops(
    sort Name
    lattice boolean
    operator sub(x, y)    syntax x "-" y left 10         means x
    operator power(x, y)  syntax x "^" y right 30        means x
    operator same(x, y)   syntax x "==" y none 5         means x
    operator wedge(x, y)  syntax x "∧" y left 20         means x
    operator minus(x)     syntax "-" x right 25          means x
    operator low(x)       syntax "low" x right 1         means x
    operator bang(x)      syntax x "!" left 40           means x
    operator size(x)      syntax "⟦" x "⟧"               means x
    operator when(c, x)   syntax "if" c "then" x right 2 means x
    operator if(c, x, y)  syntax "if" c "then" x "else" y right 2 means x
    operator flip(x, y)   syntax y "after" x left 7      means x
    operator at(x, n: Name)        syntax x "[" n "]" left 40        means x
    operator prefix(n: Name, x)    syntax n "." x right 25           means x
    operator shift(x, k: Int, y)   syntax x "<<" k ">>" y left 10    means x
    operator plus(left, right)     syntax left "(+)" right left 10   means left
    operator all()        syntax "⊤"                     means top
  )ops");
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"a - b - c", "sub(sub(a,b),c)"},
      {"a^b^c", "power(a,power(b,c))"},
      {"a - b∧c == -d^e!", "same(sub(a,wedge(b,c)),minus(power(d,bang(e))))"},
      {"low a - b", "low(sub(a,b))"},
      {"low(a) - b", "sub(low(a),b)"},
      {"⟦a - b⟧!", "bang(size(sub(a,b)))"},
      {"if a then if b then c else d", "when(a,if(b,c,d))"},
      {"if(a, b, c) - if (a) then b", "sub(if(a,b,c),when(a,b))"},
      {"a after b", "flip(b,a)"},
      {"a[then] ∧ b[\"two words\"] ∧ c[put(1, x)]",
       "wedge(wedge(at(a,then),at(b,\"two words\")),at(c,put(1, x)))"},
      {"send.receive.a", "prefix(send,prefix(receive,a))"},
      {"a << -3 >> b", "shift(a,-3,b)"},
      {"shift(a, -3, at(b, low))", "shift(a,-3,at(b,low))"},
      {"a (+) (b\n (+) ⊤) \\\n - größe'", "sub(plus(a,plus(b,all)),größe')"},
      {"a[ # a comment\n n]", "at(a,n)"},
  };
  for (const auto& [text, shape] : cases) EXPECT_EQ(parsed(language, text), shape) << text;
  EXPECT_THAT(complaint_of([&] { parsed(language, "a == b == c"); }),
              HasSubstr("test.eq:1:15: error: unexpected '=='"));
}

std::string hostile_spelling(Chance& chance) {
  const std::vector<std::string> parts = {
      "$",   "$$", "$1",   "@",  "%%", "%}", "%{",  "*/",  "/*",    "//",   "\\",
      "\\n", "'",  "?\?/", "[[", "]]", "{{", "}}",  "`",   "&",     "<",    "|",
      "^",   "∀",  "é",    "\"", "#",  "%s", "dnl", "m4_", "class", "R\"(", "\xe2\x80\x8d"};
  std::string text;
  for (std::size_t count = 1 + chance.below(3); count > 0; --count) text += chance.pick(parts);
  return text;
}

TEST(Notation, HostileSpellingsStayText) {
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    Chance chance(seed);
    std::set<std::string> spellings = {"int", "operator", "YYEOF", "error", "EOF",
                                       "%%",  "*/",       "$$",    "\\",    "yylex"};
    while (spellings.size() < 45) spellings.insert(hostile_spelling(chance));
    std::erase_if(spellings, [](const std::string& text) {
      return text.starts_with('"') || text.find_first_not_of("{}") == std::string::npos;
    });
    const std::vector<std::string> names(spellings.begin(), spellings.end());
    const auto any_name = [&](const char* start) { return quote(start + chance.pick(names)); };
    const std::string sort = any_name("s");
    const std::string relation = any_name("r");
    const std::string member = any_name("m ");
    const std::string value = any_name("v ");
    std::string definitions =
        fmt::format("language {0}\nsort {1}\nrelation {2}({1})\nlattice map({1} -> order {{ {3} < {4} }})\n",
                    any_name(""), sort, relation, any_name("b"), value);
    std::string system = fmt::format("{}({})\nall =max all\nnone =min none\n", relation, member);
    for (std::size_t at = 0; at < names.size(); ++at) {
      definitions += fmt::format(
          "operator {0}(int, class)\n  syntax int {1} class left 1\n  move (this, auto): {2}({3}) and "
          "[(this, auto), {4}]\n",
          quote("o" + names[at]), quote(names[at]), relation, member, at % 2 == 0 ? "int" : "class");
      system += fmt::format("x{0} =min all {1} none\ny{0} =min {2}(all, none)\n", at, names[at],
                            quote("o" + names[at]));
    }
    SCOPED_TRACE(definitions + system);
    const std::vector<std::string> values = values_of(compiled_language(definitions), system);
    ASSERT_EQ(values.size(), 2 + 2 * names.size());
    for (std::size_t at = 2; at < values.size(); ++at)
      EXPECT_EQ(values[at], at / 2 % 2 == 1 ? fmt::format("{{{}: {}}}", member, value) : "{}")
          << names[at / 2 - 1];
  }
}

TEST(Notation, TheSignsOfCommentsAndQuotationsCanBeTokens) {
  const glue::Language& language = compiled_language(R"(lattice boolean
    operator hash(x, y)   syntax x "#" y left 1    means x
    operator quoted(x)    syntax "\"" x right 2    means x
    operator apply(x, y)  syntax x y left 3        means x)");
  EXPECT_EQ(parsed(language, "a # \"b c (d e)\n  # a whole line"),
            "hash(a,quoted(apply(apply(b,c),apply(d,e))))");
}

// Users must never hear from bison, so the generator has to foresee each of its conflicts.
TEST(Notation, BisonAcceptsWhatTheGeneratorAccepts) {
  const std::vector<std::string> tokens = {"+", "-", "|", "if", "f0", "f1", "(", ")",
                                           "[", "]", ",", ";",  "{",  "}",  ":", "="};
  const Scratch scratch;
  int accepted = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    Chance chance(seed);
    std::string text = "sort S\nlattice boolean\n";
    for (std::size_t op = 0; op < 1 + seed % 3; ++op) {
      std::string parameters;
      std::string notation;
      for (std::size_t item = chance.below(4) + 2; item > 0; --item) {
        const std::size_t kind = chance.below(7);
        notation += kind < 3 ? fmt::format(" x{}", item) : " " + quote(chance.pick(tokens));
        if (kind < 3)
          parameters += fmt::format("{}x{}{}", parameters.empty() ? "" : ", ", item, kind == 0 ? ": S" : "");
      }
      const std::string precedence =
          chance.pick<std::string>({"", "left 1", "left 2", "right 2", "right 3", "none 4"});
      text +=
          fmt::format("operator f{}({})\n  syntax{} {}\n  means top\n", op, parameters, notation, precedence);
    }
    const std::string complaint = complaint_of([&] {
      generator::write_files(generator::generate_files(Source::from_text("test.ops", text)),
                             scratch.path("out"));
    });
    if (!complaint.empty()) {
      EXPECT_THAT(complaint, ::testing::ContainsRegex("^test.ops:(4|7|10):")) << text;
    } else if (++accepted <= 25) {
      const Outcome outcome =
          scratch.run("cd out && bison -Werror -o parser.cpp parser.y && flex -o lexer.cpp lexer.l");
      EXPECT_EQ(outcome.status, 0) << text << outcome.err;
    }
  }
  EXPECT_GE(accepted, 25);
  EXPECT_LE(accepted, 125);
}

TEST(Notation, NormalizingKeepsOtherTextAndTheOrderOfMembers) {
  const std::string text =
      "# kept\nx_1 = {}\nx =min {z} or diamond ({y} && <go> x) # too\nstep(z, go, y); y =max box y\n";
  std::string normal;
  Output output = Output::into(normal);
  write_normalized(linked_system(built_in("mucalculus"), text), output);
  output.commit();
  EXPECT_EQ(normal,
            "# kept\nx_1 = {}\nx_2 = {z}\nx_3 = {y}\nx_4 =min < go > x\nx_5 =min x_3 && x_4\nx_6 =min "
            "diamond x_5\nx =min x_2 or x_6 # too\n"
            "step(z, go, y); y =max box y\n");
  EXPECT_EQ(values_of(built_in("mucalculus"), normal).back(), "{z, y}");
}

}  // namespace
}  // namespace munu::test
