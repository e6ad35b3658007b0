#include "jsrin/instance.hpp"

#include <fmt/core.h>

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

namespace jsrin {
namespace {

using validation::Entry;
using validation::is_demand;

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

  explicit State(InstanceData source) : data(within_limits(std::move(source))) {
    Entry{}.require_figure("alpha", data.alpha.value_or(0));
    index_nodes();
    index_resources();
    index_links();
    index_slices();
    require_quotas();
    index_users();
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

  /// For a link or a way in, whose keys start with key_of("").
  template <class Hop, class Key>
  void require_hop(const Entry& entry, const Hop& hop, Key key_of) const {
    for (const auto& [key, figure] :
         {std::pair("delay", hop.delay), {"energy", hop.energy}, {"latency", hop.latency}}) {
      if (figure != 0 && !is_demand(figure)) {
        entry.require_figure(key_of(key), figure);
      }
    }
    if (hop.uses.size() > limits::kUses) {
      entry.fail(key_of("uses"), fmt::format("{} resources are above the limit of {}",
                                             hop.uses.size(), limits::kUses));
    }
    for (auto use = hop.uses.begin(); use != hop.uses.end(); ++use) {
      if (!resources.find(use->resource)) {
        entry.fail(key_of("uses"), fmt::format("there is no resource \"{}\"", use->resource));
      }
      if (std::ranges::find(hop.uses.begin(), use, use->resource, &ResourceUse::resource) != use) {
        entry.fail(key_of("uses"), fmt::format("\"{}\" is listed twice; keep one", use->resource));
      }
      if (use->amount != 0 && !is_demand(use->amount)) {
        entry.require_demand(key_of("uses." + use->resource), use->amount);
      }
    }
  }

  void index_links() {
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
      require_hop(entry, link, [](std::string key) { return key; });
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

  void index_users() {
    for (std::size_t position = 0; position < data.users.size(); ++position) {
      const User& user = data.users[position];
      const Entry entry{"users", position, user.id};
      entry.enter_id(users);
      std::ignore = entry.resolve("slice", slices, "slice", user.slice);
      if (user.access) {
        require_access(entry, user, *user.access);
      } else {
        std::ignore = entry.resolve("node", nodes, "node", user.node);
      }
      entry.require_demand("rate", user.rate);
      entry.require_demand("work", user.work.value_or(user.rate));
      entry.require_figure("max_delay", user.max_delay.value_or(0));
      entry.require_figure("weight", user.weight);
      for (std::size_t path = 0; user.paths && path < user.paths->size(); ++path) {
        require_path(entry, fmt::format("paths[{}]", path), user, (*user.paths)[path]);
      }
      if (user.chain) {
        require_chain(entry, user, *user.chain);
      } else if (user.to) {
        entry.fail(
            "to",
            "only a user with a chain has a destination; for plain traffic, add \"chain\": []");
      }
    }
  }

  void require_access(const Entry& entry, const User& user,
                      const std::vector<WayIn>& access) const {
    if (!user.node.empty()) {
      entry.fail(
          "node",
          "a user with `access` starts at one of its ways in; leave out one of the two keys");
    }
    if (user.paths) {
      entry.fail("paths", "a user with `access` may take any path; leave out one of the two keys");
    }
    if (access.size() > limits::kWaysIn) {
      entry.fail("access", fmt::format("{} ways in are above the limit of {}", access.size(),
                                       limits::kWaysIn));
    }
    for (auto way = access.begin(); way != access.end(); ++way) {
      const auto key_of = [&](const std::string& key) {
        return fmt::format("access[{}].{}", way - access.begin(), key);
      };
      if (!nodes.find(way->node)) {
        entry.fail(key_of("node"), fmt::format("there is no node \"{}\"", way->node));
      }
      if (std::ranges::find(access.begin(), way, way->node, &WayIn::node) != way) {
        entry.fail(key_of("node"),
                   fmt::format("there is already a way in at \"{}\"; keep one", way->node));
      }
      require_hop(entry, *way, key_of);
    }
  }

  void require_chain(const Entry& entry, const User& user, const std::vector<Stage>& chain) const {
    if (user.work) {
      entry.fail("work",
                 "a user with a chain has its work in the stages; leave out one of the two keys");
    }
    if (user.paths) {
      entry.fail("paths", "a user with a chain may take any route; leave out one of the two keys");
    }
    if (chain.size() > limits::kStages) {
      entry.fail("chain",
                 fmt::format("{} stages are above the limit of {}", chain.size(), limits::kStages));
    }
    if (user.to) {
      std::ignore = entry.resolve("to", nodes, "node", *user.to);
    } else if (chain.empty()) {
      entry.fail("chain", "an empty chain is plain traffic, which needs a destination in \"to\"");
    }
    for (std::size_t position = 0; position < chain.size(); ++position) {
      const Stage& stage = chain[position];
      const auto key = [&](const char* name) {
        return fmt::format("chain[{}].{}", position, name);
      };
      if (!is_demand(stage.work) || !is_demand(stage.rate.value_or(1))) {
        entry.require_demand(key("work"), stage.work);
        entry.require_demand(key("rate"), stage.rate.value_or(1));
      }
      if (!stage.needs.empty()) {
        entry.require_amounts(key("needs"), stage.needs);
      }
    }
  }

  void require_path(const Entry& entry, std::string_view key, const User& user,
                    const std::vector<std::string>& path) const {
    if (path.empty() || path.front() != user.node) {
      entry.fail(key, fmt::format("the path must start at the user's node \"{}\"", user.node));
    }
    std::vector<std::size_t> visited;
    for (const std::string& id : path) {
      const std::size_t node = entry.resolve(key, nodes, "node", id);
      if (!visited.empty()) {
        const Node& previous = data.nodes[visited.back()];
        if (previous.cloud) {
          entry.fail(key, fmt::format("the path goes on past the cloud \"{}\"", previous.id));
        }
        if (!links.contains(arc_key(visited.back(), node))) {
          entry.fail(key, fmt::format("no link leads from \"{}\" to \"{}\"", previous.id, id));
        }
      }
      visited.push_back(node);
    }
    if (!data.nodes[visited.back()].cloud) {
      entry.fail(key, fmt::format("the path ends at \"{}\", which is not a cloud", path.back()));
    }
    std::sort(visited.begin(), visited.end());
    const auto twice = std::adjacent_find(visited.begin(), visited.end());
    if (twice != visited.end()) {
      entry.fail(key, fmt::format("the path visits \"{}\" twice", data.nodes[*twice].id));
    }
  }
};

Instance::Instance(InstanceData data) : state_(std::make_shared<const State>(std::move(data))) {}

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
