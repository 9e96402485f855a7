#include "runtime/equations/facts/reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "runtime/base/compression.hpp"
#include "runtime/equations/facts/fields.hpp"
#include "runtime/equations/facts/review.hpp"
#include "runtime/equations/facts/spellings.hpp"
#include "runtime/formats/table_rows.hpp"

namespace munu {
namespace {

class FactReader {
 public:
  FactReader(System& system, int relation, const Source& rows, const TableLayout& layout,
             const FactSpellings& spellings)
      : system_(system),
        spellings_(spellings),
        sorts_(system.relation_at(relation).sorts),
        members_(system.facts.relation(relation).rows),
        rows_(rows),
        is_raw_(layout.style == CsvReader::Style::kRaw),
        reader_(rows, layout) {
    if (is_raw_ && takes_only_names(system, relation)) reader_.keep_rows_of_blanks();
  }

  void read(int relation, bool first_row_is_guessed) {
    const std::size_t members_before = members_.size();
    doubtful_members_ = first_row_is_guessed ? members_before + sorts_.size() : 0;
    if (system_.may_blame_facts()) note_origin(relation);
    const bool are_numbers = std::all_of(sorts_.begin(), sorts_.end(),
                                         [&](int sort) { return system_.sort_at(sort).view().run != 0; });
    const std::string_view text = rows_.text();
    members_.reserve(members_.size() +
                     sorts_.size() *
                         (static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n')) + 1));
    do {
      if (are_numbers) take_numbers();
    } while (take_row());
    if (members_.size() == members_before) warn(rows_.name() + " holds no facts");
    rows_.release(text);
  }

 private:
  void note_origin(int own) {
    system_.facts.add_origin(
        [own, start = reader_, rows = rows_, is_raw = is_raw_](
            int relation, const FactStore::Matcher& matches) -> std::optional<FactPlace> {
          TableRows reader = start;
          reader.silence();
          const auto matches_field = [&](std::size_t column, const CsvField& field) {
            const std::string_view text = is_raw ? field.text : without_apostrophe(field.text);
            return matches(column, text) || (is_raw && matches(column, field.spelling)) ||
                   matches(column, respelled_field(text).value_or(std::string(text)));
          };
          for (CsvRow row; relation == own && reader.next_row(row);) {
            std::size_t column = 0;
            while (column < row.size() && matches_field(column, row[column])) ++column;
            if (column == row.size()) return FactPlace{rows, row[0].offset};
          }
          return std::nullopt;
        });
  }

  // Up to the first row that needs a closer look.
  void take_numbers() {
    std::vector<std::int64_t> numbers(sorts_.size());
    for (std::size_t start = reader_.position(); reader_.next_numbers(numbers); start = reader_.position()) {
      for (std::size_t column = 0; column < numbers.size(); ++column) {
        members_.push_back(system_.sort_at(sorts_[column]).mention_number(numbers[column]));
        if (members_.back() != kNoMember) continue;
        members_.resize(members_.size() - column - 1);
        return reader_.go_to(start);
      }
    }
  }

  bool take_row() {
    if (!reader_.next_row(row_)) return false;
    if (row_[0].is_gap() && skips_blank_row()) return true;
    for (std::size_t column = 0; column < sorts_.size(); ++column) {
      const CsvField& field = row_[column];
      const std::string_view text =
          is_raw_ ? spellings_.name_of(sorts_[column], field) : without_apostrophe(field.text);
      const Member member = system_.mention(sorts_[column], text);
      members_.push_back(member != kNoMember ? member : take_respelled(sorts_[column], text, field));
      if (!field.is_quoted && (text.empty() || (!is_raw_ && marks_missing_value(text))))
        doubt_missing_value(sorts_[column], field);
    }
    return true;
  }

  // Blanks alone are a name only where other names show that blanks matter.
  bool skips_blank_row() {
    const auto has_twins = [&](int sort) { return spellings_.has_twins(sort); };
    if (count_filled(row_) > 0 || std::any_of(sorts_.begin(), sorts_.end(), has_twins)) return false;
    if (!std::exchange(has_met_blank_row_, true))
      warn(rows_, row_[0].offset, "this row of blanks is taken for an empty line; quotes make it a fact");
    return true;
  }

  Member take_respelled(int sort, std::string_view text, const CsvField& field) {
    const std::optional<std::string> respelled = respelled_field(text);
    if (const Member member = respelled ? system_.mention(sort, *respelled) : kNoMember; member != kNoMember)
      return member;
    const bool is_missing = text.empty() || marks_missing_value(text);
    InputError error(rows_, field.offset, system_.complaint_about(sort, text));
    if (is_missing)
      error.add_note("a fact has a value in every column; fill this one in, or leave the row out");
    if (const std::string_view doubt = doubt_about_number(text); !doubt.empty()) error.add_note(doubt);
    if (members_.size() < doubtful_members_)
      error.add_note("if this row is a header, --facts-header says so");
    throw InputError(error);
  }

  void doubt_missing_value(int sort, const CsvField& field) {
    if (system_.sort_at(sort).is_open() && !std::exchange(has_met_missing_value_, true)) {
      warn(rows_, field.offset,
           fmt::format("{} counts as the member \"{}\"; write it so if that is meant",
                       field.text.empty() ? "an empty field" : "this mark of a missing value", field.text));
    }
  }

  System& system_;
  const FactSpellings& spellings_;
  const std::vector<int>& sorts_;
  Array<Member>& members_;
  const Source& rows_;
  bool is_raw_;
  TableRows reader_;
  CsvRow row_;
  std::size_t doubtful_members_ = 0;  // the end of a first row that may be a header
  bool has_met_missing_value_ = false;
  bool has_met_blank_row_ = false;
};

TableForm form_of_table(const System& system, int relation, const Source& rows,
                        std::optional<char> separator) {
  const std::vector<int>& sorts = system.relation_at(relation).sorts;
  // Such a list may have been written with commas or with tabs, so a name in it may hold either.
  if (!separator && sorts.size() == 1 && starts_with_name_of_sort(rows, system.sort_at(sorts[0])))
    separator = '\n';
  const auto suits = [&system, &sorts](std::span<const CsvField> row) {
    return std::equal(sorts.begin(), sorts.end(), row.begin(), [&](int sort, const CsvField& field) {
      return suits_column(system, sort, field.text);
    });
  };
  return {sorts.size(), separator, suits};
}

std::optional<FirstRowGuess> add_table(System& system, int relation, const Source& rows,
                                       std::optional<bool> has_header, std::optional<char> separator,
                                       const FactSpellings& spellings) {
  if (const std::optional<std::size_t> place = rows.first_guess())
    warn(rows, *place,
         "this is not UTF-8, so it is read as Windows-1252; --facts-encoding names another encoding");
  const bool is_raw = is_raw_table(rows, system.relation_at(relation).sorts.size(), separator);
  const Source text = is_raw ? rows : rows.with_plain_names();
  TableLayout layout = find_layout(text, form_of_table(system, relation, text, is_raw ? '\t' : separator));
  const bool never_has_header = !has_header && has_extension(rows.name(), ".facts");
  std::optional<FirstRowGuess> guess =
      never_has_header ? std::nullopt : skip_to_facts(system, relation, text, layout, has_header);
  if (guess) guess->first_field = system.facts.relation(relation).rows.size();
  FactReader(system, relation, text, layout, spellings).read(relation, !has_header && layout.start == 0);
  return guess;
}

}  // namespace

int find_relation(const System& system, std::string_view name) {
  if (const std::optional<int> relation = find_named(system.relations, name)) return *relation;
  throw InputError(fmt::format("'{}' is not a relation of the language {}{}", excerpt(name),
                               system.language.name, did_you_mean(name, names_in(system.relations))));
}

void add_fact(System& system, int relation, std::span<const std::string_view> fields) {
  const RelationForm& form = system.relation_at(relation);
  if (fields.size() != form.sorts.size())
    throw InputError(fmt::format("'{}' has {} columns, not {}", form.name, form.sorts.size(), fields.size()));
  for (std::size_t column = 0; column < fields.size(); ++column) {
    if (!system.can_mention(form.sorts[column], fields[column]))
      throw InputError(fmt::format("column {} of '{}': {}", column + 1, form.name,
                                   system.complaint_about(form.sorts[column], fields[column])));
  }
  for (std::size_t column = 0; column < fields.size(); ++column)
    system.facts.relation(relation).rows.push_back(system.mention(form.sorts[column], fields[column]));
}

void add_facts(System& system, std::span<const FactsFile> files, const std::string& encoding,
               std::optional<char> separator) {
  std::vector<std::optional<Source>> opened(files.size());
  std::vector<RawTable> raw_tables;
  for (std::size_t at = 0; at < files.size(); ++at) {
    const FactsFile& file = files[at];
    if (!has_extension(file.path, ".facts")) continue;
    const Source& rows = opened[at].emplace(Source::open(file.path, encoding));
    if (is_raw_table(rows, system.relation_at(file.relation).sorts.size(), separator))
      raw_tables.push_back({file.relation, rows, file.has_header.value_or(false)});
  }
  const FactSpellings spellings(system, raw_tables);
  raw_tables.clear();
  std::vector<FirstRowGuess> guesses;
  for (std::size_t at = 0; at < files.size(); ++at) {
    const FactsFile& file = files[at];
    const std::optional<Source> early = std::exchange(opened[at], std::nullopt);
    const Source rows = early ? *early : Source::open(file.path, encoding);
    if (auto guess = add_table(system, file.relation, rows, file.has_header, separator, spellings))
      guesses.push_back(std::move(*guess));
  }
  review_first_rows(system, guesses);
}

void add_facts(System& system, int relation, const Source& rows, std::optional<bool> has_header) {
  std::vector<RawTable> raw_tables;
  if (is_raw_table(rows, system.relation_at(relation).sorts.size(), std::nullopt))
    raw_tables.push_back({relation, rows, has_header.value_or(false)});
  add_table(system, relation, rows, has_header, std::nullopt, FactSpellings(system, raw_tables));
}

}  // namespace munu
