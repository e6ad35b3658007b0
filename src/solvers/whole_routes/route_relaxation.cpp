#include "solvers/whole_routes/route_relaxation.hpp"

#include <algorithm>
#include <cmath>

#include "solvers/search/usual_effort.hpp"
#include "solvers/whole_routes/share_ranges.hpp"

namespace jsrin {
namespace {

/// Each step goes over them all, which takes some hundredths of a second.
constexpr double kMostRoomDuals = 1e6;

constexpr double kLastStepSize = 0.002;
/// How much of a step's direction is new. The rest is that of the steps before.
constexpr double kNewPartOfStep = 0.25;
/// The same for how far a node is said to be awake.
constexpr double kNewPartOfAwake = 0.05;
/// A linking limit without a dual is forgotten once its use has fallen to this.
constexpr double kForgottenUse = 0.01;
constexpr int kWakingPasses = 2;

/// A dual strides by the typical price, on a link by this part of it, and by this part of itself.
constexpr double kLinkStride = 0.3;
constexpr double kOwnStride = 0.5;

/// At first a user is worth so many typical energies. That moves by this stride for each user too
/// many or too few, up to so many.
constexpr double kFirstEnergiesKept = 30;
constexpr double kDiscountStride = 0.2;
constexpr int kMostUsersOff = 10;

}  // namespace

std::size_t RouteRelaxation::bytes() const {
  std::size_t total = 2 * sizeof(double) * fills_.size() * awake_.size();
  for (const std::vector<RouteDuals::Linking>& own : duals_.linking) {
    total +=
        sizeof(std::vector<RouteDuals::Linking>) + sizeof(RouteDuals::Linking) * own.capacity();
  }
  return total;
}

bool RouteRelaxation::covers(const Problem& problem) {
  return !problem.has_chains() && !problem.has_pools() && !problem.has_link_uses &&
         !problem.has_servers() && problem.earlier_steps.empty() && problem.total_work > 0 &&
         1.0 * problem.slice_count() * problem.capacity_count() <= kMostRoomDuals;
}

RouteRelaxation::RouteRelaxation(const Run& run)
    : problem_(&run.problem()),
      count_(run.score().accepted),
      typical_price_(run.score().energy / problem_->total_work),
      least_worth_(std::ranges::min(problem_->users, {}, &Problem::User::worth).worth),
      walk_(run.best().shares),
      fills_(problem_->slices.size(), std::vector<double>(problem_->capacities.size())),
      awake_(problem_->capacities.size(), 1),
      mean_awake_(problem_->nodes.size()) {
  const Problem& problem = *problem_;
  duals_.rooms = fills_;
  for (const Problem::Slice& slice : problem.slices) {
    duals_.shares.push_back({slice.min_share, slice.max_share});
  }
  duals_.linking.resize(problem.users.size());
  duals_.discount =
      std::max(0.0, least_worth_ - kFirstEnergiesKept * run.score().energy / std::max(1, count_));
  for (int capacity = 0; capacity < problem.capacity_count(); ++capacity) {
    const double activation = problem.capacities[capacity].fixed_cost;
    duals_.waking.push_back(activation > 0 ? Waking::undecided : Waking::awake);
    for (int slice = 0; slice < problem.slice_count(); ++slice) {
      duals_.rooms[slice][capacity] = shares()[slice] * activation;
    }
  }
}

void RouteRelaxation::decide(int node, Waking waking) {
  duals_.waking[node] = waking;
  awake_[node] = mean_awake_[node] = waking == Waking::awake ? 1 : 0;
}

// A plan whose shares sum to less than 1 holds with larger ones too, so those alone count.
void RouteRelaxation::limit_share(int slice, ShareRange range) {
  duals_.shares[slice] = range;
  double spare = 1 + kSumNoise;
  double excess = -1 + kSumNoise;
  for (const auto& [least, most] : duals_.shares) {
    spare -= least;
    excess += most;
  }
  for (ShareRange& own : duals_.shares) {
    own = {std::max(own.least, own.most - std::max(0.0, excess)),
           std::min(own.most, own.least + std::max(0.0, spare))};
    own.least = std::min(own.least, own.most);
  }
}

void RouteRelaxation::note_uses(const SliceChoice& choice) {
  std::vector<double>& fills = fills_[choice.slice];
  for (std::size_t capacity = 0; capacity < fills.size(); ++capacity) {
    fills[capacity] += kNewPartOfStep * (choice.fills[capacity] - fills[capacity]);
  }
  for (const int user : problem_->slices[choice.slice].users) {
    for (RouteDuals::Linking& limit : duals_.linking[user]) {
      limit.use *= 1 - kNewPartOfStep;
    }
  }
  for (const SliceChoice::Visit& visit : choice.visits) {
    std::vector<RouteDuals::Linking>& own = duals_.linking[visit.user];
    if (const auto known = std::ranges::find(own, visit.node, &RouteDuals::Linking::node);
        known != own.end()) {
      known->use += kNewPartOfStep;
    } else if (is_open(visit.node)) {
      own.push_back({visit.node, 0, kNewPartOfStep});
    }
  }
}

double RouteRelaxation::room_stride(int slice, int capacity) const {
  const double room =
      std::min(problem_->room(slice, capacity, shares()[slice]), problem_->slices[slice].work);
  return (problem_->is_computing(capacity) ? 1 : kLinkStride) * typical_price_ * room +
         kOwnStride * duals_.rooms[slice][capacity];
}

double RouteRelaxation::linking_stride(int user, double dual) const {
  return typical_price_ * problem_->users[user].work + kOwnStride * dual;
}

// A node's duals fall by how far it is awake. Newton's method finds the part at which it earns just
// its activation after the step, where 0 or 1 would swing to and fro.
void RouteRelaxation::balance_waking(double size) {
  const Problem& problem = *problem_;
  std::vector<double> incomes(problem.nodes.size());
  std::vector<double> slopes(problem.nodes.size());
  const auto add = [&](int node, double dual, double stride, double use) {
    if (const double moved = dual + size * stride * (use - awake_[node]); moved > 0) {
      incomes[node] += moved;
      slopes[node] += size * stride;
    }
  };
  for (int slice = 0; slice < problem.slice_count(); ++slice) {
    for (int node = 0; node < problem.node_count(); ++node) {
      add(node, duals_.rooms[slice][node], room_stride(slice, node), fills_[slice][node]);
    }
  }
  for (int user = 0; user < problem.user_count(); ++user) {
    for (const RouteDuals::Linking& limit : duals_.linking[user]) {
      add(limit.node, limit.dual, linking_stride(user, limit.dual), limit.use);
    }
  }
  for (int node = 0; node < problem.node_count(); ++node) {
    if (is_open(node)) {
      const double profit = incomes[node] - problem.capacities[node].fixed_cost;
      awake_[node] =
          slopes[node] > 0 ? std::clamp(awake_[node] + profit / slopes[node], 0.0, 1.0) : 0;
    }
  }
}

void RouteRelaxation::move_duals(double size) {
  const Problem& problem = *problem_;
  for (int slice = 0; slice < problem.slice_count(); ++slice) {
    for (int capacity = 0; capacity < problem.capacity_count(); ++capacity) {
      const double excess = fills_[slice][capacity] - awake_[capacity];
      double& dual = duals_.rooms[slice][capacity];
      if (dual > 0 || excess > 0) {
        dual = std::max(0.0, dual + size * room_stride(slice, capacity) * excess);
      }
    }
  }
  for (int user = 0; user < problem.user_count(); ++user) {
    for (RouteDuals::Linking& limit : duals_.linking[user]) {
      const double excess = limit.use - awake_[limit.node];
      limit.dual = std::max(0.0, limit.dual + size * linking_stride(user, limit.dual) * excess);
    }
    std::erase_if(duals_.linking[user], [](const RouteDuals::Linking& limit) {
      return limit.dual == 0 && limit.use < kForgottenUse;
    });
  }
}

void RouteRelaxation::move_discount(double size, int admitted) {
  const int missing = std::clamp(count_ - admitted, -kMostUsersOff, kMostUsersOff);
  const double kept = (least_worth_ - duals_.discount) * std::exp(kDiscountStride * size * missing);
  duals_.discount = std::max(0.0, least_worth_ - kept);
}

void RouteRelaxation::descend(Descent descent, Pricers& pricers, Random& random,
                              const Budget& budget) {
  const double first_effort = pricers.effort();
  const double most_effort = descent.most_effort * usual_effort(*problem_);
  for (int taken = 0; !budget.spent(); ++taken) {
    const double progress = std::max({1.0 * taken / descent.steps, budget.used(),
                                      (pricers.effort() - first_effort) / most_effort});
    if (progress >= 1) {
      return;
    }
    const double size = descent.first_size * std::pow(kLastStepSize / descent.first_size, progress);
    int admitted = 0;
    for (const SliceChoice& choice : walk_.step(duals_, pricers, random)) {
      note_uses(choice);
      admitted += choice.admitted;
    }
    for (int pass = 0; pass < kWakingPasses; ++pass) {
      balance_waking(size);
    }
    move_duals(size);
    if (!has_fixed_discount_) {
      move_discount(size, admitted);
    }
    for (int node = 0; node < problem_->node_count(); ++node) {
      mean_awake_[node] += kNewPartOfAwake * (awake_[node] - mean_awake_[node]);
    }
  }
}

void RouteRelaxation::prove(Pricers& pricers, const Budget& budget) {
  has_fixed_discount_ = true;
  if (budget.whole().spent()) {
    return;
  }
  const double gain = most_gain_at_any_shares(duals_, pricers, budget);
  const double profit = duals_.profit(*problem_);
  bound_ = std::min(bound_, gain + profit + kSumNoise * (std::abs(gain) + std::abs(profit)));
}

}  // namespace jsrin
