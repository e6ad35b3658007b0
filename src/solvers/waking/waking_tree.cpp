#include "solvers/waking/waking_tree.hpp"

#include <array>
#include <cmath>
#include <utility>

#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// A node or a count that is nearer than this to a whole number is not branched on.
constexpr double kNearlyWhole = 0.02;
/// A subproblem starts near its optimum, so it gets few rounds, of one to three runs of these
/// steps.
constexpr int kTreeSteps = 40;
constexpr int kMostTreeRuns = 3;
constexpr int kMostTreeRounds = 4;
/// An LP is solved until its slack is this part of its distance to the cutoff.
constexpr double kSlackPartOfGap = 0.5;
/// For an LP that seems to have no more to branch on, since its bound will stand.
constexpr double kLastSlackPartOfGap = 0.02;
constexpr int kMostLastRounds = 12;
/// A cutoff further off than this part of the energy counts as that far.
constexpr double kWidestGap = 0.1;
/// Of all steps, plunges get the first ones and this part of the rest.
constexpr double kPlungingPart = 0.3;
constexpr int kFirstPlungingSteps = 100;
/// A first guess at a pseudo-cost, as a part of the activation.
constexpr double kFirstFall = 0.1;
/// Among nodes that are alike, only the count lowers the bound. It is first expected to do as well
/// as a node with this many times the mean activation.
constexpr double kCountPromise = 4;
/// A plunge takes the down branch only if the up branch loses this many times as much.
constexpr double kLossAgainstUp = 3;
/// A fall by less than this part of the way to the cutoff turns no plunge.
constexpr double kTellingFall = 0.3;
/// The cap on the open subproblems' memory.
constexpr std::size_t kMostBytesOfSubproblems = 150'000'000;

bool has_lower_bound(const std::unique_ptr<Relaxation>& one,
                     const std::unique_ptr<Relaxation>& other) {
  return one->bound() < other->bound();
}

bool is_fractional(double part) {
  return part > kNearlyWhole && part < 1 - kNearlyWhole;
}

bool count_is_possible(const WakingLp& lp) {
  std::int64_t awake = 0;
  std::int64_t undecided = 0;
  for (int capacity = 0; capacity < lp.problem->wakeable_count; ++capacity) {
    awake += lp.waking[capacity] == Waking::awake && lp.problem->capacities[capacity].fixed_cost > 0
                 ? 1
                 : 0;
    undecided += lp.waking[capacity] == Waking::undecided ? 1 : 0;
    const FurtherServers further = lp.further_at(capacity);
    awake += further.fewest;
    undecided += further.most - further.fewest;
  }
  return lp.count.fewest <= awake + undecided &&
         (lp.count.most == INT_MAX ||
          std::max<std::int64_t>(awake, lp.count.fewest) <= lp.count.most);
}

}  // namespace

WakingTree::WakingTree(Relaxation root) : pseudo_costs_(root.lp().waking.size() + 1) {
  double awake = 0;
  for (int capacity = 0; capacity < root.lp().problem->wakeable_count; ++capacity) {
    if (const double activation = root.lp().problem->capacities[capacity].fixed_cost;
        activation > 0) {
      mean_activation_ += root.lp().awake[capacity] * activation;
      awake += root.lp().awake[capacity];
    }
    const double further = root.lp().further_at(capacity).count;
    mean_activation_ += further * root.lp().problem->capacities[capacity].server_cost;
    awake += further;
  }
  mean_activation_ /= std::max(awake, kBarelyAwake);
  plunge_ = std::make_unique<Relaxation>(std::move(root));
}

double WakingTree::bound() const {
  return std::max({retired_bound_, open_.empty() ? -kInfinity : open_.front()->bound(),
                   plunge_ ? plunge_->bound() : -kInfinity});
}

double WakingTree::promise(const Branching& branching) {
  const auto [down, up] = per_activation_.mean({kFirstFall, kFirstFall}, 1);
  // A node that the LP hardly uses loses little by sleeping, since its neighbours take over.
  return branching.part *
         pseudo_cost(branching.capacity)
             .score(branching.part, {branching.cost * down, branching.cost * up}, 1);
}

std::optional<WakingTree::Branching> WakingTree::choose(const WakingLp& lp) {
  std::optional<Branching> best;
  double most_promise = -1;
  const auto consider = [&](const Branching& branching) {
    if (const double value = is_fractional(branching.part) ? promise(branching) : -1;
        value > most_promise) {
      most_promise = value;
      best = branching;
    }
  };
  double count = 0;
  for (int capacity = 0; capacity < lp.problem->wakeable_count; ++capacity) {
    const double activation = lp.problem->capacities[capacity].fixed_cost;
    count += (activation > 0 ? lp.awake[capacity] : 0) + lp.further_at(capacity).count;
    if (lp.is_open(capacity)) {
      const auto [before, part, cost] = part_server_of(lp, capacity);
      consider({capacity, before, part, cost});
    }
  }
  const int whole = static_cast<int>(std::min<double>(count, INT_MAX));
  if (best && whole >= lp.count.fewest && whole < lp.count.most &&
      is_on(Mechanism::count_branching)) {
    consider({kNone, whole, count - whole, kCountPromise * mean_activation_});
    MechanismCall(Mechanism::count_branching).gains(best->capacity == kNone);
  }
  return best;
}

