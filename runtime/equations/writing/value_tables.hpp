// A value as a table, for other programs: a column for each member of a key and, unless it is a set, one for
// the element there.
#pragma once

#include "runtime/base/output.hpp"
#include "runtime/equations/system/system.hpp"

namespace munu {

std::vector<std::string> column_names(const System& system, int lattice);
// `separator` is a comma or a tab. It reads back as facts.
void write_table(const System& system, int lattice, const Table& value, char separator, Output& output);
// `{"columns":[...],"rows":[[...],...]}`.
void write_json_table(const System& system, int lattice, const Table& value, Output& output);

void append_json_string(std::string_view text, std::string& json);
// A number, a truth value, an array of the parts of a product, or else a string.
void append_json_element(const Lattice& lattice, Value element, std::string& json);
// Its spelling, but a name without the quotes that it would need in a system.
std::string plain_spelling(const Lattice& lattice, Value element);

}  // namespace munu
