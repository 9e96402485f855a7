// Reads .aut and .fsm files. Both have one transition a line, so the lines are read in parallel pieces.
#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <exception>
#include <list>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/parallel.hpp"
#include "runtime/base/progress.hpp"
#include "runtime/base/text.hpp"
#include "runtime/formats/lts.hpp"

namespace munu {
namespace {

constexpr std::uint64_t kMaxLtsCount = UINT32_MAX - 2;
// States that no transition mentions cost memory too, so a header may promise only so many of them.
constexpr std::uint64_t kMaxUnmentionedStates = 100'000'000;
constexpr std::size_t kLtsPieceBytes = std::size_t{4} << 20;

bool is_lts_blank(char letter) { return letter == ' ' || letter == '\t'; }
bool is_lts_digit(char letter) { return letter >= '0' && letter <= '9'; }

// Takes the next line that is not blank off the front of `text`; empty at the end.
std::string_view take_lts_line(std::string_view& text) {
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    const std::string_view line = trim_blanks(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
    if (!line.empty()) return line;
  }
  return text;
}

struct PlacedNumber {
  std::uint64_t value;
  const char* place;
};

// What is left of one line.
class LtsLine {
 public:
  LtsLine(const Source& source, std::string_view text) : source_(source), rest_(text) {}

  std::size_t offset(const char* place) const {
    return static_cast<std::size_t>(place - source_.text().data());
  }
  [[noreturn]] void fail(const char* place, std::string_view message) const {
    throw InputError(source_, offset(place), message);
  }

  void expect(std::string_view token) {
    skip_blanks();
    if (!rest_.starts_with(token)) fail_expecting(fmt::format("'{}'", token));
    rest_.remove_prefix(token.size());
  }

  void expect_end() {
    skip_blanks();
    if (!rest_.empty()) fail_expecting("the end of the line");
  }

  PlacedNumber number(std::string_view what) {
    skip_blanks();
    PlacedNumber number{0, rest_.data()};
    for (; !rest_.empty() && is_lts_digit(rest_[0]); rest_.remove_prefix(1)) {
      number.value =
          std::min(number.value * 10 + static_cast<std::uint64_t>(rest_[0] - '0'), kMaxLtsCount + 1);
    }
    if (rest_.data() == number.place) fail_expecting(what);
    return number;
  }

  // Takes all but the last `keep` bytes, less blanks and one pair of quotes.
  std::string_view label(std::size_t keep) {
    const std::string_view text = trim_blanks(rest_.substr(0, rest_.size() - keep));
    rest_.remove_prefix(rest_.size() - keep);
    if (!text.starts_with('"')) return text;
    if (text.size() > 1 && text.ends_with('"')) return text.substr(1, text.size() - 2);
    if (text.find('"', 1) == std::string_view::npos) fail(text.data(), "the label's quote is never closed");
    return text;
  }

  std::string_view label_before_last_comma() {
    const std::size_t comma = rest_.rfind(',');
    if (comma == std::string_view::npos) fail(rest_.end(), "expected a label, a comma and a target state");
    return label(rest_.size() - comma);
  }

 private:
  void skip_blanks() {
    while (!rest_.empty() && is_lts_blank(rest_[0])) rest_.remove_prefix(1);
  }

  [[noreturn]] void fail_expecting(std::string_view what) const {
    const std::size_t after = rest_.find_first_not_of("0123456789 [");
    if (after != std::string_view::npos && after > 0 && rest_[after] == '/') {
      fail(rest_.data(), "a distribution over states; munu does not read probabilistic systems");
    }
    fail(rest_.data(), fmt::format("expected {}", what));
  }

  const Source& source_;
  std::string_view rest_;
};

// Numbers labels in order of first use. A small cache in front spares most lines the hash table.
class LabelNumbers {
 public:
  Lts::Label number_of(std::string_view label) {
    Recent& recent = recent_[rough_hash(label)];
    if (recent.label.data() != nullptr && recent.label == label) return recent.number;
    auto entry = numbers_.find(label);
    if (entry == numbers_.end()) {
      // A copy, since going back to the file would bring its pages into memory again.
      std::string& copy = copies_.emplace_back(label);
      copy.append(sizeof(std::uint64_t), '\0');
      labels_.emplace_back(copy.data(), label.size());
      entry = numbers_.emplace(labels_.back(), static_cast<Lts::Label>(numbers_.size())).first;
    }
    recent = {entry->first, entry->second};
    return entry->second;
  }
  const std::vector<std::string_view>& labels() const { return labels_; }

 private:
  struct Recent {
    std::string_view label;
    Lts::Label number = 0;
  };
  static constexpr unsigned kRecentBits = 11;

