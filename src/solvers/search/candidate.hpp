#pragma once

#include <memory>

#include "ledger/score.hpp"
#include "solvers/search/guide.hpp"

namespace jsrin {

/// A solution, and the advice under which to improve it.
struct Candidate {
  Solution solution;
  std::shared_ptr<const Advice> advice;
  Score score;
  double rounding_loss = 1;  ///< what whole users cost over its set's LP, as a part of the energy
};

}  // namespace jsrin
