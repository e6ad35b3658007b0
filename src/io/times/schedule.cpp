#include "io/times/schedule.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "io/units.hpp"
#include "support/median.hpp"

namespace jsrin {

double Moments::usual_gap() const {
  if (times.size() < 2) {
    return kind == TimeKind::number ? 1 : kHour;
  }
  std::vector<double> gaps(times.size());
  std::adjacent_difference(times.begin(), times.end(), gaps.begin());
  return without_noise(median({gaps.begin() + 1, gaps.end()}));
}

void Moments::join(const Moments& other) {
  ends_at_last = other.times.back() < times.back() ? ends_at_last : other.ends_at_last;
  times.insert(times.end(), other.times.begin(), other.times.end());
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());
  end = std::max(end, other.end);
  end = end > times.back() ? end : std::nullopt;
  start_periods = start_periods && other.start_periods;
  source += " and " + other.source;
  first_place = last_place = "";
}

double end_of(const Moments& moments) {
  const double last = moments.times.back();
  if (moments.end || moments.ends_at_last) {
    return moments.end.value_or(last);
  }
  const double end = without_noise(last + moments.usual_gap());
  const double next_day = moments.times.front() + kDay;
  return moments.kind == TimeKind::clock && last < next_day ? std::min(end, next_day) : end;
}

void Schedule::list_moments(const Source& source) {
  std::vector<double>& times = moments.times;
  moments.source = source.name;
  for (const Stay& stay : stays) {
    for (const double time : {stay.start, stay.end}) {
      if (std::isfinite(time)) {
        times.push_back(time);
      }
    }
  }
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());
  times.shrink_to_fit();
  if (times.empty()) {
    return;
  }
  const auto place_of = [&](double time) {
    const auto stay = std::find_if(stays.begin(), stays.end(), [&](const Stay& each) {
      return each.start == time || each.end == time;
    });
    return fmt::format("line {}", source.line(stay->offset));
  };
  moments.first_place = place_of(times.front());
  moments.last_place = place_of(times.back());
  moments.ends_at_last =
      times.size() > 1 && std::none_of(stays.begin(), stays.end(), [&](const Stay& stay) {
        return stay.start == times.back() && stay.end > stay.start;
      });
}

void Schedule::sort_by_owner() {
  std::erase_if(stays, [](const Stay& stay) { return stay.item == Stay::kNoItem; });
  std::sort(stays.begin(), stays.end(), [](const Stay& one, const Stay& other) {
    return std::tie(one.owner, one.start, one.item) <
           std::tie(other.owner, other.start, other.item);
  });
}

void Schedule::refuse_same_start(const Source& source, std::size_t position, std::string_view owner,
                                 std::string_view advice) const {
  const bool may_be_autumn = moments.kind == TimeKind::date && !moments.offset;
  source.fail(
      stays[position].offset,
      fmt::format("{} has a row for this time already, on line {}{}{}{}", owner,
                  source.line(stays[position - 1].offset), advice.empty() ? "" : "; ", advice,
                  may_be_autumn ? "; if the clocks went back then, give their --zone" : ""));
}

}  // namespace jsrin
