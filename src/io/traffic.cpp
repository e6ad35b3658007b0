#include "io/traffic.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/tolerances.hpp"
#include "model/user_finder.hpp"

namespace jsrin {

std::vector<bool> admitted_users(const Instance& instance, const Plan& plan) {
  std::vector<bool> admitted(instance.data().users.size());
  UserFinder users(instance);
  for (const Assignment& assignment : plan.assignments) {
    if (const auto user = users.find(assignment.user)) {
      admitted[*user] = true;
    }
  }
  return admitted;
}

std::vector<Traffic> traffic_by_slice(const Instance& instance, const std::vector<bool>& admitted) {
  const InstanceData& data = instance.data();
  std::vector<Traffic> by_slice(data.slices.size());
  for (std::size_t position = 0; position < data.users.size(); ++position) {
    const User& user = data.users[position];
    Traffic& traffic = by_slice[instance.find_slice(user.slice).value()];
    traffic.asked += user.rate;
    traffic.admitted += admitted[position] ? user.rate : 0;
    ++traffic.users;
    traffic.admitted_users += admitted[position] ? 1 : 0;
  }
  return by_slice;
}

Traffic whole_traffic(const std::vector<Traffic>& by_slice) {
  Traffic whole;
  for (const Traffic& traffic : by_slice) {
    whole.asked += traffic.asked;
    whole.admitted += traffic.admitted;
    whole.users += traffic.users;
    whole.admitted_users += traffic.admitted_users;
  }
  return whole;
}

std::string part_in_percent(double part, double whole) {
  if (part <= 0) {
    return "0%";
  }
  if (part >= whole * (1 - kSumNoise)) {
    return "100%";
  }
  const double tenths = std::round(1000 * part / whole);
  if (tenths < 1 || tenths > 999) {
    return tenths < 1 ? "under 0.1%" : "over 99.9%";
  }
  return fmt::format("{}%", tenths / 10);
}

}  // namespace jsrin
