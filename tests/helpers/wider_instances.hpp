#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "helpers/solving.hpp"
#include "support/random.hpp"

namespace jsrin::testing {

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

/// As for_each_small_instance(), with the keys of the wider model.
template <class Test>
void for_each_wider_instance(int seeds, Size size, Test test) {
  std::uint64_t count = 0;
  for_each_small_instance(seeds, size, [&](const Instance& instance) {
    Random random(++count);
    test(widened(instance, random));
  });
}

/// Both in turn.
template <class Test>
void for_each_model(int seeds, Size size, Test test) {
  for_each_small_instance(seeds, size, test);
  SCOPED_TRACE("the wider model");
  for_each_wider_instance(seeds, size, test);
}

}  // namespace jsrin::testing
