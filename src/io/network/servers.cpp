#include "io/network/servers.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/unfilled.hpp"
#include "io/units.hpp"
#include "model/limits.hpp"

namespace jsrin {
namespace {

/// Power rises in a straight line from no load to the whole capacity.
double energy_from_full_power(Record& record, double full, const Node& node) {
  if (!record.text(Key::energy).empty()) {
    record.fail(Key::full_power,
                "the node has an energy too; to have it follow from the power, give --map "
                "node.energy=");
  }
  if (!record.has(Key::activation)) {
    record.fail(Key::full_power,
                "it needs the idle power beside it; name that with --map node.idle_power=NAME");
  }
  if (is_unfilled(node.capacity)) {
    record.fail(Key::full_power,
                "it needs the capacity at which it is reached; fill that in, or name it with --map "
                "node.capacity=NAME");
  }
  const double idle = record.figure(Key::activation).value_or(0);
  if (full < idle) {
    record.fail(Key::full_power,
                fmt::format("{:g} is below the idle power of {:g}; both are for all of the node's "
                            "servers together",
                            full, idle));
  }
  return node.capacity == 0 ? 0 : (full - idle) / node.capacity;
}

}  // namespace

void update_servers(Record& record, Node& node) {
  node.always_on = record.flag(Key::always_on).value_or(node.always_on);
  const auto servers = record.figure(Key::servers);
  if (!servers) {
    return;
  }
  if (*servers != std::floor(*servers) || *servers > limits::kServers) {
    record.fail(Key::servers, fmt::format("expected a whole number up to {}, found {}",
                                          limits::kServers, in_quotes(record.text(Key::servers))));
  }
  if (*servers == 0) {
    if (record.figure(Key::capacity) > 0) {
      record.fail(Key::servers,
                  "the node has a capacity but no server; mend one of the two, or leave the "
                  "servers out with --map node.servers=");
    }
    node.capacity = 0;
  }
  node.servers = *servers == 0 ? 1 : static_cast<int>(*servers);
}

void update_power(Record& record, Node& node) {
  const auto full = record.figure(Key::full_power);
  const double pue = record.figure(Key::pue).value_or(1);
  // A site without equipment often has 0 in every column.
  if (pue < 1 && node.capacity != 0) {
    record.fail(Key::pue, fmt::format("a PUE is the site's power over that of its servers, so at "
                                      "least 1, not {:g}",
                                      pue));
  }
  if (full) {
    node.energy = without_noise(energy_from_full_power(record, *full, node) * pue);
  } else if (pue != 1 && !record.text(Key::energy).empty()) {
    node.energy = without_noise(node.energy * pue);
  }
  if (pue != 1 && !record.text(Key::activation).empty()) {
    node.activation = without_noise(node.activation * pue);
  }
}

}  // namespace jsrin
