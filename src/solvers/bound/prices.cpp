#include "solvers/bound/prices.hpp"

#include <algorithm>
#include <numeric>

#include "indexed/solution.hpp"

namespace jsrin {
namespace {

/// Shares in proportion to the slices' work, as far as the minimums allow.
std::vector<double> shares_by_work(const Problem& problem) {
  const std::vector<Problem::Slice>& slices = problem.slices;
  std::vector<int> order(slices.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater{}, [&](int slice) {
    return slices[slice].work > 0 ? slices[slice].min_share / slices[slice].work : kInfinity;
  });
  if (problem.total_work == 0 || problem.shares_locally()) {
    return shares_by_rate(problem);
  }
  std::vector<double> shares(slices.size());
  double share_left = 1;
  double work_left = problem.total_work;
  for (const int slice : order) {
    const double work = slices[slice].work;
    const double fair = work > 0 ? share_left * work / std::max(work, work_left) : 0;
    shares[slice] = std::max(slices[slice].min_share, fair);
    share_left -= shares[slice];
    work_left -= work;
  }
  return shares;
}

/// The shares give the slices that ask most equal room for their work.
Prices zero_prices(const Problem& problem) {
  const SlicePrices free{std::vector<double>(problem.wakeable_count)};
  return {shares_by_work(problem), std::vector(problem.slices.size(), free)};
}

}  // namespace

Prices amortised_prices(const Problem& problem) {
  Prices prices = zero_prices(problem);
  const auto crowding = [&](int slice) {
    return prices.shares[slice] > 0 ? problem.slices[slice].work / prices.shares[slice] : 0;
  };
  double most_crowding = 0;
  for (int slice = 0; slice < problem.slice_count(); ++slice) {
    most_crowding = std::max(most_crowding, crowding(slice));
  }
  std::vector<int> payers;
  double paying_share = 0;
  for (int slice = 0; slice < problem.slice_count(); ++slice) {
    if (most_crowding > 0 && within(most_crowding, crowding(slice))) {
      payers.push_back(slice);
      paying_share += prices.shares[slice];
    }
  }
  for (const int slice : payers) {
    for (int node = 0; node < problem.node_count(); ++node) {
      const double capacity = problem.capacities[node].size;
      if (capacity > 0) {
        const double filled = paying_share * std::min(capacity, most_crowding);
        prices.slices[slice].duals[node] = problem.capacities[node].fixed_cost / filled;
      }
    }
  }
  for (int node = 0; node < problem.node_count(); ++node) {
    const Capacity& row = problem.capacities[node];
    const double filled = std::min(row.size_of(1), problem.total_work);
    if ((row.is_pooled() || row.has_servers()) && filled > 0) {
      // Any slice may fill it.
      const double server =
          std::max(row.fixed_cost, problem.total_work > filled ? row.server_cost : 0);
      for (SlicePrices& duals : prices.slices) {
        duals.duals[node] = server / filled;
      }
    }
  }
  for (int capacity = problem.first_resource; capacity < problem.wakeable_count; ++capacity) {
    const Capacity& row = problem.capacities[capacity];
    for (SlicePrices& duals : prices.slices) {
      duals.duals[capacity] =
          row.size > 0 && row.size < problem.most_loads[capacity] ? row.fixed_cost / row.size : 0;
    }
  }
  return prices;
}

}  // namespace jsrin
