#include "runtime/equations/facts/header.hpp"

#include <algorithm>
#include <cctype>

#include "runtime/base/progress.hpp"
#include "runtime/base/text.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/data/spelling.hpp"
#include "runtime/equations/facts/fields.hpp"

namespace munu {
namespace {

// A word more finds more headers, and takes more facts for one; either way there is a warning.
constexpr std::string_view kColumnWords =
    "action arg attr attribute block callee caller category child class col column dest destination dst edge"
    " end event field from function head id index item key kind label left lhs method name next node object"
    " origin parent pred predecessor predicate rhs right sink source src start state statement stmt subject"
    " succ successor tail target tgt to type val value var variable vertex weight";
constexpr const char* kSettleHeader = "--facts-header or --no-facts-header settles it";

// "FromNode_id2" has the words from, node and id.
std::vector<std::string> words_of_title(std::string_view title) {
  std::vector<std::string> words;
  unsigned char before = ' ';
  for (const char each : title) {
    const auto letter = static_cast<unsigned char>(each);
    const auto is_letter = [](unsigned char byte) { return std::isalpha(byte) != 0 || byte >= 0x80; };
    if (is_letter(letter) && (!is_letter(before) || (std::isupper(letter) != 0 && std::islower(before) != 0)))
      words.emplace_back();
    if (is_letter(letter)) words.back() += each;
    before = letter;
  }
  return words;
}

bool is_numeric_field(std::string_view text) { return parse_integer(text).has_value(); }

// Something other than a word, where a header would have one.
bool is_failed_value(std::string_view text) {
  return words_of_title(text).empty() || marks_missing_value(text) ||
         std::isdigit(static_cast<unsigned char>(text[0])) != 0 ||
         is_among(without_case(text), "null none nil na nan n/a inf -inf infinity") ||
         (text.starts_with('#') && text.ends_with('!'));
}

class HeaderJudge {
 public:
  HeaderJudge(const System& system, int relation, const TableLayout& layout, std::span<const SampleRow> rows)
      : system_(system), sorts_(system.relation_at(relation).sorts), row_(layout.data_of(rows[0].fields)) {
    for (const SampleRow& row : rows.subspan(1)) {
      if (layout.has_width(row.fields)) below_.push_back(layout.data_of(row.fields));
    }
  }

  // munu's own tables call their last column `value`.
  bool names_sorts() const {
    return count([&](std::size_t column) {
             return without_case(row_[column].text) == without_case(system_.sort_at(sorts_[column]).name()) ||
                    (column > 0 && column + 1 == row_.size() && row_[column].text == "value");
           }) == row_.size();
  }

  bool has_word_for_a_value() const {
    return count([&](std::size_t column) { return !suits(column) && !is_failed_value(row_[column].text); }) >
           0;
  }
  bool has_a_value() const {
    return count([&](std::size_t column) {
             return suits(column) && !takes_any_name(system_, sorts_[column]);
           }) > 0;
  }
  bool is_a_fact() const {
    return count([&](std::size_t column) { return suits(column); }) == row_.size();
  }

  // Though it could be a fact.
  bool looks_like_a_header() const {
    const auto is_title = [&](std::size_t column) { return is_column_title(row_[column].text); };
    // pandas numbers the columns that have no names, and R numbers them after a V.
    const auto is_own_number = [&](std::size_t column) {
      return row_[column].text == std::to_string(column);
    };
    const auto is_r_number = [&](std::size_t column) {
      return row_[column].is_quoted && row_[column].text == "V" + std::to_string(column + 1);
    };
    const auto is_word = [&](std::size_t column) { return !words_of_title(row_[column].text).empty(); };
    const auto numbers_below = [&](std::size_t column) {
      return static_cast<std::size_t>(std::count_if(
          below_.begin(), below_.end(), [&](const auto& row) { return is_numeric_field(row[column].text); }));
    };
    if (count(is_title) == row_.size() || count(is_r_number) == row_.size()) return true;
    if (below_.empty()) return false;
    if (count(is_own_number) == row_.size())
      return count([&](std::size_t column) { return numbers_below(column) == 0; }) > 0;
    return count(is_word) == row_.size() &&
           count([&](std::size_t column) { return numbers_below(column) == below_.size(); }) == row_.size();
  }

  // How many of its names occur elsewhere, and how many it has.
  std::pair<std::size_t, std::size_t> recurrences() const {
    const auto is_name = [&](std::size_t column) { return takes_any_name(system_, sorts_[column]); };
    const auto recurs = [&](std::size_t column) {
      const std::string& name = row_[column].text;
      const auto has_it = [&](std::span<const CsvField> row) {
        return count([&](std::size_t other) {
                 return sorts_[other] == sorts_[column] && row[other].text == name;
               }) > 0;
      };
      return is_name(column) && (system_.sort_at(sorts_[column]).find(name) != kNoMember ||
                                 std::any_of(below_.begin(), below_.end(), has_it));
    };
    return {count(recurs), count(is_name)};
  }

