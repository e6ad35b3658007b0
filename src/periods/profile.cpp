#include "periods/profile.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "presets/fill.hpp"
#include "support/random.hpp"

namespace jsrin {
namespace {

/// At the period's start; but a period that spans several of the curve's steps gets their mean.
double factor_during(const LoadCurve& curve, double cycle, Interval period) {
  constexpr double kMostSamples = 10'000;
  const std::vector<double>& times = curve.moments.times;
  const std::size_t last = last_before(times, period);
  const bool is_one_step = times[last] == period.start;
  const double length = period.end - period.start;
  const double steps = std::round(length * static_cast<double>(times.size()) / cycle);
  const int samples = is_one_step ? 1 : static_cast<int>(std::clamp(steps, 1.0, kMostSamples));
  double sum = 0;
  for (int sample = 0; sample < samples; ++sample) {
    sum += factor_at(curve, cycle, period.start + length * sample / samples);
  }
  return sum / samples;
}

class UsersByCurves final : public Demand {
 public:
  UsersByCurves(std::vector<User> users, LoadCurves curves, bool scale_rates, std::uint64_t seed)
      : users_(std::move(users)), ranks_(users_.size()), scale_rates_(scale_rates) {
    crowds_.push_back({std::move(curves.usual)});
    for (auto& [slice, curve] : curves.by_slice) {
      crowd_of_slice_.emplace(slice, crowds_.size());
      crowds_.push_back({std::move(curve)});
    }
    for (Crowd& crowd : crowds_) {
      crowd.cycle = cycle_of(crowd.curve);
    }
    std::iota(ranks_.begin(), ranks_.end(), 0);
    Random(seed, stream_of("order of waking")).shuffle(ranks_);
    std::vector<std::size_t> in_order(users_.size());
    for (std::size_t user = 0; user < users_.size(); ++user) {
      in_order[ranks_[user]] = user;
    }
    for (const std::size_t user : in_order) {
      Crowd& crowd = crowds_[crowd_of(users_[user])];
      ranks_[user] = crowd.users++;
      crowd.work += rough_work(users_[user]);
    }
  }

  std::vector<User> users(Interval period) override {
    std::vector<std::size_t> active;
    active.reserve(crowds_.size());
    for (const Crowd& crowd : crowds_) {
      const double factor = factor_during(crowd.curve, crowd.cycle, period);
      // No rate may be 0, so a user without demand is away.
      const double part = scale_rates_ ? std::ceil(factor - kNoDemand) : factor;
      active.push_back(
          static_cast<std::size_t>(std::llround(part * static_cast<double>(crowd.users))));
    }
    std::vector<User> chosen;
    for (std::size_t user = 0; user < users_.size(); ++user) {
      if (ranks_[user] < active[crowd_of(users_[user])]) {
        chosen.push_back(users_[user]);
      }
    }
    return chosen;
  }

  void finish(Interval period, std::vector<User>& users) const override {
    if (!scale_rates_) {
      return;
    }
    std::vector<double> factors;
    factors.reserve(crowds_.size());
    for (const Crowd& crowd : crowds_) {
      factors.push_back(factor_during(crowd.curve, crowd.cycle, period));
    }
    for (User& user : users) {
      scale_demand(user, factors[crowd_of(user)]);
    }
  }

  [[nodiscard]] std::vector<double> rough_loads(
      const std::vector<Interval>& periods) const override {
    std::vector<double> loads(periods.size());
    for (const Crowd& crowd : crowds_) {
      const std::vector<double> factors = factors_at(crowd.curve, periods);
      for (std::size_t period = 0; period < loads.size(); ++period) {
        loads[period] += factors[period] * crowd.work;
      }
    }
    return loads;
  }

 private:
  static constexpr double kNoDemand = 1e-9;

  /// The users who follow one curve.
  struct Crowd {
    LoadCurve curve;
    double cycle = 0;
    std::size_t users = 0;
    double work = 0;
  };

  [[nodiscard]] std::size_t crowd_of(const User& user) const {
    const auto own = crowd_of_slice_.find(user.slice);
    return own == crowd_of_slice_.end() ? 0 : own->second;
  }

  std::vector<User> users_;
  std::vector<std::size_t> ranks_;  ///< [user]: in its crowd's order of waking
  bool scale_rates_;
  std::vector<Crowd> crowds_;
  std::map<std::string, std::size_t> crowd_of_slice_;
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

std::unique_ptr<Demand> users_by_curves(std::vector<User> users, LoadCurves curves,
                                        bool scale_rates, std::uint64_t seed) {
  return std::make_unique<UsersByCurves>(std::move(users), std::move(curves), scale_rates, seed);
}

}  // namespace jsrin