  static std::size_t rough_hash(std::string_view label) {
    std::uint64_t hash = label.size();
    for (std::size_t at = 0; at < label.size(); at += sizeof hash) {
      std::uint64_t word = 0;
      std::memcpy(&word, label.data() + at, sizeof word);  // padding covers the overrun
      if (const std::size_t left = label.size() - at; left < sizeof word)
        word &= (std::uint64_t{1} << (8 * left)) - 1;
      hash = (hash ^ word ^ (hash >> 32U)) * 0x9e3779b97f4a7c15U;
    }
    return hash >> (64 - kRecentBits);
  }

  std::vector<Recent> recent_ = std::vector<Recent>(std::size_t{1} << kRecentBits);
  std::unordered_map<std::string_view, Lts::Label> numbers_;
  std::vector<std::string_view> labels_;
  std::list<std::string> copies_;
};

struct LtsLayout {
  bool is_fsm = false;
  std::string_view transitions;
  std::uint64_t state_bound = kMaxLtsCount;

  Lts::State state(const LtsLine& line, PlacedNumber number) const {
    const std::uint64_t state = number.value - (is_fsm ? 1 : 0);
    if (state >= state_bound) refuse(line, number);
    return static_cast<Lts::State>(state);
  }

  [[noreturn]] void refuse(const LtsLine& line, PlacedNumber number) const {
    if (is_fsm)
      line.fail(number.place,
                fmt::format("there is no such state: they are numbered from 1 to at most {}", state_bound));
    line.fail(number.place,
              fmt::format("there is no such state: the file has {}, numbered from 0", state_bound));
  }
};

struct LtsPiece {
  std::string_view text;
  Array<Lts::Transition> transitions;
  LabelNumbers labels;
  std::uint64_t states_mentioned = 0;
  std::exception_ptr failure;

