#include "io/tables/slice_loads.hpp"

#include <algorithm>

namespace jsrin {
namespace {

std::vector<ShareRange> ranges_without_quotas(const Instance& instance, const Plan& plan) {
  if (instance.data().sharing == Sharing::local) {
    return share_ranges(instance, {});
  }
  std::vector<ShareRange> ranges(instance.data().slices.size());
  for (const auto& [id, share] : plan.shares) {
    if (const auto slice = instance.find_slice(id)) {
      ranges[*slice] = {share, share};
    }
  }
  return ranges;
}

template <class Place>
std::vector<std::vector<ShareRange>> ranges_by_quotas(const Instance& instance,
                                                      const std::vector<Place>& places) {
  std::vector<std::vector<ShareRange>> ranges(places.size());
  for (std::size_t place = 0; place < places.size(); ++place) {
    if (!places[place].quotas.empty()) {
      ranges[place] = share_ranges(instance, places[place].quotas);
    }
  }
  return ranges;
}

}  // namespace

SliceLoads::SliceLoads(const Instance& instance, const Plan& plan, const Verdict& verdict)
    : data_(&instance.data()),
      verdict_(&verdict),
      usual_(ranges_without_quotas(instance, plan)),
      at_nodes_(ranges_by_quotas(instance, data_->nodes)),
      at_links_(ranges_by_quotas(instance, data_->links)),
      at_resources_(ranges_by_quotas(instance, data_->resources)) {}

std::vector<SliceLoad> SliceLoads::on_nodes(std::size_t slice) const {
  std::vector<SliceLoad> loads;
  loads.reserve(at_nodes_.size());
  for (std::size_t node = 0; node < at_nodes_.size(); ++node) {
    const auto [least, most] = (at_nodes_[node].empty() ? usual_ : at_nodes_[node])[slice];
    const double capacity = data_->nodes[node].capacity;
    loads.push_back(
        {node, false, verdict_->node_load[slice][node], least * capacity, most * capacity});
  }
  return loads;
}

std::vector<SliceLoad> SliceLoads::on_links(std::size_t slice) const {
  std::vector<SliceLoad> loads;
  loads.reserve(at_links_.size());
  for (std::size_t link = 0; link < at_links_.size(); ++link) {
    const ShareRange range = (at_links_[link].empty() ? usual_ : at_links_[link])[slice];
    const double capacity = data_->links[link].capacity;
    const auto add = [&](bool is_return, double load) {
      loads.push_back({link, is_return, load, range.least * capacity, range.most * capacity});
    };
    const double both_ways = verdict_->link_load[slice][link];
    if (data_->links[link].duplex) {
      const double back = verdict_->return_load[slice][link];
      add(false, std::max(0.0, both_ways - back));
      add(true, back);
    } else {
      add(false, both_ways);
    }
  }
  return loads;
}

std::vector<SliceLoad> SliceLoads::on_resources(std::size_t slice) const {
  std::vector<SliceLoad> loads;
  loads.reserve(at_resources_.size());
  for (std::size_t place = 0; place < at_resources_.size(); ++place) {
    const ShareRange range = (at_resources_[place].empty() ? usual_ : at_resources_[place])[slice];
    const double whole = data_->resources[place].capacity.value_or(0);
    loads.push_back({place, false, verdict_->resource_load[slice][place], range.least * whole,
                     range.most * whole});
  }
  return loads;
}

void SliceLoads::for_each_capacity(PlaceKind kind,
                                   const std::function<void(const DividedCapacity&)>& visit) const {
  std::vector<double> loads(usual_.size());
  const auto offer = [&](std::size_t place, bool is_return, double size, const Ranges& own,
                         auto load_of) {
    for (std::size_t slice = 0; slice < loads.size(); ++slice) {
      loads[slice] = load_of(slice);
    }
    if (size > 0) {
      visit({place, is_return, size, loads, own.empty() ? usual_ : own});
    }
  };
  for (std::size_t at = 0; kind == PlaceKind::node && at < at_nodes_.size(); ++at) {
    offer(at, false, data_->nodes[at].capacity, at_nodes_[at],
          [&](std::size_t slice) { return verdict_->node_load[slice][at]; });
  }
  for (std::size_t at = 0; kind == PlaceKind::link && at < at_links_.size(); ++at) {
    const Link& link = data_->links[at];
    const auto back = [&](std::size_t slice) {
      return link.duplex ? verdict_->return_load[slice][at] : 0;
    };
    offer(at, false, link.capacity, at_links_[at], [&](std::size_t slice) {
      return std::max(0.0, verdict_->link_load[slice][at] - back(slice));
    });
    if (link.duplex) {
      offer(at, true, link.capacity, at_links_[at], back);
    }
  }
  for (std::size_t at = 0; kind == PlaceKind::resource && at < at_resources_.size(); ++at) {
    offer(at, false, data_->resources[at].capacity.value_or(0), at_resources_[at],
          [&](std::size_t slice) { return verdict_->resource_load[slice][at]; });
  }
}

std::vector<std::size_t> SliceLoads::full_places(PlaceKind kind) const {
  std::vector<std::size_t> places;
  for_each_capacity(kind, [&](const DividedCapacity& capacity) {
    if (capacity.fullest_use() > kFullUse && (places.empty() || places.back() != capacity.place)) {
      places.push_back(capacity.place);
    }
  });
  return places;
}

double DividedCapacity::fullest_use() const {
  const auto held_by = [&](std::size_t slice) {
    return std::max(loads[slice], ranges[slice].least * size);
  };
  double free = size;
  for (std::size_t slice = 0; slice < loads.size(); ++slice) {
    free -= held_by(slice);
  }
  double fullest = 0;
  for (std::size_t slice = 0; slice < loads.size(); ++slice) {
    if (loads[slice] > 0) {
      const double room = std::min(ranges[slice].most * size, held_by(slice) + std::max(0.0, free));
      fullest = std::max(fullest, loads[slice] / room);
    }
  }
  return fullest;
}

}  // namespace jsrin
