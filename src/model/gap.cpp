#include "model/gap.hpp"

#include <cmath>
#include <limits>

#include "model/chains.hpp"
#include "model/tolerances.hpp"

namespace jsrin {
namespace {

/// The least and the geometric mean of the positive values that it is given.
class Positives {
 public:
  void add(double value) {
    if (value > 0) {
      least_ = std::min(least_, value);
      logarithms_ += std::log(value);
      ++count_;
    }
  }

  [[nodiscard]] bool empty() const { return count_ == 0; }

  /// One figure that stands for 0, such as 1e-300, must not set the scale.
  [[nodiscard]] double least_that_counts() const {
    return std::max(least_, kVanishingEnergy * std::exp(logarithms_ / count_));
  }

 private:
  double least_ = std::numeric_limits<double>::infinity();
  double logarithms_ = 0;
  double count_ = 0;
};

}  // namespace

double least_energy_step(const Instance& instance) {
  const InstanceData& data = instance.data();
  if (data.users.empty()) {
    return 1;  // Every objective and bound is 0.
  }
  double work = std::numeric_limits<double>::infinity();
  double rate = work;
  Positives worths;
  for (const User& user : data.users) {
    for_each_work(user, [&](double part) { work = std::min(work, part); });
    for_each_rate(user, [&](double leg) { rate = std::min(rate, leg); });
    worths.add(instance.alpha() * user.weight);
  }
  Positives energies;
  for (const Node& node : data.nodes) {
    energies.add(std::isfinite(work) ? work * node.energy : 0);
    energies.add(node.activation / node.servers);
  }
  const auto add_hop = [&](const auto& hop) {
    energies.add(rate * hop.energy);
    for (const auto& [resource, amount] : hop.uses) {
      energies.add(rate * amount * data.resources[instance.find_resource(resource).value()].energy);
    }
  };
  for (const Link& link : data.links) {
    add_hop(link);
    energies.add(link.activation);
  }
  for (const User& user : data.users) {
    if (user.access) {
      std::ranges::for_each(*user.access, add_hop);
    }
  }
  for (const Resource& resource : data.resources) {
    energies.add(resource.activation);
  }
  const Positives& steps = energies.empty() ? worths : energies;
  return steps.empty() ? 1 : steps.least_that_counts();
}

}  // namespace jsrin
