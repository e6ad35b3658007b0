#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "indexed/solution.hpp"

namespace jsrin {

/// Tells whether a walk along the problem's arcs is a route. It holds scratch space, so each thread
/// needs its own.
class PathRules {
 public:
  explicit PathRules(const Problem& problem);

  /// Whether a loop-free walk from the user's node is the start of one of the user's paths. If it
  /// is not, no longer walk is. Takes time in the walk's length unless the walk bars the way out.
  bool starts_a_path(const Problem::User& user, std::span<const Hop> walk);

 private:
  bool continues_to_cloud(std::span<const Hop> walk);

  const Problem* problem_;
  std::vector<std::uint64_t> seen_;
  std::uint64_t stamp_ = 0;
  std::vector<int> stack_;
};

}  // namespace jsrin
