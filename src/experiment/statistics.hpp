#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace jsrin::experiment {

struct Estimate {
  std::optional<double> mean;    ///< needs one value
  std::optional<double> margin;  ///< half the width of the 95% interval; needs two
  std::size_t count = 0;         ///< of the values
};

/// Student's t that leaves 2.5% in each tail, to within 0.001.
double student_95(std::size_t freedom);

Estimate estimate_mean(const std::vector<double>& values);

}  // namespace jsrin::experiment
