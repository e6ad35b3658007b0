#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "routing/chain_finder.hpp"
#include "solvers/search/beacon.hpp"
#include "solvers/search/guide.hpp"

namespace jsrin {

/// How a placement departs from simply taking the least energy.
struct Bias {
  double dual_weight = 0;        ///< the weight, up to 1, of the guide's duals
  double noise = 0;              ///< each price rises by a random part of itself up to this
  std::uint64_t salt = 0;        ///< decides the noise
  int closed = kNone;            ///< a row that must do with fewer servers, or sleep
  int walks = 0;                 ///< the most to look at
  bool past_shortlists = false;  ///< try other arcs of a hub than those on its shortlist
  int servers_left = 0;          ///< to the closed node
};

/// Finds one user at a time a cheap route in what a ledger has left.
class Placer {
 public:
  explicit Placer(const Problem& problem, Watch watch = {});

  /// The activation of so many of its servers is left out of its price until forget_waivers().
  void waive(int node, int servers) { waivers_[node] = {waiver_, std::max(servers, waived(node))}; }
  void forget_waivers() {
    ++waiver_;
    beacon_.put_out();
  }
  [[nodiscard]] int waived(int node) const {
    return waivers_[node].number == waiver_ ? waivers_[node].servers : 0;
  }
  [[nodiscard]] Beacon& beacon() { return beacon_; }
  [[nodiscard]] const Beacon& beacon() const { return beacon_; }

  /// Returns the route, or an empty one if the user does not fit or is not worth it.
  std::span<const Hop> find(const Ledger& ledger, const Guide& guide, int user, const Bias& bias,
                            const Region& region);

  /// Seldom above what the user would spend now.
  [[nodiscard]] double guess_chain_cost(const Ledger& ledger, const Guide& guide,
                                        const Problem::User& user) const;

  [[nodiscard]] double walks() const {
    return static_cast<double>(finder_.walks() + chain_finder_.labels());
  }
  /// About a nanosecond each, but the same on every machine.
  [[nodiscard]] double effort() const;

 private:
  struct LeftoverMarket;
  struct LeftoverForChain;
  struct Waiver {
    std::uint64_t number = 0;
    int servers = 0;
  };

  /// Duals and noise choose among routes; they should not turn a user away.
  static double ceiling_for(const Problem::User& user, const Bias& bias) {
    return user.worth * (1 + bias.dual_weight) * (1 + bias.noise);
  }

  /// What the user pays for the rows that a link wakes, if `previous` has not.
  [[nodiscard]] double crossing_fee(const AwakeSet& awake, const Guide& guide,
                                    const Problem::User& user, const Bias& bias, int previous,
                                    int link) const;

  std::span<const Hop> find_for_chain(const Ledger& ledger, const Guide& guide,
                                      const Problem::User& user, const Bias& bias,
                                      const Region& region);

  const Problem* problem_;
  RouteFinder finder_;
  ChainFinder chain_finder_;
  Beacon beacon_;
  bool has_limited_resources_;
  std::vector<Waiver> waivers_;  ///< [wakeable capacity]
  Route first_found_;
  std::uint64_t waiver_ = 1;
};

}  // namespace jsrin
