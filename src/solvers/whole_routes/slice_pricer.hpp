#pragma once

#include <span>
#include <utility>
#include <vector>

#include "indexed/onward_prices.hpp"
#include "routing/route_finder.hpp"
#include "run/run.hpp"
#include "solvers/whole_routes/route_duals.hpp"
#include "support/parallel.hpp"

namespace jsrin {

/// What a slice's users choose at some duals and a share, each by itself.
struct SliceChoice {
  struct Visit {
    int user;
    int node;
  };

  int slice;
  double share;
  /// At least their worth less all that they pay, at this share or any smaller one.
  double gain = 0;
  int admitted = 0;
  std::vector<double> fills;  ///< [capacity]: their load, as a part of the room
  std::vector<Visit> visits;  ///< where they compute
};

/// Finds the cheapest routes. Each thread needs its own.
class alignas(kCacheLinePair) SlicePricer {
 public:
  SlicePricer(const Problem& problem, Watch watch);

  /// Fills in the choice for its slice and share.
  void choose(const RouteDuals& duals, SliceChoice& choice);
  [[nodiscard]] double effort() const;

 private:
  struct UserMarket;

  void set_prices(const RouteDuals& duals, int slice, double share);
  /// Per unit of rate; kInfinity if it does not fit.
  [[nodiscard]] double link_price(int link, double rate) const;
  void add_route(int user, SliceChoice& choice) const;
  Cheapest find_route(const Problem::User& user, std::span<const RouteDuals::Linking> linking,
                      double ceiling);
  /// The least cost of the work on offers whose prices have the linking duals spread over them.
  double divide(const Problem::User& user, std::span<const Hop> walk, std::span<Offer> offers,
                double delay_left, double ceiling, int depth);

  const Problem* problem_;
  RouteFinder finder_;
  OnwardPrices onward_prices_;
  double effort_ = 0;
  // For the slice.
  std::vector<double> rooms_;   ///< [capacity]
  std::vector<double> prices_;  ///< likewise
  std::vector<double> onward_;
  // For the user.
  std::vector<double>
      spread_prices_;  ///< [node]: with the linking dual spread over all that the node can do
  std::vector<double> own_link_prices_;
  std::vector<double> own_onward_;
  std::vector<std::pair<std::vector<Offer>, std::vector<Offer>>> branches_;  ///< [depth]
};

/// One for each thread.
class Pricers {
 public:
  /// Once the run is out of time, gains are still bounds, but loose ones.
  explicit Pricers(Run& run);

  void choose(const RouteDuals& duals, std::span<SliceChoice> choices);

  [[nodiscard]] const Problem& problem() const { return run_->problem(); }
  /// So far, on each thread.
  [[nodiscard]] double effort() const;

 private:
  const Run* run_;
  std::vector<SlicePricer> pricers_;
};

}  // namespace jsrin
