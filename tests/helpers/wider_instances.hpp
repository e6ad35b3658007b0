#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <span>
#include <utility>

#include "helpers/solving.hpp"
#include "support/random.hpp"

namespace jsrin::testing {

/// Activation becomes most of the energy, and differs widely between nodes.
inline Instance with_heavy_activation(const Instance& instance, Random& random) {
  InstanceData data = instance.data();
  const double larger = random.uniform(1, 4);
  for (Node& node : data.nodes) {
    node.activation = random.chance(0.1) ? 0 : random.uniform(20, 400);
    node.capacity *= node.cloud ? 1 : larger;
  }
  return Instance(std::move(data));
}

inline void draw_quotas(InstanceData& data, Random& random) {
  data.sharing = Sharing::local;
  double minimums = 0;
  for (Slice& slice : data.slices) {
    slice.max_share = std::max(slice.min_share, random.pick(std::array{1.0, 1.0, 0.7, 0.4}));
    minimums += slice.min_share;
  }
  const auto draw = [&](std::vector<Quota>& quotas) {
    if (!random.chance(0.3)) {
      return;
    }
    const Slice& slice = random.pick(data.slices);
    const double free = std::max(0.0, 1 - minimums) + slice.min_share;
    const double least = std::min(1.0, free * random.pick(std::array{0.0, 0.0, 0.5, 1.0}));
    quotas.push_back({slice.id, least, std::max(least, random.pick(std::array{0.0, 0.3, 1.0}))});
  };
  for (Node& node : data.nodes) {
    draw(node.quotas);
  }
  for (Link& link : data.links) {
    draw(link.quotas);
  }
}

/// The instance with quotas, servers or both, and with some duplex links.
inline Instance widened(const Instance& instance, Random& random) {
  InstanceData data = instance.data();
  const bool is_local = random.chance(0.7);
  if (is_local) {
    draw_quotas(data, random);
  }
  for (Link& link : data.links) {
    link.duplex = !link.directed && random.chance(0.5);
    link.capacity *= link.duplex && random.chance(0.5) ? 0.5 : 1;
  }
  if (!is_local || random.chance(0.6)) {
    for (Node& node : data.nodes) {
      node.servers = random.pick(std::array{1, 2, 3, 5}) * (node.cloud ? 2 : 1);
      node.activation *= random.pick(std::array{1, node.servers});
      node.always_on = random.chance(0.2);
    }
  }
  return Instance(std::move(data));
}

/// About as large as the user's work was.
inline std::vector<Stage> draw_chain(const User& user, bool with_needs, Random& random) {
  const auto part = [&](double low, double high) {
    return std::round(random.uniform(low, high) * 20) / 20;
  };
  std::vector<Stage> chain(random.pick(std::array{0, 1, 1, 2, 2, 2, 3}));
  for (Stage& stage : chain) {
    stage.work = user.work.value_or(user.rate) * part(0.6, 1.4) / static_cast<double>(chain.size());
    stage.rate = random.chance(0.2) ? std::nullopt : std::optional(user.rate * part(0.1, 1.5));
    if (with_needs && random.chance(0.7)) {
      stage.needs.push_back({"memory", random.pick(std::array{1.0, 2.0, 5.0})});
    }
    if (with_needs && random.chance(0.25)) {
      stage.needs.push_back({"gpu", 1});
    }
  }
  return chain;
}

/// The instance with chains for most users, and half the time with needs.
inline Instance chained(const Instance& instance, Random& random) {
  InstanceData data = instance.data();
  const bool with_needs = random.chance(0.5);
  for (Node& node : data.nodes) {
    if (with_needs) {
      node.has = {{"memory", random.pick(std::array{4.0, 8.0, 16.0})},
                  {"gpu", random.pick(std::array{0.0, 1.0, 2.0})}};
    }
  }
  const double chance = random.pick(std::array{0.6, 1.0});
  for (User& user : data.users) {
    if (!user.paths && random.chance(chance)) {
      const std::size_t length = user.chain.emplace(draw_chain(user, with_needs, random)).size();
      user.work.reset();
      // Three stages and a destination have too many walks for brute force.
      if (length == 0 || (length < 3 && random.chance(0.6))) {
        user.to = random.chance(0.4) ? user.node : random.pick(data.nodes).id;
      }
    }
  }
  return Instance(std::move(data));
}

/// The instance with resources, and with links that sleep, ways in or both.
inline Instance with_resources(const Instance& instance, Random& random) {
  InstanceData data = instance.data();
  const auto draw = [&](double low, double high) {
    return std::round(random.uniform(low, high) * 20) / 20;
  };
  const auto maybe = [&](double low, double high) {
    return random.chance(0.5) ? draw(low, high) : 0;
  };
  for (const char* id : {"router", "air", "trunk"}) {
    data.resources.push_back({id,
                              data.resources.empty() ? std::nullopt : std::optional(draw(15, 60)),
                              maybe(0, 2), maybe(5, 90)});
  }
  if (data.sharing == Sharing::local) {
    data.resources.back().quotas = {
        {random.pick(data.slices).id, 0, random.pick(std::array{0.0, 0.3, 1.0})}};
  }
  const auto draw_uses = [&] {
    std::vector<ResourceUse> uses;
    for (const Resource& resource : data.resources) {
      if (random.chance(0.3)) {
        uses.push_back({resource.id, draw(0.1, 1.2)});
      }
    }
    return uses;
  };
  const bool has_access = random.chance(0.7);
  for (Link& link :
       std::span(data.links).first(!has_access || random.chance(0.7) ? data.links.size() : 0)) {
    link.activation = maybe(5, 60);
    link.uses = draw_uses();
  }
  for (User& user : data.users) {
    if (has_access && !user.paths && random.chance(0.7)) {
      std::vector<Node> nodes = data.nodes;
      random.shuffle(nodes);
      user.node.clear();
      user.access.emplace();
      // Each way in multiplies a chain's walks, which brute force lists.
      const std::size_t legs = user.chain ? user.chain->size() + (user.to ? 1 : 0) : 0;
      const int most_ways = legs > 2 ? 1 : 3;
      const int ways = std::min(most_ways, random.pick(std::array{0, 1, 1, 2, 2, 2, 2, 3}));
      for (const Node& node : std::span(nodes).first(ways)) {
        user.access->push_back({node.id, draw_uses(), maybe(0, 2), maybe(0, 1), maybe(0, 9)});
      }
    }
  }
  return Instance(std::move(data));
}

/// As for_each_small_instance(), with resources and with any mix of all other keys.
template <class Test>
void for_each_instance_with_resources(int seeds, Size size, Test test) {
  std::uint64_t count = 0;
  for_each_small_instance(seeds, size, [&](const Instance& plain) {
    Random random(++count, 2);
    const Instance wide = random.chance(0.5) ? widened(plain, random) : plain;
    test(with_resources(random.chance(0.5) ? chained(wide, random) : wide, random));
  });
}

/// As for_each_small_instance(), with chains, and half the time with the other keys too.
template <class Test>
void for_each_chained_instance(int seeds, Size size, Test test) {
  std::uint64_t count = 0;
  for_each_small_instance(seeds, size, [&](const Instance& instance) {
    Random random(++count, 1);
    test(chained(random.chance(0.5) ? widened(instance, random) : instance, random));
  });
}

/// As for_each_small_instance(), with the keys of the wider model.
template <class Test>
void for_each_wider_instance(int seeds, Size size, Test test) {
  std::uint64_t count = 0;
  for_each_small_instance(seeds, size, [&](const Instance& instance) {
    Random random(++count);
    test(widened(instance, random));
  });
}

#ifdef __SANITIZE_ADDRESS__
/// Solving is about ten times as slow there.
inline constexpr int kOneSlowInstanceIn = 5;
#else
inline constexpr int kOneSlowInstanceIn = 1;
#endif

/// All four in turn.
template <class Test>
void for_each_model(int seeds, Size size, Test test) {
  for_each_small_instance(seeds, size, test);
  {
    SCOPED_TRACE("the wider model");
    for_each_wider_instance(seeds, size, test);
  }
  // These two take the longest.
  const int fewer_seeds = std::max(1, seeds / 2);
  int count = 0;
  const auto test_some = [&](const Instance& instance) {
    if (++count % kOneSlowInstanceIn == 0) {
      test(instance);
    }
  };
  {
    SCOPED_TRACE("chains");
    for_each_chained_instance(fewer_seeds, size, test_some);
  }
  SCOPED_TRACE("resources");
  for_each_instance_with_resources(fewer_seeds, size, test_some);
}

}  // namespace jsrin::testing
