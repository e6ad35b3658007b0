#pragma once

#include "experiment/process.hpp"

namespace jsrin::experiment {

/// What the keeper sends when the program, and all that it started, has ended.
struct KeeperReport {
  int start_error = 0;  ///< an errno
  int status = 0;       ///< as wait() gives it
};

/// Is the keeper, in a process just forked. The first byte on `line` starts the program and a
/// second stops it. When `line` closes, the keeper removes the scratch folder and exits.
[[noreturn]] void keep(const Launch& launch, char* const* arguments, int line);

}  // namespace jsrin::experiment
