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

  /// Whether a loop-free walk from one of the user's starts is the start of one of the user's
  /// paths. If it is not, no longer walk is. Takes time in the walk's length unless the walk bars
  /// the way out.
  bool starts_a_path(const Problem::User& user, std::span<const Hop> walk);

  /// Nodes searched so far.
  [[nodiscard]] std::int64_t steps() const { return steps_; }

 private:
  bool continues_to_cloud(std::span<const Hop> walk);
  /// Whether the walk's end has a way out that is known without a search.
  bool has_long_way_out(std::span<const Hop> walk);

  const Problem* problem_;
  std::vector<std::uint64_t> seen_;
  std::uint64_t stamp_ = 0;
  std::vector<int> stack_;
  std::int64_t steps_ = 0;
  /// [node]: its turn in two depth-first searches from the clouds. Made when first needed.
  std::vector<std::vector<int>> turns_;
};

}  // namespace jsrin
