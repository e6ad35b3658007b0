#pragma once

#include <filesystem>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "experiment/scenario.hpp"
#include "experiment/spec.hpp"
#include "jsrin/sweep.hpp"

namespace jsrin {

struct Sweep::State {
  std::string text;  ///< of the spec
  std::filesystem::path folder;
  experiment::Spec spec;
  experiment::Files files;
  std::string fingerprint;
  std::vector<std::string> warnings;

  /// The instance made last, by its setting and seed: the next run most often needs it too.
  mutable std::mutex recent_mutex;
  mutable std::pair<std::size_t, std::size_t> recent_key;
  mutable std::optional<Instance> recent;
};

}  // namespace jsrin
