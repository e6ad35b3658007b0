#include "solvers/bound/flow_prices.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "linear/highs.hpp"
#include "solvers/bound/slice_flow.hpp"

namespace jsrin {
namespace {

constexpr double kFirstHomePart = 0.7;
constexpr double kFirstTollStep = 0.7;
constexpr double kTollStepDecay = 0.75;
constexpr int kMostShareSteps = 30;
constexpr int kMostTollSteps = 8;
/// Over all trials and slices, the flows get about this many nodes and links.
constexpr int kAffordableSize = 1'000'000;
constexpr int kNodesForQuickFlows = 1000;

/// The slices' flows at one division of the shares.
struct Trial {
  std::vector<double> shares;
  std::vector<SliceFlow::Optimum> flows;
  double value = 0;
};

/// A slice's value is concave in its share, so each trial gives a line above it. This is the best
/// division by those lines, with the mix of each slice's trials whose prices prove it.
struct Forecast {
  double value;
  std::vector<double> shares;
  std::vector<double> weights;  ///< [trial × slices + slice]
};

class FlowPricer {
 public:
  FlowPricer(const Problem& problem, const std::vector<std::vector<int>>& users,
             const Workers& workers, const Budget& budget)
      : problem_(problem),
        workers_(workers),
        budget_(budget),
        prices_(zero_prices(problem)),
        flows_(users.size()),
        home_work_(problem.nodes.size()),
        home_part_(problem.nodes.size()) {
    workers.run(problem.slice_count(),
                [&](int slice, int /*worker*/) { flows_[slice].emplace(problem, users[slice]); });
    for (const std::vector<int>& members : users) {
      for (const int position : members) {
        const Problem::User& user = problem.users[position];
        home_work_[user.node] += user.work;
        total_work_ += user.work;
        total_worth_ += user.worth;
      }
    }
    for (int node = 0; node < problem.node_count(); ++node) {
      home_part_[node] = has_home_toll(node) ? kFirstHomePart : 0;
    }
  }

  Prices find() {
    set_tolls();
    Trial best;
    if (!budget_.spent()) {
      best = divide_shares(try_shares(prices_.shares), 3e-3);
    }
    if (!budget_.spent()) {
      divide_shares(tune_tolls(std::move(best)),
                    problem_.node_count() < kNodesForQuickFlows ? 1e-6 : 1e-4);
    }
    return std::move(prices_);
  }

 private:
  [[nodiscard]] int affordable_trials() const {
    return kAffordableSize /
           (problem_.slice_count() * (problem_.node_count() + problem_.link_count()));
  }

  [[nodiscard]] double most_work(int node) const {
    return std::min(problem_.nodes[node].capacity, total_work_);
  }

  /// Where a node's own users could not fill it, their work shows sooner than its load that it is
  /// awake.
  [[nodiscard]] bool has_home_toll(int node) const {
    return home_work_[node] > 0 && home_work_[node] < most_work(node);
  }

  void set_tolls() {
    for (int node = 0; node < problem_.node_count(); ++node) {
      const double activation = problem_.nodes[node].activation;
      const double part = home_part_[node];
      prices_.tolls.home[node] = part > 0 ? part * activation / home_work_[node] : 0;
      prices_.tolls.any[node] = most_work(node) > 0 ? (1 - part) * activation / most_work(node) : 0;
    }
  }

  Trial try_shares(const std::vector<double>& shares) {
    Trial trial{shares, std::vector<SliceFlow::Optimum>(shares.size())};
    workers_.run(problem_.slice_count(), [&](int slice, int /*worker*/) {
      trial.flows[slice] = flows_[slice].value().solve(shares[slice], prices_.tolls);
    });
    for (const SliceFlow::Optimum& flow : trial.flows) {
      trial.value += flow.value;
    }
    return trial;
  }

  /// Moves each node's activation toward the toll that collects more of it (a subgradient method).
  Trial tune_tolls(Trial best) {
    Trial last = best;
    std::vector<double> best_parts = home_part_;
    const int steps = std::min(kMostTollSteps, affordable_trials() / 3);
    for (int step = 0; step < steps && budget_.used() < 0.6 && !budget_.spent(); ++step) {
      bool moved = false;
      for (int node = 0; node < problem_.node_count(); ++node) {
        if (!has_home_toll(node) || problem_.nodes[node].activation == 0) {
          continue;
        }
        double lead = 0;
        for (const SliceFlow::Optimum& flow : last.flows) {
          lead += flow.home_load[node] / home_work_[node] - flow.load[node] / most_work(node);
        }
        const double part =
            home_part_[node] + kFirstTollStep * std::pow(kTollStepDecay, step) * lead;
        moved = moved || std::clamp(part, 0.0, 1.0) != home_part_[node];
        home_part_[node] = std::clamp(part, 0.0, 1.0);
      }
      if (!moved) {
        break;
      }
      set_tolls();
      last = try_shares(prices_.shares);
      if (last.value < best.value) {
        best = last;
        best_parts = home_part_;
      }
    }
    home_part_ = best_parts;
    set_tolls();
    return best;
  }

