#pragma once

#include <cstddef>

// How the methods divide their effort. The parts that they call keep their own figures.
namespace jsrin {

namespace sizes {

/// Up to here the decomposition usually proves the optimum within seconds.
inline constexpr std::size_t kUsersInProvableSlice = 14;
/// Up to here it tightens a bound within a moment.
inline constexpr std::size_t kUsersInSmallSlice = 60;
inline constexpr int kUsersInSmallProblem = 400;
/// Past this its dense LPs are too slow to be of use.
inline constexpr std::size_t kUsersInLargeSlice = 400;
/// With one slice and more of the energy in activation, the MILP proves sooner than it does.
inline constexpr double kActivationPartForMilp = 0.03;
/// Without a time limit or a gap, awake sets are searched only until this gap.
inline constexpr double kUsualGap = 0.0025;
/// If it is still above this after the usual work, they get as much again.
inline constexpr double kWideGap = 0.01;
/// A replanning solves the relaxation to this part of the energy.
inline constexpr double kSlackForChange = 2e-3;
/// If it ends above this, the user is told.
inline constexpr double kSlackWorthANote = 0.01;
/// Once this part of the users has changed, and the gap has grown by the next figure, other nodes
/// may be better awake than moves can find.
inline constexpr double kLeastChangeForFreshPlan = 0.03;
inline constexpr double kDriftForFreshPlan = 0.025;
/// The dive for them keeps the awake nodes that the LP has this far awake: it is quicker, and fewer
/// users move.
inline constexpr double kLeastKeptAwake = 0.15;

}  // namespace sizes

/// Parts of the time that is left when a step begins. They matter only under a time limit.
namespace time_part {

/// Usually the relaxation ends long before this. A dive needs about as long again.
inline constexpr double kRelaxation = 0.4;
inline constexpr double kDive = 0.7;
/// A better set gains more than annealing does, which needs only the end.
inline constexpr double kAwakeSets = 0.85;
/// Even in a tenth of a second, better shares gain more than a slower cooling does.
inline constexpr double kShareTrials = 0.5;
inline constexpr double kFirstCooling = 0.25;
inline constexpr double kGlanceForGap = 0.1;
inline constexpr double kRoundForGap = 0.3;
inline constexpr double kLastDigits = 0.02;
inline constexpr double kAdmission = 0.15;
inline constexpr double kMoreUsers = 0.2;
/// A proof that ends saves all the rest. One that cannot still tightens the bound.
inline constexpr double kProofInReach = 0.8;
inline constexpr double kProofOutOfReach = 0.3;
inline constexpr double kProofBeforeMilp = 0.2;
inline constexpr double kReheating = 0.5;
/// Routes that cannot be listed in this time are too many for a MILP in the rest.
inline constexpr double kListing = 0.2;
/// Replanning. The search that knows no change costs ends early, since the plan comes from the
/// other.
inline constexpr double kWithoutCosts = 0.6;
inline constexpr double kAllButApproach = 0.9;
inline constexpr double kRepair = 0.15;
inline constexpr double kRelaxationForChange = 0.9;
inline constexpr double kApproach = 0.7;

}  // namespace time_part

/// Work on each thread, at about a nanosecond each. Plain factors multiply usual_work().
namespace effort {

inline constexpr double kMoment = 1e8;
/// A cap. The relaxation usually converges in a tenth of it.
inline constexpr double kRelaxation = 4;
inline constexpr double kLastDigits = 0.1;
/// For the LP of the count. Each try at packing one more user gets a part of it.
inline constexpr double kOneMoreUser = 0.4;
inline constexpr double kPacking = 0.1;
/// Where waking is light, unless the problem is small. More gains under a hundredth of a percent of
/// the energy.
inline constexpr double kCooling = 0.7;
/// These keep a run without options to a few seconds. After a good awake set or good shares,
/// annealing has little left to gain.
inline constexpr double kAwakeSets = 1.1;
inline constexpr double kShareTrials = 0.3;
inline constexpr double kCoolingAfterSearch = 0.3;
/// The tree bounds waking far better than what follows it in a proof.
inline constexpr double kAwakeSetsForProof = 50;
/// Unless waking weighs, a proof in reach has no use for the relaxation's bound.
inline constexpr double kRootBeforeQuickProof = 0.01 * kMoment;
/// The proof of a small problem often finds the best plan sooner than a full cooling does.
inline constexpr double kBeforeQuickProof = 0.1;
/// A short cooling often reaches a modest gap.
inline constexpr double kGlanceForGap = 1.0 / 16;
inline constexpr double kReheating = 1.0 / 3;
/// Enough for the proofs that come easily.
inline constexpr double kShortProof = 3 * kMoment;
/// Without a time limit, a gap that is not reached gets this many more rounds. In each, the
/// decomposition goes on to the next figure times its work so far.
inline constexpr int kRoundsForGap = 3;
inline constexpr double kMoreProofForGap = 3;
/// Most proofs end before their first pause, which takes the next figure times their work.
inline constexpr double kProofBeforePause = 20 * kMoment;
inline constexpr double kSearchInPause = 0.01;
/// Replanning. However small the change, the bound gets this much, or the next figure if it starts
/// from the last period's.
inline constexpr double kBoundForChange = 4 * kMoment;
inline constexpr double kWarmBound = kMoment;
/// However small the change, settling may go on to this while it gains.
inline constexpr double kLeastSettling = 0.1;
inline constexpr double kApproach = 0.1;
inline constexpr double kQuickApproach = 0.04;

}  // namespace effort

}  // namespace jsrin
