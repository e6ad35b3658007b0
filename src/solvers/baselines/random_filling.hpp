#pragma once

#include "run/run.hpp"

namespace jsrin {

/// The paper's R-JSRIN (docs/methods.md). The plan depends on the seed but not on the threads. Out
/// of time, it returns the users placed so far.
Solution random_filling(Run& run);

}  // namespace jsrin
