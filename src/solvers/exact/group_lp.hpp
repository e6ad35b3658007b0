#pragma once

#include <memory>
#include <vector>

#include "linear/column_solver.hpp"
#include "solvers/exact/group_pricer.hpp"

namespace jsrin {

/// The basis that one LP ended on, from which similar ones start.
struct WarmStart {
  std::vector<LoadRow> loads;  ///< those that have a row
  Cuts cuts;                   ///< those whose slack is not basic
  std::vector<int> slacks;     ///< the other rows whose slack is basic
  bool share_is_basic = false;
  bool waiver_is_basic = false;
  RoutePool routes;            ///< the basic ones
  std::vector<float> weights;  ///< [route]
  RoutePool spare_routes;      ///< others, of the least reduced costs

  /// That of the LP, if it had no shortfall.
  void get_solution(FractionalSolution& fractional) const;
  /// With its part of each cut that it shares.
  [[nodiscard]] std::size_t bytes() const;
};

/// The shares that an LP may choose from, and what it pays per unit.
struct ShareTerms {
  double low;
  double high;
  double price;
};

/// The linear relaxation of one group over the routes found so far: a row for each user, and one
/// for each load that has been too high and for each cut. It minimises energy plus
/// rejected worth.
///
/// What the restrictions rule out, and the dual simplex cannot drive out, stays in the LP at a
/// penalty. So any basis is a valid start. One more column waives all decisions that demand users
/// on links, so its cost caps the sum of their demand duals.
class GroupLp {
 public:
  GroupLp(const Problem& problem, Watch watch);

  /// `restrictions` must stay alive and unchanged until the next call. `start` may be null.
  void open(const Restrictions& restrictions, ShareTerms terms, double penalty,
            double most_demand_dual, const WarmStart* start);
  void add_routes(const RoutePool& routes);
  void add_cuts(const Cuts& cuts);
  [[nodiscard]] int cut_count() const { return static_cast<int>(cuts_.size()); }
  void set_penalty(double penalty);
  /// False if no LP solver could, the LP grew too large, or the watch stopped it.
  [[nodiscard]] bool solve();

  /// The rest describes the last optimum.
  [[nodiscard]] double share() const;
  /// How much of it is made of what is ruled out.
  [[nodiscard]] double shortfall() const;
  /// By how many users it misses a demand.
  [[nodiscard]] double waived() const;
  void get_duals(Duals& duals) const;
  void get_ceilings(Ceilings& ceilings) const;
  void get_solution(FractionalSolution& fractional) const;
  [[nodiscard]] std::shared_ptr<const WarmStart> warm_start();

  /// Arithmetic done so far: a measure of effort that does not depend on the machine.
  [[nodiscard]] double operations() const { return operations_; }

 private:
  [[nodiscard]] const Problem::User& user_of(int member) const;
  [[nodiscard]] bool has_row(LoadRow load) const;
  [[nodiscard]] int share_column() const { return first_cut_row() + cut_count(); }
  [[nodiscard]] int waiver_column() const { return share_column() + 1; }
  [[nodiscard]] int first_route_column() const { return share_column() + 2; }
  [[nodiscard]] double level_of(int column) const;
  [[nodiscard]] int first_capacity_row() const;
  [[nodiscard]] int first_cut_row() const;
  void add_row(LoadRow load);
  /// Without new rows it starts from `basis_`, and with them from the last optimum.
  void build(NewRows added = {});
  void start_solver(NewRows added);
  void add_column(int item);
  /// Returns how many.
  [[nodiscard]] int add_overloaded_rows();

  // In warm_start.cpp.
  void restore(const WarmStart& start);
  /// Leaves it in `route_`, refitted. False if the restrictions rule it out.
  [[nodiscard]] bool take_over(int member, std::span<const Hop> route);
  [[nodiscard]] bool refit(const Problem::User& user, Route& route) const;
  void keep_spare_routes();

  const Problem* problem_;
  const Restrictions* restrictions_ = nullptr;
  ShareTerms terms_{};
  double penalty_ = 0;
  double most_demand_dual_ = 0;
  int members_ = 0;
  RoutePool pool_;
  std::vector<char> ruled_out_;  ///< [route]
  std::vector<LoadRow> load_rows_;
  Cuts cuts_;
  CutIndex cut_index_;
  /// Each capacity's positions in `load_rows_`, as a list that ends with kNone.
  std::vector<int> last_on_;     ///< [capacity]
  std::vector<int> earlier_on_;  ///< [position]
  ColumnLp lp_;
  ColumnSolver solver_;
  ColumnOptimum optimum_;
  double operations_ = 0;

  std::vector<int> basis_;
  std::vector<char> unwanted_;  ///< [column]
  std::vector<double> limits_;
  GroupLoads loads_;
  std::vector<ColumnLp::Entry> entries_;
  std::vector<ColumnOptimum::Level> levels_;
  Route route_;
  WarmStart last_start_;
};

}  // namespace jsrin
