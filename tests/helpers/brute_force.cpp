#include "helpers/brute_force.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <optional>
#include <set>
#include <vector>

#include "helpers/all_walks.hpp"
#include "helpers/tableau.hpp"

namespace jsrin::testing {
namespace {

class BruteForce {
 public:
  BruteForce(const Instance& instance, const ChangeCosts& costs)
      : instance_(instance), data_(instance.data()), costs_(costs) {
    for (const User& user : data_.users) {
      best_.energy += change_cost(user, {});
      std::vector<Option>& options = options_.emplace_back();
      for (const WayIn& way : user.access.value_or(std::vector<WayIn>{{user.node}})) {
        user.chain ? list_walks(user, way, options) : list_routes(user, way, options);
      }
      std::ranges::stable_sort(options_.back(), {}, &Option::least_energy);
    }
    for_each_earlier_hop([&](const auto& hop) {
      awake_before_.insert(&hop);
      for (const ResourceUse& use : hop.uses) {
        awake_before_.insert(&data_.resources[instance_.find_resource(use.resource).value()]);
      }
    });
    double standing = 0;
    for (const Node& node : data_.nodes) {
      standing += node.always_on && node.capacity > 0 ? node.activation / node.servers : 0;
    }
    best_.energy += standing;
    choose(0, {0, standing});
  }

  [[nodiscard]] Optimum optimum() const { return best_; }

 private:
  /// A link, and for a duplex one whether it is crossed backwards.
  using Way = std::pair<std::size_t, bool>;

  /// Work that is divided over some nodes, of which the last must be awake.
  struct Piece {
    double work;
    Path nodes;
  };

  struct Option {
    const User* user;
    std::size_t slice;
    std::vector<Piece> pieces;                  ///< one, or one for each stage
    std::vector<std::pair<Way, double>> links;  ///< each with its rate
    std::map<std::size_t, double> resources;    ///< their loads
    double least_energy = 0;
    double least_node_energy = 0;  ///< a part of that
    double fixed_delay = 0;        ///< of the links, and of stages
  };

  static User starting_at(User user, const WayIn& way) {
    user.node = way.node;
    return user;
  }

  void list_routes(const User& user, const WayIn& way, std::vector<Option>& options) const {
    std::set<Path> routes;
    for (Path path : all_paths(instance_, starting_at(user, way))) {
      for (; !path.empty(); path.pop_back()) {
        routes.insert(path);
      }
    }
    for (const Path& route : routes) {
      add_option(user, way, {route}, {{user.work.value_or(user.rate), route}}, options);
    }
  }

  void list_walks(const User& user, const WayIn& way, std::vector<Option>& options) const {
    for (const Walk& walk : all_walks(instance_, starting_at(user, way))) {
      std::vector<Piece> pieces;
      pieces.reserve(walk.stages.size());
      for (const std::size_t position : walk.stages) {
        pieces.push_back({user.chain.value()[pieces.size()].work, {walk.route[position]}});
      }
      add_option(user, way, walk, std::move(pieces), options);
    }
  }

  /// An empty route rejects the user.
  [[nodiscard]] double change_cost(const User& user, const Walk& walk) const {
    std::vector<std::string> ids;
    ids.reserve(walk.route.size());
    for (const std::size_t node : walk.route) {
      ids.push_back(data_.nodes[node].id);
    }
    const auto& earlier = costs_.earlier.assignments;
    const auto found = std::ranges::find(earlier, user.id, &Assignment::user);
    const bool differs = found != earlier.end() &&
                         (found->route != ids || found->stages.value_or(Path()) != walk.stages);
    return differs ? costs_.move : 0;
  }

  [[nodiscard]] double waking_cost(const Node& node, int servers) const {
    if (node.always_on) {
      return (servers - 1) * node.activation / node.servers;
    }
    const bool was_awake = std::ranges::any_of(costs_.earlier.assignments, [&](const auto& one) {
      return std::ranges::count(one.compute, node.id, &Compute::node) > 0;
    });
    return servers * node.activation / node.servers + (was_awake ? 0 : costs_.wake);
  }

