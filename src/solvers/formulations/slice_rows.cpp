#include "solvers/formulations/slice_rows.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace jsrin {

void SliceRows::add_to(Formulation& formulation, const Problem& problem, Slack slack) const {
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
    if (slack == Slack::dropped && load.most <= capacity.room(problem.slices[slice].min_share)) {
      continue;
    }
    LinearModel::Row row{-kInfinity, 0, load.terms,
                         fmt::format("{}_s{}_{}", problem.is_computing(position) ? "node" : "link",
                                     slice, tag_of(problem, position))};
    // A capacity that stands for "unlimited" would be past what solvers take as a coefficient.
    row.terms.push_back(
        {formulation.shares[slice], -std::min(capacity.room(1), load.most / kRounding)});
    model.add_row(std::move(row));
  }
}

std::string tag_of(const Problem& problem, int capacity) {
  return problem.is_computing(capacity) ? fmt::format("n{}", capacity)
                                        : fmt::format("l{}", capacity - problem.first_bandwidth);
}

}  // namespace jsrin
