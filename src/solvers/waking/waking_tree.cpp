#include "solvers/waking/waking_tree.hpp"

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
/// An LP is solved until its slack is this part of its distance to the cutoff. One that seems to
/// have no more to branch on gets more rounds and the second figure, since its bound will stand.
constexpr double kSlackPartOfGap = 0.5;
constexpr double kLastSlackPartOfGap = 0.02;
/// A cutoff further off than this part of the energy counts as that far.
constexpr double kWidestGap = 0.1;
constexpr int kMostLastRounds = 12;
/// Of all steps, plunges get the first ones and this part of the rest.
constexpr double kPlungingPart = 0.3;
constexpr int kFirstPlungingSteps = 100;
/// Among nodes that are alike, only the count lowers the bound. It is first expected to do as well
/// as a node with this many times the mean activation.
constexpr double kCountPromise = 4;
/// A plunge takes the answer "no" only if "yes" loses this many times as much, and the next part of
/// the way to the cutoff.
constexpr double kLossAgainstYes = 3;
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
  int awake = 0;
  int undecided = 0;
  for (int capacity = 0; capacity < lp.problem->wakeable_count; ++capacity) {
    awake += lp.waking[capacity] == Waking::awake && lp.problem->capacities[capacity].fixed_cost > 0
                 ? 1
                 : 0;
    undecided += lp.waking[capacity] == Waking::undecided ? 1 : 0;
  }
  return std::max(awake, lp.count.fewest) <= std::min(awake + undecided, lp.count.most);
}

}  // namespace

WakingTree::WakingTree(Relaxation root)
    : problem_(root.lp().problem), pseudo_costs_(root.lp().waking.size() + 1) {
  double awake = 0;
  for (int capacity = 0; capacity < root.lp().problem->wakeable_count; ++capacity) {
    if (const double activation = root.lp().problem->capacities[capacity].fixed_cost;
        activation > 0) {
      mean_activation_ += root.lp().awake[capacity] * activation;
      awake += root.lp().awake[capacity];
    }
  }
  mean_activation_ /= std::max(awake, kBarelyAwake);
  plunge_ = std::make_unique<Relaxation>(std::move(root));
}

double WakingTree::bound() const {
  return std::max({retired_bound_, open_.empty() ? -kInfinity : open_.front()->bound(),
                   plunge_ ? plunge_->bound() : -kInfinity});
}

double WakingTree::promise(const Branching& branching, double activation) {
  const PseudoCost& own = pseudo_cost(branching.capacity);
  const auto expected = [&](int answer) {
    const double prior = activation * per_activation_.fall[answer] / per_activation_.lessons;
    return (own.fall[answer] + prior) / (own.lessons + 1);
  };
  // A node that the LP hardly uses loses little by sleeping, since its neighbours take over.
  return expected(0) * branching.part * branching.part * expected(1) * (1 - branching.part);
}

std::optional<WakingTree::Branching> WakingTree::choose(const WakingLp& lp) {
  std::optional<Branching> best;
  double most_promise = -1;
  const auto consider = [&](const Branching& branching, double activation) {
    if (const double value = is_fractional(branching.part) ? promise(branching, activation) : -1;
        value > most_promise) {
      most_promise = value;
      best = branching;
    }
  };
  double count = 0;
  for (int capacity = 0; capacity < lp.problem->wakeable_count; ++capacity) {
    const double activation = lp.problem->capacities[capacity].fixed_cost;
    count += activation > 0 ? lp.awake[capacity] : 0;
    if (lp.waking[capacity] == Waking::undecided) {
      consider({capacity, 0, lp.awake[capacity]}, activation);
    }
  }
  const int whole = static_cast<int>(count);
  if (best && whole >= lp.count.fewest && whole < lp.count.most &&
      MechanismCall(Mechanism::count_branching)) {
    consider({kNone, whole, count - whole}, kCountPromise * mean_activation_);
  }
  return best;
}

void WakingTree::learn(const Branching& branching, double activation, std::array<double, 2> fall) {
  PseudoCost& own = pseudo_cost(branching.capacity);
  for (const int answer : {0, 1}) {
    const double per_unit = fall[answer] / (answer == 0 ? branching.part : 1 - branching.part);
    own.fall[answer] += per_unit;
    per_activation_.fall[answer] += per_unit / activation;
  }
  ++own.lessons;
  ++per_activation_.lessons;
}

void WakingTree::solve(Relaxation& relaxation, double cutoff, double part_of_gap,
                       const Budget& budget) {
  const double before = relaxation.work();
  const int rounds = part_of_gap < kSlackPartOfGap ? kMostLastRounds : kMostTreeRounds;
  for (int round = 0; round < rounds && relaxation.bound() > cutoff && !budget.spent(); ++round) {
    relaxation.descend(std::min(1 + round, kMostTreeRuns), kTreeSteps, one_thread(), budget);
    relaxation.price(one_thread(), budget);
    if (relaxation.slack() <=
        part_of_gap * std::min(relaxation.bound() - cutoff, kWidestGap * relaxation.energy())) {
      break;
    }
  }
  work_ += relaxation.work() - before;
}

/// Reduced-cost fixing.
void WakingTree::decide_by_profit(Relaxation& relaxation, double cutoff) {
  const LagrangianBound& bound = relaxation.last_bound();
  for (int capacity = 0; capacity < std::ssize(bound.profit) && bound.value > cutoff; ++capacity) {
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
  if (MechanismCall(Mechanism::node_fixing)) {
    decide_by_profit(*parent, cutoff);
  }
  branching = choose(parent->lp());
  if (!branching) {
    retire(parent->bound());
    parent->decide_the_rest(0.5);
    return std::move(*parent);
  }

  const double parent_bound = parent->bound();
  std::array<Subproblem, 2> children{std::make_unique<Relaxation>(*parent), std::move(parent)};
  std::array<double, 2> fall{};
  for (const int answer : {0, 1}) {
    Relaxation& child = *children[answer];
    if (branching->capacity != kNone) {
      child.decide(branching->capacity, answer == 0 ? Waking::asleep : Waking::awake);
    } else {
      child.limit_awake_count(answer == 0 ? 0 : branching->count + 1,
                              answer == 0 ? branching->count : INT_MAX);
    }
    if (!count_is_possible(child.lp())) {
      fall[answer] = parent_bound - cutoff;
      children[answer].reset();
      continue;
    }
    solve(child, cutoff, kSlackPartOfGap, budget);
    fall[answer] = parent_bound - std::max(cutoff, child.bound());
    if (child.bound() <= cutoff) {
      retire(child.bound());
      children[answer].reset();
    }
  }
  const Problem& problem = *problem_;
  learn(*branching,
        branching->capacity == kNone ? mean_activation_
                                     : problem.capacities[branching->capacity].fixed_cost,
        fall);

  if (was_plunging || steps_plunging_ < kFirstPlungingSteps + kPlungingPart * steps_) {
    // Waking decides more than sleeping does, so it is preferred unless it is clearly worse.
    const bool no_is_better =
        !children[1] || (children[0] && kLossAgainstYes * fall[0] < fall[1] &&
                         branching->part < 0.5 && fall[1] > kTellingFall * (parent_bound - cutoff));
    plunge_ = std::move(children[no_is_better ? 0 : 1]);
  }
  for (Subproblem& child : children) {
    if (child) {
      keep(std::move(child));
    }
  }
  return std::nullopt;
}

}  // namespace jsrin
