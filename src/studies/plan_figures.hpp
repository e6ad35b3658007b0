#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "jsrin/check.hpp"

// What the studies read from a plan, through the checker.
namespace jsrin {

/// Throws InputError, which begins with `whose`, unless the plan keeps to every rule.
Verdict require_valid(const Instance& instance, const Plan& plan, std::string_view whose);

template <class Place>
bool is_in_service(const Place& place) {
  return std::optional<double>(place.capacity).value_or(1) > 0;
}

/// Whether some node has.
bool has_several_servers(const InstanceData& data);

/// The network with these users, without copying its own.
InstanceData with_other_users(const InstanceData& data, std::vector<User> others);

/// Over all slices, as parts of the capacity; 0 where there is none. A duplex link has that of its
/// fuller direction.
std::vector<double> node_loads(const Instance& instance, const Verdict& verdict);
std::vector<double> link_loads(const Instance& instance, const Verdict& verdict);
/// An unlimited resource that is in use gets a millionth, which tells it from one that sleeps.
std::vector<double> resource_loads(const Instance& instance, const Verdict& verdict);

}  // namespace jsrin
