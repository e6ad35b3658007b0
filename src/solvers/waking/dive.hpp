#pragma once

#include "solvers/bound/relaxation.hpp"

namespace jsrin {

/// Decides every server, round by round: it wakes some that the LP has most awake, and lets the LP
/// adjust to that. When the budget ends, the rest are decided at once.
void dive(Relaxation& relaxation, const Workers& workers, const Budget& budget);

}  // namespace jsrin
