// Lattice values, basis elements and facts, as a system writes them.
#pragma once

#include <string>

#include "runtime/base/output.hpp"
#include "runtime/equations/system/system.hpp"
#include "runtime/meanings/evaluator.hpp"

namespace munu {

// Spells keys that ascend. Most differ from the one before in the last member only.
class KeySpeller {
 public:
  using Quoting = void (*)(std::string_view name, std::string& text);
  // `quoting` is for names; numbers stand as they are.
  KeySpeller(const System& system, int lattice, std::string_view separator, Quoting quoting);

  void append(Key key, std::string& text);

 private:
  struct Column {
    const Sort* sort;
    std::vector<std::string> names;  // as far as they are spelt
  };
  void append_member(Column& column, Member member, std::string& text) const;

  const System& system_;
  int lattice_;
  std::string_view separator_;
  Quoting quoting_;
  std::vector<Column> columns_;
  Key row_ = 0;  // the first key with the prefix
  std::uint64_t count_ = 0;
  std::string prefix_;
};

// The element that the keys have which a value does not list.
Value unlisted_element(const System& system, int lattice);

// `a` or `(a, b)`.
std::string key_spelling(const System& system, int lattice, Key key);
// The value that holds `value` at `key` and nothing else: `true`, `3`, `{a}` or `{a: 3}`.
std::string basis_name(const System& system, int lattice, Key key, Value value);
void write_value(const System& system, int lattice, const Table& value, Output& output);
std::string value_spelling(const System& system, int lattice, const Table& value);
// `road(a, _, 40)`, or that after `not`.
std::string fact_spelling(const System& system, const Finding& fact);

}  // namespace munu
