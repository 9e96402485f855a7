// Facts from outside a system's text. They come between parse_system and link_system.
#pragma once

#include <optional>

#include "runtime/equations/system/system.hpp"
#include "runtime/formats/lts.hpp"

namespace munu {

int find_relation(const System& system, std::string_view name);

// One that is refused adds no member to any sort.
void add_fact(System& system, int relation, std::span<const std::string_view> fields);
void add_lts(System& system, Lts lts);

struct FactsFile {
  int relation = 0;
  std::string path;
  std::optional<bool> has_header;
};

// Rows of tables; a name that ends in `.facts` means tabs and no header. What is not given is guessed.
// All files come in one call, since the name that a field gets can depend on the fields of another file.
void add_facts(System& system, std::span<const FactsFile> files, const std::string& encoding = {},
               std::optional<char> separator = {});
// The same for a single table that is in memory.
void add_facts(System& system, int relation, const Source& rows, std::optional<bool> has_header);

}  // namespace munu