void WakingTree::learn(const Branching& branching, PseudoCost::Fall fall) {
  const double activation = branching.capacity == kNone ? mean_activation_ : branching.cost;
  pseudo_cost(branching.capacity).observe(fall, branching.part);
  per_activation_.observe({fall[0] / activation, fall[1] / activation}, branching.part);
}

void WakingTree::solve(Relaxation& relaxation, double cutoff, double part_of_gap,
                       const Budget& budget) {
  const double before = relaxation.effort();
  const int rounds = part_of_gap < kSlackPartOfGap ? kMostLastRounds : kMostTreeRounds;
  for (int round = 0; round < rounds && relaxation.bound() > cutoff && !budget.spent(); ++round) {
    relaxation.descend(std::min(1 + round, kMostTreeRuns), kTreeSteps, one_thread(), budget);
    relaxation.price(one_thread(), budget);
    if (relaxation.slack() <=
        part_of_gap * std::min(relaxation.bound() - cutoff, kWidestGap * relaxation.energy())) {
      break;
    }
  }
  effort_ += relaxation.effort() - before;
}

/// Reduced-cost fixing.
void WakingTree::decide_by_profit(Relaxation& relaxation, double cutoff) {
  const LagrangianBound& bound = relaxation.last_bound();
  MechanismCall call(Mechanism::node_fixing);
  if (!call || bound.value <= cutoff) {
    return;
  }
  for (int capacity = 0; capacity < std::ssize(bound.profit); ++capacity) {
    if (relaxation.lp().waking[capacity] != Waking::undecided) {
      continue;
    }
    if (bound.if_awake[capacity] <= cutoff) {
      retire(bound.if_awake[capacity]);
      relaxation.decide(capacity, Waking::asleep);
    } else if (bound.if_asleep[capacity] <= cutoff) {
      retire(bound.if_asleep[capacity]);
      relaxation.decide(capacity, Waking::awake);
    }
    call.gains(relaxation.lp().waking[capacity] != Waking::undecided);
  }
}

WakingTree::Subproblem WakingTree::take_next() {
  ++steps_;
  if (plunge_) {
    ++steps_plunging_;
    return std::move(plunge_);
  }
  std::ranges::pop_heap(open_, has_lower_bound);
  Subproblem next = std::move(open_.back());
  open_.pop_back();
  bytes_ -= next->bytes();
  return next;
}

void WakingTree::keep(Subproblem subproblem) {
  bytes_ += subproblem->bytes();
  open_.push_back(std::move(subproblem));
  std::ranges::push_heap(open_, has_lower_bound);
  if (bytes_ > kMostBytesOfSubproblems) {
    // The half with the lowest bounds would be the last to matter.
    std::ranges::sort(open_, [](const Subproblem& one, const Subproblem& other) {
      return has_lower_bound(other, one);
    });
    for (; bytes_ > kMostBytesOfSubproblems / 2; open_.pop_back()) {
      retire(open_.back()->bound());
      bytes_ -= open_.back()->bytes();
    }
  }
}

std::optional<Relaxation> WakingTree::step(double cutoff, const Budget& budget) {
  const bool was_plunging = plunge_ != nullptr;
  Subproblem parent = take_next();
  std::optional<Branching> branching = choose(parent->lp());
  if (!branching) {
    solve(*parent, cutoff, kLastSlackPartOfGap, budget);
  }
  if (parent->bound() <= cutoff) {
    retire(parent->bound());
    return std::nullopt;
  }
  if (budget.spent()) {
    keep(std::move(parent));
    return std::nullopt;
  }
  decide_by_profit(*parent, cutoff);
  branching = choose(parent->lp());
  if (!branching) {
    retire(parent->bound());
    parent->decide_the_rest(0.5);
    return std::move(*parent);
  }

  const double parent_bound = parent->bound();
  std::array<Subproblem, 2> children{std::make_unique<Relaxation>(*parent), std::move(parent)};
  PseudoCost::Fall fall{};
  for (const int side : {0, 1}) {
    Relaxation& child = *children[side];
    const int fewest = side == 0 ? 0 : branching->count + 1;
    const int most = side == 0 ? branching->count : INT_MAX;
    if (branching->capacity != kNone) {
      child.limit_servers(branching->capacity, fewest, most);
    } else {
      child.limit_awake_count(fewest, most);
    }
    if (!count_is_possible(child.lp())) {
      fall[side] = parent_bound - cutoff;
      children[side].reset();
      continue;
    }
    solve(child, cutoff, kSlackPartOfGap, budget);
    fall[side] = parent_bound - std::max(cutoff, child.bound());
    if (child.bound() <= cutoff) {
      retire(child.bound());
      children[side].reset();
    }
  }
  learn(*branching, fall);

  if (was_plunging || steps_plunging_ < kFirstPlungingSteps + kPlungingPart * steps_) {
    // Waking decides more than sleeping does, so it is preferred unless it is clearly worse.
    const bool down_is_better =
        !children[1] || (children[0] && kLossAgainstUp * fall[0] < fall[1] &&
                         branching->part < 0.5 && fall[1] > kTellingFall * (parent_bound - cutoff));
    plunge_ = std::move(children[down_is_better ? 0 : 1]);
  }
  for (Subproblem& child : children) {
    if (child) {
      keep(std::move(child));
    }
  }
  return std::nullopt;
}

}  // namespace jsrin
