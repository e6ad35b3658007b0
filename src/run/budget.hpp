#pragma once

#include "run/run.hpp"

namespace jsrin {

/// A part of the time that a run has left. Without a time limit it ends only when the run does.
class Budget {
 public:
  Budget(Run& run, double part)
      : run_(&run), start_(run.seconds()), span_(part * run.seconds_left()) {}

  /// kInfinity without a time limit.
  [[nodiscard]] double seconds() const { return span_; }
  /// From 0 to 1; always 0 without a time limit.
  [[nodiscard]] double used() const { return span_ > 0 ? (run_->seconds() - start_) / span_ : 1; }
  [[nodiscard]] bool spent() const { return used() >= 1 || run_->out_of_time(); }

 private:
  Run* run_;
  double start_;
  double span_;
};

}  // namespace jsrin
