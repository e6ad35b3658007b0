#include "presets/fill.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <unordered_map>

#include "io/network/amounts.hpp"
#include "io/network/junctions.hpp"
#include "io/unfilled.hpp"
#include "jsrin/error.hpp"
#include "model/chains.hpp"
#include "model/limits.hpp"
#include "model/tolerances.hpp"
#include "support/random.hpp"
#include "support/text_hash.hpp"

namespace jsrin {
namespace {

/// Fills the figures of one kind of item, and counts them.
class Filler {
 public:
  Filler(std::string_view kind, std::uint64_t seed) : kind_(kind), seed_(seed) {}

  void start_item(std::uint64_t stream) { item_ = scramble(stream + stream_of(kind_)); }

  void fill(std::string_view key, double& figure, Range range) {
    if (is_unfilled(figure)) {
      figure = draw_from(range, random(key));
      if (range.high > 0) {
        count(key);
      }
    }
  }

  [[nodiscard]] Random random(std::string_view key) const {
    return Random(seed_, item_ + stream_of(key));
  }

  void count(std::string_view key) { ++counts_[key]; }

  void report(std::vector<std::string>& filled) const {
    std::map<std::size_t, std::vector<std::string_view>> keys_by_count;
    for (const auto& [key, items] : counts_) {
      keys_by_count[items].push_back(key);
    }
    for (const auto& [items, keys] : keys_by_count) {
      filled.push_back(fmt::format("{} of {}", fmt::join(keys, ", "), counted(items, kind_)));
    }
  }

