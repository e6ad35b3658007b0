#include "periods/grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "io/units.hpp"
#include "jsrin/error.hpp"

namespace jsrin {
namespace {

/// Of a step, for the rounding in times such as 0.1 + 0.2.
constexpr double kStepMargin = 1e-6;
/// Where rows come and go at any second, a day gets periods of 15 minutes.
constexpr double kUsualPeriods = 100;

/// The longest step that falls on all the times, if they have at most three decimals.
std::optional<double> common_step(const std::vector<double>& times) {
  constexpr double kExactUpTo = 1e15;
  long long step = 0;
  for (const double time : times) {
    const double thousandths = (time - times.front()) * 1000;
    if (thousandths > kExactUpTo || std::abs(thousandths - std::round(thousandths)) > 1e-3) {
      return std::nullopt;
    }
    step = std::gcd(step, std::llround(thousandths));
  }
  return step > 0 ? std::optional(static_cast<double>(step) / 1000) : std::nullopt;
}

/// That step, unless most of its periods would repeat the one before.
double step_for(const Moments& lead, const std::vector<double>& times) {
  if (times.size() < 2) {
    return lead.usual_gap();
  }
  const double length = times.back() - times.front();
  const auto step = common_step(times);
  const bool is_of_seconds = lead.kind != TimeKind::number && step < kMinute;
  const double most =
      std::max(3 * kUsualPeriods, is_of_seconds ? 0 : 2.0 * static_cast<double>(times.size()));
  return step && length / *step <= std::min<double>(most, kMostPeriods - 1)
             ? *step
             : round_step(lead.kind, length, kUsualPeriods);
}

[[noreturn]] void refuse_count(const Moments& lead, Interval all, std::string_view cause,
                               double count) {
  const auto at = [&](double time, const std::string& place) {
    return shown_time(lead.kind, time) + (place.empty() ? "" : " (" + place + ")");
  };
  const bool cut = all.end != end_of(lead);
  throw InputError(fmt::format(
      "{}: from {} to {}, {} {:.15g} periods, above the limit of {}; give a longer --step or a "
      "shorter --duration",
      lead.source, at(all.start, lead.first_place),
      cut ? at(all.end, "") : at(lead.times.back(), lead.last_place), cause, count, kMostPeriods));
}

}  // namespace

std::optional<Duration> option_duration(std::string_view option, const std::string& text) {
  constexpr double kLongest = 1e15;
  if (text.empty()) {
    return std::nullopt;
  }
  const auto duration = read_duration(trim(text));
  if (!duration || !(duration->length > 0 && duration->length < kLongest)) {
    throw InputError(
        fmt::format("{}: expected a duration above 0, such as 15min, 1h or 2d, found {}", option,
                    in_quotes(text)));
  }
  return duration;
}

double length_for(const Moments& moments, std::string_view option, Duration duration) {
  if (duration.in_seconds && moments.kind == TimeKind::number) {
    throw InputError(fmt::format(
        "{}: it has a unit, but the times of {} are plain numbers; give a plain number, or state "
        "their unit in the column's name, as in \"time (h)\"",
        option, moments.source));
  }
  if (!duration.in_seconds && moments.kind != TimeKind::number) {
    throw InputError(fmt::format("{0}: {1:.10g} needs a unit, as in {1:.10g}min or {1:.10g}h",
                                 option, duration.length));
  }
  return duration.length;
}

double round_step(TimeKind kind, double length, double most_periods) {
  const double least = length / most_periods;
  constexpr std::array kClockSteps{1.0,          5.0,          15.0,         kMinute, 5 * kMinute,
                                   10 * kMinute, 15 * kMinute, 30 * kMinute, kHour,   2 * kHour,
                                   3 * kHour,    6 * kHour,    12 * kHour,   kDay};
  if (kind != TimeKind::number && least > 0.5) {
    const auto* step = std::lower_bound(kClockSteps.begin(), kClockSteps.end(), least);
    return step == kClockSteps.end() ? kDay * std::ceil(least / kDay) : *step;
  }
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double digit : {1, 2, 5}) {
    if (digit * power >= least * (1 - kStepMargin)) {
      return without_noise(digit * power);
    }
  }
  return without_noise(10 * power);
}