  /// Unless it is too slow, or computes where nothing can.
  void add_option(const User& user, const WayIn& way, const Walk& walk, std::vector<Piece> pieces,
                  std::vector<Option>& options) const {
    Option option{&user, instance_.find_slice(user.slice).value(), std::move(pieces)};
    for (const auto& [work, nodes] : option.pieces) {
      if (data_.nodes[nodes.back()].capacity == 0) {
        return;
      }
      double least = HUGE_VAL;
      for (const std::size_t node : nodes) {
        least = data_.nodes[node].capacity > 0 ? std::min(least, data_.nodes[node].energy) : least;
      }
      option.least_node_energy += work * least;
      option.fixed_delay += user.chain ? work * data_.nodes[nodes.back()].delay : 0;
    }
    option.least_energy = option.least_node_energy + change_cost(user, walk);
    double rate = user.rate;
    const auto cross = [&](const auto& hop) {
      option.least_energy += rate * hop.energy;
      option.fixed_delay += rate * hop.delay + hop.latency;
      for (const auto& [id, amount] : hop.uses) {
        const std::size_t resource = instance_.find_resource(id).value();
        option.resources[resource] += rate * amount;
        option.least_energy += rate * amount * data_.resources[resource].energy;
      }
    };
    cross(way);
    for (std::size_t hop = 1, stage = 0; hop < walk.route.size(); ++hop) {
      for (; stage < walk.stages.size() && walk.stages[stage] < hop; ++stage) {
        rate = user.chain.value()[stage].rate.value_or(rate);
      }
      const std::size_t position =
          instance_.find_link(walk.route[hop - 1], walk.route[hop]).value();
      const Link& link = data_.links[position];
      option.links.push_back(
          {{position, link.duplex && link.from == data_.nodes[walk.route[hop]].id}, rate});
      cross(link);
    }
    if (option.fixed_delay <= user.max_delay.value_or(HUGE_VAL) * (1 + 1e-9)) {
      options.push_back(std::move(option));
    }
  }

  /// Whether the users from this one on could make `hope` beat the best.
  [[nodiscard]] bool has_hope(std::size_t user, Optimum hope) const {
    for (; user < data_.users.size(); ++user) {
      const double weight = data_.users[user].weight;
      const double energy = options_[user].empty() ? HUGE_VAL : options_[user].front().least_energy;
      if (energy < HUGE_VAL && (data_.alpha ? *data_.alpha * weight > energy : weight > 0)) {
        hope = {hope.weight + weight, hope.energy + energy};
      }
    }
    return beats_best(hope);
  }

  [[nodiscard]] bool beats_best(Optimum candidate) const {
    const double more_weight = candidate.weight - best_.weight;
    if (!data_.alpha && std::abs(more_weight) > 1e-9) {
      return more_weight > 0;
    }
    return data_.alpha.value_or(0) * more_weight > candidate.energy - best_.energy + 1e-9;
  }

  /// `hope` has the chosen users' weight, and no more than their energy.
  void choose(std::size_t user, Optimum hope) {
    if (user == data_.users.size()) {
      wake(0, {hope.weight, hope.energy + waking_of_links()}, std::vector<int>(data_.nodes.size()));
      return;
    }
    for (const Option& option : options_[user]) {
      const Optimum with_it{hope.weight + option.user->weight, hope.energy + option.least_energy};
      if (!has_hope(user + 1, with_it)) {
        break;
      }
      chosen_.push_back(&option);
      if (fixed_loads_hold() && needs_hold() &&
          has_hope(user + 1, {with_it.weight, with_it.energy + sure_waking()})) {
        choose(user + 1, with_it);
      }
      chosen_.pop_back();
    }
    choose(user + 1, {hope.weight, hope.energy + change_cost(data_.users[user], {})});
  }

