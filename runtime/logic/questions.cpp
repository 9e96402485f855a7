#include "runtime/logic/questions.hpp"

#include "runtime/logic/networks/linearize.hpp"
#include "runtime/logic/pbes/pbes_writer.hpp"
#include "runtime/logic/pbes/predicate_reader.hpp"
#include "runtime/logic/processes/process_game.hpp"
#include "runtime/logic/processes/process_writer.hpp"
#include "runtime/logic/splitting/splitting.hpp"
#include "runtime/logic/syntax/advice.hpp"
#include "runtime/logic/syntax/builder.hpp"
#include "runtime/logic/transition_systems/labels.hpp"
#include "runtime/logic/transition_systems/lts_game.hpp"

namespace munu::logic {
namespace {

// The steps that every input goes through: parse, declare, read, and then compile.
class Reading {
 public:
  Node parse_text(const Source& source, TextKind kind) {
    return roots_.emplace_back(spec().texts.emplace_back(parse(source, kind))->root());
  }
  Typer& declare() {
    declare_all(typer_, roots_);
    return typer_;
  }
  Program& compile(const Settings& settings) {
    if (settings.collects_always) spec().values.collect_always();
    return workspace_->program.emplace(spec(), settings.enumeration_limit);
  }

  Program& program() { return *workspace_->program; }
  Specification& spec() { return workspace_->spec; }
  std::unique_ptr<Workspace> release() { return std::move(workspace_); }

 private:
  std::unique_ptr<Workspace> workspace_ = std::make_unique<Workspace>();
  Typer typer_{workspace_->spec};
  std::vector<Node> roots_;
};

// Adds to a refusal of the formula what there is to say about its notation.
template <class Read>
auto with_advice(const Source& formula, const Read& read) {
  try {
    return read();
  } catch (InputError& error) {
    if (const std::string advice = temporal_logic_advice(formula.text()); !advice.empty())
      error.add_note(advice);
    throw;
  }
}

Node parse_formula(Reading& reading, const Source& formula) {
  return with_advice(formula, [&] { return formula_of(reading.parse_text(formula, TextKind::kFormula)); });
}

NormalForm read_normal_form(Reading& reading, const Source& pbes, const Settings& settings) {
  const Node root = reading.parse_text(pbes, TextKind::kSections);
  System system = read_pbes(reading.declare(), root);
  reading.compile(settings);
  NormalForm form = normalize(reading.spec(), std::move(system), {}, {});
  reading.spec().texts[0]->drop_tree();
  assign_priorities(form);
  return form;
}

std::pair<Process, ProcessTranslation> read_translation(Reading& reading, const Source& model,
                                                        const Source& property, const Settings& settings) {
  const Node root = reading.parse_text(model, TextKind::kSections);
  const Node formula_node = parse_formula(reading, property);
  Typer& typer = reading.declare();
  Process process = linearize(typer, root, settings.enumeration_limit);
  Formula formula = with_advice(property, [&] { return read_formula(typer, formula_node, {}); });
  ProcessTranslation translation = translate(reading.compile(settings), process, std::move(formula));
  return {std::move(process), std::move(translation)};
}

std::unique_ptr<LtsGame> read_lts_game(LtsQuestion question, const Settings& settings,
                                       bool allow_parameters) {
  Reading reading;
  if (question.data) reading.parse_text(*question.data, TextKind::kDeclarations);
  const Node node = parse_formula(reading, question.formula);
  Typer& typer = reading.declare();
  Labels labels(typer, question.lts.labels, question.file);
  Formula formula =
      with_advice(question.formula, [&] { return labels.read_formula(node, question.data.has_value()); });
  if (formula.parameter && !allow_parameters) {
    formula.parameter->fail(
        "an equation system has no data parameters; convert this formula --to pbes or --to pg");
  }
  Occurrences occurrences = labels.find_occurrences(formula.patterns);
  LtsTranslation translation =
      translate(reading.compile(settings), question.lts, std::move(occurrences), std::move(formula));

  return std::make_unique<LtsGame>(reading.release(), std::move(question.lts), std::move(translation),
                                   labels.needs());
}

}  // namespace

std::unique_ptr<ImplicitGame> pbes_game(const Source& pbes, const Settings& settings) {
  Reading reading;
  NormalForm form = read_normal_form(reading, pbes, settings);
  if (settings.splits) split(reading.program(), form);
  return std::make_unique<PbesGame>(reading.release(), form, settings.grouping);
}

std::unique_ptr<ImplicitGame> process_game(const Source& process, const Source& formula,
                                           const Settings& settings) {
  Reading reading;
  auto [model, translation] = read_translation(reading, process, formula, settings);
  if (settings.splits) split(reading.program(), translation.form);
  const std::vector<std::string> step_names = step_names_of(reading.spec(), model);
  return std::make_unique<ProcessGame>(reading.release(), std::move(model), translation, settings.grouping,
                                       step_names);
}

std::unique_ptr<ImplicitGame> lts_game(LtsQuestion question, const Settings& settings) {
  return read_lts_game(std::move(question), settings, true);
}

void write_pbes(const Source& pbes, const Settings& settings, Output& output) {
  Reading reading;
  write_normal_form(reading.spec(), read_normal_form(reading, pbes, settings), output);
}

void write_pbes(const Source& process, const Source& formula, const Settings& settings, Output& output) {
  Reading reading;
  write_normal_form(reading.spec(), read_translation(reading, process, formula, settings).second.form,
                    output);
}

void write_linear_process(const Source& process, const Settings& settings, Output& output) {
  Reading reading;
  const Node root = reading.parse_text(process, TextKind::kSections);
  write_process(reading.spec(), linearize(reading.declare(), root, settings.enumeration_limit), output);
}

void write_system(LtsQuestion question, const Settings& settings, Output& output) {
  read_lts_game(std::move(question), settings, false)->write_system(output);
}

StateSpace explore_process(const Source& process, const Settings& settings, bool with_state_texts) {
  Reading reading;
  const Node root = reading.parse_text(process, TextKind::kSections);
  const Process model = linearize(reading.declare(), root, settings.enumeration_limit);
  return explore(reading.compile(settings), model, with_state_texts);
}

}  // namespace munu::logic
