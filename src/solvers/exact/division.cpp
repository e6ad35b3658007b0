#include "solvers/exact/division.hpp"

#include <algorithm>
#include <utility>

#include "solvers/exact/leaf.hpp"

namespace jsrin {
namespace {

/// The most share that is left to some groups, if the others get the least that their curves allow.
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
  for (std::size_t group = last; group > 0; --group) {
    later_[group - 1] =
        group == last ? curves_[last]
                      : best_division(curves_[group], later_[group],
                                      left_by(std::span(curves_).first(group)), workers, watch);
  }
  for (std::size_t group = 0; group <= last; ++group) {
    const Peak peak = find_peak(curves_[group], later_[group], total, kInfinity);
    if (group == 0) {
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
  for (std::size_t group = 1; group + 1 < curves_.size(); ++group) {
    const std::span<const Curve> onward = std::span(curves_).subspan(group);
    rests.push_back(
        best_division(earlier, later_[group], left_by(onward.first(1)), *workers_, watch));
    earlier = best_division(earlier, curves_[group], left_by(onward.subspan(1)), *workers_, watch);
  }
  if (curves_.size() > 1) {
    rests.push_back(std::move(earlier));
  }
  return rests;
}

}  // namespace jsrin
