// The generator, the parser of systems and the move composer.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <random>

#include "generator/emit/rendering.hpp"
#include "generator/tool.hpp"
#include "runtime/equations/game/composer.hpp"

namespace munu {
namespace {

void generate_mean_on_a_chain(benchmark::State& state) {
  const Source definitions = Source::from_text(
      "bench.ops", fmt::format("lattice chain({})\noperator mean(x, y) means (x + y) / 2\n", state.range(0)));
  while (state.KeepRunning()) benchmark::DoNotOptimize(generator::generate_files(definitions));
}
BENCHMARK(generate_mean_on_a_chain)->Arg(100)->Arg(1000)->Unit(benchmark::kMillisecond);

void read_boolean_system(benchmark::State& state) {
  std::string text;
  for (std::int64_t at = 0; at < state.range(0); ++at)
    text += fmt::format("x{} =min x{} or x{} and x0\n", at, at / 2, at / 3);
  const Source source = Source::from_text("bench.eq", text);
  while (state.KeepRunning()) {
    System system = parse_system(*find_built_in_language("boolean"), source);
    link_system(system);
  }
  state.SetBytesProcessed(state.iterations() * static_cast<std::int64_t>(text.size()));
}
BENCHMARK(read_boolean_system)->Arg(100'000)->Arg(1'000'000)->Unit(benchmark::kMillisecond);

void compose_modal_system(benchmark::State& state) {
  const auto states = static_cast<std::uint64_t>(state.range(0));
  std::mt19937_64 random(1);
  std::string text =
      fmt::format("sort State = 0..{}\nx =min <a0> y or diamond x\ny =max x and [a1] y\n", states - 1);
  for (std::uint64_t step = 0; step < 4 * states; ++step)
    text += fmt::format("step({}, a{}, {})\n", step / 4, step % 2, random() % states);
  System system = parse_system(*find_built_in_language("mucalculus"), Source::from_text("bench.eq", text));
  link_system(system);
  index_facts_for_moves(system);
  const Layout layout(system, Ranking::kLowest);
  while (state.KeepRunning()) benchmark::DoNotOptimize(compose_game(layout));
  state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(layout.size()));
}
BENCHMARK(compose_modal_system)->Arg(30'000)->Arg(300'000)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace munu
