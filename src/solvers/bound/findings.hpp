#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "solvers/bound/cohorts.hpp"

namespace jsrin {

/// The sites that searches have found, cohort after cohort.
struct Findings {
  struct Site {
    int node;
    int step;     ///< in `trail`: the last of its path, or for a chain the first
    double cost;  ///< per unit of work
  };

  /// Paths share their starts, and a chain's walks their ends.
  struct Step {
    int next;  ///< toward what is shared; kNone at the path's end, where there is no link
    int link;  ///< kNone for a stage
  };

  [[nodiscard]] std::span<Site> of(int index) {
    return {sites.data() + starts[index], sites.data() + starts[index + 1]};
  }
  [[nodiscard]] std::span<const Site> of(int index) const {
    return {sites.data() + starts[index], sites.data() + starts[index + 1]};
  }
  void end_cohort() { starts.push_back(static_cast<int>(sites.size())); }

  int add_step(int next, int link) {
    trail.push_back({next, link});
    return static_cast<int>(trail.size()) - 1;
  }

  /// Of the sites from `first` on.
  void drop_dearer(std::size_t first, double price) {
    const auto is_dearer = [&](const Site& site) { return site.cost > price; };
    sites.erase(
        std::remove_if(sites.begin() + static_cast<std::ptrdiff_t>(first), sites.end(), is_dearer),
        sites.end());
  }

  /// As in PathColumns::links.
  void spell_out(const Cohort& cohort, const Site& site, std::vector<int>& path) const {
    path.clear();
    for (int step = site.step; trail[step].next != kNone; step = trail[step].next) {
      path.push_back(trail[step].link);
    }
    if (!cohort.chain) {
      std::ranges::reverse(path);
    }
  }

  std::vector<int> starts{0};
  std::vector<Site> sites;
  std::vector<Step> trail;
};

}  // namespace jsrin
