#include "solvers/baselines/random_filling.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>

#include "indexed/chain_types.hpp"
#include "ledger/room.hpp"
#include "routing/chain_finder.hpp"
#include "support/random.hpp"

namespace jsrin {
namespace {

/// The ChainMarket in which each stage has a random price on each node, whatever its energy.
struct RandomMarket {
  /// A price is up to this many links, which keeps a stage near the user's way.
  static constexpr double kDearestStage = 10;

  const Room& left;
  const CostsToGo& hops;
  std::uint64_t salt;

  [[nodiscard]] double room(int capacity) const { return left.left(capacity); }
  [[nodiscard]] double stage_price(int node, int stage) const {
    return kDearestStage * unit_interval(scramble(scramble(salt + stage) + node));
  }
  [[nodiscard]] static double crossing_price(Problem::Arc /*arc*/, int /*leg*/) { return 1; }
  [[nodiscard]] double onward_price(int node, int leg) const { return hops.from(node, leg); }
};

/// [type]: the links that are left to cross.
std::vector<CostsToGo> count_hops(const Problem& problem) {
  std::vector<CostsToGo> hops(problem.chain_types().size());
  for (std::size_t type = 0; type < hops.size(); ++type) {
    find_costs_to_go(
        problem, problem.chain_types()[type].least, [](int /*node*/, int /*stage*/) { return 0.0; },
        [](int /*link*/, int /*leg*/) { return 1.0; }, hops[type]);
  }
  return hops;
}

/// Places the users of one slice.
class RandomFiller {
 public:
  RandomFiller(const Problem& problem, Room room, std::span<const CostsToGo> hops, Random random,
               Watch watch)
      : problem_(&problem),
        room_(std::move(room)),
        hops_(hops),
        random_(random),
        chains_(problem, watch),
        watch_(std::move(watch)),
        seen_(problem.nodes.size()) {}

  Route place(const Problem::User& user) {
    if (user.has_chain()) {
      return place_chain(user);
    }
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

  [[nodiscard]] bool stopped() const { return watch_.stopped() || chains_.stopped(); }

 private:
  static constexpr int kAttempts = 64;
  /// A path has at most this many links more than the shortest. That excludes none on the paper's
  /// 12 nodes, and on a large network keeps the walk from wandering over all of it.
  static constexpr int kDetour = 10;

  Route place_chain(const Problem::User& user) {
    const RandomMarket market{room_, hops_[problem_->type_of(user)], random_.bits()};
    if (!chains_
             .find(user, market, kInfinity,
                   {.labels = kAttempts, .must_fit = true, .energy_weight = 0})
             .found) {
      return {};
    }
    room_.book(user, chains_.route());
    return chains_.route();
  }

  /// A self-avoiding walk that steps back out of dead ends.
  bool draw_path(const Problem::User& user) {
    const std::vector<int>& hops = problem_->hops_to_cloud;
    const auto [start, way] = user.has_access ? random_.pick(problem_->starts_of(user))
                                              : problem_->starts_of(user).front();
    path_.assign(1, {start, way, 0});
    seen_[start] = ++stamp_;
    while (!path_.empty() && hops[path_.back().node] > 0) {
      choices_.clear();
      watch_.stops_after(std::ssize(problem_->arcs_from(path_.back().node)));
      for (const Problem::Arc& arc : problem_->arcs_from(path_.back().node)) {
        if (seen_[arc.head] != stamp_ &&
            std::ssize(path_) + hops[arc.head] <= hops[start] + kDetour) {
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
    return std::ranges::all_of(path_, carries) &&
           (!problem_->has_link_uses || room_.holds(user, path_)) &&
           meets_budget(*problem_, user, path_);
  }

  const Problem* problem_;
  Room room_;
  std::span<const CostsToGo> hops_;
  Random random_;
  ChainFinder chains_;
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
  const std::vector<CostsToGo> hops = count_hops(problem);
  PoolLoads pools = no_pool_loads(problem);
  // Where slices draw on the same pools, they take turns.
  (problem.has_pools() ? one_thread() : run.workers_for_pass())
      .run(problem.slice_count(), [&](int slice, int) {
        if (run.out_of_time()) {
          stopped = true;
          return;
        }
        RandomFiller filler(problem, Room(problem, slice, solution.shares[slice], &pools), hops,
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