  void wake(std::size_t node, Optimum hope, std::vector<int> awake) {
    if (!beats_best(hope)) {
      return;
    }
    if (node == data_.nodes.size()) {
      const std::optional<double> extra = energy_above_least(awake);
      if (extra && beats_best({hope.weight, hope.energy + *extra})) {
        best_ = {hope.weight, hope.energy + *extra};
      }
      return;
    }
    bool visited = false;
    bool ends_a_route = false;
    for (const Option* option : chosen_) {
      for (const auto& [work, nodes] : option->pieces) {
        visited = visited || std::ranges::count(nodes, node) > 0;
        ends_a_route = ends_a_route || nodes.back() == node;
      }
    }
    const Node& given = data_.nodes[node];
    if (visited && given.servers > 1 && !has_hope_with_the_rest_awake(node, hope, awake)) {
      return;
    }
    if (!ends_a_route) {
      wake(node + 1, hope, awake);
    }
    for (awake[node] = 1; visited && given.capacity > 0 && awake[node] <= given.servers;
         ++awake[node]) {
      wake(node + 1, {hope.weight, hope.energy + waking_cost(given, awake[node])}, awake);
    }
  }

  [[nodiscard]] bool has_hope_with_the_rest_awake(std::size_t node, Optimum hope,
                                                  std::vector<int> awake) const {
    for (; node < awake.size(); ++node) {
      awake[node] = data_.nodes[node].capacity > 0 ? data_.nodes[node].servers : 0;
    }
    const std::optional<double> extra = energy_above_least(awake);
    return extra && beats_best({hope.weight, hope.energy + *extra});
  }

  [[nodiscard]] bool is_local() const { return data_.sharing == Sharing::local; }

  /// A slice's minimum and maximum at a place.
  [[nodiscard]] std::pair<double, double> limits_at(const std::vector<Quota>& quotas,
                                                    std::size_t position) const {
    const Slice& slice = data_.slices[position];
    const auto found = std::ranges::find(quotas, slice.id, &Quota::slice);
    const Quota quota = found == quotas.end() ? Quota() : *found;
    return {quota.min_share.value_or(slice.min_share), quota.max_share.value_or(slice.max_share)};
  }

  /// [slice]: its load, as a part of the capacity. A node's stages count as on a link that comes
  /// after all others, and a resource as on one after those.
  [[nodiscard]] std::map<Way, std::vector<double>> fixed_parts() const {
    std::map<Way, std::vector<double>> parts;
    const auto add = [&](Way way, std::size_t slice, double part) {
      parts[way].resize(data_.slices.size());
      parts[way][slice] += part;
    };
    for (const Option* option : chosen_) {
      for (const auto& [way, rate] : option->links) {
        add(way, option->slice, rate / data_.links[way.first].capacity);
      }
      for (const auto& [resource, load] : option->resources) {
        if (const std::optional<double> capacity = data_.resources[resource].capacity) {
          add({data_.links.size() + data_.nodes.size() + resource, false}, option->slice,
              load / *capacity);
        }
      }
      for (const auto& [work, nodes] : option->pieces) {
        if (nodes.size() == 1) {
          add({data_.links.size() + nodes[0], false}, option->slice,
              work / data_.nodes[nodes[0]].capacity);
        }
      }
    }
    return parts;
  }

  [[nodiscard]] const std::vector<Quota>& quotas_at(std::size_t place) const {
    if (place < data_.links.size()) {
      return data_.links[place].quotas;
    }
    place -= data_.links.size();
    return place < data_.nodes.size() ? data_.nodes[place].quotas
                                      : data_.resources[place - data_.nodes.size()].quotas;
  }

