#pragma once

#include <optional>
#include <vector>

#include "solvers/search/placer.hpp"
#include "solvers/search/visitors.hpp"
#include "support/random.hpp"

namespace jsrin {

/// One step of ruin and recreate on a solution: a move takes users out, they are put back one by
/// one, and the change is kept or undone. Its buffers stop growing after the first steps.
class Trial {
 public:
  explicit Trial(const Problem& problem);

  /// Works on the part of `solution` that is inside `region`. No other thread may change the
  /// solution during this call.
  void attach(Solution& solution, Region region, bool pressing = false);
  /// `guide` must stay alive and unchanged until the step ends.
  void begin(const Guide& guide, Bias bias, bool waive_emptied);

  [[nodiscard]] const Problem& problem() const { return *problem_; }
  [[nodiscard]] const Ledger& ledger() const { return *ledger_; }
  [[nodiscard]] const Guide& guide() const { return *guide_; }
  [[nodiscard]] const Visitors& visitors() const { return visitors_; }
  /// When the solution was attached; at least 1.
  [[nodiscard]] int awake_count() const { return awake_count_; }
  [[nodiscard]] const Region& region() const { return region_; }

  /// Adds to what the user counts for in every later step, though not in the objective. One who has
  /// waited long then takes the place of another, who may find a place more easily.
  void press_for(int user, double amount);
  [[nodiscard]] bool is_pressing() const { return !urgency_.empty(); }
  /// While it is pressing: the movable users who are rejected.
  [[nodiscard]] std::span<const int> waiting() const { return waiting_; }

  /// Returns false if the user is out already, or is not wholly in the region.
  bool evict(int user);
  /// The route that the user who was taken out last had.
  [[nodiscard]] std::span<const Hop> last_route() const { return route_before(evicted_.back()); }
  /// One at which that user competed with others. It must have had a route.
  [[nodiscard]] int node_on_last_route(Random& random) const;

  /// For a move that has looked at so many hops.
  void count_hops(std::size_t hops) { hops_evicted_ += hops; }

  /// Those who are put back leave the node with at most so many servers.
  void close(int node, int servers_left) {
    bias_.closed = node;
    bias_.servers_left = servers_left;
  }
  /// They will not be put off by its next server, and will find it from its `reach` nearest nodes.
  const Beacon& open(int node, int reach);
  /// They will not be put off by the activation of a row that is no node.
  void waive(int capacity) { placer_.waive(capacity, 1); }
  void move_share(int from, int to, double amount);

  /// Puts the users back, and keeps the step if it changes the objective by at least
  /// `least_change`. Returns that change, or nothing if the step was undone.
  std::optional<double> finish(double least_change, Random& random);

  /// About a nanosecond each, but the same on every machine.
  [[nodiscard]] double effort() const;

 private:
  /// A user that is out, and where its earlier route is in `earlier_hops_`.
  struct Evicted {
    int user;
    int start;
    int length;
    double order;
    double best_gain;
  };

  [[nodiscard]] bool is_movable(int user) const;
  [[nodiscard]] std::span<const Hop> route_before(const Evicted& evicted) const {
    return std::span(earlier_hops_).subspan(evicted.start, evicted.length);
  }
  [[nodiscard]] double best_gain(int user) const;
  /// The same for a unit of work from one start.
  [[nodiscard]] double price_from(const Problem::User& wanted, int node) const;
  [[nodiscard]] double urgency_of(int user) const { return is_pressing() ? urgency_[user] : 0; }
  void note_waiting(const Evicted& evicted);
  void choose_order(Random& random);
  [[nodiscard]] bool recreate(double least_change);
  void undo();

  const Problem* problem_;
  const Guide* guide_ = nullptr;
  std::optional<Ledger> ledger_;
  Visitors visitors_;
  Placer placer_;
  Region region_;
  int awake_count_ = 1;

  Bias bias_;
  bool waive_emptied_ = false;
  double change_ = 0;
  double urgency_met_ = 0;       ///< counts beside it
  std::vector<double> urgency_;  ///< [user], or empty
  std::vector<int> waiting_;
  std::vector<Evicted> evicted_;
  std::vector<char> is_evicted_;  ///< [user]
  std::vector<Hop> earlier_hops_;
  std::vector<double> earlier_shares_;  ///< empty unless this step changed them
  std::uint64_t evictions_ = 0;
  std::uint64_t hops_evicted_ = 0;
};

}  // namespace jsrin
