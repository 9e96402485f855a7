// Splitting data and summands must leave the game as it is: the same positions, moves and steps, in the same
// words.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <map>
#include <set>

#include "runtime/base/diagnostics.hpp"
#include "runtime/engines/engine.hpp"
#include "runtime/games/unfold.hpp"
#include "tests/logic/answers.hpp"

namespace munu::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsSupersetOf;

constexpr Settings kUnsplit{.splits = false};

std::vector<Position> successors_by_groups(const ImplicitGame& game, const Position& position) {
  std::vector<Position> successors;
  for (const GroupIndex index : game.shape().kinds[position[0]].groups) {
    const Group& group = game.shape().groups[index];
    const auto cells = [&](const std::vector<SlotIndex>& slots) {
      std::vector<Coordinate> read;
      read.reserve(slots.size());
      for (const SlotIndex slot : slots) read.push_back(position[slot]);
      return read;
    };
    std::vector<Coordinate> moves;
    game.append_moves(index, cells(group.reads), moves);
    for (std::size_t filter = 0; filter < group.filters.size() && !moves.empty(); ++filter)
      EXPECT_TRUE(game.passes(index, filter, cells(group.filters[filter])));
    for (auto cell = moves.begin(); cell != moves.end();) {
      Position& next = successors.emplace_back(position);
      next[0] = *cell++;
      for (const SlotIndex slot : group.writes) next[slot] = *cell++;
      if (game.shape().kinds[next[0]].groups.empty()) std::fill(next.begin() + 1, next.end(), 0);
    }
  }
  return successors;
}

// The engines' own way to the moves, which skips groups by their filters.
void expect_same_unfolding(const ImplicitGame& game) {
  const Unfolding unfolding = unfold(game).value();
  for (Vertex vertex = 0; vertex < unfolding.game.size(); ++vertex) {
    std::vector<Position> found;
    for (const Vertex next : unfolding.game.successors(vertex))
      found.push_back(unfolding.positions.position(next));
    ASSERT_EQ(found, successors_by_groups(game, unfolding.positions.position(vertex)));
  }
}

// A line for each move and each step of the model under it. Nothing if there are more than `limit` positions.
std::optional<std::set<std::string>> moves_in_words(const ImplicitGame& game, std::size_t limit) {
  std::set<std::string> lines;
  std::set<Position> seen = {game.shape().initial};
  for (std::vector<Position> pending = {game.shape().initial}; !pending.empty();) {
    const Position from = std::move(pending.back());
    pending.pop_back();
    const Kind& kind = game.shape().kinds[from[0]];
    const std::string source =
        std::to_string(2 * kind.priority + (kind.owner == Player::kEven ? 0 : 1)) + " " + game.describe(from);
    const std::vector<Position> successors = successors_by_groups(game, from);
    for (const Position& to : std::set(successors.begin(), successors.end())) {
      const std::string move = source + " => " + game.describe(to);
      lines.insert(move);
      for (const ModelStep& step : game.model_steps(from, to))
        lines.insert(move + " by " + step.label + " to " + step.target);
      if (seen.insert(to).second) pending.push_back(to);
    }
    if (seen.size() > limit) return std::nullopt;
  }
  return lines;
}

bool holds_symbolically(const GamePointer& game) {
  return decide(find_engine("symbolic"), *game, {}).winner == Player::kEven;
}

std::vector<std::string> slot_names(const GamePointer& game) {
  std::vector<std::string> names;
  for (const Slot& slot : std::span(game->shape().slots).subspan(1)) names.push_back(slot.name);
  return names;
}

// "READS > WRITES" for each group.
std::set<std::string> footprints(const GamePointer& game) {
  std::set<std::string> rows;
  for (const Group& group : game->shape().groups) {
    std::string row;
    for (const SlotIndex slot : group.reads) row += game->shape().slots[slot].name + " ";
    row += ">";
    for (const SlotIndex slot : group.writes) row += " " + game->shape().slots[slot].name;
    rows.insert(row);
  }
  return rows;
}

constexpr std::string_view kEquations = R"(
sort C = struct r | g | b; E = struct e1 | e2 | e3; Row = List(C); Grid = List(Row);
     S = struct s(c_: C, l_: Row); M = struct none | some(C);
