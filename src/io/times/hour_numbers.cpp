#include "io/times/hour_numbers.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "io/times/written_time.hpp"

namespace jsrin {
namespace {

constexpr double kHoursOfDay = 24;

double hours_of_day(const Zone& zone, double midnight) {
  return (zone.instants(midnight + kDay).first - zone.instants(midnight).first) / kHour;
}

std::optional<Zone> zone_with_long_day(double midnight) {
  for (const Zone& zone : Zone::with_summer_time()) {
    if (hours_of_day(zone, midnight) > kHoursOfDay) {
      return zone;
    }
  }
  return std::nullopt;
}

}  // namespace

bool HourNumbers::count_from_one(bool have_dates) const {
  const auto is_whole = [](const Cell& cell) { return cell.hours == std::floor(cell.hours); };
  if (empty() || !std::all_of(cells_.begin(), cells_.end(), is_whole)) {
    return false;
  }
  const auto [least, most] = std::ranges::minmax(cells_, {}, &Cell::hours);
  return least.hours == 1 &&
         (std::fmod(most.hours, kHoursOfDay) == 0 || (have_dates && most.hours == kHoursOfDay + 1));
}

bool HourNumbers::move_to_starts(std::vector<double>& times, bool have_dates,
                                 std::optional<Zone> zone) const {
  const auto midnight_of = [&](const Cell& cell) {
    return times[cell.position] - cell.hours * kHour;
  };
  std::map<double, double> last_hours;
  for (const Cell& cell : cells_) {
    double& last = last_hours[midnight_of(cell)];
    last = std::max(last, cell.hours);
  }
  for (const auto& [midnight, last] : last_hours) {
    if (have_dates && last == kHoursOfDay + 1) {
      zone = zone ? zone : zone_with_long_day(midnight);
      if (!zone || hours_of_day(*zone, midnight) != last) {
        return false;
      }
    }
  }
  for (const Cell& cell : cells_) {
    const double midnight = midnight_of(cell);
    const double elapsed = (cell.hours - 1) * kHour;
    // Other markets keep to 24, and skip or repeat a number.
    const bool counts_on =
        have_dates && zone && last_hours[midnight] == hours_of_day(*zone, midnight);
    times[cell.position] =
        counts_on ? zone->local(zone->instants(midnight).first + elapsed) : midnight + elapsed;
  }
  return true;
}

}  // namespace jsrin