double Grid::end_for(const Moments& lead, std::optional<double> duration) {
  return duration ? without_noise(lead.times.front() + *duration) : end_of(lead);
}

Grid::Grid(const Moments& lead, const std::vector<double>& changes, std::optional<double> step,
           std::optional<double> duration)
    : start_(lead.times.front()), end_(end_for(lead, duration)) {
  std::vector<double> times = lead.times;
  times.insert(times.end(), changes.begin(), changes.end());
  std::erase_if(times, [&](double time) { return time < start_ || time > end_; });
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());
  if (!step && lead.start_periods) {
    // Past the input's end, periods go on at its pace.
    const double gap = lead.usual_gap();
    if (const double more = (end_ - end_of(lead)) / gap; more > kMostPeriods) {
      refuse_count(lead, {start_, end_}, "there are",
                   std::ceil(more) + static_cast<double>(times.size()));
    }
    const double own_end = end_of(lead);
    for (std::size_t added = 0; added <= kMostPeriods; ++added) {
      const double time = without_noise(own_end + static_cast<double>(added) * gap);
      if (time >= end_) {
        break;
      }
      times.push_back(time);
    }
    start_at_each(lead, std::move(times));
    return;
  }
  if (duration && times.back() < end_) {
    times.push_back(end_);
  }
  divide_evenly(lead, times, step ? *step : step_for(lead, times));
  // Only a known end cuts the last period short.
  if (!duration && !lead.start_periods) {
    const double steps = (lead.times.back() - start_) / *step_;
    count_ = static_cast<std::size_t>(std::max(1.0, lead.ends_at_last
                                                        ? std::ceil(steps - kStepMargin)
                                                        : std::floor(steps + kStepMargin) + 1));
    end_ = without_noise(start_ + static_cast<double>(count_) * *step_);
  }
}

void Grid::start_at_each(const Moments& lead, std::vector<double> times) {
  std::erase(times, end_);
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());
  times.resize(std::max<std::size_t>(times.size(), 1), start_);
  if (times.size() > kMostPeriods) {
    refuse_count(lead, {start_, end_}, "there are", static_cast<double>(times.size()));
  }
  starts_ = std::move(times);
  count_ = starts_.size();
  const double first = period(0).end - start_;
  bool is_even = true;
  for (std::size_t position = 1; is_even && position < count_; ++position) {
    is_even = std::abs(period(position).end - starts_[position] - first) <= kStepMargin * first;
  }
  step_ = is_even ? std::optional(first) : std::nullopt;
}

void Grid::divide_evenly(const Moments& lead, const std::vector<double>& times, double step) {
  const auto is_on_grid = [&](double time) {
    return std::abs(std::remainder(time - start_, step)) <= kStepMargin * step;
  };
  // A trace that begins at 08:17:23 is shown from 08:00.
  if (!lead.start_periods && !std::all_of(times.begin(), times.end(), is_on_grid) &&
      (lead.kind == TimeKind::number ? start_ != std::floor(start_) : std::fmod(kDay, step) == 0)) {
    start_ = without_noise(std::floor(start_ / step + kStepMargin) * step);
  }
  const double last = lead.start_periods || end_ != end_of(lead) ? end_ : lead.times.back();
  const double count = std::max(1.0, std::ceil((last - start_) / step - kStepMargin));
  if (!(count <= kMostPeriods)) {
    refuse_count(lead, {lead.times.front(), end_},
                 fmt::format("a step of {} gives", shown_duration(lead.kind, step)), count);
  }
  count_ = static_cast<std::size_t>(count);
  step_ = step;
}

double Grid::start_of(std::size_t position) const {
  if (position >= count_) {
    return end_;
  }
  return starts_.empty() ? without_noise(start_ + static_cast<double>(position) * step_.value_or(0))
                         : starts_[position];
}

}  // namespace jsrin
