#pragma once

#include <functional>
#include <vector>

#include "linear/linear_model.hpp"

namespace jsrin {

/// A model with the same objective in which continuous variables range up to about 1 and each row's
/// largest coefficient is about 1, so that a solver's absolute tolerances act as relative ones.
class ScaledModel {
 public:
  explicit ScaledModel(LinearModel model);

  [[nodiscard]] const LinearModel& model() const { return model_; }
  /// The same without terms too faint for HiGHS. It only gains solutions, so its bounds hold.
  [[nodiscard]] LinearModel resolvable() const;
  [[nodiscard]] std::vector<double> to_scaled(std::vector<double> values) const;
  [[nodiscard]] std::vector<double> to_original(std::vector<double> values) const;

  /// Rounds the integers among the scaled values and solves for the others again, to a tighter
  /// tolerance. If that has no solution or is stopped, the others stay as they are.
  [[nodiscard]] std::vector<double> polish(std::vector<double> values,
                                           const std::function<bool()>& should_stop = {}) const;

 private:
  LinearModel model_;
  std::vector<double> units_;  ///< [variable]
};

}  // namespace jsrin
