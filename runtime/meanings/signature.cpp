#include "runtime/meanings/signature.hpp"

#include <nlohmann/json.hpp>

namespace munu {

// Each struct is an array of its fields.
template <class... Fields>
void store_fields(nlohmann::json& json, const Fields&... fields) {
  json = nlohmann::json::array();
  (json.push_back(nlohmann::json(fields)), ...);
}

template <class... Fields>
void load_fields(const nlohmann::json& json, Fields&... fields) {
  std::size_t next = 0;
  (json[next++].get_to(fields), ...);
}

#define MUNU_STORED_AS(Struct, ...)                                                                 \
  void to_json(nlohmann::json& json, const Struct& it) { store_fields(json, __VA_ARGS__); }         \
  void from_json(const nlohmann::json& json, Struct& it) { /* NOLINT(bugprone-macro-parentheses) */ \
    load_fields(json, __VA_ARGS__);                                                                 \
  }

void to_json(nlohmann::json& json, const Expression& it);
void from_json(const nlohmann::json& json, Expression& it);

void to_json(nlohmann::json& json, const std::shared_ptr<const Expression>& it) {
  json = it ? nlohmann::json(*it) : nlohmann::json(0);
}
void from_json(const nlohmann::json& json, std::shared_ptr<const Expression>& it) {
  if (json.is_array()) it = std::make_shared<const Expression>(json.get<Expression>());
}

MUNU_STORED_AS(Type, it.kind, it.sort, it.lattice)
MUNU_STORED_AS(Step, it.kind, it.index, it.operands, it.variables)
MUNU_STORED_AS(Expression, it.operation, it.type, it.value, it.lattice, it.combine, it.body, it.operands,
               it.steps)
MUNU_STORED_AS(CaseTable, it.width, it.exact, it.loose)
MUNU_STORED_AS(SortForm, it.name, it.is_open, it.members, it.first, it.count, it.lattice)
MUNU_STORED_AS(LatticeForm, it.constructor, it.is_dual, it.number, it.sort, it.parts, it.names, it.covers)
MUNU_STORED_AS(KeyedLattice, it.name, it.key_sorts, it.element, it.is_set, it.is_dual, it.is_named)
MUNU_STORED_AS(RelationForm, it.name, it.sorts)
MUNU_STORED_AS(IndexForm, it.relation, it.columns, it.is_keyed)
MUNU_STORED_AS(Parameter, it.name, it.sort, it.lattice, it.is_settled)
MUNU_STORED_AS(Variable, it.name, it.type)
MUNU_STORED_AS(ScanForm, it.parameter, it.columns, it.fixed_count)
MUNU_STORED_AS(Mishap, it.kind, it.subject, it.steps)
MUNU_STORED_AS(Function, it.name, it.parameters, it.result, it.variables, it.body, it.audit, it.mishaps,
               it.scans, it.scans_in_code, it.indexes, it.role, it.is_built_in, it.is_plain)
MUNU_STORED_AS(Signature, it.sort_forms, it.element_forms, it.lattices, it.default_lattice, it.relations,
               it.index_forms, it.named_member_forms, it.case_tables, it.remarks, it.functions,
               it.is_arity_list)

#undef MUNU_STORED_AS

std::vector<int> Signature::indexes_in(const Expression& expression) const {
  std::vector<int> found;
  expression.any_part([&](const Expression& part) {
    if (part.is(Operation::kHolds)) found.push_back(static_cast<int>(part.value));
    if (part.is(Operation::kCall))
      found.insert(found.end(), function_at(part.value).indexes.begin(),
                   function_at(part.value).indexes.end());
    for (const Step& step : part.steps) {
      if (step.kind == Step::Kind::kLookUp) found.push_back(step.index);
    }
    return false;
  });
  return found;
}

std::string signature_to_json(const Signature& signature) {
  return nlohmann::json(signature).dump(-1, ' ', true, nlohmann::json::error_handler_t::replace);
}

Signature signature_from_json(std::string_view text) { return nlohmann::json::parse(text).get<Signature>(); }

}  // namespace munu
