// The C++ of an operator's move.
#pragma once

#include <string>

#include "generator/definitions/definition.hpp"

namespace munu::generator {

std::string move_function_name(const Definition& definition, const Operator& op);
std::string move_code(const Definition& definition, const Operator& op);

}  // namespace munu::generator
