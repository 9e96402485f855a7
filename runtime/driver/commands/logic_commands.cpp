// The commands on PBESs, and on models with or without a formula.
#include "runtime/driver/commands/commands.hpp"
#include "runtime/solving/models.hpp"

namespace munu {
namespace {

bool converts_to(const Options& options, Form form) {
  return options.command == Command::kConvert && options.to == form && !options.has_show();
}

template <class Write>
void write_conversion(const Options& options, const Write& write) {
  Output output(options.output);
  write(output);
  output.commit();
}

void convert_model(Invocation& invocation, bool is_lts) {
  const Options& options = invocation.options;
  if (converts_to(options, Form::kLps)) {
    if (is_lts)
      throw InputError(invocation.input.source(), 0,
                       "--to lps takes a specification, not a transition system");
    return write_conversion(options, [&](Output& output) {
      logic::write_linear_process(invocation.input.source(), options.logic_settings(), output);
    });
  }
  const bool draws = converts_to(options, Form::kDot);
  if (!draws && !converts_to(options, Form::kAut)) {
    throw InputError(invocation.input.source(), 0,
                     "this is a model: give a formula as well, or convert it --to aut or --to dot");
  }
  logic::StateSpace space;
  if (is_lts) {
    space.lts = solving::read_model(invocation.input.take()).lts;
    for (Lts::State state = 0; draws && state < space.lts.size(); ++state) {
      space.states.push_back(std::to_string(std::uint64_t{state} + space.lts.first_number));
    }
  } else {
    const Phase phase("explore");
    space = logic::explore_process(invocation.input.source(), options.logic_settings(), draws);
  }
  write_conversion(options, [&](Output& output) {
    if (!draws) return write_aut(space.lts, output);
    draw_lts(space.lts, space.states, output);
  });
}

solving::Model read_model_of(Invocation& invocation, bool is_lts) {
  const std::string& path = invocation.options.data;
  if (!is_lts) {
    if (!path.empty()) warn("--data is for transition systems; a process has its own declarations");
    return solving::read_model(invocation.input.source());
  }
  const std::optional<Source> data = path.empty() ? std::nullopt : std::optional(Source::open(path));
  return solving::read_model(invocation.input.take(), data);
}

}  // namespace

void run_on_pbes(Invocation& invocation) {
  const Options& options = invocation.options;
  if (converts_to(options, Form::kPbes)) {
    return write_conversion(options, [&](Output& output) {
      logic::write_pbes(invocation.input.source(), options.logic_settings(), output);
    });
  }
  invocation.game = solving::pbes_game(invocation.input.source(), options);
  run_on_implicit_game(options, *invocation.game);
}

void run_on_model(Invocation& invocation) {
  const Options& options = invocation.options;
  const bool is_lts = looks_like_lts(invocation.input.source());
  if (!options.has_formula()) return convert_model(invocation, is_lts);
  if (converts_to(options, Form::kLps))
    throw InputError("--to lps takes a specification alone, without a formula");
  if (converts_to(options, Form::kAut)) {
    throw InputError(
        "--to aut takes a model alone; `munu check MODEL FORMULA --evidence FILE.aut` writes the part that "
        "decides a formula");
  }
  const Source formula = options.formula_text.empty() ? Source::open(options.second_input)
                                                      : Source::from_text("-e", options.formula_text);
  solving::Model model = read_model_of(invocation, is_lts);
  if (converts_to(options, is_lts ? Form::kSystem : Form::kPbes)) {
    return write_conversion(options, [&](Output& output) {
      if (!is_lts) return logic::write_pbes(*model.specification, formula, options.logic_settings(), output);
      logic::write_system(solving::lts_question(std::move(model), formula), options.logic_settings(), output);
    });
  }
  invocation.game = solving::model_game(std::move(model), formula, options);
  run_on_implicit_game(options, *invocation.game);
}

}  // namespace munu
