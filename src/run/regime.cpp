#include "run/regime.hpp"

#include <algorithm>

namespace jsrin {
namespace {

constexpr std::size_t kUsersInProvableTree = 14;
constexpr std::size_t kUsersInSmallTree = 60;
constexpr std::size_t kUsersInSmallSlice = 100;
constexpr int kUsersInSmallProblem = 400;
/// From here a short cooling is too short to tell two shares apart, and two regions leave few
/// enough users on their border.
constexpr int kManyUsers = 1500;
constexpr int kFewestNodesForRegions = 40;
/// Among more, a few shifts between two slices seldom find the pair that gains.
constexpr int kMostSlicesForTrials = 6;
/// Among more, dividing the shares exactly takes too long.
constexpr int kMostSmallSlices = 200;
constexpr int kFewestUsersForSlowRoot = 20'000;
/// Of the energy. With less in activation, annealing finds which nodes to wake.
constexpr double kWeightyActivationPart = 0.1;

/// Of the users' mean size, in which each counts by its work.
constexpr double kUsersInSmallRoom = 3;

}  // namespace

Regime::Regime(const Problem& problem) {
  for (const Problem::Slice& group : problem.groups()) {
    users_in_tree = std::max(users_in_tree, group.users.size());
  }
  const int users = problem.user_count();
  fits_trees = !problem.shares_locally() || problem.slice_count() <= kMostSlicesInTree;
  is_decomposable = fits_trees && users_in_tree <= kMostUsersInTree;
  is_small = users_in_tree <= kUsersInSmallTree && users <= kUsersInSmallProblem;
  is_in_reach = is_small && users_in_tree <= kUsersInProvableTree;
  has_small_slices =
      !is_small && problem.shares_can_move() && users_in_tree <= kUsersInSmallSlice &&
      problem.slice_count() > kMostSlicesForTrials && problem.slice_count() <= kMostSmallSlices;
  suits_share_trials = !is_small && users < kManyUsers && problem.shares_can_move() &&
                       problem.slice_count() <= kMostSlicesForTrials;
  // Hubs put most users on the border of any region, and a resource may be used in two.
  suits_regions = users >= kManyUsers && !problem.has_link_uses &&
                  problem.node_count() >= kFewestNodesForRegions &&
                  problem.link_count() < Problem::kMostArcsOffHubs * problem.node_count();
  has_slow_root = users >= kFewestUsersForSlowRoot;
}

bool has_small_rooms(const Problem& problem) {
  double squares = 0;
  for (const Problem::User& user : problem.users) {
    squares += user.has_path ? user.work * user.work : 0;
  }
  const double small_size =
      kUsersInSmallRoom * problem.slice_count() * squares / problem.total_work;
  int small = 0;
  int large = 0;
  for (const Capacity& node : problem.computing()) {
    (node.size < small_size ? small : large) += node.fixed_cost > 0 && node.size > 0 ? 1 : 0;
  }
  return small > large;
}

bool waking_weighs(const Score& score) {
  return score.activation > kWeightyActivationPart * score.energy;
}

bool is_overloaded(const Score& score) {
  return score.least_left_out < kInfinity;
}

}  // namespace jsrin
