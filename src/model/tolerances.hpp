#pragma once

// Every allowance for rounding. None has a unit: each is a part of a figure of the instance, a part
// of a share, or counts in the solvers' scaled units, where a typical rate, work and energy are 1.
namespace jsrin {

// What a plan must meet, and what it may claim (docs/model.md).

/// The part of a limit by which the checker lets a load, a delay or an amount pass it.
inline constexpr double kCheckMargin = 1e-6;
/// The part of a large worth that a plan's stated objective may have lost to rounding.
inline constexpr double kStatedWorthMargin = 1e-13;
/// How far minimum shares may sum above 1, as thirds in single precision do. Scaled down to 1, they
/// still pass the checker.
inline constexpr double kMinimumsMargin = kCheckMargin / 2;
/// The gap up to which a plan is called optimal.
inline constexpr double kOptimalGap = 1e-4;
/// Where solvers stop unless asked for another gap: well inside kOptimalGap, well above rounding.
inline constexpr double kDefaultGap = 1e-6;
/// Weights that differ by less than this part of the largest do not decide admission.
inline constexpr double kFinestWeight = 1e-6;
/// An energy below this part of a typical user's is next to 0 (see gap.hpp).
inline constexpr double kVanishingEnergy = 1e-9;

// The solvers' bookkeeping.

/// The part of a limit by which solvers let rounding pass it: far inside the checker's margin.
inline constexpr double kRounding = 1e-9;
/// The same for a finished solution, which an LP may have shaped.
inline constexpr double kSolutionMargin = kCheckMargin / 2;
/// Users count as not fitting together only beyond this part of the room.
inline constexpr double kFitMargin = 1e-7;
/// What an LP has shaped may pass a capacity by this part of it and still be kept. No bound rules
/// out so little.
inline constexpr double kSalvageMargin = kFitMargin / 2;
/// The checker starts a server only past its margin, and a whole server's energy hangs on that. So
/// bounds and LPs let a server hold this part more than its size.
inline constexpr double kServerMargin = 0.99 * kCheckMargin;
/// What such an LP has shaped may pass that by this part, and is still inside the checker's margin.
inline constexpr double kServerRounding = (kCheckMargin - kServerMargin) / 2;
/// A smaller part of a user's work is not placed, since it might be tidied away.
inline constexpr double kSpeck = 10 * kRounding;
/// Sums of many terms that differ by less than this part are the same.
inline constexpr double kSumNoise = 1e-12;
/// The same for sums of a few terms.
inline constexpr double kTermNoise = 1e-14;
/// The error of one operation, with room to spare.
inline constexpr double kLastDigit = 1e-15;
/// A smaller change in the objective is no gain.
inline constexpr double kLeastGain = 1e-9;
/// A route ends at a node that computes, so a user who keeps one leaves this part of its work
/// there.
inline constexpr double kLeastWorkAtEnd = 1e-6;
/// A capacity far below any user's work, and large enough that dividing by it cannot overflow.
inline constexpr double kNegligible = 1e-90;
/// Stands for a delay budget of 0, so that a delay of 0 still takes none of it.
inline constexpr double kTightestBudget = 1e-150;

// Linear programs.

/// The shares sum to 1; the excess keeps rounding from cutting off a plan that uses all of it.
inline constexpr double kTotalShare = 1 + kSumNoise;
/// In users. A plan that is sought must stand out from the floor by more than an LP's tolerance.
inline constexpr double kRoomBelowAim = 1e-3;
/// How much more share a plan may need than the LP that it came from had.
inline constexpr double kShareNoise = 1e-9;
/// A weight in an LP's solution that is only rounding.
inline constexpr double kTrace = 1e-8;
/// Branching on less than this is seldom worth its two LPs.
inline constexpr double kFaintWeight = 10 * kTrace;
/// A count of users that is nearer than this to a whole number is whole.
inline constexpr double kCountNoise = 1e-5;
/// A route must improve an LP by this, which is above the simplex's own tolerance.
inline constexpr double kPricingTolerance = 1e-8;

/// Of the dense simplex.
inline constexpr double kSmallestPivot = 1e-8;
inline constexpr double kSmallestStartingPivot = 1e-5;
inline constexpr double kValueTolerance = 1e-11;
inline constexpr double kCostTolerance = 1e-9;
inline constexpr double kDualCostTolerance = 1e-7;
inline constexpr double kCostTolerancePerPrice = 1e-13;
inline constexpr double kRowTolerance = 1e-8;
/// Plans come from LPs that hold their rows only up to that.
inline constexpr double kTotalShareOfPlans = 1 + 2 * kRowTolerance;

/// Of HiGHS.
inline constexpr double kHighsRowTolerance = 1e-9;
inline constexpr double kHighsCostTolerance = 1e-8;
inline constexpr double kIntegerTolerance = 1e-7;
/// Beside a row's largest term. A smaller one is too near that tolerance to be resolved.
inline constexpr double kFaintTerm = 100 * kIntegerTolerance;

}  // namespace jsrin
