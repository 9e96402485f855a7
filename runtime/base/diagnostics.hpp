// Errors and warnings. Bad input is an InputError (status 2), a reached limit a LimitError (status 3).
#pragma once

#include <cstddef>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/base/source.hpp"

namespace munu {

// "FILE:LINE:COLUMN: SEVERITY: MESSAGE", then the line and a caret, without a final line end.
std::string located(const Source& source, std::size_t offset, std::string_view severity,
                    std::string_view message);

// what() is the whole text to show.
class Error : public std::runtime_error {
 public:
  explicit Error(std::string_view message);
  Error(const Source& source, std::size_t offset, std::string_view message);
  // Points at a related place as well.
  void add_note(const Source& source, std::size_t offset, std::string_view message);
  void add_note(std::string_view message);
};

class InputError : public Error {
 public:
  using Error::Error;
};

// The message names the limit and, where there is one, the option that raises it.
class LimitError : public Error {
 public:
  using Error::Error;
};

// The limit is a budget of time or memory.
class BudgetError : public LimitError {
 public:
  using LimitError::LimitError;
};

// An engine found that it needs more than its share of memory, so another may still succeed.
class MemoryBudgetError : public BudgetError {
 public:
  using BudgetError::BudgetError;
};

// Warnings go to the current run.
void warn(std::string_view message);
void warn(const Source& source, std::size_t offset, std::string_view message);

// "; did you mean 'x'?" when a known name is close to `name`, else nothing.
std::string did_you_mean(std::string_view name, std::span<const std::string> known);

[[noreturn]] void broken_invariant(const char* condition, const char* file, int line);

}  // namespace munu

// Checked in every build: stopping is better than a wrong verdict.
#define MUNU_ASSERT(condition) \
  (static_cast<bool>(condition) ? void() : ::munu::broken_invariant(#condition, __FILE_NAME__, __LINE__))
