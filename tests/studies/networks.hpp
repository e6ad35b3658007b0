#pragma once

#include "jsrin/instance.hpp"

namespace jsrin::testing {

enum TwoWaysNode { kHome, kNear, kFar, kCloud };

/// "home" only forwards, to the cloud by way of "near" or of "far". Its user costs 10 on a link,
/// and then 10 at "near", 30 at "far" or, after a second link, 100 at the cloud.
inline InstanceData two_ways() {
  return {
      .name = "two ways",
      .units = {.energy = "W"},
      .nodes = {{"home", 0}, {"near", 20, 0, 1}, {"far", 40, 0, 3}, {"dc", 100, 0, 10, 0, true}},
      .links = {{"home", "near", 25, 0, 1},
                {"home", "far", 15, 0, 1},
                {"near", "dc", 100, 0, 1},
                {"far", "dc", 100, 0, 1}},
      .slices = {{"s"}},
      .users = {{"u", "s", "home", 10}}};
}

/// The same network, whose best plan admits the most users.
inline InstanceData counting(InstanceData data) {
  data.alpha.reset();
  for (User& user : data.users) {
    user.weight = 1;
  }
  return data;
}

}  // namespace jsrin::testing
