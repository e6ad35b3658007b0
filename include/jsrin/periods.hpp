#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "jsrin/api.hpp"
#include "jsrin/import.hpp"
#include "jsrin/instance.hpp"

namespace jsrin {

/// One stretch of time, and the network and its users during it.
struct Period {
  std::string time;  ///< its start, as it is shown
  double length;     ///< above 0
  Instance instance;
  /// The same, but for prices or other factors on its energy. There if the series has a `pricing`.
  std::optional<Instance> unpriced;
};

/// What the factors on a series' energy stand for.
struct Pricing {
  std::string unit;    ///< of a cost, such as "EUR" or "kg CO2"
  double per_kwh = 1;  ///< the cost of a kWh at a factor of 1
  /// Whether they have factors. The nodes' are also those of resources and ways in.
  bool of_nodes = true;
  bool of_links = true;
};

/// A series of instances with the same nodes, links and slices, in the same order. They are made
/// one at a time, so a long series takes no more memory than a short one.
struct Periods {
  std::size_t count = 0;
  /// Makes the period at a position below `count`. It is quickest when called in order, and is not
  /// for several threads at once.
  std::function<Period(std::size_t)> make;
  bool in_hours = true;            ///< else lengths are in the unnamed unit of the input's times
  std::vector<std::string> notes;  ///< what was read, chosen and filled in
  std::vector<std::string> warnings;
  std::optional<Pricing> pricing;
};

/// What makes a network's users and figures change with time (docs/demand.md), beside the times
/// in the tables of ImportOptions. Durations are written as "15min", "1h" or a plain number.
struct PeriodOptions {
  std::string step;      ///< the length of a period; empty takes it from the input
  std::string duration;  ///< of all periods together; empty takes it from the input
  /// A load curve: a table of `time` and `factor` or a column for each slice, or `{"daily"}` for
  /// the built-in one.
  std::optional<Input> profile;
  std::optional<Input> links;  ///< a table of the links' figures, with their times
  std::string arrivals;        ///< the rate of Poisson arrivals, as in "100/h"; empty for none
  /// The mean time that an arrival stays. Without arrivals, the longest that a user's row holds if
  /// it has no end.
  std::string lifetime;
  std::string dwell;  ///< the mean time between an arrival's moves; empty for no moves
  /// Of the times that state none, as in "Europe/Berlin" or "UTC+2"; empty takes it from the
  /// others.
  std::string zone;
  bool scale_rates = false;     ///< the curve multiplies each user's demand, and removes nobody
  std::optional<Input> tariff;  ///< a table of prices or carbon by time, for all that uses energy
};

/// Loads a network as load() does, with demand that changes; `import.users` may be a folder. Throws
/// InputError with the file, the row and the cause.
JSRIN_API Periods load_periods(const Input& network, const ImportOptions& import = {},
                               const PeriodOptions& options = {});

}  // namespace jsrin