map at: Nat # Row -> C; at: Nat # Nat # Grid -> C; put: C # Nat # Row -> Row; put: C # Nat # Nat # Grid -> Grid;
    next, partial: C -> C; tally: C # Row -> Nat; find: C # Row -> Nat; odd: Row -> Bool; reverse: Row -> Row;
    from: Nat # Row -> Bool; rank: Row -> Nat; same: C # C # Row -> Bool; blank: Nat -> C; set: (E -> C) # E # C -> E -> C;
    pick: E # C # C # C -> C; pick: E # Bool # Bool # Bool -> Bool; open: M -> C;
var x, y, z: C; l: Row; q: Grid; i, j: Nat; k: Pos; e, e': E; u, v, w: Bool; f: E -> C;
eqn at(0, x |> l) = x;  at(k, x |> l) = at(Int2Nat(k - 1), l);  at(i, j, q) = at(i, q . j);
    i == 0 -> put(x, i, y |> l) = x |> l;  i > 0 -> put(x, i, y |> l) = y |> put(x, Int2Nat(i - 1), l);
    put(x, i, j, l |> q) = if(j == 0, put(x, i, l) |> q, l |> put(x, i, Int2Nat(j - 1), q));
    next(r) = g; next(g) = b; next(b) = r;  partial(r) = g; partial(g) = r;
    tally(x, []) = 0;  tally(x, y |> l) = if(x == y, 1, 0) + tally(x, l);
    find(x, x |> l) = 0;  find(x, y |> l) = 1 + find(x, l);  find(x, []) = 0;
    odd([]) = false;  x == r -> odd(x |> l) = odd(l);  x != r -> odd(x |> l) = !odd(l);
    reverse([]) = [];  reverse(x |> l) = reverse(l) <| x;
    from(i, l) = i < #l && (l . i == g || from(i + 1, l));
    rank([r, x, y]) = 0;  partial(x) == r -> rank(x |> l) = 1;  rank(l) = 2;
    same(x, y, l) = (z == x || z == y) whr z = rhead(l) end;
    blank(i) = r;  set(f, e, x)(e') = if(e == e', x, f(e'));  open(some(x)) = x;  open(none) = r;
    pick(e, x, x, x) = x;  pick(e1, x, y, z) = x;  pick(e2, x, y, z) = y;  pick(e3, x, y, z) = z;
    pick(e1, u, v, w) = u;  pick(e2, u, v, w) = v;  pick(e3, u, v, w) = w;
act a, d: C;
)";

// Text from a grammar in which `$X` is one of the choices for X. The first choices of each end the recursion.
class RandomModel {
 public:
  explicit RandomModel(unsigned seed) : dice_(seed) {}

  std::string process() {
    const std::vector<std::pair<std::string, std::string>> parameters = {
        {"l", "$L"}, {"q", "$Q"}, {"t", "$S"}, {"f", "$F"},
        {"h", "$H"}, {"m", "$M"}, {"c", "$C"}, {"p", "$P"}};
    std::string summands;
    for (int count = 2 + dice_.below(3); count > 0; --count) {
      std::string assignments;
      const std::size_t first = dice_.index(parameters.size());
      for (const std::size_t index :
           std::set{first, dice_.one_in(2) ? first : dice_.index(parameters.size())})
        assignments +=
            (assignments.empty() ? "" : ", ") + parameters[index].first + " = " + parameters[index].second;
      summands += std::string(summands.empty() ? "" : "\n + ") +
                  "sum i, j: Nat, e: E, x: C. (i < #l && j <= 1 && $G) -> " + (dice_.one_in(2) ? "a" : "d") +
                  "($C) . P(" + assignments + ")";
    }
    return std::string(kEquations) +
           "proc P(l: Row, q: Grid, t: S, f: E -> C, h: Nat -> C, m: M, c: C, p: Nat, n: Nat) =\n" +
           expanded(summands, 3) +
           ";\ninit P([r, g, r], [[r, r], [g, r]], s(b, [r, r, g]), lambda e: E. g, blank, some(r), r, 0, "
           "2);";
  }

  std::string formula() {
    const std::vector<std::string> formulas = {
        "nu X. [true]X && <true>true", "mu X. <a(g)>true || <true>X", "nu X. mu Y. <a(r)>X || <!a(r)>Y",
        "nu X(seen: Row = [r, r]). [!a(b)]X(seen) && [a(b)](val(seen . 0 == r) && X(tail(seen) <| b))"};
    return formulas[dice_.index(formulas.size())];
  }

 private:
  struct Choices {
    std::size_t flat;
    std::vector<std::string> texts;
  };

  std::string expanded(const std::string& text, int depth) {
    static const std::map<char, Choices> kGrammar = {
        {'I', {5, {"0", "2", "i", "j", "p", "((p + i) mod 3)", "n", "min(2, find($C, $L))"}}},
        {'J', {3, {"0", "1", "j", "(p mod 2)"}}},
        {'P', {3, {"(p + 1) mod 3", "i", "if(p < n, p + 1, 0)", "$I"}}},
        {'E', {2, {"e", "e2", "if($B, e1, e3)"}}},
        {'C',
         {6,
          {"r", "g", "c", "x", "c_(t)", "open(m)", "next($C)", "partial($C)", "at($I, $L)", "$L . $I",
           "head($L)", "rhead($L)", "at($J, $J, $Q)", "$F($E)", "$H($I)", "if($B, $C, $C)",
           "pick($E, $C, $C, $C)"}}},
        {'L',
         {2,
          {"l", "l_(t)", "put($C, $I, $L)", "put($C, i, l)", "put($C, p, l)", "(tail($L) <| $C)",
           "($C |> rtail($L))", "reverse($L)", "if($B, $L, $L)", "[$C, $C, $C]", "((q . 1) ++ [$C])"}}},
        {'Q', {1, {"q", "put($C, $J, $J, $Q)", "put($C, j, 1, q)", "[q . 1, q . 0]", "[q . 0, rtail($L)]"}}},
        {'S', {1, {"t", "s($C, l_(t))", "s(c_(t), $L)", "if($B, $S, t)"}}},
        {'F',
         {1,
          {"f", "$F[$E -> $C]", "set($F, $E, $C)", "(lambda k: E. if(k == $E, $C, f(k)))", "if($B, $F, f)"}}},
        {'H', {1, {"h", "$H[$I -> $C]", "h[i -> $C]", "if($B, $H, blank)"}}},
        {'M', {2, {"m", "none", "some($C)"}}},
        {'B',
         {3,
          {"(c == x)", "(p < 2)", "(i != j)", "($C == $C)", "($C < $C)", "!$B", "($B && $B)", "($B || $B)",
           "($L == $L)", "($C in $L)", "odd($L)", "(tally($C, $L) < 2)", "from($I, $L)", "(rank($L) == 1)",
           "same($C, $C, $L)", "(t == $S)", "(exists k: Nat. k < 3 && at(k, $L) == $C)",
           "(forall k: E. $F(k) != $C)",
           "(exists k: E, y: M. pick(k, $B, y == some($C), false) && y != m)"}}},
        {'G', {0, {"true", "$B", "$B", "pick(e, $B, false, $B)", "x != b && $B"}}},
    };
    std::string result;
    for (std::size_t at = 0; at < text.size(); ++at) {
      if (text[at] != '$') {
        result += text[at];
        continue;
      }
      const Choices& choices = kGrammar.at(text[++at]);
      const std::size_t count = depth <= 0 ? choices.flat : choices.texts.size();
      result += expanded(choices.texts[dice_.index(count)], depth - 1 - dice_.below(2));
    }
    return result;
  }

  Dice dice_;
};

TEST(Splitting, ChangesNoGame) {
  const Silence silence;
  int compared = 0;
  int with_parts = 0;
  for (unsigned seed = 0; seed < 250; ++seed) {
    RandomModel model(seed);
    const std::string process = model.process();
    const std::string formula = model.formula();
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + process.substr(kEquations.size()) + "\n" + formula);
    const GamePointer whole = game_of_process(process, formula, kUnsplit);
    const GamePointer split = game_of_process(process, formula, {.collects_always = true});
    std::optional<std::set<std::string>> expected;
    // `partial` can leave a guard without a value.
    if (failure_of([&] { expected = moves_in_words(*whole, 60); }) != "no error" || !expected) continue;
    // A stuck term in a state may be written differently once it is in parts.
    const auto is_stuck = [](const std::string& line) { return line.find("partial(") != std::string::npos; };
    if (std::none_of(expected->begin(), expected->end(), is_stuck)) {
      ASSERT_EQ(moves_in_words(*split, 60), expected);
      expect_same_unfolding(*split);
      ++compared;
      with_parts += split->shape().slots.size() > whole->shape().slots.size() ? 1 : 0;
    }
    ASSERT_EQ(holds_symbolically(split), holds(whole));
  }
  EXPECT_GT(compared, 120);
  EXPECT_GT(with_parts, 60);
}

