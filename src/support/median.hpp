#pragma once

#include <algorithm>
#include <vector>

namespace jsrin {

/// The lower of two middle values, so that it is always one of them. 0 if there are none.
inline double median(std::vector<double> values) {
  if (values.empty()) {
    return 0;
  }
  const auto middle = values.begin() + (std::ssize(values) - 1) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

}  // namespace jsrin
