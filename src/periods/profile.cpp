#include "periods/profile.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "presets/fill.hpp"
#include "support/random.hpp"

namespace jsrin {
namespace {

class UsersByCurve final : public Demand {
 public:
  UsersByCurve(std::vector<User> users, LoadCurve curve, std::uint64_t seed)
      : users_(std::move(users)),
        ranks_(users_.size()),
        curve_(std::move(curve)),
        cycle_(cycle_of(curve_)) {
    std::iota(ranks_.begin(), ranks_.end(), 0);
    Random(seed, stream_of("order of waking")).shuffle(ranks_);
  }

  std::vector<User> users(Interval period) override {
    const auto active =
        static_cast<std::size_t>(std::llround(factor(period) * static_cast<double>(users_.size())));
    std::vector<User> chosen;
    chosen.reserve(active);
    for (std::size_t user = 0; user < users_.size(); ++user) {
      if (ranks_[user] < active) {
        chosen.push_back(users_[user]);
      }
    }
    return chosen;
  }

  [[nodiscard]] std::vector<double> rough_loads(
      const std::vector<Interval>& periods) const override {
    return factors_at(curve_, periods);
  }

 private:
  /// At the period's start; but a period that spans several of the curve's steps gets their mean.
  [[nodiscard]] double factor(Interval period) const {
    constexpr double kMostSamples = 10'000;
    const std::vector<double>& times = curve_.moments.times;
    const std::size_t last = last_before(times, period);
    const bool is_one_step = times[last] == period.start;
    const double length = period.end - period.start;
    const double steps = std::round(length * static_cast<double>(times.size()) / cycle_);
    const int samples = is_one_step ? 1 : static_cast<int>(std::clamp(steps, 1.0, kMostSamples));
    double sum = 0;
    for (int sample = 0; sample < samples; ++sample) {
      sum += factor_at(curve_, cycle_, period.start + length * sample / samples);
    }
    return sum / samples;
  }

  std::vector<User> users_;
  std::vector<std::size_t> ranks_;
  LoadCurve curve_;
  double cycle_;
};

}  // namespace

LoadCurve daily_curve() {
  // The active users of a city's cellular network in each hour of Tuesday 21 August 2012, as parts
  // of the peak. Measured by Chen, Jin, Qiang, Hu and Jiang (IEEE ICC 2015); see NOTICE.md.
  LoadCurve curve{{.kind = TimeKind::clock, .source = "the daily curve"},
                  {0.34, 0.22, 0.16, 0.13, 0.12, 0.15, 0.30, 0.73, 0.90, 0.75, 0.69, 0.70,
                   0.70, 0.62, 0.63, 0.68, 0.76, 0.96, 1.00, 0.79, 0.71, 0.65, 0.58, 0.46}};
  for (std::size_t hour = 0; hour < curve.factors.size(); ++hour) {
    curve.moments.times.push_back(static_cast<double>(hour) * kHour);
  }
  return curve;
}

double cycle_of(const LoadCurve& curve) {
  return end_of(curve.moments) - curve.moments.times.front();
}

double factor_at(const LoadCurve& curve, double cycle, double time) {
  const std::vector<double>& times = curve.moments.times;
  if (time >= times.front() + cycle) {
    time = times.front() + std::fmod(time - times.front(), cycle);
  }
  time = std::max(time, times.front());
  const auto next =
      static_cast<std::size_t>(std::upper_bound(times.begin(), times.end(), time) - times.begin());
  const bool is_last = next == times.size();
  // Only whole days come round to their start; any other curve keeps its last value.
  if (is_last && (curve.moments.kind == TimeKind::number || std::fmod(cycle, kDay) != 0)) {
    return curve.factors.back();
  }
  const double length = (is_last ? times.front() + cycle : times[next]) - times[next - 1];
  return std::lerp(curve.factors[next - 1], curve.factors[is_last ? 0 : next],
                   length > 0 ? (time - times[next - 1]) / length : 0);
}

std::vector<double> factors_at(const LoadCurve& curve, const std::vector<Interval>& periods) {
  const double cycle = cycle_of(curve);
  std::vector<double> factors;
  factors.reserve(periods.size());
  for (const Interval& period : periods) {
    factors.push_back(factor_at(curve, cycle, period.start));
  }
  return factors;
}

std::unique_ptr<Demand> users_by_curve(std::vector<User> users, LoadCurve curve,
                                       std::uint64_t seed) {
  return std::make_unique<UsersByCurve>(std::move(users), std::move(curve), seed);
}

}  // namespace jsrin
