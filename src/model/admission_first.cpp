#include "model/admission_first.hpp"

#include <algorithm>
#include <cmath>
#include <string_view>
#include <unordered_map>

#include "model/chains.hpp"
#include "model/resources.hpp"
#include "model/tolerances.hpp"

namespace jsrin {

double most_energy(const InstanceData& data) {
  double work = 0;
  double rate = 0;
  for (const User& user : data.users) {
    work += total_work(user);
    for_each_rate(user, [&](double leg) { rate += leg; });
  }
  double energy = 0;
  for (const Node& node : data.nodes) {
    energy += node.activation + node.energy * std::min(node.capacity, work);
  }
  std::unordered_map<std::string_view, const Resource*> resources;
  for (const Resource& resource : data.resources) {
    energy += resource.activation;
    resources[resource.id] = &resource;
  }
  const auto per_rate = [&](const auto& hop) {
    return energy_per_rate(
        hop, [&](std::string_view id) -> auto& { return *resources.at(id); });
  };
  for (const Link& link : data.links) {
    energy += link.activation +
              per_rate(link) * std::min(link.duplex ? 2 * link.capacity : link.capacity, rate);
  }
  for (const User& user : data.users) {
    if (user.access && !user.access->empty()) {
      energy += user.rate * per_rate(*std::ranges::max_element(*user.access, {}, per_rate));
    }
  }
  return energy;
}

double weight_step(const InstanceData& data) {
  double largest = 0;
  for (const User& user : data.users) {
    largest = std::max(largest, user.weight);
  }
  if (largest == 0) {
    return 1;
  }
  const double finest = kFinestWeight * largest;
  double step = largest;
  for (const User& user : data.users) {
    if (user.weight == step) {
      continue;
    }
    // Euclid's algorithm, taking a remainder within rounding error for zero.
    double other = user.weight;
    while (other > kRounding * largest) {
      const double remainder = std::abs(std::remainder(step, other));
      step = other;
      other = remainder;
    }
    if (step < finest) {
      return finest;
    }
    // Snapping to a divisor of the largest weight keeps rounding errors from piling up.
    step = largest / std::round(largest / step);
  }
  return step;
}

bool has_unequal_weights(const InstanceData& data) {
  return std::ranges::any_of(
      data.users, [&](const User& user) { return user.weight != data.users.front().weight; });
}

double round_down_weight(const InstanceData& data, double weight) {
  const double step = weight_step(data);
  double deviations = 0;
  double total = 0;
  for (const User& user : data.users) {
    deviations += std::abs(std::remainder(user.weight, step));
    total += user.weight;
  }
  const double steps = std::floor((weight + deviations) / step * (1 + kRounding) + kCheckMargin);
  return std::min({steps * step + deviations, weight * (1 + kRounding), total});
}

double admission_first_alpha(const InstanceData& data) {
  // A power of ten reads well in a plan.
  const double needed = 1.01 * most_energy(data) / weight_step(data);
  double alpha = 1;
  while (alpha < needed) {
    alpha *= 10;
  }
  // Far above tiny energies, alpha would leave them no digits in the objective.
  for (double divisor = 10; needed > 0 && 1 / divisor >= needed; divisor *= 10) {
    alpha = 1 / divisor;
  }
  return alpha;
}

}  // namespace jsrin
