#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "importer/coverage.hpp"
#include "jsrin/periods.hpp"
#include "periods/grid.hpp"
#include "periods/place_changes.hpp"
#include "presets/preset.hpp"

namespace jsrin {

/// All that is kept of the input, from which any period can be made.
struct PeriodMaker {
  std::string source;
  InstanceData network;  ///< with users only if they never change
  std::unique_ptr<Demand> demand;
  std::function<Interval(Interval)> in_demand_times;  ///< of a period
  std::function<double(double)> on_clock;             ///< the other way, for one time
  std::vector<ChangingPlaces> changes;
  std::optional<Preset> preset;  ///< for a demand that leaves figures unfilled
  std::uint64_t seed = 1;
  std::map<std::string, double> settings;
  ChainRules chains;
  std::shared_ptr<const Coverage> coverage;  ///< null without the radio
  std::optional<Grid> grid;
  TimelineClock clock;
  bool has_parallel_links = false;  ///< which each period gets junctions for
  std::optional<Period> first;      ///< made while loading, and kept until it is asked for
  /// If `changes` have factors on energy: its unit without them.
  std::optional<std::string> unpriced_unit;

  /// Of all periods together.
  [[nodiscard]] Interval span() const;
  [[nodiscard]] std::vector<Interval> periods_of_demand() const;
  /// The position of the first period with the most demand, roughly.
  [[nodiscard]] std::size_t busiest() const;
  Period make(std::size_t position);
  /// The same with other users than the demand's.
  Period make_with(Interval period, std::vector<User> users);
};

}  // namespace jsrin
