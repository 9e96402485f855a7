#include "runtime/driver/answers/system_answers.hpp"

#include <algorithm>
#include <filesystem>

#include "runtime/base/compression.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/data/spelling.hpp"
#include "runtime/driver/answers/answers.hpp"
#include "runtime/equations/reading/query_reader.hpp"
#include "runtime/equations/system/value_text.hpp"
#include "runtime/equations/writing/value_tables.hpp"

namespace munu {
namespace {

// Of a table; 0 for any other format.
char table_separator(const Options& options) {
  if (options.format != ValueFormat::kNone || options.json)
    return options.format == ValueFormat::kCsv ? ',' : options.format == ValueFormat::kTsv ? '\t' : '\0';
  const std::string name = without_case(options.output);
  return has_extension(name, ".csv") ? ',' : has_extension(name, ".tsv") ? '\t' : '\0';
}

void write_json_text(std::string_view text, Output& output) {
  std::string json;
  append_json_string(text, json);
  output << json;
}

}  // namespace

std::vector<std::uint32_t> equations_to_print(const Options& options, const System& system) {
  const bool is_table = table_separator(options) != '\0';
  if (is_table && options.json)
    throw InputError("--json has the tables of all equations, so it does not go with --format " +
                     word_for(options.format, kValueFormats));
  if (options.format == ValueFormat::kMatrix && !options.printed.empty())
    throw InputError("--format matrix shows the whole solution, so it does not go with --print");
  std::vector<std::uint32_t> equations;
  for (const std::string& name : options.printed)
    equations.push_back(find_equation(system, name, Source::from_text("--print", name), 0));
  std::sort(equations.begin(), equations.end());
  equations.erase(std::unique(equations.begin(), equations.end()), equations.end());
  if (is_table && equations.size() > 1)
    throw InputError("a table holds one equation; give --print once, or use --json");
  if (!equations.empty()) return equations;
  return is_table ? std::vector{static_cast<std::uint32_t>(system.equations.size() - 1)}
                  : solving::all_equations(system);
}

void print_values(const Options& options, const System& system, std::span<const std::uint32_t> equations,
                  const solving::ValueOf& value_of) {
  const Phase phase("write");
  const auto lattice_of = [&](std::uint32_t equation) { return int{system.equations[equation].lattice}; };
  const auto write_text = [&](Output& output) {
    if (const char separator = table_separator(options); separator != '\0')
      return write_table(system, lattice_of(equations[0]), *value_of(equations[0]), separator, output);
    if (options.format == ValueFormat::kMatrix) {
      std::vector<std::shared_ptr<const Table>> all;
      std::transform(equations.begin(), equations.end(), std::back_inserter(all), std::cref(value_of));
      return write_matrix(system, all, output);
    }
    for (const std::uint32_t equation : equations) {
      write_value(system, lattice_of(equation), *value_of(equation),
                  output << spell(system.name_of(system.equations[equation])) << " = ");
      output << '\n';
    }
  };
  print_answer(options, write_text, {}, [&](Output& output) {
    for (const bool as_tables : {false, true}) {
      output << (as_tables ? "\"tables\":{" : "\"values\":{");
      for (const std::uint32_t& equation : equations) {
        write_json_text(system.name_of(system.equations[equation]),
                        output << (&equation == equations.data() ? "" : ","));
        output << ':';
        if (as_tables) {
          write_json_table(system, lattice_of(equation), *value_of(equation), output);
        } else {
          write_json_text(value_spelling(system, lattice_of(equation), *value_of(equation)), output);
        }
      }
      output << "},";
    }
  });
}

void print_reply(const Options& options, const System& system, const Question& question,
                 const solving::Reply& reply) {
  const int lattice = system.equations[question.equation].lattice;
  const Lattice& element = system.element_of(lattice);
  std::string text = reply.holds ? "true" : "false";
  if (reply.value && question.key) {
    text = element.spelling((*reply.value)[*question.key]);
  } else if (reply.value) {
    text = value_spelling(system, lattice, *reply.value);
  }
  const auto write_text = [&](Output& output) {
    output << text << '\n';
    for (const std::string& line : reply.reasons) output << line << '\n';
  };
  print_answer(options, write_text, {}, [&](Output& output) {
    std::string json = reply.value ? "" : text;
    if (reply.value && question.key) {
      append_json_element(element, (*reply.value)[*question.key], json);
    } else if (reply.value) {
      append_json_string(text, json);
    }
    output << "\"answer\":" << json << ',';
  });
}

}  // namespace munu
