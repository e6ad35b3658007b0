#pragma once

// How the methods divide their effort. The parts that they call keep their own figures.
namespace jsrin {

/// Parts of the time that is left when a step begins. They matter only under a time limit.
namespace time_part {

/// Usually the relaxation ends long before this. A dive needs about as long again.
inline constexpr double kRelaxation = 0.4;
inline constexpr double kCutsets = 0.25;
/// What is left is for the count.
inline constexpr double kDiscounted = 0.75;
/// After that, one user more, or one less in the limit on the count, gains more than annealing
/// does.
inline constexpr double kLastUsers = 0.7;
inline constexpr double kLastCount = 0.8;
inline constexpr double kDive = 0.7;
inline constexpr double kLateRelaxation = 0.7;
/// A better set gains more than annealing does, which needs only the end.
inline constexpr double kAwakeSets = 0.85;
/// Even in a tenth of a second, better shares gain more than a slower cooling does.
inline constexpr double kShareTrials = 0.5;
inline constexpr double kFirstCooling = 0.25;
inline constexpr double kPackingResources = 0.9;
inline constexpr double kGlanceForGap = 0.1;
inline constexpr double kRoundForGap = 0.3;
inline constexpr double kAdmission = 0.15;
inline constexpr double kMoreUsers = 0.2;
inline constexpr double kSliceCounts = 0.5;
inline constexpr double kWholeRoutes = 0.15;
inline constexpr double kRouteDives = 0.5;
inline constexpr double kRouteTree = 0.5;
inline constexpr double kSleepTrials = 0.6;
inline constexpr double kOtherShares = 0.5;
inline constexpr double kFixedShares = 0.25;
/// A proof that ends saves all the rest. One that cannot still tightens the bound.
inline constexpr double kProofInReach = 0.8;
inline constexpr double kProofOutOfReach = 0.3;
inline constexpr double kQuickProof = 0.4;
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

/// Effort on each thread, at about a nanosecond each. Plain factors multiply usual_effort().
namespace effort {

inline constexpr double kMoment = 1e8;
/// A cap. The relaxation usually converges in a tenth of it.
inline constexpr double kRelaxation = 4;
inline constexpr double kCutsets = 2;
/// For the LP of the count. Each try at packing one more user gets a part of it.
inline constexpr double kOneMoreUser = 0.4;
/// Branch and price counts the effort of all threads.
inline constexpr double kSliceCounts = 6;
inline constexpr double kWholeRoutes = 0.4;
inline constexpr double kRouteDives = 1;
inline constexpr double kRouteTree = 0.4;
inline constexpr double kSleepTrials = 3;
inline constexpr double kSetsAtFixedShares = 0.6;
inline constexpr double kPacking = 0.1;
/// Where waking is light, unless the problem is small. More gains under a hundredth of a percent of
/// the energy.
inline constexpr double kCooling = 0.7;
/// These keep a run without options to a few seconds. After a good awake set or good shares,
/// annealing has little left to gain.
inline constexpr double kAwakeSets = 1.1;
inline constexpr double kShareTrials = 0.3;
inline constexpr double kCoolingAfterSearch = 0.3;
inline constexpr double kCoolingNearBound = 0.05;
/// The tree bounds waking far better than what follows it in a proof.
inline constexpr double kAwakeSetsForProof = 50;
/// Enough for a plan that prunes.
inline constexpr double kBeforeQuickProof = 0.1;
/// A short cooling often reaches a modest gap.
inline constexpr double kGlanceForGap = 1.0 / 16;
/// Enough for the proofs that come easily.
inline constexpr double kShortProof = 3 * kMoment;
/// Without a time limit, a gap that is not reached gets this many more rounds.
inline constexpr int kRoundsForGap = 3;
/// In each of those rounds, branch and price goes on to this many times its effort so far.
inline constexpr double kMoreProofForGap = 3;
/// Most proofs end within this.
inline constexpr double kQuickProof = 20 * kMoment;
/// About what HiGHS needs for its own first bound.
inline constexpr double kProofBeforeMilp = 5 * kMoment;

/// However small the change, a replanning's bound gets this much.
inline constexpr double kBoundForChange = 10 * kMoment;
/// That least effort, if the bound starts from the last period's LP.
inline constexpr double kWarmBound = kMoment;
/// However small the change, settling may go on to this while it gains.
inline constexpr double kLeastSettling = 0.1;
inline constexpr double kApproach = 0.1;
inline constexpr double kQuickApproach = 0.04;

}  // namespace effort

}  // namespace jsrin
