#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "routing/onward_prices.hpp"
#include "solvers/exact/curve.hpp"
#include "solvers/exact/cut_index.hpp"
#include "solvers/exact/restrictions.hpp"
#include "solvers/exact/route_pool.hpp"

namespace jsrin {

/// None of the prices is negative.
struct Charges {
  struct OnCapacity {
    int capacity;
    double price;  ///< per unit of load
  };
  std::vector<OnCapacity> capacities;
  const CutIndex* cuts = nullptr;  ///< all hold up to the top share
  CutIndex::Set charged_cuts = 0;
  std::array<double, kMostCuts> cut_prices{};  ///< per user that it counts, if it is charged
};

/// A route improves the LP if it costs less than its user's limit by more than the tolerance.
struct Ceilings {
  std::vector<double> limits;  ///< [member]
  double tolerance = 0;
};

/// Turns charges on capacity into a bound on a slice's value (Lagrangian relaxation).
///
/// Every bound of the exact method comes from here, and it holds for any charges whatever. The LP
/// only suggests good ones, so its numerics cannot make a bound false.
class SlicePricer {
 public:
  SlicePricer(const Problem& problem, Watch watch);

  /// Returns a line above the value, waking left out, of every plan within `restrictions`, as a
  /// function of the share. Adds to `found` each user's cheapest route, if it costs less than the
  /// user's ceiling. The line is anchored at `share`.
  Line price(const Restrictions& restrictions, const Charges& charges, const Ceilings& ceilings,
             double share, int walk_limit, RoutePool& found);

  /// After price(), and with the same arguments: the routes of the plans that are less than
  /// `excess` below its line.
  [[nodiscard]] std::shared_ptr<const ViableRoutes> list_viable(const Restrictions& restrictions,
                                                                const Charges& charges,
                                                                double excess);

  [[nodiscard]] std::uint64_t walks() const { return finder_.walks(); }
  [[nodiscard]] std::uint64_t listed_routes_priced() const { return listed_routes_priced_; }

 private:
  struct UserMarket;
  struct ListingMarket;
  /// What a link's reward leaves to a user after paying for the link.
  struct Bonus {
    int link;
    double amount;
  };

  double set_prices(const Restrictions& restrictions, const Charges& charges);
  void set_rewards(const Charges& charges);
  /// For any user of the slice, with the rewards.
  const std::vector<double>& least_link_prices(int slice);
  /// It is valid until the next call.
  [[nodiscard]] UserMarket market_for(const Restrictions& restrictions, const Charges& charges,
                                      int member);

  // In viable_routes.cpp.
  RouteFinder::Result cheapest_listed(const UserMarket& market, double ceiling);
  /// Adds the user's routes below the ceiling to `viable_`, unless they are too many.
  bool list_routes(const UserMarket& market, double ceiling);

  const Problem* problem_;
  RouteFinder finder_;
  OnwardPrices onward_prices_;
  std::vector<double> price_;       ///< [capacity]: its unit cost and dual
  std::vector<double> link_price_;  ///< [link]: of all that it uses
  std::vector<double> reward_;      ///< [link]: for a user who crosses it
  std::vector<int> rewarded_;       ///< the links that have one
  std::vector<double> least_link_price_;
  std::vector<double> onward_;
  std::vector<Bonus> bonuses_;
  std::vector<double> optional_gains_;
  std::vector<double> floors_;        ///< [member]: no route costs less
  std::vector<double> listed_costs_;  ///< [viable route]
  std::uint64_t listed_routes_priced_ = 0;
  RoutePool listing_;
  ViableRoutes viable_;
  std::vector<Surcharge> surcharges_;
};

}  // namespace jsrin
