#pragma once

#include <vector>

#include "solvers/bound/relaxation.hpp"
#include "solvers/search/candidate.hpp"
#include "support/random.hpp"

namespace jsrin {

/// [node]: whether waking it costs little or nothing at the relaxation's last prices.
std::vector<char> promising_nodes(const Relaxation& relaxation);

/// Many of its users divide their work, so packing them whole is no help.
bool divides_much_work(const Solution& solution);

/// Solves the LP of an awake set as far as rounding needs.
void settle_set(Relaxation& decided, const Workers& workers, const Budget& budget);

/// Rounds that to whole users with `effort` for the packing, and places those who are left. Adds
/// the effort that it took to `spent`.
Candidate round_set(const Relaxation& settled, std::vector<char> promising, double effort,
                    Random& random, const Budget& budget, double& spent);

/// Both, which turns an awake set into a plan.
Candidate realise(Relaxation decided, std::vector<char> promising, double effort, Random& random,
                  const Workers& workers, const Budget& budget, double& spent);

}  // namespace jsrin
