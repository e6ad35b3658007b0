#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "indexed/problem.hpp"

namespace jsrin {

/// For each node, the least that a unit of work costs there or anywhere beyond, links included.
/// It holds scratch space, so each thread needs its own.
class OnwardPrices {
 public:
  /// Prices are kInfinity for what cannot be used. A unit of work pays a link's price times
  /// `rate_per_work`; with the slice's least such ratio, the result bounds every user's cost.
  void compute(const Problem& problem, std::span<const double> node_price,
               std::span<const double> link_price, double rate_per_work,
               std::vector<double>& onward) {
    run(
        problem, problem.outgoing, problem.incoming, node_price,
        [&](int link) { return rate_per_work * link_price[link]; }, 0, onward);
  }

  /// The same where a link costs its energy and `dual_on(link)`, which is not negative.
  template <class Dual>
  void compute_with_duals(const Problem& problem, std::span<const double> node_price, Dual dual_on,
                          double rate_per_work, std::vector<double>& onward) {
    const auto price_of = [&](int link) {
      return rate_per_work * (problem.link_unit_cost(link) + dual_on(link));
    };
    run(problem, problem.outgoing, problem.incoming, node_price, price_of, rate_per_work, onward);
  }

  /// The same for a chain, which may take any link, at price_of(link).
  template <class Price>
  void compute_over_all_links(const Problem& problem, std::span<const double> node_price,
                              Price price_of, std::vector<double>& onward) {
    run(problem, problem.all_outgoing, problem.all_incoming, node_price, price_of, 0, onward);
  }

 private:
  /// Dijkstra's algorithm. No link costs less than `per_energy` times its energy.
  template <class Price>
  void run(const Problem& problem, const Problem::ArcLists& outgoing,
           const Problem::ArcLists& incoming, std::span<const double> node_price, Price price_of,
           double per_energy, std::vector<double>& onward) {
    onward.assign(node_price.begin(), node_price.end());
    queue_.clear();
    // Most nodes keep their own price, so one sweep leaves the queue little to do.
    for (int node = 0; node < problem.node_count(); ++node) {
      for (const Problem::Arc& arc : outgoing[node]) {
        if (per_energy > 0 && problem.is_hub(node) &&
            per_energy * problem.link_unit_cost(arc.link) >= onward[node]) {
          break;
        }
        onward[node] = std::min(onward[node], onward[arc.head] + price_of(arc.link));
      }
      if (onward[node] < node_price[node]) {
        queue_.emplace_back(onward[node], node);
      }
    }
    std::ranges::make_heap(queue_, std::greater{});
    while (!queue_.empty()) {
      std::ranges::pop_heap(queue_, std::greater{});
      const auto [price, node] = queue_.back();
      queue_.pop_back();
      if (price > onward[node]) {
        continue;
      }
      for (const Problem::Arc& arc : incoming[node]) {
        if (const double through = price + price_of(arc.link); through < onward[arc.head]) {
          onward[arc.head] = through;
          queue_.emplace_back(through, arc.head);
          std::ranges::push_heap(queue_, std::greater{});
        }
      }
    }
  }

  std::vector<std::pair<double, int>> queue_;
};

}  // namespace jsrin