GamePointer game_with_equations(const std::string& process, const Settings& settings = {}) {
  return game_of_process(std::string(kEquations) + process, "nu X. [true]X", settings);
}

TEST(Splitting, GivesEachCellItsOwnSlot) {
  const GamePointer game = game_with_equations(R"(proc P(q: Grid, t: S) =
      sum i, j: Nat. (i < 2 && j < #q && at(i, j, q) == r) -> a(r) . P(q = put(c_(t), i, j, q))
      + a(g) . P(t = s(next(c_(t)), l_(t)));  init P([[r, r], [r, r]], s(g, []));)");
  EXPECT_THAT(slot_names(game), ElementsAre("q.0.0", "q.0.1", "q.1.0", "q.1.1", "t.c_", "t.l_"));
  EXPECT_THAT(footprints(game), ElementsAre("q.0.0 t.c_ > q.0.0", "q.0.1 t.c_ > q.0.1", "q.1.0 t.c_ > q.1.0",
                                            "q.1.1 t.c_ > q.1.1", "t.c_ > t.c_"));
  EXPECT_EQ(game->initial_model_state(), "q = [[r, r], [r, r]], t = s(g, [])");
  EXPECT_EQ(decide(find_engine("symbolic"), *game, {.order = "t,q.1,q.0.1"}).winner, Player::kEven);
}

TEST(Splitting, FollowsAnIndexThatIsAParameter) {
  EXPECT_THAT(footprints(game_with_equations(R"(proc P(l: Row, p: Nat) =
      a(r) . P(put(next(at(p, l)), p, l), (p + 1) mod 3);  init P([r, r, r], 0);)")),
              ElementsAre("l.0 p > l.0 p", "l.1 p > l.1 p", "l.2 p > l.2 p"));
}

TEST(Splitting, TakesFunctionsApart) {
  const GamePointer game = game_with_equations(R"(proc P(f: E # Bool -> C, h: Nat -> C) =
      sum e: E. a(r) . P(f = lambda k: E, u: Bool. if(u && k == e, next(f(k, false)), f(k, u)))
      + sum i: Nat. (7 <= i && i <= 8) -> a(g) . P(h = h[i -> next(h(i))]);  init P(lambda k: E, u: Bool. r, blank);)");
  EXPECT_THAT(footprints(game), IsSupersetOf({"f.e2.false > f.e2.true", "h.7 > h.7", "h.8 > h.8"}));
}

TEST(Splitting, LeavesWholeWhatChangesItsShape) {
  EXPECT_THAT(slot_names(game_with_equations(R"(proc P(l, k: Row, m: M) =
      (#l < 3) -> a(r) . P(l = r |> l) + a(g) . P(k = l, m = none) + a(head(k)) . P(k = put(b, 0, k));
      init P([r, r], [g, g], some(r));)")),
              ElementsAre("l", "k", "m"));
}

TEST(Splitting, TakesClustersApart) {
  EXPECT_THAT(
      footprints(game_with_equations(R"(proc P(x, y, z: C) = sum e: E. pick(e, x == r, y == r, false) ->
      a(r) . P(pick(e, g, x, z), pick(e, y, b, z), z);  init P(r, r, r);)")),
      ElementsAre("x > x", "y > y"));
}

TEST(Splitting, WorksOnPbess) {
  const std::string pbes = R"(pbes nu X(l: List(Bool)) = forall i: Nat. val(i < 2) => Y(l, [l . i, !(l . i)]);
      mu Y(l, k: List(Bool)) = val(k . 0) && X([k . 1, l . 1]) || Y(l, [!(k . 0), k . 1]);  init X([true, false]);)";
  EXPECT_THAT(slot_names(game_of_pbes(pbes)), IsSupersetOf({"l.0", "l.1"}));
  EXPECT_EQ(moves_in_words(*game_of_pbes(pbes), 100).value(),
            moves_in_words(*game_of_pbes(pbes, kUnsplit), 100));
}

// Every cell is in the guard of `d`, and there are 3^40 states.
TEST(Splitting, FiltersAGuardThatReadsEverything) {
  std::string row = "r";
  for (int cell = 1; cell < 40; ++cell) row += ", r";
  const std::string process = std::string(kEquations) + R"(proc P(l: Row) =
      sum i: Nat. (i < #l) -> a(r) . P(put(next(l . i), i, l))
      + (forall i: Nat. i < #l => l . i == b) -> d(b) . P()  + (g in l) -> d(g) . P();  init P([)" +
                              row + "]);";
  EXPECT_TRUE(holds_symbolically(
      game_of_process(process, "[true*]<true* . d(b)>true && [true* . d(b) . d(g)]false")));
  EXPECT_FALSE(holds_symbolically(
      game_of_process(process, "[true* . d(b) . a(r) . d(g)]true && [true* . d(b)]false")));
}

// Thousands of states, and groups with too many combinations for a table.
TEST(Filters, SkipNoGroupThatHasAMove) {
  std::string summands;
  for (int at = 0; at < 70; ++at) {
    summands += fmt::format(
        " + (at == {0} mod 7 && x mod 5 != {0} mod 4 && x + y != {0}) -> a(r) . P((at + {0}) mod 7, (y + {0} "
        "mod 2) mod 17, x)",
        at);
  }
  expect_same_unfolding(
      *game_with_equations("proc P(at, x, y: Nat) = delta" + summands + "; init P(0, 0, 1);"));
}

TEST(Splitting, NeedsNoValueThatTheWholeDoesNot) {
  const auto answer = [](const std::string& process, const std::string& formula) {
    const GamePointer game = game_of_process(std::string(kEquations) + process, formula);
    const bool listed = decide(find_engine("zielonka"), *game, {}).winner == Player::kEven;
    EXPECT_EQ(holds_symbolically(game), listed);
    return listed;
  };
  // An index past the end, a recursion without end, and a constant that takes for ever.
  for (const char* formula : {"[d(r)*]<a(r)>true", "[true*]<d(r)>true"}) {
    EXPECT_TRUE(
        answer("proc P(l: Row) = sum i: Nat. (i < 5 && l . i == r) -> a(r) . P() + d(r) . P(put(g, 1, l));"
               "init P([r, r]);",
               formula));
  }
  EXPECT_TRUE(answer(R"(map up: Nat # Row -> Bool; slow: Nat -> Nat; var n: Nat; l: Row;
      eqn up(n, l) = head(l) == r || up(n + 1, l);  slow(n) = if(n == 0, 0, slow(2 * n) + slow(2 * n + 1));
      proc P(l: Row) = (up(0, l) && (head(l) == r || slow(1) == 0)) -> a(r) . P(put(g, 1, l));  init P([r, r]);)",
                     "[true*]<true>true"));
  EXPECT_THAT(failure_of([&] {
                answer(
                    "proc P(l: Row) = (l . 2 == r) -> a(r) . P() + d(r) . P(put(g, 1, l));"
                    "init P([r, r]);",
                    "[true*]<a(r)>true");
              }),
              HasSubstr("this condition has no value"));
}

// No search ends for `e1`, or for the first cell.
TEST(Splitting, LetsNoEndlessSearchHideAWitness) {
  const std::string never = "(n mod 2) * ((n + 1) mod 2) == p + 1";
  const std::string by_case = "pick(e, " + never + ", n * n == p + 9, false)";
  const std::string by_cell = "(i < 2 && if(l . i == r, " + never + ", n * n == p + 9))";
  for (const std::string& summand :
       {"sum e: E, n: Nat. " + by_case, "sum i, n: Nat. " + by_cell, "(exists e: E, n: Nat. " + by_case + ")",
        "(exists i, n: Nat. " + by_cell + ")"}) {
    const std::string process = std::string(kEquations) + "proc P(l: Row, p: Nat) = " + summand +
                                " -> a(r) . P() + d(r) . P(l = put(b, 1, l));  init P([r, g], 0);";
    EXPECT_TRUE(holds(game_of_process(process, "[d(r)*]<a(r)>true", {.enumeration_limit = 1000}))) << summand;
  }
}

// Such a function cannot be a table, whether it is a parameter or a part of one.
TEST(Splitting, KeepsFunctionsThatEquationsMatchOn) {
  EXPECT_TRUE(holds(game_of_process(std::string(kEquations) + R"(
      map red: E -> C; undo: (E -> C) -> E -> C; var f: E -> C; e: E; x: C;
      eqn red(e) = r;  undo(set(f, e, x)) = f;
      proc P(f: E -> C) = (f(e1) == r) -> a(r) . P(set(f, e1, g)) + (f(e1) == g) -> a(g) . P(undo(f));  init P(red);)",
                                    "[true*]<true>true")));
}

}  // namespace
}  // namespace munu::test
