// What a glue::Move and a glue::NodeView alike ask of a linked system.
#pragma once

#include "runtime/equations/system/system.hpp"

namespace munu {

template <class Base>
class SystemContext : public WithLargeNumbers<Base> {
 public:
  explicit SystemContext(const System& system) : system_(system) { this->data_ = system.data_view(); }

 protected:
  ~SystemContext() = default;

  Value listed_number(int sort, Member member) const final {
    const std::optional<Value> number = system_.sort_at(sort).number(member);
    return number ? *number : this->fail();
  }
  Integer listed_rank(int sort, Member member) const final { return system_.sort_at(sort).rank(member); }
  Member listed_member(int sort, Integer number) const final {
    return system_.sort_at(sort).find_number(number);
  }

  const System& system_;
};

}  // namespace munu
