#include "solvers/search/shortlists.hpp"

#include <algorithm>
#include <tuple>

#include "support/mechanisms.hpp"

namespace jsrin {

Shortlists::Shortlists(const Problem& problem) : problem_(&problem) {
  for (int node = 0; node < problem.node_count(); ++node) {
    if (problem.is_hub(node) && uses(Mechanism::shortlists)) {
      hubs_.push_back(node);
    }
  }
}

void Shortlists::choose(std::span<const double> first_onward, std::span<const double> second_onward,
                        double rate_per_work) {
  struct Ranked {
    double cost;
    Problem::Arc arc;
    bool operator<(const Ranked& other) const {
      return std::tie(cost, arc.link) < std::tie(other.cost, other.arc.link);
    }
  };
  outgoing_.resize(problem_->nodes.size());
  for (int node = 0; node < problem_->node_count(); ++node) {
    const std::span<const Problem::Arc> arcs = problem_->arcs_from(node);
    outgoing_[node].assign(arcs.begin(), std::ssize(arcs) > kLength ? arcs.begin() : arcs.end());
  }
  std::vector<Ranked> ranked;
  for (const int hub : hubs_) {
    ranked.clear();
    for (const Problem::Arc& arc : problem_->arcs_from(hub)) {
      ranked.push_back({0, arc});
    }
    std::span<Ranked> rest = ranked;
    for (const std::span<const double> onward : {first_onward, second_onward}) {
      for (auto& [cost, arc] : rest) {
        cost = rate_per_work * problem_->link_unit_cost(arc.link) + onward[arc.head];
      }
      std::partial_sort(rest.begin(), rest.begin() + kLength / 2, rest.end());
      for (const auto& [cost, arc] : rest.first(kLength / 2)) {
        if (cost < kInfinity) {
          outgoing_[hub].push_back(arc);
        }
      }
      rest = rest.subspan(kLength / 2);
    }
  }
  incoming_.resize(problem_->nodes.size());
  for (std::vector<Problem::Arc>& arcs : incoming_) {
    arcs.clear();
  }
  for (int tail = 0; tail < problem_->node_count(); ++tail) {
    for (const Problem::Arc& arc : outgoing_[tail]) {
      incoming_[arc.head].push_back({tail, arc.link});
    }
  }
}

}  // namespace jsrin
