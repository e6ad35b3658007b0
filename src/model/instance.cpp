#include "jsrin/instance.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <unordered_map>
#include <utility>

#include "jsrin/error.hpp"
#include "model/admission_first.hpp"
#include "model/chains.hpp"
#include "model/entry.hpp"
#include "model/id_index.hpp"
#include "model/limits.hpp"
#include "model/tolerances.hpp"
#include "model/user_rules.hpp"

namespace jsrin {
namespace {

using validation::Entry;

InstanceData within_limits(InstanceData data) {
  require_at_most("users", data.users.size(), limits::kUsers);
  require_at_most("nodes", data.nodes.size(), limits::kNodes);
  require_at_most("links", data.links.size(), limits::kLinks);
  require_at_most("resources", data.resources.size(), limits::kResources);
  require_at_most("slices times resources", data.slices.size() * data.resources.size(),
                  limits::kLoads);
  require_at_most("slices", data.slices.size(), limits::kSlices);
  require_at_most("slices times (nodes + links)",
                  data.slices.size() * (data.nodes.size() + data.links.size()), limits::kLoads);
  require_at_most("slices times nodes times kinds",
                  data.slices.size() * data.nodes.size() * kinds_of(data).size(), limits::kLoads);
  return data;
}

std::uint64_t arc_key(std::size_t from, std::size_t to) {
  return (static_cast<std::uint64_t>(from) << 32U) | to;
}

}  // namespace

struct Instance::State {
  InstanceData data;
  IdIndex<Node> nodes{data.nodes};
  IdIndex<Slice> slices{data.slices};
  IdIndex<User> users{data.users};
  IdIndex<Resource> resources{data.resources};
  std::unordered_map<std::uint64_t, std::size_t> links;
  double alpha = 0;

  explicit State(InstanceData source) : data(within_limits(std::move(source))) {}

  /// `instance` has this state, and finds what has been indexed so far.
  void index(const Instance& instance) {
    Entry{}.require_figure("alpha", data.alpha.value_or(0));
    index_nodes();
    index_resources();
    index_links(instance);
    index_slices();
    require_quotas();
    index_users(instance);
    alpha = data.alpha ? *data.alpha : admission_first_alpha(data);
    if (!std::isfinite(alpha)) {
      throw InputError("users: the weights are too small to compare; scale them up");
    }
  }

  void index_nodes() {
    for (std::size_t position = 0; position < data.nodes.size(); ++position) {
      const Node& node = data.nodes[position];
      const Entry entry{"nodes", position, node.id};
      entry.enter_id(nodes);
      entry.require_figure("capacity", node.capacity);
      entry.require_figure("delay", node.delay);
      entry.require_figure("energy", node.energy);
      entry.require_figure("activation", node.activation);
      if (node.servers < 1 || node.servers > limits::kServers) {
        entry.fail(
            "servers",
            fmt::format(
                "must be from 1 to {}, not {}; a node that cannot compute has a capacity of 0",
                limits::kServers, node.servers));
      }
      entry.require_amounts("has", node.has);
      entry.require_finite("lat", node.lat.value_or(0));
      entry.require_finite("lon", node.lon.value_or(0));
      entry.require_finite("x", node.x.value_or(0));
      entry.require_finite("y", node.y.value_or(0));
    }
    require_cloud();
  }

  void require_cloud() const {
    const auto unchained =
        std::ranges::find_if(data.users, [](const User& user) { return !user.chain; });
    const bool needs_cloud = data.nodes.empty() || unchained != data.users.end();
    if (needs_cloud && std::ranges::none_of(data.nodes, &Node::cloud)) {
      const bool is_mixed = unchained != data.users.end() && has_chains(data);
      throw InputError(fmt::format(
          "nodes: there is no cloud; set \"cloud\": true on at least one node{}",
          is_mixed ? fmt::format(", or give the user \"{}\" a chain too", unchained->id) : ""));
    }
  }

  void index_resources() {
    for (std::size_t position = 0; position < data.resources.size(); ++position) {
      const Resource& resource = data.resources[position];
      const Entry entry{"resources", position, resource.id};
      entry.enter_id(resources);
      entry.require_figure("capacity", resource.capacity.value_or(0));
      entry.require_figure("energy", resource.energy);
      entry.require_figure("activation", resource.activation);
    }
  }

  void index_links(const Instance& instance) {
    for (std::size_t position = 0; position < data.links.size(); ++position) {
      const Link& link = data.links[position];
      const Entry entry{"links", position};
      const std::size_t from = entry.resolve("from", nodes, "node", link.from);
      const std::size_t to = entry.resolve("to", nodes, "node", link.to);
      if (from == to) {
        entry.fail("to", fmt::format("the link leads from \"{}\" to itself", link.from));
      }
      entry.require_figure("capacity", link.capacity);
      entry.require_figure("activation", link.activation);
      require_hop(instance, entry, link, [](std::string key) { return key; });
      if (link.duplex && link.directed) {
        entry.fail("duplex",
                   "a directed link has only one direction; leave out one of the two keys");
      }
      add_arc(entry, from, to);
      if (!link.directed) {
        add_arc(entry, to, from);
      }
    }
  }

