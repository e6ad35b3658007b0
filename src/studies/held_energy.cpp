#include "studies/held_energy.hpp"

#include <numeric>

#include "io/traffic.hpp"
#include "model/access.hpp"
#include "model/chains.hpp"
#include "model/resources.hpp"
#include "studies/plan_figures.hpp"

namespace jsrin {
namespace {

struct SliceDemand {
  double work = 0;
  double rate = 0;
  double ways_in = 0;  ///< their energy, if each user took an average one
};

std::vector<SliceDemand> demand_by_slice(const Instance& instance,
                                         const std::vector<bool>& admitted) {
  const InstanceData& data = instance.data();
  std::vector<SliceDemand> demands(data.slices.size());
  for (std::size_t position = 0; position < data.users.size(); ++position) {
    if (!admitted[position]) {
      continue;
    }
    const User& user = data.users[position];
    SliceDemand& demand = demands[instance.find_slice(user.slice).value()];
    demand.work += total_work(user);
    demand.rate += user.rate;
    for (std::size_t way = 0; user.access && way < user.access->size(); ++way) {
      demand.ways_in +=
          user.rate * (*user.access)[way].energy / static_cast<double>(user.access->size());
    }
  }
  return demands;
}

/// [slice]
std::vector<double> energy_of_ways_in(const Instance& instance, const Plan& plan) {
  std::vector<double> energies(instance.data().slices.size());
  for (const Assignment& assignment : plan.assignments) {
    const User& user = instance.data().users[instance.find_user(assignment.user).value()];
    if (const WayIn* way = way_in_at(user, assignment.route.front())) {
      energies[instance.find_slice(user.slice).value()] += user.rate * way->energy;
    }
  }
  return energies;
}

template <class Place>
void add_unit_energies(std::vector<double>& sums, const std::vector<Place>& places, double times) {
  for (std::size_t place = 0; place < places.size(); ++place) {
    sums[place] += times * places[place].energy;
  }
}

}  // namespace

double energy_of_links(const InstanceData& data, const Verdict& verdict) {
  const std::vector<bool> carries = has_load(verdict.link_load);
  double energy = 0;
  for (std::size_t link = 0; link < carries.size(); ++link) {
    energy += carries[link] ? data.links[link].activation : 0;
    for (const std::vector<double>& loads : verdict.link_load) {
      energy += loads[link] * data.links[link].energy;
    }
  }
  return energy;
}

HeldEnergy::HeldEnergy(const InstanceData& network)
    : first_link_(network.nodes.size()),
      first_resource_(first_link_ + network.links.size()),
      activation_(first_resource_ + network.resources.size()),
      slices_(network.slices.size(),
              {std::vector<double>(network.nodes.size()), std::vector<double>(network.links.size()),
               std::vector<double>(network.resources.size())}) {}

void HeldEnergy::add(const Instance& instance, const std::vector<bool>& admitted, double length) {
  const InstanceData& data = instance.data();
  std::size_t position = 0;
  const auto add_activation = [&](const auto& places) {
    for (const auto& place : places) {
      activation_[position++] += is_in_service(place) ? length * place.activation : 0;
    }
  };
  add_activation(data.nodes);
  add_activation(data.links);
  add_activation(data.resources);
  const std::vector<SliceDemand> demands = demand_by_slice(instance, admitted);
  for (std::size_t slice = 0; slice < slices_.size(); ++slice) {
    SliceSums& sums = slices_[slice];
    add_unit_energies(sums.nodes, data.nodes, length * demands[slice].work);
    add_unit_energies(sums.links, data.links, length * demands[slice].rate);
    add_unit_energies(sums.resources, data.resources, length * demands[slice].rate);
    sums.ways_in += length * demands[slice].ways_in;
  }
}

std::vector<double> HeldEnergy::awake_parts(const InstanceData& data, const Verdict& verdict) {
  std::vector<double> parts;
  for (std::size_t node = 0; node < data.nodes.size(); ++node) {
    parts.push_back(static_cast<double>(verdict.servers[node]) / data.nodes[node].servers);
  }
  for (const auto* loads : {&verdict.link_load, &verdict.resource_load}) {
    const std::vector<bool> awake = has_load(*loads);
    parts.insert(parts.end(), awake.begin(), awake.end());
  }
  return parts;
}

EnergyByPayer HeldEnergy::activation_of(const std::vector<double>& parts) const {
  EnergyByPayer energy;
  for (std::size_t place = 0; place < parts.size(); ++place) {
    const bool is_link = place >= first_link_ && place < first_resource_;
    (is_link ? energy.links : energy.rest) += parts[place] * activation_[place];
  }
  return energy;
}

EnergyByPayer HeldEnergy::holding(const Instance& instance, const Plan& plan,
                                  const Verdict& verdict) const {
  const std::vector<SliceDemand> held = demand_by_slice(instance, admitted_users(instance, plan));
  const std::vector<double> ways_in = energy_of_ways_in(instance, plan);
  // A slice that the plan has nothing of is served as the others are together.
  const auto for_each_unit = [&](std::size_t slice, double SliceDemand::*demand, auto energy_of) {
    if (held[slice].*demand > 0) {
      return energy_of(slice) / held[slice].*demand;
    }
    double energy = 0;
    double whole = 0;
    for (std::size_t other = 0; other < held.size(); ++other) {
      energy += held[other].*demand > 0 ? energy_of(other) : 0;
      whole += held[other].*demand;
    }
    return whole > 0 ? energy / whole : 0;
  };
  const auto at_prices = [](const std::vector<double>& sums, const auto& loads_by_slice) {
    return [&](std::size_t owner) {
      return std::inner_product(sums.begin(), sums.end(), loads_by_slice[owner].begin(), 0.0);
    };
  };
  EnergyByPayer energy = activation_of(awake_parts(instance.data(), verdict));
  for (std::size_t slice = 0; slice < slices_.size(); ++slice) {
    const SliceSums& sums = slices_[slice];
    energy.links +=
        for_each_unit(slice, &SliceDemand::rate, at_prices(sums.links, verdict.link_load));
    energy.rest +=
        for_each_unit(slice, &SliceDemand::work, at_prices(sums.nodes, verdict.node_load));
    if (!sums.resources.empty()) {
      energy.rest += for_each_unit(slice, &SliceDemand::rate,
                                   at_prices(sums.resources, verdict.resource_load));
    }
    energy.rest += for_each_unit(slice, &SliceDemand::ways_in,
                                 [&](std::size_t owner) { return sums.ways_in * ways_in[owner]; });
  }
  return energy;
}

}  // namespace jsrin
