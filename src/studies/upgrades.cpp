#include "studies/upgrades.hpp"

#include <algorithm>
#include <utility>

#include "io/network/link_names.hpp"
#include "io/own_names.hpp"
#include "model/limits.hpp"

namespace jsrin {
namespace {

constexpr std::size_t kMostBottlenecks = 5;
/// So many more candidates are tried than upgrades are wanted.
constexpr std::size_t kSpareCandidates = 1;
/// A smaller gain may be the search's luck.
constexpr double kLeastUpgradeGain = 1.005;
/// A single upgrade that gains less has most likely met a bottleneck as tight as its own.
constexpr double kGoodUpgradeGain = 1.02;
/// An upgrade is spared if the others reach this part of the factor without it.
constexpr double kNearlyAsGood = 0.99;

Bottleneck to_bottleneck(const Instance& instance, const Shortage& shortage) {
  const InstanceData& data = instance.data();
  switch (shortage.kind) {
    case Shortage::Kind::node:
      return {"node", data.nodes[shortage.position].id};
    case Shortage::Kind::link:
      return {"link", LinkNames(data).name(shortage.position), "",
              own_id_text(data.links[shortage.position])};
    case Shortage::Kind::resource:
      return {"resource", data.resources[shortage.position].id};
    case Shortage::Kind::min_share:
      return {"min_share", data.slices[shortage.position].id, shortage.place};
    case Shortage::Kind::max_share:
      return {"max_share", data.slices[shortage.position].id, shortage.place};
    default:
      return {"delay", data.users[shortage.position].id};
  }
}

double doubled(double figure) {
  return std::min(2 * figure, limits::kFigure);
}

void double_node(Node& node) {
  node.capacity = doubled(node.capacity);
  for (Amount& supply : node.has) {
    supply.amount = doubled(supply.amount);
  }
  if (node.servers > 1) {
    node.servers = std::min(2 * node.servers, limits::kServers);
    node.activation = doubled(node.activation);
  }
}

bool is_upgradable(const Shortage& shortage) {
  using enum Shortage::Kind;
  return shortage.kind == node || shortage.kind == link || shortage.kind == resource;
}

InstanceData with_doubled(InstanceData data, const LinkNames& names, const Shortage& shortage) {
  if (shortage.kind == Shortage::Kind::node) {
    double_node(data.nodes[shortage.position]);
  } else if (shortage.kind == Shortage::Kind::link) {
    for (const std::size_t half : names.halves(shortage.position)) {
      data.links[half].capacity = doubled(data.links[half].capacity);
    }
  } else if (std::optional<double>& capacity = data.resources[shortage.position].capacity) {
    capacity = doubled(*capacity);
  }
  return data;
}

Upgrade to_upgrade(const Instance& instance, const Shortage& shortage, double factor) {
  Bottleneck widened = to_bottleneck(instance, shortage);
  return {std::move(widened.kind), std::move(widened.name), factor, std::move(widened.link_id)};
}

/// Adds the upgradable ones that are new, as far as there is room. Returns whether there were any.
bool add_candidates(std::vector<Shortage>& chosen, const std::vector<Shortage>& shortages) {
  const std::size_t known = chosen.size();
  for (const Shortage& shortage : shortages) {
    const auto is_same = [&](const Shortage& other) {
      return other.kind == shortage.kind && other.position == shortage.position;
    };
    if (is_upgradable(shortage) && chosen.size() < kMostUpgradesTogether &&
        std::ranges::none_of(chosen, is_same)) {
      chosen.push_back(shortage);
    }
  }
  return chosen.size() > known;
}

}  // namespace

std::vector<Bottleneck> name_bottlenecks(const Instance& instance,
                                         const std::vector<Shortage>& shortages) {
  std::vector<Bottleneck> bottlenecks;
  for (const Shortage& shortage : shortages) {
    if (bottlenecks.size() < kMostBottlenecks ||
        (shortage.kind == Shortage::Kind::min_share && shortage.place.empty())) {
      bottlenecks.push_back(to_bottleneck(instance, shortage));
    }
  }
  return bottlenecks;
}

std::vector<Upgrade> rank_upgrades(const Instance& instance, const Growth& growth,
                                   const std::vector<Shortage>& shortages, std::size_t wanted,
                                   Surveyor& surveyor) {
  const LinkNames names(instance.data());
  std::vector<Upgrade> upgrades;
  std::size_t tried = 0;
  for (const Shortage& shortage : shortages) {
    if (!is_upgradable(shortage) || tried++ >= wanted + kSpareCandidates || surveyor.is_stopped()) {
      continue;
    }
    const Instance upgraded(with_doubled(instance.data(), names, shortage));
    const Survey survey = surveyor.run(upgraded, {growth.factor, growth.plan}, true);
    if (survey.growth.factor > kLeastUpgradeGain * growth.factor && !surveyor.is_stopped()) {
      upgrades.push_back(to_upgrade(instance, shortage, survey.growth.factor));
    }
  }
  std::ranges::stable_sort(upgrades, std::greater{}, &Upgrade::factor);
  upgrades.resize(std::min(upgrades.size(), wanted));
  return upgrades;
}

std::vector<Upgrade> joint_upgrade(const Instance& instance, const Growth& growth,
                                   const std::vector<Shortage>& shortages,
                                   const std::vector<Upgrade>& single, Surveyor& surveyor) {
  const double best_single = single.empty() ? growth.factor : single.front().factor;
  if (best_single > kGoodUpgradeGain * growth.factor) {
    return {};
  }
  const LinkNames names(instance.data());
  const auto survey_with = [&](const std::vector<Shortage>& places) {
    InstanceData data = instance.data();
    for (const Shortage& place : places) {
      data = with_doubled(std::move(data), names, place);
    }
    return surveyor.run(Instance(std::move(data)), {growth.factor, growth.plan}, true);
  };
  // Prices may show only one of several equal bottlenecks, and the next once that is widened.
  std::vector<Shortage> chosen;
  std::vector<Shortage> next = shortages;
  double factor = 0;
  while (!surveyor.is_stopped() && add_candidates(chosen, next)) {
    const Survey survey = survey_with(chosen);
    factor = survey.growth.factor;
    if (factor > kGoodUpgradeGain * growth.factor || factor == 0) {
      break;
    }
    next = surveyor.shortages(survey);
  }
  const double least = kLeastUpgradeGain * best_single;
  if (factor <= least) {
    return {};
  }
  const double enough = std::max(least, kNearlyAsGood * factor);
  for (std::size_t rank = chosen.size();
       rank-- > 0 && chosen.size() > 1 && !surveyor.is_stopped();) {
    std::vector<Shortage> others = chosen;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(rank));
    if (const double reached = survey_with(others).growth.factor; reached > enough) {
      chosen = std::move(others);
      factor = reached;
    }
  }
  std::vector<Upgrade> together;
  for (std::size_t rank = 0; rank < chosen.size() && !surveyor.is_stopped(); ++rank) {
    together.push_back(to_upgrade(instance, chosen[rank], factor));
  }
  return together;
}

}  // namespace jsrin