 private:
  template <class Test>
  std::size_t count(const Test& holds) const {
    std::size_t found = 0;
    for (std::size_t column = 0; column < row_.size(); ++column) found += holds(column) ? 1U : 0U;
    return found;
  }

  bool suits(std::size_t column) const { return suits_column(system_, sorts_[column], row_[column].text); }

  bool is_column_title(std::string_view title) const {
    const std::vector<std::string> words = words_of_title(title);
    return !words.empty() && std::all_of(words.begin(), words.end(), [&](const std::string& word) {
      const std::string folded = without_case(word);
      // With a number after it, as in node1, a sort's name is as likely a member.
      const auto is_its_name = [&](int sort) {
        return folded.size() > 1 && words.size() > 1 && folded == without_case(system_.sort_at(sort).name());
      };
      return is_among(folded, kColumnWords) || std::any_of(sorts_.begin(), sorts_.end(), is_its_name);
    }) && !is_numbered_like_data(title);
  }

  // node1 over node2 and node3 is a member, whatever its word.
  bool is_numbered_like_data(std::string_view title) const {
    const auto stem = [](std::string_view name) {
      return name.substr(0, name.find_last_not_of("0123456789") + 1);
    };
    return stem(title) != title &&
           (below_.empty() || std::any_of(below_.begin(), below_.end(), [&](std::span<const CsvField> row) {
              return count([&](std::size_t column) { return stem(row[column].text) == stem(title); }) > 0;
            }));
  }

  const System& system_;
  const std::vector<int>& sorts_;
  std::span<const CsvField> row_;
  std::vector<std::span<const CsvField>> below_;
};

// Above facts that have no header, only a line of several words can be told from a row cut short.
void skip_bare_title(const Source& source, TableLayout& layout, std::span<const SampleRow> above) {
  const auto is_title = [](const SampleRow& row) {
    return row.fields.size() == 1 && row.fields[0].text.find(' ') != std::string::npos;
  };
  if (above.empty() || !std::all_of(above.begin(), above.end(), is_title)) return;
  warn(source, above[0].fields[0].offset,
       "this line is taken for a title; --no-facts-header reads it as a fact");
  layout.start = above.back().end;
}

}  // namespace

std::optional<FirstRowGuess> skip_to_facts(const System& system, int relation, const Source& source,
                                           TableLayout& layout, std::optional<bool> has_header) {
  const std::span<const SampleRow> rows = layout.sample;
  const auto first = std::find_if(rows.begin(), rows.end(),
                                  [&](const SampleRow& row) { return layout.is_full(row.fields); });
  if (layout.has_row_names || first == rows.end()) return std::nullopt;
  if (has_header) {
    if (*has_header) layout.start = first->end;
    return std::nullopt;
  }
  const HeaderJudge judge(system, relation, layout, {first, rows.end()});
  const std::size_t place = layout.data_of(first->fields)[0].offset;
  const auto taken_for = [&](std::string_view what) {
    return located(source, place, "warning",
                   "this row is taken for a " + std::string(what) + "; " + kSettleHeader);
  };
  FirstRowGuess guess{relation, {}, judge.names_sorts(), 0, {}};
  const auto [recurring, names] = judge.recurrences();
  const bool is_sure = guess.names_sorts || judge.has_word_for_a_value();
  const bool has_titles = !is_sure && judge.is_a_fact() && judge.looks_like_a_header() && recurring < names;
  // A single name such as `start`, or a single row, is too little to go by until the other facts are read.
  const bool is_likely = has_titles && layout.columns > 1 && first + 1 != rows.end();
  if (is_sure || (is_likely && recurring == 0)) {
    layout.start = first->end;
    for (const CsvField& field : layout.data_of(first->fields)) guess.header.push_back(field.text);
    guess.warning = taken_for("header");
    if (guess.names_sorts || (is_sure && !judge.has_a_value())) return guess;
    print_message(guess.warning);
    return std::nullopt;
  }
  skip_bare_title(source, layout, {rows.begin(), first});
  guess.warning =
      taken_for(is_likely ? "fact" : "fact, but no other mentions its names, so it may be a header");
  if (is_likely) print_message(guess.warning);
  const bool may_be_header = recurring == 0 && !judge.has_a_value() &&
                             (has_titles || first + 1 != rows.end()) &&
                             (first == rows.begin() || layout.start == (first - 1)->end);
  return may_be_header && !is_likely ? std::optional(guess) : std::nullopt;
}

bool starts_with_name_of_sort(const Source& source, const Sort& sort) {
  return source.line_at(0) == sort.name();
}

}  // namespace munu
