#include "runtime/equations/writing/value_tables.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <utility>

#include "runtime/data/spelling.hpp"
#include "runtime/equations/system/value_text.hpp"
#include "runtime/formats/csv.hpp"

namespace munu {
namespace {

constexpr std::size_t kBytesOfRowsAtOnce = std::size_t{1} << 15;
// Most answers have few values, which are then spelt once. More entries cost every table their setting up.
constexpr std::size_t kEndingsKept = 251;

template <auto append_field>
void append_name(std::string_view name, std::string& text) {
  if (needs_apostrophe(name) && !is_plain_number(name)) return append_field(with_apostrophe(name), text);
  append_field(name, text);
}

void append_json_name(std::string_view name, std::string& json) {
  if (is_plain_number(name)) {
    json += name;
  } else {
    append_json_string(name, json);
  }
}

template <class AppendElement>
void write_rows(const System& system, int lattice, const Table& value, KeySpeller speller,
                std::string_view between, const AppendElement& end_row, Output& output) {
  std::string rows;
  std::string_view separator;
  std::vector<std::pair<Value, std::string>> endings(kEndingsKept);
  value.for_each_other_than(unlisted_element(system, lattice), [&](Key key, Value element) {
    if (!between.empty()) rows += std::exchange(separator, between);
    speller.append(key, rows);
    auto& [spelt, ending] = endings[static_cast<std::uint64_t>(element) % kEndingsKept];
    if (std::exchange(spelt, element) != element || ending.empty()) end_row(element, ending.erase());
    rows += ending;
    if (rows.size() < kBytesOfRowsAtOnce) return;
    output << rows;
    rows.clear();
  });
  output << rows;
}

}  // namespace

std::string plain_spelling(const Lattice& lattice, Value element) {
  const std::string spelling = lattice.spelling(element);
  const std::string name = unquote(spelling);
  return lattice.find(name) == element ? name : spelling;
}

std::vector<std::string> column_names(const System& system, int lattice) {
  std::vector<std::string> names;
  for (const int sort : system.lattice_at(lattice).key_sorts) names.push_back(system.sort_at(sort).name());
  if (!system.lattice_at(lattice).is_set) names.emplace_back("value");
  return names;
}

void write_table(const System& system, int lattice, const Table& value, char separator, Output& output) {
  const KeySpeller::Quoting quoting =
      separator == ',' ? append_name<append_csv_field> : append_name<append_tsv_field>;
  const KeyedLattice& keyed = system.lattice_at(lattice);
  const Lattice& elements = system.element_of(lattice);
  const bool are_numbers = elements.traits().numbers != Numbers::kNone;
  std::string header;
  for (const std::string& name : column_names(system, lattice))
    quoting(name, header.empty() ? header : header += separator);
  output << header << '\n';
  const auto end_row = [&](Value element, std::string& rows) {
    if (!keyed.is_set && keyed.has_keys()) rows += separator;
    if (!keyed.is_set)
      are_numbers ? elements.append_spelling(element, rows)
                  : quoting(plain_spelling(elements, element), rows);
    rows += '\n';
  };
  write_rows(system, lattice, value, {system, lattice, {&separator, 1}, quoting}, "", end_row, output);
}

void append_json_string(std::string_view text, std::string& json) {
  const auto is_plain = [](char letter) {
    return letter >= ' ' && letter <= '~' && letter != '"' && letter != '\\';
  };
  if (std::all_of(text.begin(), text.end(), is_plain)) {
    json.append(1, '"').append(text) += '"';
  } else {
    json += nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  }
}

void append_json_element(const Lattice& lattice, Value element, std::string& json) {
  if (lattice.traits().numbers == Numbers::kChain) return lattice.append_spelling(element, json);
  for (std::size_t at = 0; at < lattice.parts().size(); ++at)
    append_json_element(*lattice.parts()[at], lattice.part(element, at), json += at == 0 ? '[' : ',');
  if (!lattice.parts().empty()) {
    json += ']';
    return;
  }
  const std::string text = plain_spelling(lattice, element);
  if (lattice.traits().bits == 1 && (text == "true" || text == "false")) {
    json += text;
  } else {
    append_json_name(text, json);
  }
}

void write_json_table(const System& system, int lattice, const Table& value, Output& output) {
  const KeyedLattice& keyed = system.lattice_at(lattice);
  const bool has_rows = value.has_other_than(unlisted_element(system, lattice));
  std::string columns;
  for (const std::string& name : column_names(system, lattice))
    append_json_string(name, columns.empty() ? columns : columns += ',');
  output << "{\"columns\":[" << columns << "],\"rows\":[" << (has_rows ? "[" : "");
  const auto end_row = [&](Value element, std::string& rows) {
    if (!keyed.is_set)
      append_json_element(system.element_of(lattice), element, keyed.has_keys() ? rows += ',' : rows);
    rows += ']';
  };
  write_rows(system, lattice, value, {system, lattice, ",", append_json_name}, ",[", end_row, output);
  output << "]}";
}

}  // namespace munu
