#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "periods/period_maker.hpp"

namespace jsrin {

/// What load_periods() reads, for playing it event by event.
struct LoadedDemand {
  std::shared_ptr<PeriodMaker> maker;
  Instance typical;  ///< the network, with a sample of the arrivals or the busiest period's users
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

/// Refuses nodes, links and prices that change.
LoadedDemand load_demand(const Input& network, const ImportOptions& import,
                         const PeriodOptions& options);

/// The events from the first period's start to the last one's end, on the timeline's clock and with
/// complete users. Where the demand has no events of its own, they are the changes from one period
/// to the next. `seed` draws random arrivals. `demand` must stay alive.
std::unique_ptr<EventSource> events_of(const LoadedDemand& demand, std::uint64_t seed);

}  // namespace jsrin
