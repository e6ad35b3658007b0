#include "solvers/exact/curve.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "solvers/exact/division.hpp"
#include "solvers/exact/leaf.hpp"
#include "support/random.hpp"

namespace jsrin {
namespace {

/// Every piece starts and ends on this grid, where the functions can be compared point by point.
constexpr int kGrid = 64;

double grid_point(int step) {
  return static_cast<double>(step) / kGrid;
}

std::vector<Curve> random_leaves(Random& random) {
  std::vector<Curve> leaves;
  for (int count = 1 + random.below(8); count > 0; --count) {
    const int start = random.below(kGrid / 2);
    const double slope = random.chance(0.3) ? 0 : random.uniform(0, 40);
    leaves.push_back({{{grid_point(start), random.uniform(0, 10), slope},
                       grid_point(start + random.below(kGrid / 4))}});
  }
  return leaves;
}

Curve envelope_of(const std::vector<Curve>& leaves) {
  std::vector<const Curve*> pointers;
  pointers.reserve(leaves.size());
  for (const Curve& leaf : leaves) {
    pointers.push_back(&leaf);
  }
  return rising_envelope(pointers, kCurveEnd);
}

void expect_same_value(double found, double expected) {
  if (expected == -kInfinity) {
    EXPECT_EQ(found, expected);
  } else {
    EXPECT_NEAR(found, expected, 1e-9);
  }
}

TEST(Curve, EnvelopeIsTheRunningMaximum) {
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const std::vector<Curve> leaves = random_leaves(random);
    const Curve envelope = envelope_of(leaves);
    double highest = -kInfinity;
    for (int step = 0; step <= kGrid; ++step) {
      for (const Curve& leaf : leaves) {
        highest = std::max(highest, value_at(leaf, grid_point(step)));
      }
      expect_same_value(value_at(envelope, grid_point(step)), highest);
    }
  }
}

TEST(Curve, WholePartRoundsDownAtEachShare) {
  constexpr double kMargin = 1e-3;
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const Curve envelope = envelope_of(random_leaves(random));
    const Curve steps = whole_part(envelope, kMargin);
    for (int step = 0; step <= kGrid; ++step) {
      expect_same_value(value_at(steps, grid_point(step)),
                        std::floor(value_at(envelope, grid_point(step)) + kMargin));
    }
  }
}

TEST(Curve, CapTakesTheLowerAtEachShare) {
  Random random(1);
  Curve curve{{{0, 10, 0}, 1}};
  for (int round = 0; round < 20; ++round) {
    const Curve before = curve;
    const Line line{random.uniform(), random.uniform(5, 10), random.uniform(0, 20)};
    cap(curve, line);
    for (int step = 0; step <= kGrid; ++step) {
      const double share = grid_point(step);
      expect_same_value(value_at(curve, share), std::min(value_at(before, share), line.at(share)));
    }
  }
}

TEST(Curve, LowerOfTwoIsTheirMinimumAtEachShare) {
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Curve first = envelope_of(random_leaves(random));
    const Curve second = envelope_of(random_leaves(random));
    const Curve lower = lower_of(first, second);
    for (int step = 0; step <= 4 * kGrid; ++step) {
      const double share = grid_point(step) / 4;
      expect_same_value(value_at(lower, share),
                        std::min(value_at(first, share), value_at(second, share)));
    }
    EXPECT_TRUE(lower_of(first, {}).empty());
    EXPECT_TRUE(lower_of({}, second).empty());
  }
}

TEST(Division, FindsTheBestSharesAndWhatTheOthersGive) {
  for (int seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    std::vector<Curve> curves(3);
    for (Curve& curve : curves) {
      curve = envelope_of(random_leaves(random));
    }
    double best = -kInfinity;
    for (int first = 0; first <= kGrid; ++first) {
      for (int second = 0; first + second <= kGrid; ++second) {
        best = std::max(best, value_at(curves[0], grid_point(first)) +
                                  value_at(curves[1], grid_point(second)) +
                                  value_at(curves[2], grid_point(kGrid - first - second)));
      }
    }
    Watch watch;
    const Division division(curves, kTotalShare, one_thread(), watch);
    expect_same_value(division.value(), best);
    const std::vector<Curve> rests = division.rests(watch);
    double reached = 0;
    for (int slice = 0; slice < 3 && best > -kInfinity; ++slice) {
      expect_same_value(find_peak(curves[slice], rests[slice], kTotalShare, 0).value, best);
      reached += value_at(curves[slice], division.shares()[slice]);
    }
    expect_same_value(reached, best > -kInfinity ? best : 0);
  }
}

/// [step]: the most that all curves but one give together, by trying every division on the grid.
std::vector<double> rest_on_grid(const std::vector<Curve>& curves, const Curve& left_out) {
  std::vector<double> best(kGrid + 1, 0);
  for (const Curve& curve : curves) {
    for (int total = kGrid; total >= 0 && &curve != &left_out; --total) {
      double most = -kInfinity;
      for (int own = 0; own <= total; ++own) {
        most = std::max(most, value_at(curve, grid_point(own)) + best[total - own]);
      }
      best[total] = most;
    }
  }
  return best;
}

TEST(Division, KnowsWhatTheOthersGiveAtEveryShareThatASliceCanLeave) {
  const Workers workers(2);
  int finite = 0;
  for (int seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    std::vector<Curve> curves(2 + seed % 4);
    for (Curve& curve : curves) {
      curve = envelope_of(random_leaves(random));
    }
    Watch watch;
    const std::vector<Curve> rests = Division(curves, kTotalShare, workers, watch).rests(watch);
    for (std::size_t slice = 0; slice < curves.size(); ++slice) {
      const std::vector<double> expected = rest_on_grid(curves, curves[slice]);
      for (int left = 0; grid_point(kGrid - left) >= curves[slice].front().share; ++left) {
        expect_same_value(value_at(rests[slice], grid_point(left)), expected[left]);
        finite += expected[left] > -kInfinity ? 1 : 0;
      }
    }
  }
  EXPECT_GT(finite, 1000);
}

}  // namespace
}  // namespace jsrin
