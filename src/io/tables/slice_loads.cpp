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

}  // namespace jsrin