  void read(const Source& source, const LtsLayout& layout) {
    transitions.reserve(static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n')) + 1);
    std::string_view rest = text;
    for (std::string_view next = take_lts_line(rest); !next.empty(); next = take_lts_line(rest)) {
      check_stop();
      LtsLine line(source, next);
      const Lts::Transition transition =
          layout.is_fsm ? read_fsm_line(line, layout) : read_aut_line(line, layout);
      states_mentioned =
          std::max<std::uint64_t>(states_mentioned, std::max(transition.source, transition.target) + 1);
      transitions.push_back(transition);
    }
    source.release(text);
  }

  Lts::Transition read_aut_line(LtsLine& line, const LtsLayout& layout) {
    line.expect("(");
    const Lts::State source = layout.state(line, line.number("a source state"));
    line.expect(",");
    const Lts::Label label = labels.number_of(line.label_before_last_comma());
    line.expect(",");
    const Lts::State target = layout.state(line, line.number("a target state"));
    line.expect(")");
    line.expect_end();
    return {source, label, target};
  }

  Lts::Transition read_fsm_line(LtsLine& line, const LtsLayout& layout) {
    const Lts::State source = layout.state(line, line.number("a source state"));
    const Lts::State target = layout.state(line, line.number("a target state"));
    return {source, labels.number_of(line.label(0)), target};
  }
};

// Of several faults the first in the file is reported, whichever thread meets it.
std::vector<LtsPiece> read_pieces(const Source& source, const LtsLayout& layout) {
  std::vector<LtsPiece> pieces;
  for (std::string_view rest = layout.transitions; !rest.empty();
       rest.remove_prefix(pieces.back().text.size())) {
    pieces.emplace_back().text = rest.substr(0, rest.find('\n', kLtsPieceBytes));
  }
  parallel_for(pieces.size(), [&](std::size_t index) {
    try {
      pieces[index].read(source, layout);
    } catch (const InputError&) {
      pieces[index].failure = std::current_exception();
    }
  });
  for (const LtsPiece& piece : pieces) {
    if (piece.failure) std::rethrow_exception(piece.failure);
  }
  return pieces;
}

std::uint64_t transition_count(const std::vector<LtsPiece>& pieces) {
  std::uint64_t count = 0;
  for (const LtsPiece& piece : pieces) count += piece.transitions.size();
  return count;
}

void require_within_limits(const Source& source, std::size_t offset, std::uint64_t states,
                           std::uint64_t transitions) {
  if (states > kMaxLtsCount || transitions > kMaxLtsCount) {
    throw LimitError(source, offset,
                     "a transition system is limited to fewer than 2^32 states and transitions");
  }
  if (states > 2 * transitions + kMaxUnmentionedStates) {
    throw LimitError(
        source, offset,
        fmt::format("{} states for {} transitions; the limit is {} states that no transition mentions",
                    states, transitions, kMaxUnmentionedStates));
  }
}

void join_pieces(std::vector<LtsPiece>& pieces, std::uint64_t state_count, Lts& lts) {
  lts.first_step.assign(state_count + 2, 0);
  for (const LtsPiece& piece : pieces) {
    for (const Lts::Transition& transition : piece.transitions)
      ++lts.first_step[std::size_t{transition.source} + 2];
  }
  std::partial_sum(lts.first_step.begin(), lts.first_step.end(), lts.first_step.begin());
  lts.steps.resize(lts.first_step.back());
  LabelNumbers labels;
  for (LtsPiece& piece : pieces) {
    std::vector<Lts::Label> shared_number;
    for (const std::string_view label : piece.labels.labels())
      shared_number.push_back(labels.number_of(label));
    for (const Lts::Transition& transition : std::exchange(piece.transitions, {})) {
      lts.steps[lts.first_step[std::size_t{transition.source} + 1]++] = {shared_number[transition.label],
                                                                         transition.target};
    }
  }
  lts.first_step.pop_back();
  lts.labels.assign(labels.labels().begin(), labels.labels().end());
}

Lts read_aut(const Source& source) {
  LtsLayout layout;
  layout.transitions = source.text();
  LtsLine header(source, take_lts_line(layout.transitions));
  header.expect("des");
  header.expect("(");
  const PlacedNumber initial = header.number("the initial state");
  header.expect(",");
  const PlacedNumber transitions = header.number("the number of transitions");
  header.expect(",");
  const PlacedNumber states = header.number("the number of states");
  header.expect(")");
  header.expect_end();
  require_within_limits(source, header.offset(states.place), states.value, transitions.value);
  layout.state_bound = states.value;

  Lts lts;
  lts.initial = layout.state(header, initial);
  std::vector<LtsPiece> pieces = read_pieces(source, layout);
  if (const std::uint64_t found = transition_count(pieces); found != transitions.value) {
    header.fail(transitions.place, fmt::format("the header promises {} transitions, but the file has {}",
                                               transitions.value, found));
  }
  join_pieces(pieces, states.value, lts);
  return lts;
}

// The sections between `---` lines, at most `most` of them.
std::vector<std::string_view> fsm_sections(std::string_view text, std::size_t most) {
  std::vector<std::string_view> sections = {text};
  while (sections.size() < most && !text.empty()) {
    const std::string_view line = take_lts_line(text);
    if (line != "---") continue;
    sections.back() = {sections.back().data(), line.data()};
    sections.push_back(text);
  }
  return sections;
}

Lts read_fsm(const Source& source) {
  std::vector<std::string_view> sections = fsm_sections(source.text(), 4);
  if (sections.size() < 3) {
    throw InputError(source, source.text().size(),
                     "expected parameters, states and transitions, separated by '---'");
  }
  std::uint64_t states = 0;
  while (!take_lts_line(sections[1]).empty()) ++states;
  const LtsLayout layout{true, sections[2]};

  Lts lts;
  lts.first_number = 1;
  std::vector<LtsPiece> pieces = read_pieces(source, layout);
  if (const std::string_view text = sections.size() > 3 ? take_lts_line(sections[3]) : ""; !text.empty()) {
    LtsLine line(source, text);
    lts.initial = layout.state(line, line.number("the initial state"));
    line.expect_end();
    LtsLine(source, take_lts_line(sections[3])).expect_end();
  }
  states = std::max<std::uint64_t>(states, lts.initial + 1);
  for (const LtsPiece& piece : pieces) states = std::max(states, piece.states_mentioned);
  require_within_limits(source, 0, states, transition_count(pieces));
  join_pieces(pieces, states, lts);
  return lts;
}

// A parameter line is `NAME(COUNT) SORT "VALUE" ...`.
bool looks_like_fsm(std::string_view text) {
  const std::string_view first = take_lts_line(text);
  if (first == "---") return true;
  const std::size_t open = first.find('(');
  const std::size_t close = first.find_first_not_of("0123456789", open + 1);
  if (open == std::string_view::npos || close == std::string_view::npos || close == open + 1 ||
      first[close] != ')')
    return false;
  return first[0] != '%' && first[0] != '#' && fsm_sections(text, 2).size() == 2;
}

}  // namespace

bool looks_like_lts(const Source& source) {
  std::string_view text = source.text();
  const std::string_view first = take_lts_line(text);
  const std::string_view header = first.starts_with("des") ? trim_blanks(first.substr(3)) : "";
  const std::string_view numbers = header.starts_with('(') ? trim_blanks(header.substr(1)) : "";
  return (!numbers.empty() && is_lts_digit(numbers[0])) || looks_like_fsm(source.text());
}

Lts read_lts(const Source& source) {
  return looks_like_fsm(source.text()) ? read_fsm(source) : read_aut(source);
}

}  // namespace munu
