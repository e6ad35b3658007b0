#pragma once

#include <string>
#include <vector>

#include "jsrin/instance.hpp"
#include "jsrin/plan.hpp"

// Users differ a thousandfold in rate, so a count of them says little of how much is carried.
namespace jsrin {

/// The sum of the users' rates where they enter the network.
struct Traffic {
  double asked = 0;
  double admitted = 0;
  std::size_t users = 0;  ///< who ask for it
  std::size_t admitted_users = 0;

  [[nodiscard]] double rejected() const { return asked - admitted; }
};

/// [user]: whether the plan has an assignment for it.
std::vector<bool> admitted_users(const Instance& instance, const Plan& plan);

std::vector<Traffic> traffic_by_slice(const Instance& instance, const std::vector<bool>& admitted);
Traffic whole_traffic(const std::vector<Traffic>& by_slice);

/// To a tenth of a percent, but "0%" only for none and "100%" only for all.
std::string part_in_percent(double part, double whole);

}  // namespace jsrin
