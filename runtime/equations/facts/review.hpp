// Warnings of what shows only once all facts are read.
#pragma once

#include <span>

#include "runtime/equations/facts/header.hpp"

namespace munu {

// A header whose words are members, and a first fact whose names no other has. Before link_system.
void review_first_rows(System& system, std::span<const FirstRowGuess> guesses);
// Members of an open sort that differ only in case, in blanks, in quotes, in a final dot, or as 1.0 does
// from 1. Before link_system.
void review_names(const System& system);
// Relations that an operator in use needs, that have no facts and for which no file was `given`.
void review_empty_relations(System& system, std::span<const int> given);

}  // namespace munu
