#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "indexed/onward_prices.hpp"
#include "routing/chain_finder.hpp"
#include "solvers/exact/curve.hpp"
#include "solvers/exact/cut_index.hpp"
#include "solvers/exact/restrictions.hpp"
#include "solvers/exact/route_pool.hpp"

namespace jsrin {

/// None of the prices is negative.
struct Duals {
  struct OnLoad {
    LoadRow row;
    double price;  ///< per unit of load
  };
  std::vector<OnLoad> loads;
  const CutIndex* cuts = nullptr;  ///< all hold up to the top share
  CutIndex::Set priced_cuts = 0;
  std::array<double, kMostCuts> cut_duals{};  ///< per user that it counts, for the priced cuts

  [[nodiscard]] double price_of(CutIndex::Set counting) const {
    double price = 0;
    CutIndex::for_each(counting & priced_cuts, [&](int cut) { price += cut_duals[cut]; });
    return price;
  }
};

/// A route improves the LP if it costs less than its user's limit by more than the tolerance.
struct Ceilings {
  std::vector<double> limits;  ///< [member]
  double tolerance = 0;
};

/// Turns duals on capacity into a bound on a group's value (Lagrangian relaxation).
///
/// Every bound of the exact method comes from here, and it holds for any duals whatever. The LP
/// only suggests good ones, so its numerics cannot make a bound false.
class GroupPricer {
 public:
  GroupPricer(const Problem& problem, Watch watch);

  /// Returns a line above the value, waking left out, of every plan within `restrictions`, as a
  /// function of the share. Adds to `found` each user's cheapest route, if it costs less than the
  /// user's ceiling. The line is anchored at `share`.
  Line price(const Restrictions& restrictions, const Duals& duals, const Ceilings& ceilings,
             double share, int walk_limit, RoutePool& found);

  [[nodiscard]] std::uint64_t walks() const { return finder_.walks() + chain_finder_.labels(); }

 private:
  struct UserMarket;
  struct ChainUserMarket;
  /// What a link's demand dual leaves to a user after paying for the link.
  struct Bonus {
    int link;
    double amount;
  };

  void set_prices(const Restrictions& restrictions, const Duals& duals, int slice);
  void set_demand_duals(const Duals& duals);
  /// For any user of the slice, with the demand duals.
  const std::vector<double>& least_link_prices(int slice);
  /// It is valid until the next call.
  [[nodiscard]] UserMarket market_for(const Restrictions& restrictions, const Duals& duals,
                                      int member);

  /// These two add the user's cheapest route to `found`, if it improves the LP. They return at most
  /// what that costs.
  double price_divided(const Restrictions& restrictions, const Duals& duals,
                       const Ceilings& ceilings, int member, int walk_limit, RoutePool& found);
  double price_chain(const Restrictions& restrictions, const Duals& duals, const Ceilings& ceilings,
                     int member, int walk_limit, RoutePool& found);

  const Problem* problem_;
  RouteFinder finder_;
  ChainFinder chain_finder_;
  OnwardPrices onward_prices_;
  // For the slice whose users are being priced.
  std::vector<double> room_;           ///< [capacity]
  std::vector<double> most_rate_;      ///< [link]
  std::vector<Surcharge> surcharges_;  ///< [node]
  std::vector<double> price_;          ///< [capacity]: its unit cost and dual
  std::vector<double> link_price_;     ///< [link]: of all that it uses
  std::vector<double> demand_dual_;    ///< [link]: for a user who crosses it
  std::vector<int> demanded_;          ///< the links that have one
  std::vector<double> least_link_price_;
  std::vector<double> onward_;
  std::vector<CostsToGo> chain_costs_;  ///< [type]
  std::vector<Bonus> bonuses_;
  std::vector<double> optional_gains_;
};

}  // namespace jsrin
