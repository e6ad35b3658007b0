#include "solvers/baselines/random_filling.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>

#include "ledger/room.hpp"
#include "ledger/route_cost.hpp"
#include "support/random.hpp"

namespace jsrin {
namespace {

/// Places the users of one slice.
class RandomFiller {
 public:
  RandomFiller(const Problem& problem, Room room, Random random, Watch watch)
      : problem_(&problem),
        room_(std::move(room)),
        random_(random),
        watch_(std::move(watch)),
        seen_(problem.nodes.size()) {}

  Route place(const Problem::User& user) {
    for (int attempt = 0; attempt < kAttempts && !watch_.stops_after(std::ssize(path_));
         ++attempt) {
      const bool drawn = user.paths == kNone ? draw_path(user) : draw_prescribed_path(user);
      if (drawn && fill(user) && is_valid(user)) {
        room_.book(user, path_);
        return path_;
      }
    }
    return {};
  }

  [[nodiscard]] bool stopped() const { return watch_.stopped(); }

 private:
  static constexpr int kAttempts = 64;
  /// A path has at most this many links more than the shortest. That excludes none on the paper's
  /// 12 nodes, and on a large network keeps the walk from wandering over all of it.
  static constexpr int kDetour = 10;

  /// A self-avoiding walk that steps back out of dead ends.
  bool draw_path(const Problem::User& user) {
    const std::vector<int>& hops = problem_->hops_to_cloud;
    path_.assign(1, {user.node, kNone, 0});
    seen_[user.node] = ++stamp_;
    while (!path_.empty() && hops[path_.back().node] > 0) {
      choices_.clear();
      watch_.stops_after(std::ssize(problem_->arcs_from(path_.back().node)));
      for (const Problem::Arc& arc : problem_->arcs_from(path_.back().node)) {
        if (seen_[arc.head] != stamp_ &&
            std::ssize(path_) + hops[arc.head] <= hops[user.node] + kDetour) {
          choices_.push_back(arc);
        }
      }
      if (choices_.empty()) {
        path_.pop_back();
        continue;
      }
      const Problem::Arc arc = random_.pick(choices_);
      seen_[arc.head] = stamp_;
      path_.push_back({arc.head, arc.link, 0});
    }
    return !path_.empty();
  }

  bool draw_prescribed_path(const Problem::User& user) {
    path_.clear();
    for (const int node : random_.pick(problem_->prescribed[user.paths])) {
      const int link = path_.empty() ? kNone : problem_->link_between(path_.back().node, node);
      path_.push_back({node, link, 0});
    }
    return true;
  }

  /// Fills the path's nodes in random order and cuts it after the last that computes.
  bool fill(const Problem::User& user) {
    order_.resize(path_.size());
    std::iota(order_.begin(), order_.end(), 0);
    double left = user.work;
    while (left > 0 && !order_.empty()) {
      std::swap(order_[random_.below(order_.size())], order_.back());
      Hop& hop = path_[order_.back()];
      order_.pop_back();
      hop.work = within(left, room_.left(hop.node)) ? left : room_.left(hop.node);
      left -= hop.work;
    }
    while (!path_.empty() && path_.back().work == 0) {
      path_.pop_back();
    }
    return left == 0;
  }

  [[nodiscard]] bool is_valid(const Problem::User& user) const {
    const auto carries = [&](const Hop& hop) {
      return hop.link == kNone || room_.carries(hop.link, user.rate);
    };
    return std::ranges::all_of(path_, carries) && meets_budget(*problem_, user, path_);
  }

  const Problem* problem_;
  Room room_;
  Random random_;
  Watch watch_;
  std::vector<std::uint64_t> seen_;
  std::uint64_t stamp_ = 0;
  Route path_;
  std::vector<Problem::Arc> choices_;
  std::vector<int> order_;
};

}  // namespace

Solution random_filling(Run& run) {
  const Problem& problem = run.problem();
  Solution solution = empty_solution(problem);
  std::atomic<bool> stopped = false;
  PoolLoads pools = no_pool_loads(problem);
  // Where slices draw on the same pools, they take turns.
  (problem.has_pools() ? one_thread() : run.workers_for_pass())
      .run(problem.slice_count(), [&](int slice, int) {
        if (run.out_of_time()) {
          stopped = true;
          return;
        }
        RandomFiller filler(problem, Room(problem, slice, solution.shares[slice], &pools),
                            Random(run.options().seed, slice), run.watch());
        for (const int user : problem.slices[slice].users) {
          solution.routes[user] = filler.place(problem.users[user]);
          if (filler.stopped()) {
            stopped = true;
            return;
          }
        }
      });
  if (stopped) {
    run.note("random was stopped before it had tried every user");
  }
  return solution;
}

}  // namespace jsrin
