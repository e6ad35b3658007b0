#include "io/times/clock_changes.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace jsrin {
namespace {

/// The rows that start in a repeated hour, and those of them that mean its second pass.
struct RepeatedRows {
  std::size_t count = 0;
  std::vector<std::size_t> second;  ///< positions, in order
};

/// Follows one owner's rows through the night of a change.
struct NightOfOwner {
  double last = -kForever;
  std::size_t steps_back = 0;
  std::vector<std::size_t> after_step;
};

/// A row is of the second pass if its owner has twice as many rows at its time as an hour before,
/// and it is among the later half; or if it follows the one step back in its owner's times.
RepeatedRows find_second_pass(const std::vector<Stay>& stays, const Zone& zone) {
  using OwnerAt = std::pair<std::uint32_t, double>;
  const auto is_repeated = [&](double time) { return zone.instants(time).are_two(); };
  const bool newest_first = !stays.empty() && stays.front().start > stays.back().start;
  std::map<OwnerAt, std::vector<std::size_t>> rows_at;
  std::map<OwnerAt, NightOfOwner> nights;
  RepeatedRows found;
  for (std::size_t turn = 0; turn < stays.size(); ++turn) {
    const std::size_t row = newest_first ? stays.size() - 1 - turn : turn;
    const Stay& stay = stays[row];
    const bool repeated = is_repeated(stay.start);
    if (!repeated && !is_repeated(stay.start + kHour)) {
      continue;
    }
    found.count += repeated ? 1 : 0;
    rows_at[{stay.owner, stay.start}].push_back(row);
    NightOfOwner& night = nights[{stay.owner, midnight_before(stay.start)}];
    night.steps_back += stay.start < std::exchange(night.last, stay.start) ? 1 : 0;
    if (repeated && night.steps_back > 0 && std::isinf(stay.end)) {
      night.after_step.push_back(row);
    }
  }
  for (const auto& [at, rows] : rows_at) {
    const auto before = rows_at.find({at.first, at.second - kHour});
    const std::size_t usual = before == rows_at.end() ? 1 : before->second.size();
    if (rows.size() == 2 * usual && is_repeated(at.second)) {
      found.second.insert(found.second.end(), rows.begin() + std::ssize(rows) / 2, rows.end());
    }
  }
  for (const auto& [at, night] : nights) {
    if (night.steps_back == 1) {
      found.second.insert(found.second.end(), night.after_step.begin(), night.after_step.end());
    }
  }
  std::sort(found.second.begin(), found.second.end());
  found.second.erase(std::unique(found.second.begin(), found.second.end()), found.second.end());
  return found;
}

/// When every zone of Zone::with_summer_time() changes.
bool is_early_on_sunday(const Stay& stay) {
  constexpr double kFirstSunday = 3 * kDay;
  const double weeks = (stay.start - kFirstSunday) / (7 * kDay);
  return (weeks - std::floor(weeks)) * 7 * kDay < 4 * kHour;
}

/// The first instant after `start` at which the clock reaches `end`. From inside the repeated hour,
/// it reaches that hour's end twice as well.
double instant_of_end(const Zone& zone, double start, bool starts_in_repeated_hour, double end) {
  const double before = starts_in_repeated_hour && zone.instants(end - 1).are_two() ? 1 : 0;
  const Zone::Instants instants = zone.instants(end - before);
  // "02:00 - 02:00" is the whole first pass; at any other time such a row lasts no time.
  const bool is_first = instants.first + before > start ||
                        (instants.first + before == start && std::fmod(end, kHour) != 0);
  return before + (is_first ? instants.first : instants.second);
}

}  // namespace

std::optional<Zone> zone_by_repeated_hour(const std::vector<Stay>& stays) {
  std::vector<Stay> nights;
  std::copy_if(stays.begin(), stays.end(), std::back_inserter(nights), is_early_on_sunday);
  if (nights.empty()) {
    return std::nullopt;
  }
  for (const Zone& zone : Zone::with_summer_time()) {
    const auto ends_in_second_pass = [&](const Stay& stay) {
      return stay.end < stay.start &&
             zone.instants(stay.end).second > zone.instants(stay.start).first;
    };
    // Half of the rows, give or take; a few may be chance.
    const RepeatedRows rows = find_second_pass(nights, zone);
    if ((rows.count > 0 && 3 * rows.second.size() >= rows.count) ||
        std::any_of(nights.begin(), nights.end(), ends_in_second_pass)) {
      return zone;
    }
  }
  return std::nullopt;
}

std::vector<std::size_t> convert_to_utc(std::vector<Stay>& stays, const Zone& zone) {
  const std::vector<std::size_t> second = find_second_pass(stays, zone).second;
  std::vector<std::size_t> skipped;
  for (std::size_t row = 0; row < stays.size(); ++row) {
    Stay& stay = stays[row];
    const Zone::Instants start = zone.instants(stay.start);
    stay.start = std::binary_search(second.begin(), second.end(), row) ? start.second : start.first;
    stay.end = instant_of_end(zone, stay.start, start.are_two(), stay.end);
    if (start.is_skipped) {
      skipped.push_back(row);
    }
  }
  return skipped;
}

}  // namespace jsrin