 private:
  std::string_view kind_;
  std::uint64_t seed_;
  std::uint64_t item_ = 0;
  std::map<std::string_view, std::size_t> counts_;
};

/// Of each kind that a node lists, the most on one that computes.
std::vector<Amount> most_listed(const std::vector<Node>& nodes) {
  std::vector<Amount> most;
  for (const Node& node : nodes) {
    for (const auto& [kind, amount] : node.has) {
      set_amount(most, {kind, std::max(amount_of(most, kind), node.capacity == 0 ? 0 : amount)});
    }
  }
  return most;
}

/// Where one node lists a kind, the input has said that the others have none.
void fill_kinds(Node& node, const NodeRanges& ranges, const std::vector<Amount>& listed,
                Filler& filler) {
  for (const auto& [kind, choices] : ranges.has) {
    if (node.capacity == 0 || std::ranges::find(listed, kind, &Amount::kind) != listed.end()) {
      continue;
    }
    Random random = filler.random("has." + kind);
    const Range range = random.pick(choices);
    if (range.high > 0) {
      node.has.push_back({kind, draw_from(range, random)});
      filler.count(kind);
    }
  }
}

Filler fill_nodes(std::vector<Node>& nodes, const Preset& preset, std::uint64_t seed) {
  const std::vector<Amount> listed = most_listed(nodes);
  Filler filler("node", seed);
  for (Node& node : nodes) {
    const NodeRanges& ranges = node.cloud ? preset.cloud : preset.node;
    filler.start_item(stream_of(node.id));
    filler.fill("capacity", node.capacity, ranges.capacity);
    filler.fill("delay", node.delay, ranges.delay);
    filler.fill("energy", node.energy, ranges.energy);
    filler.fill("activation", node.activation, ranges.activation);
    fill_kinds(node, ranges, listed, filler);
  }
  return filler;
}

Filler fill_links(std::vector<Link>& links, const LinkRanges& ranges, std::uint64_t seed) {
  Filler filler("link", seed);
  for (Link& link : links) {
    filler.start_item(stream_of(link.from) + stream_of(link.to));  // the same from either end
    filler.fill("capacity", link.capacity, ranges.capacity);
    filler.fill("delay", link.delay, ranges.delay);
    filler.fill("energy", link.energy, ranges.energy);
    filler.fill("latency", link.latency, ranges.latency);
  }
  return filler;
}

Filler fill_slices(std::vector<Slice>& slices, const Preset& preset, std::uint64_t seed) {
  double given = 0;
  double wanted = 0;
  for (const Slice& slice : slices) {
    given += is_unfilled(slice.min_share) ? 0 : slice.min_share;
    wanted += is_unfilled(slice.min_share) ? preset.slice(slice.id).min_share : 0;
  }
  // Where so many minimums do not fit, they take half of what is left.
  const double left = std::max(0.0, 1 - given);
  const double scale = wanted > left + kMinimumsMargin / 10 ? left / (2 * wanted) : 1;
  Filler filler("slice", seed);
  for (Slice& slice : slices) {
    const double wish = preset.slice(slice.id).min_share * scale;
    const double share = slice.max_share < 1 ? std::min(wish, slice.max_share) : wish;
    filler.fill("min_share", slice.min_share, {share, share});
  }
  return filler;
}

void take_max_delay_of_slice(User& user, const Preset& preset) {
  const auto own = preset.max_delay_by_slice.find(user.slice);
  if (user.max_delay == kStatedUnlimited) {
    user.max_delay.reset();
  } else if (own != preset.max_delay_by_slice.end() &&
             is_unfilled(user.max_delay.value_or(kUnfilled))) {
    user.max_delay = own->second;
  }
}

bool leaves_service_open(const User& user, const Preset& preset) {
  const Stage* draft = draft_of(user);
  const bool has_own =
      draft == nullptr ? user.chain.has_value() : !draft->name.empty() || !draft->needs.empty();
  return !has_own && !user.paths && user.work != 0 &&
         !preset.chains.service_by_slice.contains(user.slice);
}

Filler fill_users(InstanceData& data, const Preset& preset, std::uint64_t seed) {
  std::unordered_map<std::string, const SliceRanges*> ranges_by_slice;
  Filler filler("user", seed);
  std::size_t dealt = 0;
  for (User& user : data.users) {
    if (user.slice.empty() && !data.slices.empty()) {
      user.slice = data.slices[dealt++ % data.slices.size()].id;
      filler.count("slice");
    }
    const SliceRanges*& ranges = ranges_by_slice[user.slice];
    if (ranges == nullptr) {
      ranges = &preset.slice(user.slice);
    }
    filler.start_item(stream_of(user.id));
    filler.fill("rate", user.rate, ranges->rate);
    if (!ranges->services.empty() && leaves_service_open(user, preset)) {
      start_draft(user).name = filler.random("service").pick(ranges->services);
      filler.count("service");
    }
    take_max_delay_of_slice(user, preset);
    if (user.max_delay && ranges->max_delay) {
      filler.fill("max_delay", *user.max_delay, *ranges->max_delay);
    } else if (is_unfilled(user.max_delay.value_or(0))) {
      user.max_delay.reset();
    }
  }
  return filler;
}

}  // namespace

double draw_from(Range range, Random random) {
  if (range.low == range.high) {
    return range.low;
  }
  double scale = 1;
  while (range.high * scale < 1000 && scale < limits::kFigure) {
    scale *= 10;
  }
  const double rounded = std::round(random.uniform(range.low, range.high) * scale) / scale;
  return std::clamp(rounded, range.low, range.high);
}

std::uint64_t stream_of(std::string_view name) {
  return scramble(hash_text(name));
}

std::vector<Slice> preset_slices(const Preset& preset, std::size_t count) {
  require_at_most("slices", count, limits::kSlices);
  std::vector<Slice> slices;
  for (std::size_t slice = 0; slice < count; ++slice) {
    slices.push_back(
        {slice < preset.slices.size() ? preset.slices[slice].id : fmt::format("s{}", slice),
         kUnfilled});
  }
  return slices;
}

std::vector<const Node*> sites_for_users(const std::vector<Node>& nodes) {
  std::vector<const Node*> sites;
  for (const Node& node : nodes) {
    if (!node.cloud && node.capacity != 0) {
      sites.push_back(&node);
    }
  }
  // Failing those, the forwarders; failing those, the clouds.
  for (const bool cloud : {false, true}) {
    const bool needed = sites.empty();
    for (const Node& node : nodes) {
      if (needed && node.cloud == cloud && !is_junction(node)) {
        sites.push_back(&node);
      }
    }
  }
  return sites;
}

std::vector<User> draw_users(const std::vector<Node>& nodes, std::size_t count,
                             std::uint64_t seed) {
  require_at_most("users", count, limits::kUsers);
  const std::vector<const Node*> sites = sites_for_users(nodes);
  Random random(seed, stream_of("places of users"));
  std::vector<User> users;
  users.reserve(count);
  for (std::size_t user = 0; user < count; ++user) {
    users.push_back(unfilled_user(fmt::format("u{}", user), random.pick(sites)->id));
  }
  return users;
}

std::vector<Amount> most_on_a_node(const std::vector<Node>& nodes, const Preset& preset) {
  const std::vector<Amount> listed = most_listed(nodes);
  std::vector<Amount> most = listed;
  for (const NodeRanges* ranges : {&preset.node, &preset.cloud}) {
    for (const auto& [kind, choices] : ranges->has) {
      if (std::ranges::find(listed, kind, &Amount::kind) == listed.end()) {
        const double high = std::ranges::max(choices, {}, &Range::high).high;
        set_amount(most, {kind, std::max(amount_of(most, kind), high)});
      }
    }
  }
  return most;
}

std::vector<std::string> fill(InstanceData& data, const Preset& preset, std::uint64_t seed) {
  std::vector<std::string> filled;
  fill_nodes(data.nodes, preset, seed).report(filled);
  fill_links(data.links, preset.link, seed).report(filled);
  fill_slices(data.slices, preset, seed).report(filled);
  fill_users(data, preset, seed).report(filled);
  return filled;
}

}  // namespace jsrin
