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

  const auto limit = [&](int slice, const Load& load, double capacity, std::string name) {
    if (slack == Slack::dropped && load.most <= problem.slices[slice].min_share * capacity) {
      return;
    }
    LinearModel::Row row{-kInfinity, 0, load.terms, std::move(name)};
    // A capacity that stands for "unlimited" would be past what solvers take as a coefficient.
    row.terms.push_back({formulation.shares[slice], -std::min(capacity, load.most / kRounding)});
    model.add_row(std::move(row));
  };
  for (const auto& [place, load] : nodes_) {
    const auto [slice, node] = place;
    limit(slice, load, problem.nodes[node].capacity, fmt::format("node_s{}_n{}", slice, node));
  }
  for (const auto& [place, load] : links_) {
    const auto [slice, link] = place;
    limit(slice, load, problem.links[link].capacity, fmt::format("link_s{}_l{}", slice, link));
  }
}

}  // namespace jsrin