  void add_arc(const Entry& entry, std::size_t from, std::size_t to) {
    const auto [earlier, added] = links.emplace(arc_key(from, to), entry.position);
    if (!added) {
      entry.fail("to", fmt::format("links[{}] already leads from \"{}\" to \"{}\"", earlier->second,
                                   data.nodes[from].id, data.nodes[to].id));
    }
  }

  void index_slices() {
    if (data.slices.empty()) {
      throw InputError("slices: there must be at least one slice, since the shares sum to 1");
    }
    double minimums = 0;
    for (std::size_t position = 0; position < data.slices.size(); ++position) {
      const Slice& slice = data.slices[position];
      const Entry entry{"slices", position, slice.id};
      entry.enter_id(slices);
      entry.require_figure("min_share", slice.min_share);
      entry.require_maximum("max_share", slice.min_share, slice.max_share);
      if (slice.max_share < 1) {
        require_local_sharing(entry, "max_share");
      }
      minimums += slice.min_share;
    }
    if (minimums > 1 + kMinimumsMargin) {
      throw InputError(fmt::format(
          "slices: the min_share values sum to {:.10g}, above 1; lower some of them", minimums));
    }
  }

  void require_local_sharing(const Entry& entry, std::string_view key) const {
    if (data.sharing != Sharing::local) {
      entry.fail(key,
                 "under global sharing a slice has one share of everything, so this needs "
                 "\"sharing\": \"local\" (--sharing local)");
    }
  }

  void require_quotas() const {
    for (std::size_t position = 0; position < data.nodes.size(); ++position) {
      require_quotas({"nodes", position, data.nodes[position].id}, data.nodes[position].quotas);
    }
    for (std::size_t position = 0; position < data.links.size(); ++position) {
      const Link& link = data.links[position];
      require_quotas({"links", position, {}, &link}, link.quotas);
    }
    for (std::size_t position = 0; position < data.resources.size(); ++position) {
      require_quotas({"resources", position, data.resources[position].id},
                     data.resources[position].quotas);
    }
  }

  void require_quotas(const Entry& entry, const std::vector<Quota>& quotas) const {
    if (quotas.empty()) {
      return;
    }
    require_local_sharing(entry, "quotas");
    std::vector<std::optional<double>> minimums(data.slices.size());
    for (const Quota& quota : quotas) {
      const std::size_t slice = entry.resolve("quotas", slices, "slice", quota.slice);
      const std::string key = "quotas." + quota.slice;
      const double least = quota.min_share.value_or(data.slices[slice].min_share);
      if (std::exchange(minimums[slice], least)) {
        entry.fail(key, "the slice has two quotas here; keep one");
      }
      entry.require_figure(key, least);
      entry.require_maximum(key, least, quota.max_share.value_or(data.slices[slice].max_share));
    }
    double sum = 0;
    for (std::size_t slice = 0; slice < minimums.size(); ++slice) {
      sum += minimums[slice].value_or(data.slices[slice].min_share);
    }
    if (sum > 1 + kMinimumsMargin) {
      entry.fail("quotas",
                 fmt::format("with those of the slices that have no quota here, the min_share "
                             "values sum to {:.10g}, above 1; lower some of them here",
                             sum));
    }
  }

  void index_users(const Instance& instance) {
    for (std::size_t position = 0; position < data.users.size(); ++position) {
      const User& user = data.users[position];
      const Entry entry{"users", position, user.id};
      entry.enter_id(users);
      require_user(instance, entry, user);
    }
  }
};

Instance::Instance(InstanceData data) {
  const auto state = std::make_shared<State>(std::move(data));
  state_ = state;
  state->index(*this);
}

const InstanceData& Instance::data() const {
  return state_->data;
}

double Instance::alpha() const {
  return state_->alpha;
}

std::optional<std::size_t> Instance::find_node(std::string_view id) const {
  return state_->nodes.find(id);
}

std::optional<std::size_t> Instance::find_slice(std::string_view id) const {
  return state_->slices.find(id);
}

std::optional<std::size_t> Instance::find_user(std::string_view id) const {
  return state_->users.find(id);
}

std::optional<std::size_t> Instance::find_resource(std::string_view id) const {
  return state_->resources.find(id);
}

std::optional<std::size_t> Instance::find_link(std::size_t from, std::size_t to) const {
  const auto found = state_->links.find(arc_key(from, to));
  return found == state_->links.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace jsrin
