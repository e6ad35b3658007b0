#pragma once

#include <memory>

#include "ledger/score.hpp"
#include "solvers/bound/relaxation.hpp"
#include "solvers/search/guide.hpp"
#include "support/random.hpp"

namespace jsrin {

/// A solution, and the advice under which to improve it.
struct Candidate {
  Solution solution;
  std::shared_ptr<const Advice> advice;
  Score score;
  double rounding_loss = 1;  ///< what whole users cost over its set's LP, as a part of the energy
};

/// [node]: whether waking it costs little or nothing at the relaxation's last prices.
std::vector<char> promising_nodes(const Relaxation& relaxation);

/// Turns an awake set into a plan: it solves the set's LP, rounds that to whole users with `work`
/// for the packing, and places those who are left. Adds the work that it took to `spent`.
Candidate realise(Relaxation decided, std::vector<char> promising, double work, Random& random,
                  const Workers& workers, const Budget& budget, double& spent);

}  // namespace jsrin
