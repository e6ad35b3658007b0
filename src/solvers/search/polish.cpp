#include "solvers/search/polish.hpp"

#include <algorithm>

#include "ledger/awake_set.hpp"
#include "ledger/route_cost.hpp"
#include "linear/highs.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// Past these the LP takes longer than it is worth. Hops count only on routes that have several.
constexpr std::size_t kMostHopsToPolish = 5000;
constexpr std::size_t kMostPlacesToPolish = 1'000'000;

bool may_divide(const Problem::User& user, const Route& route) {
  return route.size() > 1 && !user.has_chain();
}

/// Its variables are the shares, which come first, and the work on each hop of the routes that have
/// several.
class FillModel {
 public:
  FillModel(const Problem& problem, const Solution& solution)
      : problem_(problem),
        solution_(solution),
        awake_(problem, solution),
        totals_(problem.nodes.size(), {-kInfinity, 0}),
        pools_(totals_) {
    LinearModel::Row total{1, 1};
    for (const Problem::Slice& slice : problem.slices) {
      total.terms.push_back({model_.add_variable({slice.min_share, slice.max_share, 0}), 1});
    }
    model_.add_row(std::move(total));
    for (int slice = 0; slice < problem.slice_count(); ++slice) {
      add_slice(slice);
    }
    add_joint_rows();
  }

  [[nodiscard]] const LinearModel& model() const { return model_; }

  [[nodiscard]] Solution read(const std::vector<double>& values) const {
    Solution solution = solution_;
    solution.shares.assign(values.begin(), values.begin() + problem_.slice_count());
    auto amount = amounts_.begin();
    for (const Problem::Slice& slice : problem_.slices) {
      for (const int user : slice.users) {
        for (Hop& hop : solution.routes[user]) {
          hop.work = may_divide(problem_.users[user], solution.routes[user]) ? values[*amount++]
                                                                             : hop.work;
        }
      }
    }
    return solution;
  }

 private:
  void add_slice(int slice) {
    std::vector<LinearModel::Row> rows(problem_.capacities.size(), {-kInfinity, 0});
    for (const int position : problem_.slices[slice].users) {
      const Problem::User& user = problem_.users[position];
      const Route& route = solution_.routes[position];
      for_each_use(problem_, user, route, [&](int capacity, double amount) {
        const bool is_fixed = !may_divide(user, route) || !problem_.is_computing(capacity);
        rows[capacity].upper -= is_fixed ? amount : 0;
      });
      if (may_divide(user, route)) {
        add_route(user, route, rows);
      }
    }
    for (int capacity = 0; capacity < problem_.capacity_count(); ++capacity) {
      LinearModel::Row& row = rows[capacity];
      const Capacity& given = problem_.capacities[capacity];
      const double per_share = given.size;
      if (given.has_servers()) {
        totals_[capacity].upper += row.upper;
        totals_[capacity].terms.insert(totals_[capacity].terms.end(), row.terms.begin(),
                                       row.terms.end());
      }
      if (given.is_pooled()) {
        draw_on_pool(slice, capacity, std::move(row));
      } else if (!row.terms.empty()) {
        row.terms.push_back({slice, -per_share});
        model_.add_row(std::move(row));
      } else if (row.upper < 0) {
        double& least = model_.variables[slice].lower;
        least = std::max(least, std::min(-row.upper / per_share, solution_.shares[slice]));
      }
    }
  }

  void draw_on_pool(int slice, int capacity, LinearModel::Row row) {
    if (!problem_.is_computing(capacity)) {
      return;
    }
    const double size = problem_.capacities[capacity].size;
    const auto [least, most] = problem_.pool_of(capacity).ranges[slice];
    row.upper += least * size;
    if (row.terms.empty()) {
      pools_[capacity].upper += std::min(0.0, row.upper);
      return;
    }
    const int draw =
        model_.add_variable({0, std::min((most - least) * size, problem_.total_work), 0});
    pools_[capacity].terms.push_back({draw, 1});
    row.terms.push_back({draw, -1});
    model_.add_row(std::move(row));
  }

  void add_joint_rows() {
    const auto add = [&](LinearModel::Row& row, double room) {
      row.upper = std::max(0.0, row.upper + room);
      model_.add_row(std::move(row));
    };
    for (int node = 0; node < problem_.node_count(); ++node) {
      const Capacity& given = problem_.capacities[node];
      if (!totals_[node].terms.empty()) {
        add(totals_[node], given.size_of(std::max(1, awake_.servers(node))));
      }
      if (!pools_[node].terms.empty()) {
        add(pools_[node], problem_.pool_of(node).part * given.size);
      }
    }
  }

  void add_route(const Problem::User& user, const Route& route,
                 std::vector<LinearModel::Row>& rows) {
    LinearModel::Row work{user.work, user.work};
    LinearModel::Row delay{-kInfinity, 1};
    double delay_left = user.max_delay;
    double slowest = 0;
    for (const Hop& hop : route) {
      const Capacity& node = problem_.capacities[hop.node];
      const double node_delay = problem_.nodes[hop.node].delay;
      const bool usable = node.size > 0 && awake_.waking_cost(hop.node) == 0;
      const bool must_compute =
          user.earlier != kNone && &hop == &route.back() && !is_move(problem_, user, route);
      const double least = must_compute ? std::min(hop.work, kLeastWorkAtEnd * user.work) : 0;
      const int variable = model_.add_variable({least, usable ? user.work : 0, -node.unit_cost});
      amounts_.push_back(variable);
      work.terms.push_back({variable, 1});
      if (usable) {
        rows[hop.node].terms.push_back({variable, 1});
        delay.terms.push_back({variable, node_delay});
        slowest = std::max(slowest, node_delay);
      }
      if (hop.link != kNone) {
        delay_left -= link_delay(problem_, user, hop.link);
      }
    }
    model_.add_row(std::move(work));
    if (slowest > 0 && slowest * user.work > delay_left) {
      for (LinearModel::Term& term : delay.terms) {
        term.coefficient /= slowest;
      }
      delay.upper = delay_left / slowest;
      model_.add_row(std::move(delay));
    }
  }

  const Problem& problem_;
  const Solution& solution_;
  AwakeSet awake_;
  LinearModel model_;
  std::vector<int> amounts_;  ///< the variables of the hops
  /// [node], each with the loads that are fixed taken off its limit: all slices' loads, and what
  /// they draw from its pool.
  std::vector<LinearModel::Row> totals_;
  std::vector<LinearModel::Row> pools_;
};

}  // namespace

void polish(const Problem& problem, const Budget& budget, Solution& solution, double allowed_loss) {
  std::size_t hops = 0;
  for (int user = 0; user < problem.user_count(); ++user) {
    hops +=
        may_divide(problem.users[user], solution.routes[user]) ? solution.routes[user].size() : 0;
  }
  if (hops == 0 || hops > kMostHopsToPolish ||
      problem.slices.size() * problem.capacities.size() > kMostPlacesToPolish || budget.spent()) {
    return;
  }
  MechanismCall call(Mechanism::polish);
  if (!call) {
    return;
  }
  const FillModel fill(problem, solution);
  const std::optional<LpOptimum> optimum = solve_lp(fill.model(), [&] { return budget.spent(); });
  if (!optimum) {
    return;
  }
  Solution polished = fill.read(optimum->values);
  tidy(problem, polished);
  const std::optional<Score> before = score_if_feasible(problem, solution);
  const std::optional<Score> after = score_if_feasible(problem, polished);
  if (call.gains(before && after && after->energy < before->energy * (1 + allowed_loss))) {
    solution = std::move(polished);
  }
}

}  // namespace jsrin
