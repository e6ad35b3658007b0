#include "experiment/statistics.hpp"

#include <array>
#include <cmath>
#include <numeric>

namespace jsrin::experiment {

double student_95(std::size_t freedom) {
  constexpr std::array kFirst{12.7062, 4.3027, 3.1824, 2.7764};
  if (freedom <= kFirst.size()) {
    return kFirst.at(freedom - 1);
  }
  // The expansion about the normal quantile, in powers of 1 / freedom from the highest.
  double quantile = 0;
  for (const double term : {1.589534, 2.555850, 2.822499, 2.372271, 1.959964}) {
    quantile = quantile / static_cast<double>(freedom) + term;
  }
  return quantile;
}

Estimate estimate_mean(const std::vector<double>& values) {
  if (values.empty()) {
    return {};
  }
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  if (values.size() == 1) {
    return {mean, std::nullopt, 1};
  }
  double squares = 0;
  for (const double value : values) {
    squares += (value - mean) * (value - mean);
  }
  return {mean, student_95(values.size() - 1) * std::sqrt(squares / (count - 1) / count),
          values.size()};
}

}  // namespace jsrin::experiment
