#include "io/times/zone.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "io/text.hpp"
#include "io/times/written_time.hpp"
#include "io/times/zone_rules.hpp"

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

/// The calendar of std::chrono ends in the year 32767.
std::int64_t whole_seconds(double time) {
  constexpr double kFarthest = 9e11;
  return std::isnan(time) ? 0 : std::llround(std::floor(std::clamp(time, -kFarthest, kFarthest)));
}

/// The first second after `from`, and at the latest `until`, with the offset of `until`.
std::int64_t change_between(const ZoneRules& rules, std::int64_t from, std::int64_t until) {
  const int later = rules.offset_at(until);
  while (until - from > 1) {
    const std::int64_t middle = from + (until - from) / 2;
    (rules.offset_at(middle) == later ? until : from) = middle;
  }
  return until;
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
  for (const std::string& known : zone_names()) {
    if (const ZoneRules* rules = lower_case(known) == wanted ? zone_rules(known) : nullptr) {
      return Zone(*rules);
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
  for (const std::string& name : zone_names()) {
    // Only places are surely zones.
    const ZoneRules* rules = name.find('/') != std::string::npos ? zone_rules(name) : nullptr;
    if (rules != nullptr && fits(Zone(*rules))) {
      return Zone(*rules);
    }
  }
  return std::nullopt;
}

std::string Zone::name() const {
  return rules_ != nullptr ? rules_->name() : is_utc() ? "UTC" : "UTC" + shown_zone(offset_);
}

int Zone::offset_at(double instant) const {
  return rules_ == nullptr ? offset_ : rules_->offset_at(whole_seconds(instant));
}

Zone::Instants Zone::instants(double local) const {
  if (rules_ == nullptr || !std::isfinite(local)) {
    return {local - offset_, local - offset_};
  }
  // No zone is a day from UTC, or changes twice in two days.
  const int before = offset_at(local - kSecondsPerDay);
  const int after = offset_at(local + kSecondsPerDay);
  const bool is_before = offset_at(local - before) == before;
  const bool is_after = offset_at(local - after) == after;
  if (!is_before && !is_after) {
    const auto change = static_cast<double>(
        change_between(*rules_, whole_seconds(local - after), whole_seconds(local - before)));
    return {change, change, true};
  }
  return {local - (is_before ? before : after), local - (is_after ? after : before)};
}

}  // namespace jsrin
