#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include "jsrin/headroom.hpp"

namespace jsrin {

/// Keeps the list in order, the most users first. A failure that cuts off nobody is not listed.
inline void add_cut_off(std::vector<CutOff>& list, const Failure& failure, std::size_t users) {
  if (users > 0) {
    list.insert(std::ranges::upper_bound(list, users, std::greater{}, &CutOff::users),
                {failure.kind + " " + failure.name, users});
  }
}

}  // namespace jsrin