  /// Calls visit(link or way in) for each on a route of the earlier plan that the instance has.
  template <class Visit>
  void for_each_earlier_hop(Visit visit) const {
    for (const Assignment& earlier : costs_.earlier.assignments) {
      const std::optional<std::size_t> user = instance_.find_user(earlier.user);
      for (const WayIn& way :
           (user ? data_.users[*user] : User()).access.value_or(std::vector<WayIn>())) {
        if (way.node == earlier.route.front()) {
          visit(way);
        }
      }
      for (std::size_t hop = 1; hop < earlier.route.size(); ++hop) {
        visit(data_.links[instance_
                              .find_link(instance_.find_node(earlier.route[hop - 1]).value(),
                                         instance_.find_node(earlier.route[hop]).value())
                              .value()]);
      }
    }
  }

  /// And of resources.
  [[nodiscard]] double waking_of_links() const {
    std::map<const void*, double> costs;
    for (const Option* option : chosen_) {
      for (const auto& [way, rate] : option->links) {
        if (const Link& link = data_.links[way.first]; link.activation > 0) {
          costs[&link] = link.activation + (awake_before_.contains(&link) ? 0 : costs_.wake);
        }
      }
      for (const auto& [position, load] : option->resources) {
        const Resource& resource = data_.resources[position];
        costs[&resource] =
            resource.activation + (awake_before_.contains(&resource) ? 0 : costs_.wake);
      }
    }
    return std::accumulate(costs.begin(), costs.end(), 0.0,
                           [](double sum, const auto& entry) { return sum + entry.second; });
  }

  [[nodiscard]] double sure_waking() const {
    std::set<std::size_t> awake;
    double energy = waking_of_links();
    for (const Option* option : chosen_) {
      for (const auto& [work, nodes] : option->pieces) {
        energy += awake.insert(nodes.back()).second ? waking_cost(data_.nodes[nodes.back()], 1) : 0;
      }
    }
    return energy;
  }

  [[nodiscard]] bool needs_hold() const {
    std::map<std::pair<std::size_t, std::string>, double> needed;
    for (const Option* option : chosen_) {
      for (std::size_t stage = 0; option->user->chain && stage < option->pieces.size(); ++stage) {
        for (const auto& [kind, amount] : (*option->user->chain)[stage].needs) {
          needed[{option->pieces[stage].nodes[0], kind}] += amount;
        }
      }
    }
    return std::ranges::all_of(needed, [&](const auto& entry) {
      const std::vector<Amount>& has = data_.nodes[entry.first.first].has;
      const auto found = std::ranges::find(has, entry.first.second, &Amount::kind);
      return entry.second <= (found == has.end() ? 0 : found->amount * (1 + 1e-9));
    });
  }

  [[nodiscard]] bool fixed_loads_hold() const {
    if (!is_local()) {
      return least_shares().has_value();
    }
    for (const auto& [way, parts] : fixed_parts()) {
      const std::vector<Quota>& quotas = quotas_at(way.first);
      double taken = 0;
      for (std::size_t slice = 0; slice < parts.size(); ++slice) {
        const auto [least, most] = limits_at(quotas, slice);
        taken += parts[slice] > most + 1e-9 ? HUGE_VAL : std::max(parts[slice], least);
      }
      if (taken > 1 + 1e-9) {
        return false;
      }
    }
    return true;
  }

  /// These two limit the first variables, and return the least parts that those add to.
  std::vector<double> add_shares(Tableau& tableau) const {
    std::vector<double> shares = least_shares().value();
    tableau.add_row(Tableau::Numbers(shares.size(), 1),
                    std::max(0.0, 1 - std::accumulate(shares.begin(), shares.end(), 0.0)));
    return shares;
  }

  std::vector<double> add_pools(Tableau& tableau, const std::vector<int>& awake) const {
    std::vector<double> minimums;
    for (std::size_t node = 0; node < awake.size(); ++node) {
      if (awake[node] == 0) {
        minimums.resize(minimums.size() + data_.slices.size());
        continue;
      }
      Tableau::Numbers draws(minimums.size());
      double pool = 1;
      for (std::size_t slice = 0; slice < data_.slices.size(); ++slice) {
        const auto [least, most] = limits_at(data_.nodes[node].quotas, slice);
        Tableau::Numbers own(minimums.size());
        own.push_back(1);
        tableau.add_row(own, most - least);
        draws.push_back(1);
        minimums.push_back(least);
        pool -= least;
      }
      tableau.add_row(draws, std::max(0.0, pool));
    }
    return minimums;
  }

