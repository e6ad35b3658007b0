#pragma once

#include <optional>

#include "solvers/bound/count_bound.hpp"

namespace jsrin {

/// What a run proves once its plan rejects users. It keeps the LPs from one step to the next.
class AdmissionBounds {
 public:
  explicit AdmissionBounds(Run& run) : run_(&run) {}

  /// Goes on from the relaxation of the run's problem, and from one at a discount whose bound is in
  /// the run.
  void take_over(Relaxation root, Discounted discounted);

  /// Made at the first call.
  CountRelaxation& count_relaxation(const Budget& budget);
  /// If some users are rejected, limits the number admitted.
  void limit_count(double effort, const Budget& budget);
  /// The same, and once, the bounds that follow from the count.
  void prove(double effort, const Budget& budget);

 private:
  Run* run_;
  bool has_proven_ = false;
  std::optional<CountRelaxation> count_;
  std::optional<Discounted> discounted_;
};

}  // namespace jsrin
