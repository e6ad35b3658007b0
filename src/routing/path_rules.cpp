#include "routing/path_rules.hpp"

#include <algorithm>
#include <climits>

#include "indexed/search_tree.hpp"

namespace jsrin {
namespace {

/// Most searches for a way out end long before this.
constexpr int kStepsBeforeLongWays = 64;

}  // namespace

PathRules::PathRules(const Problem& problem) : problem_(&problem), seen_(problem.nodes.size()) {}

bool PathRules::starts_a_path(const Problem::User& user, std::span<const Hop> walk) {
  if (user.paths == kNone) {
    // Arcs into dead ends do not exist, so a single arc always goes on.
    return user.has_path && (walk.size() <= 2 || continues_to_cloud(walk));
  }
  const auto& paths = problem_->prescribed[user.paths];
  return std::any_of(paths.begin(), paths.end(), [&](const std::vector<int>& path) {
    return path.size() >= walk.size() &&
           std::equal(walk.begin(), walk.end(), path.begin(),
                      [](const Hop& hop, int node) { return hop.node == node; });
  });
}

// Following falling turns leads to a cloud, also the long way round a ring.
bool PathRules::has_long_way_out(std::span<const Hop> walk) {
  if (turns_.empty()) {
    for (const bool backwards : {false, true}) {
      turns_.push_back(SearchTree(problem_->nodes, problem_->incoming, backwards).vertex_of);
    }
  }
  return std::ranges::any_of(turns_, [&](const std::vector<int>& turns) {
    return std::ranges::all_of(
        walk, [&](const Hop& hop) { return turns[hop.node] >= turns[walk.back().node]; });
  });
}

bool PathRules::continues_to_cloud(std::span<const Hop> walk) {
  const std::vector<int>& hops = problem_->hops_to_cloud;
  int nearest = INT_MAX;
  ++stamp_;
  for (const Hop& hop : walk) {
    seen_[hop.node] = stamp_;
    nearest = std::min(nearest, hops[hop.node]);
  }
  // From a node as near to a cloud as any of the walk's, a shortest path cannot meet the walk.
  if (hops[walk.back().node] == nearest) {
    return true;
  }
  stack_.assign(1, walk.back().node);
  for (const std::int64_t start = steps_; !stack_.empty();) {
    if (++steps_ - start == kStepsBeforeLongWays && has_long_way_out(walk)) {
      return true;
    }
    const int node = stack_.back();
    stack_.pop_back();
    const std::size_t first_new = stack_.size();
    for (const Problem::Arc& arc : problem_->arcs_from(node)) {
      if (seen_[arc.head] == stamp_) {
        continue;
      }
      if (hops[arc.head] <= nearest) {
        return true;
      }
      seen_[arc.head] = stamp_;
      stack_.push_back(arc.head);
      const std::size_t top = stack_.size() - 1;
      if (top > first_new && hops[stack_[top]] > hops[stack_[top - 1]]) {
        std::swap(stack_[top], stack_[top - 1]);
      }
    }
  }
  return false;
}

}  // namespace jsrin
