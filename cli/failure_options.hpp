#pragma once

#include <optional>
#include <string>
#include <vector>

#include "jsrin/failures.hpp"
#include "planning_options.hpp"

namespace jsrin::cli {

/// --fail, --groups and --only.
struct FailureChoice {
  std::optional<Fail> fail;
  OptionalPath groups;
  std::vector<std::string> only;

  void define(Command& command, const std::string& usual_name);
  [[nodiscard]] std::vector<Failure> list(const Instance& instance, Fail usual) const;
};

}  // namespace jsrin::cli
