#pragma once

#include <utility>

namespace munu::logic {

// Gives a variable another value until the end of the scope.
template <class Item>
class Override {
 public:
  Override(Item& item, Item value) : item_(item), before_(std::exchange(item, std::move(value))) {}
  Override(const Override&) = delete;
  Override& operator=(const Override&) = delete;
  ~Override() { item_ = std::move(before_); }

 private:
  Item& item_;
  Item before_;
};

}  // namespace munu::logic
