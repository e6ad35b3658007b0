#pragma once

#include <memory>
#include <span>
#include <vector>

#include "ledger/awake_set.hpp"
#include "ledger/room.hpp"
#include "ledger/route_cost.hpp"

namespace jsrin {

/// Keeps every slice's room and the awake set in step with a solution that is being changed.
/// Threads that change separate regions of one solution each keep their own.
class Ledger {
 public:
  /// `solution` must stay alive, and change only through the ledger until recount().
  Ledger(const Problem& problem, Solution& solution);

  /// Counts everything afresh, which also clears rounding errors.
  void recount();

  [[nodiscard]] const Problem& problem() const { return *problem_; }
  [[nodiscard]] const Solution& solution() const { return *solution_; }
  [[nodiscard]] const Route& route(int user) const { return solution_->routes[user]; }
  [[nodiscard]] const Room& room(int slice) const { return rooms_[slice]; }
  [[nodiscard]] const AwakeSet& awake() const { return awake_; }

  void set_share(int slice, double share) {
    solution_->shares[slice] = share;
    rooms_[slice].set_share(share);
  }

  /// Gives a rejected user a route, which may be empty. Returns the change in the objective.
  double admit(int user, std::span<const Hop> route) {
    if (route.empty()) {
      return 0;
    }
    const Problem::User& admitted = problem_->users[user];
    solution_->routes[user].assign(route.begin(), route.end());
    rooms_[admitted.slice].book(admitted, route);
    return admitted.worth - (route_cost(*problem_, admitted, route) + awake_.add(admitted, route));
  }

  /// The same if the route fits and meets the user's budget. Returns whether it does.
  bool admit_if_valid(int user, std::span<const Hop> route) {
    const Problem::User& wanted = problem_->users[user];
    if (route.empty() || !rooms_[wanted.slice].holds(wanted, route) ||
        !meets_budget(*problem_, wanted, route)) {
      return false;
    }
    admit(user, route);
    return true;
  }

  /// Takes away the user's route, if it has one. Returns the change in the objective.
  double reject(int user) {
    Route& route = solution_->routes[user];
    if (route.empty()) {
      return 0;
    }
    const Problem::User& rejected = problem_->users[user];
    rooms_[rejected.slice].book(rejected, route, -1);
    const double energy = route_cost(*problem_, rejected, route) + awake_.remove(rejected, route);
    route.clear();
    return energy - rejected.worth;
  }

  /// For assertions: whether a recount would give the same loads and awake set.
  [[nodiscard]] bool matches_recount() const;

 private:
  const Problem* problem_;
  Solution* solution_;
  std::unique_ptr<PoolLoads> pools_;  ///< the rooms point to it
  std::vector<Room> rooms_;           ///< [slice]
  AwakeSet awake_;
};

}  // namespace jsrin
