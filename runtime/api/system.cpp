#include "runtime/api/munu/system.hpp"

#include <fmt/format.h>

#include "runtime/api/public_errors.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/data/spelling.hpp"
#include "runtime/equations/facts/reader.hpp"
#include "runtime/equations/reading/query_reader.hpp"
#include "runtime/equations/system/value_text.hpp"
#include "runtime/equations/writing/value_tables.hpp"
#include "runtime/solving/ask.hpp"

namespace munu::api {
namespace {

// In the one Unicode form that names have in files too.
std::vector<std::string> texts_of(const Row& row) {
  std::vector<std::string> texts;
  texts.reserve(row.size());
  for (const Field& field : row) texts.push_back(in_plain_form(field.text()).value_or(field.text()));
  return texts;
}

std::vector<std::string_view> views_of(const std::vector<std::string>& texts) {
  return {texts.begin(), texts.end()};
}

}  // namespace

std::optional<std::int64_t> Field::number() const { return parse_integer(text_); }

struct System::Contents {
  munu::System system;
  std::vector<std::string> warnings;
};

struct Answer::Contents : solving::SolvedSystem {
  std::vector<std::string> warnings;
  NameTable variables = {};  // a game lets go of the system's own

  struct Variable {
    int lattice;
    const Table* value;
  };
  Variable find(std::string_view name) const {
    const std::uint32_t equation = variables.find(in_plain_form(name).value_or(std::string(name)));
    if (equation == NameTable::kMissing) {
      throw Error(fmt::format("'{}' is not the variable of a fixpoint equation{}", excerpt(name),
                              did_you_mean(name, variable_names(*system))));
    }
    return {system->equations[equation].lattice, values[equation].get()};
  }
};

System::System(const Language& language, std::string_view equations, std::string_view name) {
  auto [system, warnings, statistics] = with_public_errors([&] {
    return solving::in_own_run(
        {}, [&] { return parse_system(language, Source::from_text(std::string(name), equations)); });
  });
  contents_ = std::make_unique<Contents>(Contents{std::move(system), std::move(warnings)});
}

System::System(const System& other) : contents_(std::make_unique<Contents>(*other.contents_)) {}
System::System(System&& other) noexcept = default;
System::~System() = default;

System& System::operator=(System other) noexcept {
  contents_.swap(other.contents_);
  return *this;
}

void System::add_fact(std::string_view relation, const Row& fact) {
  munu::System& system = contents_->system;
  with_public_errors(
      [&] { munu::add_fact(system, find_relation(system, relation), views_of(texts_of(fact))); });
}

Answer System::solve(const SolveOptions& options) const {
  solving::Settings settings;
  settings.engine = options.engine;
  settings.verify = options.verify;
  auto found = with_public_errors([&] { return solving::ask(contents_->system, settings); });
  const auto answer =
      std::make_shared<Answer::Contents>(Answer::Contents{std::move(found.result), contents_->warnings});
  answer->warnings.insert(answer->warnings.end(), found.warnings.begin(), found.warnings.end());
  for (const std::string& name : variable_names(*answer->system)) answer->variables.add(name);
  return Answer(answer);
}

std::vector<std::string> Answer::variables() const { return variable_names(*contents_->system); }

std::vector<std::string> Answer::columns(std::string_view variable) const {
  return column_names(*contents_->system, contents_->find(variable).lattice);
}

void Answer::for_each_row(std::string_view variable, const std::function<void(const Row&)>& visit) const {
  const munu::System& system = *contents_->system;
  const Contents::Variable found = contents_->find(variable);
  const KeyedLattice& lattice = system.lattice_at(found.lattice);
  Row row;
  found.value->for_each_other_than(unlisted_element(system, found.lattice), [&](Key key, Value element) {
    row.clear();
    for (const Member member : system.members_of(found.lattice, key))
      row.emplace_back(system.sort_at(lattice.key_sorts[row.size()]).member_name(member));
    if (!lattice.is_set) row.emplace_back(plain_spelling(system.element_of(found.lattice), element));
    visit(row);
  });
}

std::vector<Row> Answer::rows(std::string_view variable) const {
  std::vector<Row> all;
  for_each_row(variable, [&](const Row& row) { all.push_back(row); });
  return all;
}

Field Answer::at(std::string_view variable, const Row& key) const {
  const munu::System& system = *contents_->system;
  const Contents::Variable found = contents_->find(variable);
  const Key place = with_public_errors([&] {
    return find_key(system, found.lattice, views_of(texts_of(key)),
                    [](std::size_t, const std::string& message) { throw InputError(message); });
  });
  return plain_spelling(system.element_of(found.lattice), (*found.value)[place]);
}

std::string Answer::text(std::string_view variable) const {
  const Contents::Variable found = contents_->find(variable);
  return value_spelling(*contents_->system, found.lattice, *found.value);
}

const std::vector<std::string>& Answer::warnings() const { return contents_->warnings; }

}  // namespace munu::api
