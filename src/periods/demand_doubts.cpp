#include "periods/demand_doubts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "periods/grid.hpp"
#include "support/median.hpp"

namespace jsrin {
namespace {

/// Periods always hold somewhat more than stays do, since a user counts in all that it touches.
/// Near the capacity, a tenth more load changes the admitted part by several points.
constexpr double kMostForStays = 1.1 + 1e-9;
constexpr double kMostForSnapshots = 1.25;
constexpr std::string_view kNoBlocking =
    "The admitted part is no blocking probability; jsrin simulate measures that, event by event";
/// Fewer rows show no pattern.
constexpr std::size_t kRowsOfTrace = 5;

using UserStays = std::span<const Stay>;

std::vector<UserStays> by_user(const std::vector<Stay>& stays) {
  std::vector<UserStays> users;
  for (auto first = stays.begin(); first != stays.end();) {
    const auto last = std::find_if(first, stays.end(),
                                   [&](const Stay& stay) { return stay.owner != first->owner; });
    users.emplace_back(first, last);
    first = last;
  }
  return users;
}

std::string rounded(double figure) {
  return fmt::format(fmt::runtime(figure < 1000 ? "{:.3g}" : "{:.0f}"), figure);
}

std::string user_hours(TimeKind kind, double user_time) {
  return kind == TimeKind::number ? rounded(user_time) + " users times units of time"
                                  : rounded(user_time / kHour) + " user-hours";
}

/// A round step of which a stay has at least ten.
std::string step_for_stays(TimeKind kind, double stay) {
  constexpr double kMostSteps = 50;
  return shown_duration(kind, round_step(kind, stay, kMostSteps));
}

/// As in "144 user-hours, 131 times the 1.1 user-hours of its rows". Empty if the two agree.
std::string difference(TimeKind kind, Load in_periods, Load in_input, double most, double length) {
  const auto differ = [&](double one, double other) {
    return other > 0 && (one > most * other || other > most * one);
  };
  if (differ(in_periods.users, in_input.users)) {
    return fmt::format("{}, {} times the {} of its rows", user_hours(kind, in_periods.users),
                       rounded(in_periods.users / in_input.users),
                       user_hours(kind, in_input.users));
  }
  if (differ(in_periods.work, in_input.work)) {
    return fmt::format("a mean demand of {}, {} times the {} of its rows",
                       rounded(in_periods.work / length), rounded(in_periods.work / in_input.work),
                       rounded(in_input.work / length));
  }
  return {};
}

/// Each user counts once at a time, by the row that starts last. `held` gives a row's time.
template <class Held>
Load sum_over_time(const std::vector<User>& rows, const std::vector<UserStays>& users, Held held) {
  Load sum;
  for (const UserStays stays : users) {
    double reached = -kForever;
    for (std::size_t row = 0; row < stays.size(); ++row) {
      const Interval time = held(stays[row]);
      const double next = row + 1 < stays.size() ? held(stays[row + 1]).start : kForever;
      sum.users += std::max(0.0, time.end - std::max(time.start, reached));
      sum.work +=
          std::max(0.0, std::min(time.end, next) - time.start) * rough_work(rows[stays[row].item]);
      reached = std::max(reached, time.end);
    }
  }
  return sum;
}

void check_stays(const std::vector<User>& rows, const Moments& moments,
                 const std::vector<UserStays>& users, const std::vector<Interval>& periods,
                 Remarks& remarks) {
  const Interval all{periods.front().start, periods.back().end};
  const auto own_time = [&](const Stay& stay) {
    return Interval{std::clamp(stay.start, all.start, all.end),
                    std::clamp(stay.end, all.start, all.end)};
  };
  const auto whole_periods = [&](const Stay& stay) {
    const auto first = std::ranges::upper_bound(periods, stay.start, {}, &Interval::end);
    const auto after = std::ranges::lower_bound(periods, stay.end, {}, &Interval::start);
    return first < after ? Interval{first->start, std::prev(after)->end} : own_time(stay);
  };
  const Load in_rows = sum_over_time(rows, users, own_time);
  const std::string found = difference(moments.kind, sum_over_time(rows, users, whole_periods),
                                       in_rows, kMostForStays, all.end - all.start);
  if (found.empty()) {
    return;
  }
  std::vector<double> lengths;
  for (const UserStays stays : users) {
    for (const Stay& stay : stays) {
      if (const Interval time = own_time(stay); time.end > time.start) {
        lengths.push_back(time.end - time.start);
      }
    }
  }
  remarks.warnings.push_back(fmt::format(
      "{}: the periods hold {}, and demand and energy are off by as much. The step of {} is too "
      "long for these stays, since a user counts for all of each period that it is in; give "
      "--step {}, with a --duration if that makes too many periods. {}",
      moments.source, found, shown_duration(moments.kind, periods.front().end - all.start),
      step_for_stays(moments.kind, median(std::move(lengths))), kNoBlocking));
}

/// In a trace, a user whose rows stop has left; but a row without an end holds to the last period.
void check_last_rows(const Moments& moments, const std::vector<UserStays>& users, double end,
                     Remarks& remarks) {
  double reporting = 0;
  double held = 0;
  std::vector<double> gaps;
  for (const UserStays stays : users) {
    const double start = stays.front().start;
    if (stays.size() >= kRowsOfTrace && std::isfinite(start) && start < end &&
        std::isinf(stays.back().end)) {
      gaps.push_back((stays.back().start - start) / static_cast<double>(stays.size() - 1));
      reporting += std::min(stays.back().start + gaps.back(), end) - start;
      held += end - start;
    }
  }
  if (2 * gaps.size() > users.size() && held > kMostForSnapshots * reporting) {
    remarks.warnings.push_back(fmt::format(
        "{}: each user's last row holds to the end, which makes {} of the {} while their rows go "
        "on. If users leave when their rows stop, give --lifetime {}, the longest that a row holds",
        moments.source, user_hours(moments.kind, held), user_hours(moments.kind, reporting),
        shown_duration(moments.kind, round_step(moments.kind, 2 * median(std::move(gaps)), 1))));
  }
}

/// A log of calls or trips that has only their starts.
void check_lone_rows(const Schedule& schedule, Remarks& remarks) {
  const auto is_open = [](const Stay& stay) { return std::isinf(stay.end); };
  if (schedule.moments.times.size() >= 2 * kRowsOfTrace &&
      std::ranges::all_of(schedule.stays, is_open)) {
    remarks.warnings.push_back(fmt::format(
        "{}: each user has one row and no end, so they pile up to all {} in the last period. If "
        "they leave, give --lifetime for how long they stay",
        schedule.moments.source, schedule.stays.size()));
  }
}

std::size_t snapshot_of(const Moments& moments, const Stay& stay) {
  return static_cast<std::size_t>(std::ranges::lower_bound(moments.times, stay.start) -
                                  moments.times.begin());
}

/// Of the rows that follow one of the same user: in the very next snapshot, or only later.
struct Returns {
  std::size_t at_once = 0;
  std::size_t later = 0;
};

Returns count_returns(const Moments& moments, const std::vector<UserStays>& users) {
  Returns returns;
  for (const UserStays stays : users) {
    for (std::size_t row = 1; row < stays.size(); ++row) {
      const std::size_t step =
          snapshot_of(moments, stays[row]) - snapshot_of(moments, stays[row - 1]);
      ++(step > 1 ? returns.later : returns.at_once);
    }
  }
  return returns;
}

bool are_irregular(const Moments& moments) {
  const std::vector<double>& times = moments.times;
  const double gap = moments.usual_gap();
  std::size_t usual_gaps = 0;
  for (std::size_t time = 1; time < times.size(); ++time) {
    usual_gaps += std::abs(times[time] - times[time - 1] - gap) < gap / 100 ? 1 : 0;
  }
  return 2 * usual_gaps < times.size();
}

/// In a trace each user reports at its own times, so the rows of one time are not all the users.
bool is_trace(const Schedule& schedule, const std::vector<UserStays>& users) {
  const Moments& moments = schedule.moments;
  const std::size_t rows = schedule.stays.size();
  const std::size_t times = moments.times.size();
  if (3 * rows > 2 * users.size() * times) {
    return false;  // most users are there at each time
  }
  const Returns returns = count_returns(moments, users);
  // The traffic of a quiet place comes and goes more than a user does.
  if (returns.later > (schedule.has_ids ? 1 : 3) * returns.at_once + 1) {
    return true;
  }
  if (times < kRowsOfTrace || 3 * returns.at_once >= 2 * rows) {
    return false;
  }
  const bool are_seconds = moments.kind != TimeKind::number && moments.usual_gap() < kMinute;
  return (rows < 2 * times && are_irregular(moments)) || (are_seconds && returns.at_once == 0);
}

void warn_of_trace(const Schedule& schedule, std::size_t users, Remarks& remarks) {
  const Moments& moments = schedule.moments;
  remarks.warnings.push_back(fmt::format(
      "{}: the rows of one time are taken to be all the users, but each time holds {} of the {} "
      "ids on average. If users report at their own times, give {}, and --lifetime for the longest "
      "that a row holds{}",
      moments.source,
      rounded(static_cast<double>(schedule.stays.size()) /
              static_cast<double>(moments.times.size())),
      users, map_option(ItemKind::user, "start", schedule.time_column),
      schedule.has_ids ? "" : "; --map user.id=NAME names a column that tells the users apart"));
}

}  // namespace

void check_against_rows(const std::vector<User>& rows, const Schedule& schedule,
                        const std::vector<Interval>& periods, Remarks& remarks) {
  const Moments& moments = schedule.moments;
  const std::vector<UserStays> users = by_user(schedule.stays);
  if (!moments.start_periods) {
    check_last_rows(moments, users, periods.back().end, remarks);
    check_lone_rows(schedule, remarks);
  } else if (is_trace(schedule, users)) {
    warn_of_trace(schedule, users.size(), remarks);
  } else {
    std::vector<Load> loads(moments.times.size());
    for (const Stay& stay : schedule.stays) {
      if (std::isfinite(stay.start)) {
        loads[snapshot_of(moments, stay)].add({1, rough_work(rows[stay.item])}, 1);
      }
    }
    check_against_snapshots(moments, loads, periods, remarks);
  }
}

void check_against_stays(const std::vector<User>& rows, const Schedule& schedule,
                         const std::vector<Interval>& periods, Remarks& remarks) {
  check_stays(rows, schedule.moments, by_user(schedule.stays), periods, remarks);
}

void check_against_snapshots(const Moments& snapshots, const std::vector<Load>& loads,
                             const std::vector<Interval>& periods, Remarks& remarks) {
  const std::vector<double>& times = snapshots.times;
  Load in_periods;
  Load in_snapshots;
  for (const Interval& period : periods) {
    std::size_t snapshot = last_before(times, period);
    in_periods.add(loads[snapshot], period.end - period.start);
    double end = period.end;
    for (; snapshot > 0 && times[snapshot] > period.start; end = times[snapshot--]) {
      in_snapshots.add(loads[snapshot], end - times[snapshot]);
    }
    in_snapshots.add(loads[snapshot], end - period.start);
  }
  const std::string found = difference(snapshots.kind, in_periods, in_snapshots, kMostForSnapshots,
                                       periods.back().end - periods.front().start);
  if (!found.empty()) {
    remarks.warnings.push_back(fmt::format(
        "{}: the periods hold {}, since each takes only the last of its snapshots; give --step {}",
        snapshots.source, found, shown_duration(snapshots.kind, snapshots.usual_gap())));
  }
}

void check_against_lifetime(TimeKind kind, double lifetime, double step, Remarks& remarks) {
  if (const double ratio = (lifetime + step) / lifetime; ratio > kMostForStays) {
    remarks.warnings.push_back(fmt::format(
        "a period of {} holds {} times the users who are there at once, since each counts for all "
        "of it but stays for {}; give --step {}. {}",
        shown_duration(kind, step), rounded(ratio), shown_duration(kind, lifetime),
        step_for_stays(kind, lifetime), kNoBlocking));
  }
}

}  // namespace jsrin
