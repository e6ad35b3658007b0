#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "solvers/bound/cohorts.hpp"

namespace jsrin {

/// Mixed-integer rounding of a demand that whole things must meet, in some unit.
struct DemandRounding {
  /// What a thing of this size counts for.
  [[nodiscard]] double rounded(double size) const {
    const double whole = std::floor(size / unit);
    return std::min(demand, remainder * whole + std::min(remainder, size - whole * unit));
  }

  double unit;
  double remainder;  ///< of the demand as it was, above 0
  double demand;
};

/// What the links out of a set of nodes cannot carry away must run inside it, on whole servers.
/// This is that limit after mixed-integer rounding. It holds for every plan:
///
///     the servers that are awake, each at its node's `per_server`
///   + the set's own users who are rejected, each at rounded(its work)
///   + their work that runs where it counts                           ≥ rounding.demand
struct Cutset {
  struct Site {
    int node;
    double per_server;
    bool counts_work;
  };

  /// Whether it may be one of a cutset's own: all its work goes through one site, from one node.
  [[nodiscard]] static bool suits(const Cohort& cohort) {
    return !cohort.has_access() && cohort.part_on_site() > 0;
  }
  /// For a cohort at one of its nodes.
  [[nodiscard]] bool owns(const Cohort& cohort) const {
    return (slice == kNone || slice == cohort.slice) && suits(cohort);
  }
  [[nodiscard]] bool counts_work_on(int node) const {
    const auto site = std::ranges::lower_bound(sites, node, {}, &Site::node);
    return site != sites.end() && site->node == node ? site->counts_work : counts_work_outside;
  }
  [[nodiscard]] bool counts_any_work() const {
    return counts_work_outside || std::ranges::any_of(sites, &Site::counts_work);
  }

  int slice;                ///< with kNone, all
  std::vector<Site> sites;  ///< in order of node
  bool counts_work_outside;
  DemandRounding rounding;
};

struct CutsetRow {
  std::shared_ptr<const Cutset> cutset;
  double dual = 0;  ///< per unit of work
  int idle_rounds = 0;
};

/// Finds the rows that a cohort is in.
class CutsetIndex {
 public:
  /// `rows` must stay alive.
  CutsetIndex(const Problem& problem, std::span<const CutsetRow> rows)
      : rows_(rows), rows_at_(rows.empty() ? 0 : problem.nodes.size()) {
    for (int row = 0; row < std::ssize(rows); ++row) {
      for (const Cutset::Site& site : rows[row].cutset->sites) {
        rows_at_[site.node].push_back(row);
      }
    }
  }

  /// Calls visit(position, row).
  template <class Visit>
  void for_each_row(const Cohort& cohort, Visit visit) const {
    if (!rows_.empty()) {
      for (const int row : rows_at_[cohort.node]) {
        if (rows_[row].cutset->owns(cohort)) {
          visit(row, rows_[row]);
        }
      }
    }
  }

  /// What rejecting a unit of the member's work loses, after what the rows pay for it.
  [[nodiscard]] double net_density(const Cohort& cohort, const Member& member) const {
    double credit = 0;
    for_each_row(cohort, [&](int /*position*/, const CutsetRow& row) {
      credit += row.dual * row.cutset->rounding.rounded(member.work);
    });
    return credit > 0 ? member.density - credit / member.work : member.density;
  }

 private:
  std::span<const CutsetRow> rows_;
  std::vector<std::vector<int>> rows_at_;  ///< [node]
};

/// What the rows pay one cohort for a unit of its work.
class CutsetCredits {
 public:
  void take(const CutsetIndex& index, const Cohort& cohort) {
    by_site_.clear();
    most_ = 0;
    index.for_each_row(cohort, [&](int /*position*/, const CutsetRow& row) {
      if (row.dual > 0 && row.cutset->counts_any_work()) {
        by_site_.push_back(&row);
        most_ += row.dual;
      }
    });
  }

  /// On no node is it more.
  [[nodiscard]] double most() const { return most_; }
  /// How much less than that it is on this one.
  [[nodiscard]] double forgone_on(int node) const {
    double forgone = 0;
    for (const CutsetRow* row : by_site_) {
      forgone += row->cutset->counts_work_on(node) ? 0 : row->dual;
    }
    return forgone;
  }

 private:
  std::vector<const CutsetRow*> by_site_;
  double most_ = 0;
};

}  // namespace jsrin
