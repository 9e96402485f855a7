#include "runtime/equations/facts/spellings.hpp"

#include <algorithm>

#include "runtime/equations/facts/fields.hpp"

namespace munu {
namespace {

bool has_blank_at_edge_of_field(std::string_view text) {
  const auto is_edge = [&](std::size_t at) {
    return at >= text.size() || text[at] == '\t' || text[at] == '\n';
  };
  for (std::size_t at = text.find(' '); at != std::string_view::npos; at = text.find(' ', at + 1)) {
    if (is_edge(at - 1) || is_edge(at + 1)) return true;
  }
  return false;
}

bool has_plain_names(const RawTable& table) {
  return table.rows.with_plain_names().text().data() == table.rows.text().data();
}

bool may_have_untidy_field(const RawTable& table) {
  const std::string_view text = table.rows.text();
  const bool may =
      text.find('"') != std::string_view::npos || has_blank_at_edge_of_field(text) || !has_plain_names(table);
  table.rows.release(text);
  return may;
}

enum class Quoting : std::uint8_t { kUnseen, kBare, kQuoted, kIrregular };

Quoting quoting_of(std::string_view field) {
  const std::size_t quote = field.find('"', 1);
  if (field.starts_with('"')) return quote == field.size() - 1 ? Quoting::kQuoted : Quoting::kIrregular;
  return field.starts_with(' ') || field.ends_with(' ') ? Quoting::kIrregular : Quoting::kBare;
}

// Tidying merges nothing where the fields of each sort are all bare, or all in simple quotes.
bool is_quoting_uniform(const System& system, std::span<const RawTable> tables) {
  std::vector<Quoting> of_sort(system.sorts.size(), Quoting::kUnseen);
  for (const RawTable& table : tables) {
    const std::string_view text = table.rows.text();
    // A last field that is empty would escape the walk.
    if (text.ends_with('\t')) return false;
    if (!has_plain_names(table)) return false;
    const std::vector<int>& sorts = system.relation_at(table.relation).sorts;
    std::size_t next_column = 0;
    for (auto begin = text.begin(); begin != text.end();) {
      const auto end =
          std::find_if(begin, text.end(), [](char letter) { return letter == '\t' || letter == '\n'; });
      const std::string_view field(begin, end);
      const std::size_t column = next_column;
      next_column = end != text.end() && *end == '\t' ? column + 1 : 0;
      begin = end == text.end() ? end : end + 1;
      if (column >= sorts.size() || !takes_any_name(system, sorts[column])) continue;
      Quoting& seen = of_sort[static_cast<std::size_t>(sorts[column])];
      const Quoting own = quoting_of(field);
      if (own == Quoting::kIrregular || (seen != Quoting::kUnseen && seen != own)) return false;
      seen = own;
    }
    table.rows.release(text);
  }
  return true;
}

// The different fields of one sort.
class SpellingCensus {
 public:
  void add(const CsvField& field) {
    if (spellings_.add(field.spelling) < tidy_name_.size()) return;
    const std::uint32_t name = tidy_names_.add(field.text);
    tidy_name_.push_back(name);
    if (name == spellings_of_name_.size()) spellings_of_name_.push_back(0);
    ++spellings_of_name_[name];
  }

  // Those that would be tidied into another's tidy name, or into another's very spelling.
  NameTable twins() const {
    NameTable found;
    for (std::uint32_t spelling = 0; spelling < spellings_.size(); ++spelling) {
      const std::uint32_t name = tidy_name_[spelling];
      const std::uint32_t namesake = spellings_.find(tidy_names_[name]);
      if (spellings_of_name_[name] > 1 || (namesake != spelling && namesake != NameTable::kMissing))
        found.add(spellings_[spelling]);
    }
    return found;
  }

 private:
  NameTable spellings_;
  NameTable tidy_names_;
  std::vector<std::uint32_t> tidy_name_;  // by spelling
  std::vector<std::uint32_t> spellings_of_name_;
};

}  // namespace

FactSpellings::FactSpellings(const System& system, std::span<const RawTable> tables)
    : system_(system), kept_(system.sorts.size()) {
  for (const Sort& sort : system.sorts) given_members_.push_back(sort.size());
  const auto may_have_untidy_name = [&](const RawTable& table) {
    const std::vector<int>& sorts = system.relation_at(table.relation).sorts;
    const auto has_names = [&](int sort) { return takes_any_name(system, sort); };
    return std::any_of(sorts.begin(), sorts.end(), has_names) && may_have_untidy_field(table);
  };
  if (std::none_of(tables.begin(), tables.end(), may_have_untidy_name) || is_quoting_uniform(system, tables))
    return;
  std::vector<SpellingCensus> censuses(system.sorts.size());
  for (const RawTable& table : tables) {
    const std::vector<int>& sorts = system.relation_at(table.relation).sorts;
    CsvReader reader(table.rows, '\t', CsvReader::Style::kRaw);
    CsvRow row;
    if (table.has_header) reader.next_row(row);
    if (takes_only_names(system, table.relation)) reader.keep_rows_of_blanks(sorts.size());
    while (reader.next_row(row)) {
      for (std::size_t column = 0; column < std::min(sorts.size(), row.size()); ++column) {
        if (takes_any_name(system, sorts[column]))
          censuses[static_cast<std::size_t>(sorts[column])].add(row[column]);
      }
    }
  }
  for (std::size_t sort = 0; sort < kept_.size(); ++sort) kept_[sort] = censuses[sort].twins();
}

// A member that the language or the system spells just so is the one that is meant.
bool FactSpellings::is_kept(int sort, const CsvField& field) const {
  const auto index = static_cast<std::size_t>(sort);
  return kept_[index].find(field.spelling) != NameTable::kMissing || (field.is_gap() && has_twins(sort)) ||
         system_.sort_at(sort).find(field.spelling) < given_members_[index];
}

}  // namespace munu
