#pragma once

#include <vector>

#include "linear/block_lp.hpp"
#include "solvers/bound/side_links.hpp"

namespace jsrin {

/// A WakingLp written out over the columns that it has so far. Capacities that those cannot fill
/// get no row.
class RestrictedLp {
 public:
  explicit RestrictedLp(const WakingLp& source);

  [[nodiscard]] BlockLp& model() { return model_; }
  /// The activation of the nodes that are decided awake, which the model leaves out.
  [[nodiscard]] double fixed_cost() const { return fixed_cost_; }

  /// Writes the model's point back to the LP that it was made from.
  void store(WakingLp& lp) const;

 private:
  /// The row of one slice's load on a capacity.
  struct Limit {
    int slice;
    int capacity;
    int row;
    int cap_row = kNone;
    int local_share = kNone;  ///< its variable
    double part = 0;
    double load = 0;
  };

  struct RowOf {
    int capacity;
    int row;
  };

  /// As a part of the scale of a node's dual (see restricted_lp.cpp).
  static constexpr double kLocalShareScale = 0.3;

  /// This part of its size, as far as work may fill it.
  [[nodiscard]] double room(int capacity, double share) const;
  [[nodiscard]] bool needs_row(int slice, int capacity) const;
  [[nodiscard]] double sure_part(int slice, int capacity) const;
  void count_contested_loads();
  void add_total_rows();
  void add_supply_rows();
  /// The row's limit is in proportion to how far the wakeable capacity is awake.
  void close_with(int capacity, int row);
  [[nodiscard]] bool is(Waking waking, int capacity) const;
  void add_slice(int slice, int first, int end, std::span<const LocalShare> local_shares);
  void add_limits(int slice, int first, int end);
  void add_cohort(int position);
  void store_servers(WakingLp& lp) const;

  // In restricted_room.cpp.
  void add_count_rows();
  void add_cutset_rows();
  void add_waking();
  void add_first_server(int capacity, std::span<const BlockLp::Entry> linking,
                        std::span<Limit* const> limits);
  void add_further_servers(int capacity);
  /// Returns the rows of the slices that draw on the pool, each with its variable's start.
  std::vector<Limit*> prepare_pool(int capacity, std::span<Limit* const> limits, double awake);
  /// Ends a block with their variables, and with what they leave of `awake`.
  void add_draws(std::span<Limit* const> limits, double cost, double awake, double scale);
  void add_pool(int capacity, std::span<Limit* const> limits);
  void add_link_pools();
  void add_shares();

  const WakingLp* source_;
  const Problem* problem_;
  double free_share_;
  double price_scale_;
  double fixed_cost_ = 0;
  BlockLp model_;
  std::vector<Limit> limits_;      ///< in order of slice
  std::vector<int> linking_rows_;  ///< [column], or kNone
  SideIndex sides_;                ///< of the cohort that is being added
  std::vector<int> side_rows_;     ///< [side link], or kNone
  CutsetIndex cutsets_;
  int first_cutset_row_ = 0;
  std::vector<std::pair<int, const Cutset*>>
      own_cutsets_;  ///< the rows of the cohort that is being added
  /// [wakeable capacity]: what each server adds to cutsets; empty if there are none.
  std::vector<std::vector<BlockLp::Entry>> server_entries_;
  std::vector<RowOf> supply_rows_;
  std::vector<RowOf> node_rows_;      ///< see close_with
  std::vector<int> delay_rows_;       ///< [cohort], or kNone
  std::vector<int> sleep_variables_;  ///< [wakeable capacity], or kNone
  std::vector<int> used_;             ///< the capacities of the slice that is being added
  /// [capacity], with pools: what all slices load it with, or on a node what they could.
  std::vector<double> pool_loads_;
  std::vector<int> total_rows_;  ///< [wakeable capacity], or kNone; empty if no node has servers
  std::vector<int> server_variables_;  ///< likewise
  int fewest_row_ = kNone;
  int most_row_ = kNone;
  int first_share_ = kNone;
};

}  // namespace jsrin
