#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "indexed/chain_types.hpp"
#include "ledger/room.hpp"
#include "routing/chain_finder.hpp"
#include "support/random.hpp"

namespace jsrin {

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
inline std::vector<CostsToGo> count_hops(const Problem& problem) {
  std::vector<CostsToGo> hops(problem.chain_types().size());
  for (std::size_t type = 0; type < hops.size(); ++type) {
    find_costs_to_go(
        problem, problem.chain_types()[type].least, [](int /*node*/, int /*stage*/) { return 0.0; },
        [](int /*link*/, int /*leg*/) { return 1.0; }, hops[type]);
  }
  return hops;
}

/// Finds one user at a time a random route that fits.
class RandomFiller {
 public:
  RandomFiller(const Problem& problem, Random random, Watch watch)
      : problem_(&problem),
        random_(random),
        chains_(problem, watch),
        watch_(std::move(watch)),
        seen_(problem.nodes.size()) {}

  /// For a user who has a path. `hops` are from count_hops(). Empty if it finds none.
  Route place(const Problem::User& user, const Room& room, std::span<const CostsToGo> hops) {
    if (user.has_chain()) {
      return place_chain(user, room, hops[problem_->type_of(user)]);
    }
    for (int attempt = 0; attempt < kAttempts && !watch_.stops_after(std::ssize(path_));
         ++attempt) {
      const bool drawn = user.paths == kNone ? draw_path(user) : draw_prescribed_path(user);
      if (drawn && fill(user, room) && is_valid(user, room)) {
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

  Route place_chain(const Problem::User& user, const Room& room, const CostsToGo& hops) {
    const RandomMarket market{room, hops, random_.bits()};
    if (!chains_
             .find(user, market, kInfinity,
                   {.labels = kAttempts, .must_fit = true, .energy_weight = 0})
             .found) {
      return {};
    }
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
  bool fill(const Problem::User& user, const Room& room) {
    order_.resize(path_.size());
    std::iota(order_.begin(), order_.end(), 0);
    double left = user.work;
    while (left > 0 && !order_.empty()) {
      std::swap(order_[random_.below(order_.size())], order_.back());
      Hop& hop = path_[order_.back()];
      order_.pop_back();
      hop.work = within(left, room.left(hop.node)) ? left : room.left(hop.node);
      left -= hop.work;
    }
    while (!path_.empty() && path_.back().work == 0) {
      path_.pop_back();
    }
    return left == 0;
  }

  [[nodiscard]] bool is_valid(const Problem::User& user, const Room& room) const {
    const auto carries = [&](const Hop& hop) {
      return hop.link == kNone || room.carries(hop.link, user.rate);
    };
    return std::ranges::all_of(path_, carries) &&
           (!problem_->has_link_uses || room.holds(user, path_)) &&
           meets_budget(*problem_, user, path_);
  }

  const Problem* problem_;
  Random random_;
  ChainFinder chains_;
  Watch watch_;
  std::vector<std::uint64_t> seen_;
  std::uint64_t stamp_ = 0;
  Route path_;
  std::vector<Problem::Arc> choices_;
  std::vector<int> order_;
};

}  // namespace jsrin
