#pragma once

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
  struct OnResource {
    int resource;  ///< a node, or a link counted after all the nodes
    double price;  ///< per unit of load
  };
  struct OnCut {
    const Cut* cut;
    double price;  ///< per user that it counts
  };
  std::vector<OnResource> resources;
  std::vector<OnCut> cuts;  ///< at most kMostCuts, and all hold up to the top share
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

  [[nodiscard]] std::uint64_t walks() const { return finder_.walks(); }

 private:
  struct UserMarket;

  double set_prices(const Restrictions& restrictions, const Charges& charges);

  const Problem* problem_;
  RouteFinder finder_;
  OnwardPrices onward_prices_;
  std::vector<double> node_price_;
  std::vector<double> link_price_;
  std::vector<double> onward_;
  std::vector<double> optional_gains_;
  CutIndex charged_cuts_;
  std::vector<Surcharge> surcharges_;
};

}  // namespace jsrin
