#pragma once

#include <utility>

#include "model/entry.hpp"

// The rules for what refers to an instance's nodes, slices and resources.
namespace jsrin::validation {

/// For a link or a way in, whose keys start with key_of("").
template <class Hop, class Key>
void require_hop(const Instance& instance, const Entry& entry, const Hop& hop, Key key_of) {
  for (const auto& [key, figure] :
       {std::pair("delay", hop.delay), {"energy", hop.energy}, {"latency", hop.latency}}) {
    if (figure != 0 && !is_demand(figure)) {
      entry.require_figure(key_of(key), figure);
    }
  }
  if (hop.uses.size() > limits::kUses) {
    entry.fail(key_of("uses"), fmt::format("{} resources are above the limit of {}",
                                           hop.uses.size(), limits::kUses));
  }
  for (auto use = hop.uses.begin(); use != hop.uses.end(); ++use) {
    if (!instance.find_resource(use->resource)) {
      entry.fail(key_of("uses"), fmt::format("there is no resource \"{}\"", use->resource));
    }
    if (std::ranges::find(hop.uses.begin(), use, use->resource, &ResourceUse::resource) != use) {
      entry.fail(key_of("uses"), fmt::format("\"{}\" is listed twice; keep one", use->resource));
    }
    if (use->amount != 0 && !is_demand(use->amount)) {
      entry.require_demand(key_of("uses." + use->resource), use->amount);
    }
  }
}

/// All but its id. The user need not be one of the instance's.
void require_user(const Instance& instance, const Entry& entry, const User& user);

}  // namespace jsrin::validation
