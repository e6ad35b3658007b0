#pragma once

#include <vector>

#include "studies/survey.hpp"

// What holds growth back, and what doubling it would do.
namespace jsrin {

/// More than these are a new network, and no upgrade.
inline constexpr std::size_t kMostUpgradesTogether = 12;

std::vector<Bottleneck> name_bottlenecks(const Instance& instance,
                                         const std::vector<Shortage>& shortages);

/// Those that gain by themselves, the best first.
std::vector<Upgrade> rank_upgrades(const Instance& instance, const Growth& growth,
                                   const std::vector<Shortage>& shortages, std::size_t wanted,
                                   Surveyor& surveyor);

/// Unless one of the `single` upgrades gains much: a few that gain more together, and of which none
/// can be spared. Empty if no such are found.
std::vector<Upgrade> joint_upgrade(const Instance& instance, const Growth& growth,
                                   const std::vector<Shortage>& shortages,
                                   const std::vector<Upgrade>& single, Surveyor& surveyor);

}  // namespace jsrin
