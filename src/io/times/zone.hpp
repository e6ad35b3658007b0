#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace jsrin {

class ZoneRules;

/// That a clock was so many seconds ahead of UTC at an instant.
struct StatedOffset {
  double instant = 0;
  int offset = 0;
};

/// A local clock: a fixed offset from UTC, or a zone of the system's database. Instants count
/// seconds from 1970 in UTC, and local times on this clock.
class Zone {
 public:
  /// When a clock shows one local time. The two differ in the hour that autumn repeats.
  struct Instants {
    double first = 0;
    double second = 0;
    bool is_skipped = false;  ///< in spring; both are then the instant of the change

    [[nodiscard]] bool are_two() const { return first != second; }
  };

  explicit Zone(int offset = 0) : offset_(offset) {}

  /// As in "Europe/Berlin", "CET/CEST", "UTC" or "UTC+2", in any letter case.
  static std::optional<Zone> named(std::string_view name);
  /// A zone that had all these offsets, if there is one.
  static std::optional<Zone> fitting(std::span<const StatedOffset> offsets);
  /// One for each of the widespread rules of summer time.
  static const std::vector<Zone>& with_summer_time();

  [[nodiscard]] std::string name() const;
  [[nodiscard]] bool is_utc() const { return rules_ == nullptr && offset_ == 0; }
  [[nodiscard]] int offset_at(double instant) const;
  [[nodiscard]] double local(double instant) const { return instant + offset_at(instant); }
  [[nodiscard]] Instants instants(double local) const;

 private:
  explicit Zone(const ZoneRules& rules) : rules_(&rules) {}
  static std::optional<Zone> of_database(std::string_view name);

  const ZoneRules* rules_ = nullptr;
  int offset_ = 0;
};

/// Seconds ahead of UTC, for a word in lower case such as "utc", "cet" or "pdt".
std::optional<int> offset_of_abbreviation(std::string_view word);

}  // namespace jsrin