  [[nodiscard]] std::optional<Forecast> forecast(const std::vector<Trial>& trials) const {
    // Values are counted from the first trial's, and per user, to keep the LP's numbers small.
    const int slices = problem_.slice_count();
    const double unit = std::max(1.0, total_work_);
    LinearModel model;
    LinearModel::Row total{1, 1};
    for (const Problem::Slice& slice : problem_.slices) {
      total.terms.push_back({model.add_variable({slice.min_share, slice.max_share, 0}), 1});
    }
    for (int slice = 0; slice < slices; ++slice) {
      model.add_variable({-kInfinity, kInfinity, 1});
    }
    for (const Trial& trial : trials) {
      for (int slice = 0; slice < slices; ++slice) {
        const double slope = income(problem_, trial.flows[slice].prices) / unit;
        const double value = (trial.flows[slice].value - trials[0].flows[slice].value) / unit;
        model.add_row({-kInfinity,
                       value - slope * trial.shares[slice],
                       {{slices + slice, 1}, {slice, -slope}}});
      }
    }
    model.add_row(std::move(total));
    std::optional<LpOptimum> optimum = solve_lp(model);
    if (!optimum) {
      return std::nullopt;
    }
    optimum->values.resize(slices);
    return Forecast{trials[0].value + optimum->objective * unit, optimum->values, optimum->prices};
  }

  void mix_prices(const std::vector<Trial>& trials, const std::vector<double>& weights) {
    const auto add = [](std::vector<double>& sum, const std::vector<double>& part, double weight) {
      for (std::size_t index = 0; weight > 0 && index < sum.size(); ++index) {
        sum[index] += weight * part[index];
      }
    };
    for (std::size_t slice = 0; slice < prices_.slices.size(); ++slice) {
      SlicePrices& mixed = prices_.slices[slice];
      std::ranges::fill(mixed.node, 0);
      std::ranges::fill(mixed.link, 0);
      for (std::size_t trial = 0; trial < trials.size(); ++trial) {
        const double weight = weights[trial * prices_.slices.size() + slice];
        add(mixed.node, trials[trial].flows[slice].prices.node, weight);
        add(mixed.link, trials[trial].flows[slice].prices.link, weight);
      }
    }
  }

  /// Kelley's cutting planes, with steps held near the best division so far. `tolerance` is
  /// relative to the energy and worth lost. Returns the best trial.
  Trial divide_shares(Trial first, double tolerance) {
    std::vector<Trial> trials;
    trials.push_back(std::move(first));
    std::size_t best = 0;
    double reach = 0.03 / problem_.slice_count();
    while (const std::optional<Forecast> next = forecast(trials)) {
      mix_prices(trials, next->weights);
      const double lost = std::min(total_worth_ - trials[best].value, 10 * total_work_);
      if (next->value - trials[best].value <= tolerance * lost + 1e-9 ||
          std::ssize(trials) >= std::clamp(affordable_trials() / 3, 3, kMostShareSteps) ||
          budget_.spent()) {
        break;
      }
      std::vector<double> shares = trials[best].shares;
      double distance = reach;
      for (std::size_t slice = 0; slice < shares.size(); ++slice) {
        distance = std::max(distance, std::abs(next->shares[slice] - shares[slice]));
      }
      for (std::size_t slice = 0; slice < shares.size(); ++slice) {
        shares[slice] += (next->shares[slice] - shares[slice]) * (reach / distance);
      }
      trials.push_back(try_shares(shares));
      if (trials.back().value > trials[best].value) {
        best = trials.size() - 1;
      }
      reach = std::min(1.0, 1.5 * reach);
    }
    prices_.shares = trials[best].shares;
    return std::move(trials[best]);
  }

  const Problem& problem_;
  const Workers& workers_;
  const Budget& budget_;
  Prices prices_;
  std::vector<std::optional<SliceFlow>> flows_;
  std::vector<double> home_work_;  ///< [node]: of the users at the node
  std::vector<double> home_part_;  ///< [node]: the part of its activation that is a home toll
  double total_work_ = 0;
  double total_worth_ = 0;
};

}  // namespace

Prices flow_prices(const Problem& problem, const std::vector<std::vector<int>>& users,
                   const Workers& workers, const Budget& budget) {
  return FlowPricer(problem, users, workers, budget).find();
}

}  // namespace jsrin
