#include "periods/timeline_clock.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/units.hpp"
#include "jsrin/error.hpp"

namespace jsrin {
namespace {

using Sign = StatedZone::Sign;

/// How well an input's zone tells the local time. Many keep their times in UTC wherever they are.
int trust_in(const Moments& input) {
  if (!input.zone) {
    return input.offset ? 1 : 0;
  }
  if (input.zone->zone.is_utc()) {
    return input.zone->sign == Sign::name ? 1 : 2;
  }
  return input.zone->sign == Sign::repeated_hour ? 3 : 4;
}

bool is_on_local_clock(const Moments& input) {
  return !input.offset && !input.zone &&
         (input.kind == TimeKind::date || input.kind == TimeKind::clock);
}

double shifted(double time, double shift) {
  return shift == 0 ? time : without_noise(time + shift);
}

}  // namespace

void require_same_unit(const Moments& one, const Moments& other) {
  if ((one.kind == TimeKind::number) != (other.kind == TimeKind::number)) {
    const bool is_first = one.kind == TimeKind::number;
    throw InputError(fmt::format(
        "the times of {} are plain numbers, but those of {} are not; state their unit, as in 2h "
        "or in a column \"time (h)\"",
        (is_first ? one : other).source, (is_first ? other : one).source));
  }
}

TimelineClock::TimelineClock(const std::vector<const Moments*>& inputs,
                             const std::optional<Zone>& zone, Remarks& remarks) {
  for (const Moments* input : inputs) {
    require_same_unit(*inputs.front(), *input);
    kind_ = std::max(kind_, input->kind);
  }
  if (zone) {
    local_ = {*zone};
  } else {
    choose_local_clock(inputs);
  }
  const Zone local = local_.value_or(StatedZone{Zone()}).zone;
  const auto dated = std::find_if(inputs.begin(), inputs.end(), [](const Moments* input) {
    return input->kind == TimeKind::date;
  });
  if (dated == inputs.end()) {
    offset_ = local.offset_at(0);
  } else {
    const double first = zone_of(**dated).instants((*dated)->times.front()).first;
    first_day_ = midnight_before(local.local(first));
    offset_ = local.offset_at(first);
  }
  tell_of_doubts(inputs, remarks);
}

void TimelineClock::choose_local_clock(const std::vector<const Moments*>& inputs) {
  const Moments& best =
      **std::ranges::max_element(inputs, {}, [](const Moments* input) { return trust_in(*input); });
  if (trust_in(best) > 0) {
    local_ = best.zone.value_or(StatedZone{Zone()});
    local_source_ = best.source;
  }
}

void TimelineClock::tell_of_doubts(const std::vector<const Moments*>& inputs,
                                   Remarks& remarks) const {
  if (!local_ || local_source_.empty()) {
    return;
  }
  for (const Moments* input : inputs) {
    if (input->zone && input->zone->sign == Sign::repeated_hour) {
      const double start = first_day_ + kDay / 2 - offset_;
      if (input->zone->zone.offset_at(start) != local_->zone.offset_at(start)) {
        throw InputError(fmt::format(
            "{}: an hour comes twice, as the clocks go back, but its zone is not known beside that "
            "of {}; give --zone, as in America/Chicago",
            input->source, local_source_));
      }
    }
    if (!is_on_local_clock(*input) ||
        !(local_->zone.is_utc() || local_->sign == Sign::odd_offsets)) {
      continue;
    }
    // Our own curves have no file whose zone could be mistaken.
    (input->first_place.empty() ? remarks.choices : remarks.warnings)
        .push_back(fmt::format("took the times of {}, which state no zone, to be in {} like those "
                               "of {}; if they are local, give --zone, as in Europe/Berlin",
                               input->source, local_->zone.name(), local_source_));
  }
}

Zone TimelineClock::zone_of(const Moments& input) const {
  if (input.offset) {
    return Zone(*input.offset);
  }
  if (input.kind == TimeKind::elapsed || input.kind == TimeKind::number) {
    // Elapsed time knows no summer time.
    const Zone zone = input.zone ? input.zone->zone : Zone(offset_);
    return Zone(zone.offset_at(first_day_ - offset_));
  }
  return input.zone ? input.zone->zone : local_ ? local_->zone : Zone();
}

double TimelineClock::midnight_of(const Moments& input) const {
  return input.kind == TimeKind::date ? 0 : first_day_;
}

double TimelineClock::place(const Moments& input, double time, int day) const {
  if (!std::isfinite(time)) {
    return time;
  }
  const double days = midnight_of(input) + day * kDay;
  const double local = time + days;
  const Zone::Instants instants = zone_of(input).instants(local);
  return instants.is_skipped ? instants.first + offset_
                             : shifted(time, days + offset_ - std::round(local - instants.first));
}

Moments TimelineClock::placed(Moments input) const {
  if (input.kind == TimeKind::clock && !input.ends_at_last) {
    input.end = place(input, end_of(input));
  }
  for (double& time : input.times) {
    time = place(input, time);
  }
  input.times.erase(std::unique(input.times.begin(), input.times.end()), input.times.end());
  input.kind = kind_;
  return input;
}

Interval TimelineClock::in_times_of(const Moments& input, Interval period) const {
  const Zone zone = zone_of(input);
  const auto shift_at = [&](double time) {
    return zone.offset_at(time - offset_) - offset_ - midnight_of(input);
  };
  const double moment = std::min(1.0, period.end - period.start);
  const double start = period.start + shift_at(period.start);
  const double end = period.end + shift_at(period.end - moment);
  // Within the repeated hour, a period may end at an earlier time of day than it starts.
  return {start, end > start ? end : start + moment};
}

std::string TimelineClock::shown(double time) const {
  if (kind_ != TimeKind::date || !local_ || (local_->sign == Sign::name && local_->zone.is_utc())) {
    return shown_time(kind_, time);
  }
  if (local_->sign == Sign::offsets || local_->sign == Sign::odd_offsets) {
    return shown_time(kind_, time) + shown_zone(offset_);
  }
  const int offset = local_->zone.offset_at(time - offset_);
  return shown_time(kind_, time - offset_ + offset) +
         (local_->sign == Sign::name ? shown_zone(offset) : "");
}

}  // namespace jsrin
