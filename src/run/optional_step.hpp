#pragma once

#include "run/run.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {

/// Takes the step unless its mechanism is off. It counts as a gain if the run's plan or bound is
/// better for it.
template <class Step>
void take_optional_step(Mechanism mechanism, const Run& run, Step step) {
  if (MechanismCall call(mechanism); call) {
    const Score score = run.score();
    const double bound = run.bound();
    step();
    call.gains(run.score().gain_over(score) > 0 || run.bound() < bound);
  }
}

}  // namespace jsrin
