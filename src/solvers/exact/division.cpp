#include "solvers/exact/division.hpp"

#include <algorithm>
#include <utility>

#include "solvers/exact/leaf.hpp"

namespace jsrin {
namespace {

/// The most share that is left to some slices, if the others get the least that their curves allow.
double left_by(std::span<const Curve> others) {
  double left = kCurveEnd;
  for (const Curve& curve : others) {
    left -= curve.empty() ? 0 : curve.front().share;
  }
  return left;
}

}  // namespace

Division::Division(std::vector<Curve> curves, double total, const Workers& workers, Watch& watch)
    : workers_(&workers), curves_(std::move(curves)), later_(curves_.size()) {
  const std::size_t last = curves_.size() - 1;
  later_[last] = {{{0, 0, 0}, kCurveEnd}};
  for (std::size_t slice = last; slice > 0; --slice) {
    later_[slice - 1] =
        slice == last ? curves_[last]
                      : best_division(curves_[slice], later_[slice],
                                      left_by(std::span(curves_).first(slice)), workers, watch);
  }
  for (std::size_t slice = 0; slice <= last; ++slice) {
    const Peak peak = find_peak(curves_[slice], later_[slice], total, kInfinity);
    if (slice == 0) {
      value_ = peak.value;
    }
    shares_.push_back(peak.share);
    // The subtraction must not round the others' part down past a step that it stands on.
    total += kLastDigit - peak.share;
  }
}

std::vector<Curve> Division::rests(Watch& watch) const {
  std::vector<Curve> rests{rest_of_first()};
  Curve earlier = curves_[0];
  for (std::size_t slice = 1; slice + 1 < curves_.size(); ++slice) {
    const std::span<const Curve> onward = std::span(curves_).subspan(slice);
    rests.push_back(
        best_division(earlier, later_[slice], left_by(onward.first(1)), *workers_, watch));
    earlier = best_division(earlier, curves_[slice], left_by(onward.subspan(1)), *workers_, watch);
  }
  if (curves_.size() > 1) {
    rests.push_back(std::move(earlier));
  }
  return rests;
}

}  // namespace jsrin
