#include "io/times/zone.hpp"

#include <date/tz.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "io/text.hpp"
#include "io/times/written_time.hpp"

namespace jsrin {
namespace {

/// What exports write in place of a zone's name. The database has few of these.
struct Abbreviations {
  std::string_view both;
  std::string_view winter;
  std::string_view summer;
  int winter_hours;
  std::string_view zone;
};

constexpr auto kAbbreviations = std::to_array<Abbreviations>({
    {"cet", "cet", "cest", 1, "Europe/Brussels"},
    {"eet", "eet", "eest", 2, "Europe/Athens"},
    {"uk", "gmt", "bst", 0, "Europe/London"},
    {"wet", "wet", "west", 0, "Europe/Lisbon"},
    {"et", "est", "edt", -5, "America/New_York"},
    {"ct", "cst", "cdt", -6, "America/Chicago"},
    {"mt", "mst", "mdt", -7, "America/Denver"},
    {"pt", "pst", "pdt", -8, "America/Los_Angeles"},
    {"aet", "aest", "aedt", 10, "Australia/Sydney"},
    {"nzt", "nzst", "nzdt", 12, "Pacific/Auckland"},
});

/// Empty on a system without the database.
std::span<const date::time_zone> all_zones() {
  try {
    return date::get_tzdb().zones;
  } catch (const std::runtime_error&) {
    return {};
  }
}

/// The library's calendar ends in the year 32767.
std::chrono::seconds whole_seconds(double time) {
  constexpr double kFarthest = 9e11;
  return std::chrono::seconds(std::llround(std::floor(std::clamp(time, -kFarthest, kFarthest))));
}

}  // namespace

std::optional<int> offset_of_abbreviation(std::string_view word) {
  if (word == "z" || word == "utc") {
    return 0;
  }
  for (const Abbreviations& known : kAbbreviations) {
    // China's standard time is CST too.
    if ((word == known.winter && word != "cst") || word == known.summer) {
      return static_cast<int>(kHour) * (known.winter_hours + (word == known.summer ? 1 : 0));
    }
  }
  return std::nullopt;
}

std::optional<Zone> Zone::of_database(std::string_view name) {
  const std::string wanted = lower_case(name);
  for (const date::time_zone& rules : all_zones()) {
    if (lower_case(rules.name()) == wanted) {
      return Zone(rules);
    }
  }
  return std::nullopt;
}

std::optional<Zone> Zone::named(std::string_view name) {
  const std::string word = lower_case(trim(name));
  for (const Abbreviations& known : kAbbreviations) {
    if (word == known.both || word == std::string(known.winter) + '/' + std::string(known.summer)) {
      return of_database(known.zone);
    }
  }
  if (const auto offset = read_offset(word)) {
    return Zone(*offset);
  }
  return word.find('/') == std::string::npos ? std::nullopt : of_database(word);
}

const std::vector<Zone>& Zone::with_summer_time() {
  static const std::vector<Zone> zones = [] {
    std::vector<Zone> found;
    for (const Abbreviations& known : kAbbreviations) {
      if (const auto zone = of_database(known.zone)) {
        found.push_back(*zone);
      }
    }
    return found;
  }();
  return zones;
}

std::optional<Zone> Zone::fitting(std::span<const StatedOffset> offsets) {
  const auto fits = [&](const Zone& zone) {
    return std::all_of(offsets.begin(), offsets.end(), [&](const StatedOffset& stated) {
      return zone.offset_at(stated.instant) == stated.offset;
    });
  };
  if (const Zone fixed(offsets.empty() ? 0 : offsets.front().offset); fits(fixed)) {
    return fixed;
  }
  for (const Zone& zone : with_summer_time()) {
    if (fits(zone)) {
      return zone;
    }
  }
  for (const date::time_zone& rules : all_zones()) {
    // The library lists any file of the database's folder, and only places are surely zones.
    if (rules.name().find('/') != std::string::npos && fits(Zone(rules))) {
      return Zone(rules);
    }
  }
  return std::nullopt;
}

std::string Zone::name() const {
  return rules_ != nullptr ? rules_->name() : is_utc() ? "UTC" : "UTC" + shown_zone(offset_);
}

int Zone::offset_at(double instant) const {
  return rules_ == nullptr
             ? offset_
             : static_cast<int>(
                   rules_->get_info(date::sys_seconds(whole_seconds(instant))).offset.count());
}

Zone::Instants Zone::instants(double local) const {
  if (rules_ == nullptr || !std::isfinite(local)) {
    return {local - offset_, local - offset_};
  }
  const date::local_info info = rules_->get_info(date::local_seconds(whole_seconds(local)));
  if (info.result == date::local_info::nonexistent) {
    const auto change = static_cast<double>(info.first.end.time_since_epoch().count());
    return {change, change, true};
  }
  const auto by = [&](const date::sys_info& rule) {
    return local - static_cast<double>(rule.offset.count());
  };
  return {by(info.first),
          by(info.result == date::local_info::ambiguous ? info.second : info.first)};
}

}  // namespace jsrin
