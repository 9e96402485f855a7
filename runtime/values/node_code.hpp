// A node of the plan, with its tables and its generated code. The engine and the checker each say what
// becomes of the keys that the code reports.
#pragma once

#include <map>

#include "runtime/equations/evaluation/application.hpp"
#include "runtime/equations/evaluation/system_context.hpp"
#include "runtime/values/plan.hpp"

namespace munu::values {

using Tables = std::vector<std::shared_ptr<Table>>;  // by node

// Those of the literals hold their values.
Tables make_tables(const System& system, const Plan& plan);

class NodeCode : public SystemContext<glue::NodeView> {
 public:
  enum class Spreading : std::uint8_t { kReaders, kRise, kFall };

  NodeCode(const System& system, const Plan& plan, NodeId id, const Tables& tables);
  NodeCode(const NodeCode&) = delete;
  NodeCode& operator=(const NodeCode&) = delete;
  virtual ~NodeCode() = default;

  const NodeId id;
  const Node& node;
  const Lattice& lattice;
  Table& table;

  bool is_at_each_key() const { return is_at_each_key_; }
  // The seed code finds the keys that leave their start. Without it, every key must be evaluated.
  bool has_seeds() const { return code_.seed_rise != nullptr; }
  bool has_scans() const { return !scans_.empty(); }
  bool varies_with(std::size_t parameter) const {
    return function_ == nullptr || function_->parameters[parameter].varies();
  }
  // Null for data.
  const Table* operand(std::size_t parameter) const { return operand_tables_[parameter]; }

  Value evaluate(Key key) { return code_.evaluate(*this, key); }
  // For one that works at each key: the result at the keys where every operand has its start.
  Value evaluate_unlisted();
  void seed(bool rises) { (rises ? code_.seed_rise : code_.seed_fall)(*this); }
  glue::Spread spread_of(std::size_t parameter, Spreading spreading) const;
  // Checks the data on which monotonicity rests, once the settled operands are solved.
  void audit();
  // Once the operands are solved: refuses a failed computation that counts, and warns of a lost key.
  void review(System& system) const;

  // The indexes on a set operand start from its table, or else from nothing, and then get each new member.
  void index_set(std::size_t parameter, bool from_table);
  void add_member(std::size_t parameter, Key key) {
    for (std::size_t at = 0; at < scans_.size(); ++at) {
      if (is_index_on(at, parameter)) scans_[at]->add(key);
    }
  }

  glue::Rows scan(int index, std::initializer_list<Member> fixed) final {
    return scans_[static_cast<std::size_t>(index)]->find(fixed);
  }
  Member next_with_number(int sort, Integer number, Member previous) const final {
    // This passes over the names, on which the computation that it turns round would have failed.
    if (!system_.sort_at(sort).is_numeric()) fail();
    return system_.sort_at(sort).next_with_number(number, previous);
  }
  std::size_t find_case(int index, std::initializer_list<Value> subjects) const final;
  [[noreturn]] void refuse(const char* what) const final;

 private:
  // For the moves that a system gives, which have no generated code.
  struct Interpreted {
    Interpreted(const System& system, const Term& term, const std::vector<const Table*>& tables)
        : application(system, term, tables), readers(tables.size()) {}

    Application application;
    std::vector<std::multimap<Key, Key>> readers;  // by parameter
  };
  void interpret();
  bool is_index_on(std::size_t scan, std::size_t parameter) const {
    return scans_[scan] != nullptr && function_->scans[scan].parameter == parameter;
  }

  const Term& term_;
  const Function* function_ = nullptr;  // null for a copy
  glue::ValueCode code_ = {};
  bool is_at_each_key_ = true;
  std::vector<Operand> operand_cells_;
  std::vector<const Table*> operand_tables_;
  std::vector<std::unique_ptr<SetIndex>> scans_;
  std::unique_ptr<Interpreted> interpreted_;
};

}  // namespace munu::values
