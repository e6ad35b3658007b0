#include "jsrin/generate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "io/unfilled.hpp"
#include "jsrin/error.hpp"
#include "model/limits.hpp"
#include "presets/fill.hpp"
#include "presets/user_chains.hpp"
#include "support/random.hpp"

namespace jsrin {
namespace {

/// Lays out one cloud over a ring of core nodes, aggregation nodes that each join two core nodes,
/// and short chains of access nodes between two aggregation nodes. From 8 nodes up, no single
/// failure cuts a node off from the cloud.
class TierBuilder {
 public:
  TierBuilder(std::size_t nodes, std::uint64_t seed) : random_(seed) {
    data_.nodes.push_back(unfilled_node("cloud"));
    data_.nodes.back().cloud = true;
    core_ = add_tier("core", std::max<std::size_t>(2, nodes / 24), nodes);
    aggregation_ = add_tier("agg", nodes / 4, nodes);
    access_ = add_tier("access", nodes, nodes);
  }

  InstanceData build() && {
    link_core();
    link_aggregation();
    link_access();
    return std::move(data_);
  }

 private:
  struct Tier {
    std::size_t first = 0;
    std::size_t size = 0;

    /// Tiers are rings, so every position is valid.
    std::size_t operator[](std::size_t position) const { return first + position % size; }
  };

  static constexpr std::size_t kCloud = 0;
  static constexpr std::size_t kMostCloudLinks = 32;

  Tier add_tier(std::string_view name, std::size_t wanted, std::size_t nodes) {
    const Tier tier{data_.nodes.size(), std::min(wanted, nodes - data_.nodes.size())};
    for (std::size_t position = 0; position < tier.size; ++position) {
      data_.nodes.push_back(unfilled_node(fmt::format("{}{}", name, position)));
    }
    return tier;
  }

  void join(std::size_t from, std::size_t to) {
    if (from != to && joined_.insert(std::minmax(from, to)).second) {
      data_.links.push_back(unfilled_link(data_.nodes[from].id, data_.nodes[to].id));
    }
  }

  /// Joins the node to the upper tier, one or two places on from the given position.
  void join_nearby(std::size_t node, Tier upper, std::size_t position) {
    join(node, upper[position + 1 + (upper.size > 2 ? random_.below(2U) : 0)]);
  }

  void link_core() {
    const std::size_t gateways = std::min(core_.size, kMostCloudLinks);
    for (std::size_t gateway = 0; gateway < gateways; ++gateway) {
      join(core_[gateway * core_.size / gateways], kCloud);
    }
    for (std::size_t position = 0; position < core_.size; ++position) {
      join(core_[position], core_[position + 1]);
      // Chords keep a long ring's paths short.
      if (position % 2 == 1) {
        join(core_[position], core_[random_.below(core_.size)]);
      }
    }
  }

  void link_aggregation() {
    for (std::size_t position = 0; position < aggregation_.size; ++position) {
      const std::size_t home = position * core_.size / aggregation_.size;
      join(aggregation_[position], core_[home]);
      join_nearby(aggregation_[position], core_, home);
    }
  }

  void link_access() {
    for (std::size_t first = 0; first < access_.size;) {
      const std::size_t end = std::min(access_.size, first + 2 + random_.below(2U));
      const std::size_t home = first * aggregation_.size / access_.size;
      join(access_[first], aggregation_[home]);
      for (std::size_t position = first + 1; position < end; ++position) {
        join(access_[position - 1], access_[position]);
      }
      join_nearby(access_[end - 1], aggregation_, home);
      first = end;
    }
  }

  Random random_;
  InstanceData data_;
  Tier core_;
  Tier aggregation_;
  Tier access_;
  std::set<std::pair<std::size_t, std::size_t>> joined_;
};

}  // namespace

Instance generate(const GenerateOptions& options) {
  if (options.nodes == 0) {
    throw InputError("number of nodes: there must be at least 1, the cloud");
  }
  require_at_most("nodes", options.nodes, limits::kNodes);
  const Preset preset = load_preset(options.preset);
  InstanceData data = TierBuilder(options.nodes, options.seed).build();
  data.name =
      fmt::format("{}-n{}-u{}-s{}", preset.name, options.nodes, options.users, options.seed);
  data.alpha = preset.alpha;
  data.units = preset.units;
  data.slices = preset_slices(preset, options.slices == 0 ? preset.slices.size() : options.slices);
  data.users = draw_users(data.nodes, options.users, options.seed);
  fill(data, preset, options.seed);
  apply_settings_and_chains(data, options.set, preset.chains);
  return Instance(std::move(data));
}

}  // namespace jsrin
