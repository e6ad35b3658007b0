#pragma once

#include <array>

namespace jsrin {

/// How far branching on one disjunction has lowered bounds, for each unit by which it moved the
/// fractional solution.
class PseudoCost {
 public:
  /// Of the bound: on the down branch, and on the up branch.
  using Fall = std::array<double, 2>;

  /// `value` is the fractional solution's, strictly between 0 and 1.
  void observe(Fall fall, double value) {
    sums_[0] += fall[0] / value;
    sums_[1] += fall[1] / (1 - value);
    ++observations_;
  }

  /// For each unit. `prior` counts as so many observations.
  [[nodiscard]] Fall mean(Fall prior, double prior_weight) const {
    const double weight = observations_ + prior_weight;
    return {(sums_[0] + prior_weight * prior[0]) / weight,
            (sums_[1] + prior_weight * prior[1]) / weight};
  }
  /// The product of the two falls that are expected at this value.
  [[nodiscard]] double score(double value, Fall prior, double prior_weight) const {
    const auto [down, up] = mean(prior, prior_weight);
    return down * value * up * (1 - value);
  }

 private:
  Fall sums_{};
  double observations_ = 0;
};

}  // namespace jsrin
