#include "runtime/values/node_code.hpp"

#include "runtime/equations/evaluation/mishaps.hpp"

namespace munu::values {

Tables make_tables(const System& system, const Plan& plan) {
  Tables tables;
  tables.reserve(plan.nodes.size());
  for (const Node& node : plan.nodes) {
    const Term& term = system.terms[node.term];
    tables.push_back(node.kind == Node::Kind::kLiteral ? system.table_of_literal(term.index)
                                                       : system.new_table(term.lattice));
  }
  return tables;
}

NodeCode::NodeCode(const System& system, const Plan& plan, NodeId its_id, const Tables& tables)
    : SystemContext(system),
      id(its_id),
      node(plan.nodes[id]),
      lattice(system.element_of(system.terms[node.term].lattice)),
      table(*tables[id]),
      term_(system.terms[node.term]),
      operand_cells_(node.operands.size()) {
  for (std::size_t at = 0; at < node.operands.size(); ++at) {
    operand_tables_.push_back(node.operands[at] == kNone ? nullptr : tables[node.operands[at]].get());
    if (operand_tables_[at] != nullptr) {
      operand_cells_[at].cells = operand_tables_[at];
    } else {
      operand_cells_[at].datum = system.terms[system.operand_of(term_, at)].index;
    }
  }
  operands_ = operand_cells_.data();
  result_ = &table;
  if (node.kind != Node::Kind::kApplication) {
    code_.evaluate = [](NodeView& view, Key key) {
      return view.argument(0).at(key, static_cast<NodeCode&>(view).table.log_bits());
    };
    return;
  }
  function_ = &system.function_of(term_);
  code_ = system.language.operators[term_.index].values;
  is_at_each_key_ = function_->role != Function::Role::kAcrossKeys;
  scans_.resize(function_->scans_in_code.empty() ? 0 : function_->scans.size());
  for (const int index : function_->scans_in_code) {
    const ScanForm& form = function_->scans[static_cast<std::size_t>(index)];
    scans_[static_cast<std::size_t>(index)] =
        std::make_unique<SetIndex>(system, function_->parameters[form.parameter].lattice, form);
  }
  if (system.dialect.gives_moves_of(term_.index)) interpret();
}

void NodeCode::interpret() {
  interpreted_ = std::make_unique<Interpreted>(system_, term_, operand_tables_);
  code_ = {[](NodeView& view, Key key) {
             return static_cast<NodeCode&>(view).interpreted_->application.evaluate(key);
           },
           nullptr,
           nullptr,
           {}};
  for (Key key = 0; key < table.key_count(); ++key) {
    const Circuit circuit = interpreted_->application.circuit(key, Circuit::Purpose::kReads);
    for (const Gate& gate : circuit.gates()) {
      if (gate.is(Operation::kRead))
        interpreted_->readers[static_cast<std::size_t>(gate.value)].emplace(gate.key, key);
    }
  }
}

Value NodeCode::evaluate_unlisted() {
  std::uint64_t nothing = 0;
  std::vector<glue::Cells> starts(operand_tables_.size());
  std::vector<Operand> uniform = operand_cells_;
  for (std::size_t at = 0; at < starts.size(); ++at) {
    if (operand_tables_[at] == nullptr) continue;
    starts[at] = {{&nothing}, operand_tables_[at]->start};
    uniform[at].cells = &starts[at];
  }
  operands_ = uniform.data();
  const Value value = evaluate(0);
  operands_ = operand_cells_.data();
  return value;
}

glue::Spread NodeCode::spread_of(std::size_t parameter, Spreading spreading) const {
  if (interpreted_) {
    return [](NodeView& view, Key key, Value) {
      for (const std::multimap<Key, Key>& readers : static_cast<NodeCode&>(view).interpreted_->readers) {
        for (auto [reader, end] = readers.equal_range(key); reader != end; ++reader)
          view.revisit(reader->second);
      }
    };
  }
  if (!is_at_each_key_) {
    const glue::ArgumentCode& code = code_.arguments[parameter];
    return spreading == Spreading::kReaders ? code.readers
           : spreading == Spreading::kRise  ? code.rise
                                            : code.fall;
  }
  if (spreading == Spreading::kReaders) return [](NodeView& view, Key key, Value) { view.revisit(key); };
  return [](NodeView& view, Key key, Value) {
    auto& code = static_cast<NodeCode&>(view);
    if (const Value value = code.evaluate(key); value != code.table[key]) code.improve(key, value);
  };
}

void NodeCode::audit() {
  std::vector<const Table*> settled = operand_tables_;
  for (std::size_t at = 0; at < settled.size(); ++at) settled[at] = varies_with(at) ? nullptr : settled[at];
  Application(system_, term_, std::move(settled)).audit();
}

void NodeCode::review(System& system) const {
  if (function_ != nullptr) report_mishaps(system, term_, operand_tables_, has_failed());
}

void NodeCode::index_set(std::size_t parameter, bool from_table) {
  for (std::size_t at = 0; at < scans_.size(); ++at) {
    if (!is_index_on(at, parameter)) continue;
    if (from_table || operand(parameter)->start != 0) {
      scans_[at]->reset(operand(parameter));
    } else {
      scans_[at]->clear();
    }
  }
}

std::size_t NodeCode::find_case(int index, std::initializer_list<Value> subjects) const {
  const std::size_t found = system_.case_tables[static_cast<std::size_t>(index)].first_match(subjects);
  if (found == SIZE_MAX) refuse("has no case for its arguments");
  return found;
}

void NodeCode::refuse(const char* what) const { refuse_undefined(system_, term_, std::nullopt, what); }

}  // namespace munu::values
