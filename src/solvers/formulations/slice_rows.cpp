#include "solvers/formulations/slice_rows.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace jsrin {

namespace {

std::string name_of_load(const Problem& problem, int slice, int capacity) {
  const char* kind = problem.is_bandwidth(capacity) ? "link" : "resource";
  return fmt::format("{}_s{}_{}", problem.is_computing(capacity) ? "node" : kind, slice,
                     tag_of(problem, capacity));
}

}  // namespace

void SliceRows::add_to(Formulation& formulation, const Problem& problem, Slack slack) const {
  if (problem.shares_locally()) {
    add_pools(formulation, problem);
  } else {
    add_shares(formulation, problem, slack);
  }
}

void SliceRows::add_pools(Formulation& formulation, const Problem& problem) const {
  LinearModel& model = formulation.model;
  std::map<int, Load> pools;
  for (const auto& [place, load] : loads_) {
    const auto [slice, capacity] = place;
    const double size = problem.capacities[capacity].size;
    const auto [least, most] = problem.pool_of(capacity).ranges[slice];
    if (load.most <= least * size) {
      continue;
    }
    const double most_drawn = std::min(most * size, load.most) - least * size;
    const int draw = model.add_variable(
        {0, most_drawn, 0, false, fmt::format("draw_s{}_{}", slice, tag_of(problem, capacity))});
    formulation.pool_draws.push_back({slice, capacity, draw});
    pools[capacity].add({{draw, 1}}, most_drawn);
    LinearModel::Row row{-kInfinity, least * size, load.terms,
                         name_of_load(problem, slice, capacity)};
    row.terms.push_back({draw, -1});
    model.add_row(std::move(row));
  }
  for (auto& [capacity, draws] : pools) {
    const double pool = problem.pool_of(capacity).part * problem.capacities[capacity].size;
    if (draws.most > pool) {
      model.add_row(
          {-kInfinity, pool, std::move(draws.terms), "pool_" + tag_of(problem, capacity)});
    }
  }
}

void SliceRows::add_shares(Formulation& formulation, const Problem& problem, Slack slack) const {
  LinearModel& model = formulation.model;
  LinearModel::Row whole{1, 1, {}, "shares"};
  for (int slice = 0; slice < problem.slice_count(); ++slice) {
    const int share =
        model.add_variable({problem.slices[slice].min_share, problem.slices[slice].max_share, 0,
                            false, fmt::format("share_s{}", slice)});
    formulation.shares.push_back(share);
    whole.terms.push_back({share, 1});
  }
  model.add_row(std::move(whole));

  for (const auto& [place, load] : loads_) {
    const auto [slice, position] = place;
    const Capacity& capacity = problem.capacities[position];
    if (slack == Slack::dropped && load.most <= problem.slices[slice].min_share * capacity.size) {
      continue;
    }
    LinearModel::Row row{-kInfinity, 0, load.terms, name_of_load(problem, slice, position)};
    // A capacity that stands for "unlimited" would be past what solvers take as a coefficient.
    row.terms.push_back(
        {formulation.shares[slice], -std::min(capacity.size, load.most / kRounding)});
    model.add_row(std::move(row));
  }
}

std::string tag_of(const Problem& problem, int capacity) {
  if (problem.is_computing(capacity)) {
    return fmt::format("n{}", capacity);
  }
  if (problem.is_supply(capacity)) {
    return fmt::format("n{}_k{}", problem.node_of_supply(capacity),
                       problem.kind_of_supply(capacity));
  }
  if (const int resource = problem.given_resource(capacity); resource != kNone) {
    return fmt::format("r{}", resource);
  }
  if (capacity < problem.wakeable_count) {
    const auto position =
        capacity - problem.first_resource - std::ssize(problem.instance.data().resources);
    return position < std::ssize(problem.waking_links)
               ? fmt::format("l{}", problem.waking_links[position])
               : "access";
  }
  const int link = capacity - problem.first_bandwidth;
  const int given = problem.given_link(link);
  return fmt::format("l{}{}", given, given == link ? "" : "r");
}

}  // namespace jsrin