  /// What the minimums and the fixed loads ask of each share, if that is possible.
  [[nodiscard]] std::optional<std::vector<double>> least_shares() const {
    std::vector<double> shares;
    shares.reserve(data_.slices.size());
    for (const Slice& slice : data_.slices) {
      shares.push_back(slice.min_share);
    }
    for (const auto& [way, parts] : fixed_parts()) {
      std::ranges::transform(shares, parts, shares.begin(), std::ranges::max);
    }
    const bool possible = std::accumulate(shares.begin(), shares.end(), 0.0) <= 1 + 1e-9;
    return possible ? std::optional(shares) : std::nullopt;
  }

  /// The variables are the parts above the least, of each slice or else of each slice on each node.
  /// Then comes each user's work on each node.
  [[nodiscard]] std::optional<double> energy_above_least(const std::vector<int>& awake) const {
    constexpr long double kRewardForPlacing = 1e7;
    Tableau tableau;
    const std::vector<double> shares = is_local() ? add_pools(tableau, awake) : add_shares(tableau);
    std::map<std::size_t, Tableau::Numbers> totals;
    Tableau::Numbers gains(shares.size());
    std::map<std::pair<std::size_t, std::size_t>, Tableau::Numbers> loads;
    long double work_left = 0;
    long double energy = 0;
    for (const Option* option : chosen_) {
      for (const auto& [work, nodes] : option->pieces) {
        Tableau::Numbers placed(gains.size());
        Tableau::Numbers delay(gains.size());
        for (const std::size_t node : nodes) {
          if (awake[node] > 0) {
            totals[node].resize(gains.size());
            totals[node].push_back(1);
            Tableau::Numbers& load = loads[{option->slice, node}];
            load.resize(gains.size());
            load.push_back(1);
            placed.push_back(1);
            delay.push_back(option->user->chain ? 0 : data_.nodes[node].delay);
            gains.push_back(kRewardForPlacing - data_.nodes[node].energy);
          }
        }
        tableau.add_row(placed, work);
        tableau.add_row(delay,
                        std::max(0.0, option->user->max_delay.value_or(1e9) - option->fixed_delay));
        work_left += work;
      }
      energy -= option->least_node_energy;
    }
    for (auto& [place, load] : loads) {
      const auto [slice, node] = place;
      const std::size_t part = is_local() ? node * data_.slices.size() + slice : slice;
      load[part] = -data_.nodes[node].capacity;
      tableau.add_row(load, shares[part] * data_.nodes[node].capacity);
    }
    for (const auto& [node, total] : totals) {
      tableau.add_row(total, data_.nodes[node].capacity * awake[node] / data_.nodes[node].servers);
    }
    const Tableau::Numbers values = std::move(tableau).maximise(gains);
    for (std::size_t variable = shares.size(); variable < values.size(); ++variable) {
      work_left -= values[variable];
      energy += values[variable] * (kRewardForPlacing - gains[variable]);
    }
    return work_left < 1e-8 ? std::optional(static_cast<double>(energy)) : std::nullopt;
  }

  const Instance& instance_;
  const InstanceData& data_;
  const ChangeCosts& costs_;
  std::vector<std::vector<Option>> options_;  ///< [user]
  std::vector<const Option*> chosen_;
  std::set<const void*> awake_before_;  ///< links and resources
  Optimum best_;
};

}  // namespace

Optimum brute_force(const Instance& instance, const ChangeCosts& costs) {
  return BruteForce(instance, costs).optimum();
}

}  // namespace jsrin::testing
