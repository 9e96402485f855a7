// Shows that a meaning is monotone: by its form, part by part, and by enumeration where that fails.
//
// Afterwards every part that reads an argument rises or falls with it, as `turns` says. Where that rests on
// a datum, such as a factor that must not be negative, the operator's audit checks the datum.
#pragma once

#include "generator/definitions/definition.hpp"

namespace munu::generator {

// Rewrites op.body and extends op.audit. Returns why not, if it cannot.
std::optional<std::string> prove_monotone(Definition& definition, Operator& op);

// Makes the audit fail where `number` is negative for a match of the conditions.
void add_requirement(Definition& definition, Operator& op, const std::vector<Step>& conditions,
                     Expression number, std::string remark);

}  // namespace munu::generator
