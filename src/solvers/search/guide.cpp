#include "solvers/search/guide.hpp"

#include <bit>
#include <utility>

#include "indexed/chain_types.hpp"

namespace jsrin {
namespace {

/// For each node and link, and each level of the queue of nodes.
constexpr double kEffortPerPlace = 6;
/// While filling, a node or link with room for less than this part of a mean user counts as full.
constexpr double kCrumb = 0.5;
/// Others share what a route wakes, so the guide charges it this part.
constexpr double kPartOfWaking = 0.7;

}  // namespace

Guide::Guide(const Problem& problem, std::shared_ptr<const Advice> advice, WakingPrice waking_price)
    : problem_(&problem),
      advice_(std::move(advice)),
      waking_price_(waking_price),
      shortlists_(problem),
      beyond_(problem.slices.size()),
      chain_costs_(problem.chain_types().size()),
      node_price_(problem.nodes.size()),
      past_(problem.nodes.size()) {}

/// Leaves the prices, with this weight on the duals, and their onward prices in the members.
void Guide::price_nodes(const Ledger& ledger, int slice, double weight, bool filling) {
  const Problem& problem = *problem_;
  const Problem::Slice& users = problem.slices[slice];
  const SlicePrices& duals = advice_->prices.slices[slice];
  const Room& room = ledger.room(slice);
  const double crumb = kCrumb / static_cast<double>(users.users.size());
  for (int node = 0; node < problem.node_count(); ++node) {
    const double waking = ledger.awake().waking_cost(node) / users.most_work;
    const double dual = duals.duals[node];
    const bool usable =
        filling ? room.left(node) > crumb * users.work : problem.capacities[node].size > 0;
    const double extra = waking_price_ == WakingPrice::full
                             ? waking + weight * dual
                             : (dual > 0 ? std::min(waking, dual) : waking);
    node_price_[node] = usable ? problem.capacities[node].unit_cost + extra : kInfinity;
  }
  const auto dual_on = [&](int link) {
    const bool full = filling &&
                      (problem.has_link_uses || room.load(problem.bandwidth_of(link)) > 0) &&
                      !room.carries(link, crumb * users.rate);
    if (full) {
      return kInfinity;
    }
    // A resource is mostly used at both ends of a node, and paid at one.
    const double waking = ledger.awake().cost_of_crossing(kNone, link, [&](CapacityUse use) {
      const double part = problem.given_resource(use.capacity) == kNone ? 1 : 0.5;
      return pays_in_full(duals.duals[use.capacity])
                 ? part * ledger.awake().waking_cost(use.capacity)
                 : 0;
    });
    return weight * duals.on_link(problem, link) +
           (filling ? 1 : kPartOfWaking) * waking / (users.most_work * users.least_rate_per_work);
  };
  OnwardPrices().compute_with_duals(problem, node_price_, dual_on, users.least_rate_per_work,
                                    onward_);
  for (int node = 0; node < problem.node_count(); ++node) {
    past_[node] = kInfinity;
    for (const Problem::Arc& arc : shortlists_.arcs_from(node)) {
      const double link_price = problem.link_unit_cost(arc.link) + dual_on(arc.link);
      past_[node] =
          std::min(past_[node], users.least_rate_per_work * link_price + onward_[arc.head]);
    }
  }
  effort_ += kEffortPerPlace * static_cast<double>(std::bit_width(problem.nodes.size())) *
             (problem.node_count() +
              std::min(problem.link_count(), Shortlists::kLength * problem.node_count()));
}

/// After price_nodes().
void Guide::follow_chains(const Ledger& ledger, int slice, double weight, bool filling) {
  const Problem& problem = *problem_;
  const SlicePrices& duals = advice_->prices.slices[slice];
  const auto price_of = [&](int capacity) {
    return problem.is_computing(capacity)
               ? node_price_[capacity]
               : problem.capacities[capacity].unit_cost + weight * duals.on(capacity);
  };
  const auto room_of = [&](int capacity) {
    return filling ? ledger.room(slice).left(capacity) : problem.capacities[capacity].size;
  };
  for (const int position : problem.slices[slice].chain_types) {
    const ChainType& type = problem.chain_types()[position];
    ChainCosts& costs = chain_costs_[position];
    find_type_costs(problem, type, price_of, room_of, weight > 0 ? costs.with_duals : costs.plain);
    if (filling) {
      costs.plain = costs.with_duals;
    }
    effort_ += kEffortPerPlace * static_cast<double>(std::bit_width(problem.nodes.size())) *
               (type.least.length() + 1) * (problem.node_count() + problem.link_count()) / 2;
  }
}

void Guide::follow_slice(const Ledger& ledger, int slice, bool filling) {
  std::vector<Beyond>& beyond = beyond_[slice];
  beyond.resize(problem_->nodes.size());
  for (const bool with_duals : {true, false}) {
    // Filling goes by the duals alone.
    if (with_duals || !filling) {
      price_nodes(ledger, slice, with_duals ? 1 : 0, filling);
      follow_chains(ledger, slice, with_duals ? 1 : 0, filling);
    }
    for (int node = 0; node < problem_->node_count(); ++node) {
      (with_duals ? beyond[node].with_duals : beyond[node].plain) = static_cast<float>(past_[node]);
    }
  }
}

void Guide::choose_shortlists(const Ledger& ledger, int slice, bool filling) {
  if (!shortlists_.are_needed()) {
    return;
  }
  price_nodes(ledger, slice, 1, filling);
  std::vector<double> if_woken = onward_;
  for (int node = 0; node < problem_->node_count(); ++node) {
    if (advice_->promising[node] != 0) {
      const double price =
          problem_->capacities[node].unit_cost + advice_->prices.slices[slice].duals[node];
      if_woken[node] = std::min(if_woken[node], price);
    }
  }
  shortlists_.choose(onward_, if_woken, problem_->slices[slice].least_rate_per_work);
  effort_ += 2 * kEffortPerPlace * problem_->link_count();
}

void Guide::follow(const Ledger& ledger, Watch watch) {
  std::vector<char> awake(problem_->wakeable_count);
  for (int capacity = 0; capacity < problem_->wakeable_count; ++capacity) {
    awake[capacity] = ledger.awake().waking_cost(capacity) == 0 ? 1 : 0;
  }
  if (awake == awake_ || problem_->total_work == 0) {
    return;
  }
  awake_ = std::move(awake);
  const auto largest = std::ranges::max_element(problem_->slices, {}, &Problem::Slice::work);
  choose_shortlists(ledger, static_cast<int>(largest - problem_->slices.begin()), false);
  for (int slice = 0; slice < problem_->slice_count(); ++slice) {
    if (!problem_->slices[slice].users.empty() &&
        !watch.stops_after(problem_->node_count() + problem_->link_count())) {
      follow_slice(ledger, slice, false);
    }
  }
}

void Guide::follow_filling(const Ledger& ledger, int slice) {
  awake_.clear();
  choose_shortlists(ledger, slice, true);
  follow_slice(ledger, slice, true);
}

}  // namespace jsrin
