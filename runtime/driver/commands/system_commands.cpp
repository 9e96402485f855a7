// The commands on equation systems.
#include <fmt/format.h>

#include <filesystem>

#include "runtime/driver/answers/system_answers.hpp"
#include "runtime/driver/commands/commands.hpp"
#include "runtime/driver/driver.hpp"
#include "runtime/driver/inputs/system_input.hpp"
#include "runtime/engines/explicit/measures/least_measure.hpp"
#include "runtime/equations/game/listings.hpp"
#include "runtime/equations/moves/selections.hpp"
#include "runtime/equations/writing/normalizer.hpp"
#include "runtime/solving/engine_choice.hpp"

namespace munu {
namespace {

// Of the last equation's lattice, as far as they fit.
void record_sizes(Statistics& statistics, const System& system) {
  const int lattice = system.equations.back().lattice;
  const Lattice& element = system.element_of(lattice);
  const auto record = [&](const char* name, Integer at_each_key) {
    const Integer size = product_of_counts(system.key_count(lattice), at_each_key);
    if (glue::is_narrow(size)) statistics.set(name, static_cast<std::uint64_t>(size));
  };
  statistics.set("equations", std::uint64_t{system.equations.size()});
  if (element.is_chain() || (element.has_listable_basis() && element.traits().numbers == Numbers::kNone))
    record("basis_size", element.levels());
  record("lattice_height", element.traits().height);
}

void check_for_empty_sorts(const System& system, const Options& options) {
  for (const Equation& equation : system.equations) {
    for (const int sort : system.lattice_at(equation.lattice).key_sorts) {
      if (system.sort_at(sort).size() != 0) continue;
      const std::string message = fmt::format(
          "the sort {} has no members, so the lattice has one value only; facts, --facts, --lts or a 'sort' "
          "statement supply them",
          system.sort_at(sort).name());
      if (options.command == Command::kConvert) throw InputError(message);
      return warn(message);
    }
  }
}

// Each count is how often Odd can force a play through least fixpoints of that priority.
void write_measures(const Options& options, const Layout& layout, Output& output) {
  const ProgressMeasure measure = least_progress_measure(compose_game(layout).game, options.engine_options());
  for (PositionNumber number = 0; number < layout.size(); ++number) {
    const auto vertex = static_cast<Vertex>(number);
    output << layout.describe(layout.decode(number)) << (measure.is_top(vertex) ? ": top" : ": (");
    if (!measure.is_top(vertex)) {
      // As in the thesis, the last count is the most significant.
      const std::span<const std::uint32_t> counts = measure.of(vertex);
      for (auto count = counts.rbegin(); count != counts.rend(); ++count)
        output << (count == counts.rbegin() ? "" : ", ") << *count;
      output << ')';
    }
    output << '\n';
  }
}

void show_system_form(const Options& options, System& system) {
  const std::unique_ptr<Layout> layout = solving::fitting_layout(system, Ranking::kByPlace, options);
  Output output(options.output);
  if (options.show == Shown::kSelections) {
    write_selections(system, output);
  } else if (options.show == Shown::kMoves) {
    write_moves(*layout, output);
  } else if (options.show == Shown::kGraph) {
    write_dependency_graph(*layout, output);
  } else {
    write_measures(options, *layout, output);
  }
  output.commit();
}

void convert_whole_game(const Options& options, System& system) {
  using Names = solving::WholeGame::Names;
  const solving::WholeGame game(system, solving::fitting_layout(system, Ranking::kLowest, options),
                                options.to == Form::kPg ? Names::kOfPositions : Names::kOfAllVertices);
  convert_game(options, game.composed.game, game.labels);
}

// Without --query, a boolean system is about its outermost variable.
Question choose_question(System& system, const Options& options) {
  if (!options.query.empty()) return read_question(system, options.query);
  const Equation& last = system.equations.back();
  const Lattice& element = system.element_of(last.lattice);
  if (options.command == Command::kPlay &&
      (system.key_count(last.lattice) != 1 || element.traits().size != 2))
    throw InputError("playing on a system needs --query 'VALUE <= VARIABLE'");
  return {.equation = static_cast<std::uint32_t>(system.equations.size() - 1),
          .text = fmt::format("top <= {}", system.name_of(last)),
          .lower = system.new_table(last.lattice, element.top())};
}

void run_on_query(const Options& options, System& system) {
  if (options.has_special_format() || !options.printed.empty()) {
    throw InputError(fmt::format(
        "{} shows whole equations, so it does not go with --query",
        options.printed.empty() ? "--format " + word_for(options.format, kValueFormats) : "--print"));
  }
  const Question question = choose_question(system, options);
  const bool plays = options.command == Command::kPlay;
  if (plays || options.command == Command::kConvert || options.has_show()) {
    if (!question.is_comparison())
      throw InputError("a game is about a claim, so its query has the form 'VALUE <= VARIABLE'");
    const auto detail = plays ? Layout::Detail::kEveryTerm : Layout::Detail::kCompact;
    return run_on_implicit_game(options, *solving::query_game(system, question, detail));
  }
  if (options.wants_reasons && !question.is_comparison() && !question.key)
    throw InputError("`explain` needs a key, as in 'VARIABLE(KEY)', or 'VALUE <= VARIABLE'");
  print_reply(options, system, question, solving::answer_query(system, question, options));
}

}  // namespace

void run_on_system(Invocation& invocation, const glue::Language& language) {
  const Options& options = invocation.options;
  if (options.to == Form::kAut || options.to == Form::kLps)
    throw InputError("an equation system converts to pg, dot, pbes or system, not to " +
                     word_for(options.to, kForms));
  System system = load_system(invocation, language);
  if (options.command == Command::kNormalize || options.to == Form::kSystem) {
    Output output(options.output);
    if (options.command == Command::kNormalize) {
      write_normalized(system, output);
    } else {
      output << system.source.text();
    }
    return output.commit();
  }
  record_sizes(current_run().statistics, system);
  check_for_empty_sorts(system, options);
  if (options.has_show() && options.show != Shown::kMatrix) return show_system_form(options, system);
  if (!options.query.empty() || options.has_show() || options.command == Command::kPlay)
    return run_on_query(options, system);
  if (options.command == Command::kConvert) return convert_whole_game(options, system);
  const std::vector<std::uint32_t> equations = equations_to_print(options, system);
  const solving::ValueOf value_of = solving::solve_equations(system, equations, options);
  if (options.solution != "-") print_values(options, system, equations, value_of);
}

int glue::run_solver(int argc, char** argv, const Language& language) {
  Tool tool;
  tool.name = argc > 0 ? std::filesystem::path(argv[0]).filename().string() : "solver";
  tool.single_language = true;
  tool.run_on_system = [&](Invocation& invocation) { run_on_system(invocation, language); };
  run_tool(argc, argv, tool);
}

}  // namespace munu
