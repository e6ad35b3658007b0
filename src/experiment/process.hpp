#pragma once

#include <sys/types.h>

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "io/descriptor.hpp"

namespace jsrin::experiment {

struct Launch {
  std::vector<std::string> arguments;  ///< the program first; never given to a shell
  std::filesystem::path folder;        ///< where it starts; empty for the current one
  std::filesystem::path input;
  std::filesystem::path output;
  std::filesystem::path errors;
  std::filesystem::path scratch;  ///< removed if this process is killed
};

struct Ending {
  bool stopped = false;
  std::string failure;  ///< such as "exited with code 3"; empty after a clean exit
};

/// A program under a keeper: a process of its own that ends whatever the program started, and
/// clears up if this process is killed during the Process's lifetime.
class Process {
 public:
  explicit Process(Launch launch);
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  /// Runs the program, once, until it ends or `should_stop` is true.
  Ending run(const std::function<bool()>& should_stop);

 private:
  std::optional<Descriptor> line_;  ///< to the keeper
  pid_t keeper_ = -1;
  int start_error_ = 0;
};

}  // namespace jsrin::experiment
