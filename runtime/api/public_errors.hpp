#pragma once

#include "runtime/api/munu/munu.hpp"
#include "runtime/solving/settings.hpp"

namespace munu::api {

// A program sees only the Error of the installed header.
template <class Work>
auto with_public_errors(const Work& work) {
  try {
    return work();
  } catch (const munu::Error& error) {
    throw Error(error.what());
  } catch (const solving::InvalidSolution& flaw) {
    throw Error(std::string("the answer does not pass the checker: ") + flaw.what());
  }
}

}  // namespace munu::api
