#pragma once

#include <algorithm>

#include "run/run.hpp"

namespace jsrin {

/// Solvers count their effort in steps, so that a run can be repeated. A core does about this many.
inline constexpr double kEffortPerSecond = 1e9;

/// A part of the time that a run has left. Without a time limit it ends only when the run does.
class Budget {
 public:
  Budget(Run& run, double part)
      : run_(&run), start_(run.seconds()), span_(part * run.seconds_left()) {}

  /// All the time that the run has left.
  [[nodiscard]] Budget whole() const { return {*run_, 1}; }
  /// This part of what is left of it.
  [[nodiscard]] Budget part(double part) const {
    return first(part * (start_ + span_ - run_->seconds()));
  }
  /// What is left of it, up to so many seconds. Without a time limit, all of it.
  [[nodiscard]] Budget first(double seconds) const {
    Budget shorter = *this;
    shorter.start_ = run_->seconds();
    shorter.span_ = span_ < kInfinity ? std::min(seconds, start_ + span_ - shorter.start_) : span_;
    return shorter;
  }

  /// kInfinity without a time limit.
  [[nodiscard]] double seconds() const { return span_; }
  /// From 0 to 1; always 0 without a time limit.
  [[nodiscard]] double used() const { return span_ > 0 ? (run_->seconds() - start_) / span_ : 1; }
  [[nodiscard]] bool spent() const { return used() >= 1 || run_->out_of_time(); }
  /// Stops when the budget is spent.
  [[nodiscard]] Watch watch() const {
    return Watch([budget = *this] { return budget.spent(); });
  }

 private:
  Run* run_;
  double start_;
  double span_;
};

}  // namespace jsrin
