#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "ledger/awake_set.hpp"
#include "ledger/room.hpp"
#include "live/open_problem.hpp"

namespace jsrin {

/// Keeps every slice's room and the awake set in step with users who come and go. Figures are in
/// the problem's units. Booking and releasing seat users, and so unseat any other.
class Bookings {
 public:
  struct Booking {
    User user;
    Route route;
    std::uint64_t turn;  ///< rises with each booking
  };

  /// `shares` are by slice.
  Bookings(const Instance& instance, std::span<const double> shares);

  [[nodiscard]] OpenProblem& open() { return open_; }
  [[nodiscard]] const Problem& problem() const { return open_.problem(); }
  [[nodiscard]] const Room& room(int slice) const { return rooms_[slice]; }
  [[nodiscard]] const AwakeSet& awake() const { return awake_; }
  [[nodiscard]] int awake_nodes() const { return awake_nodes_; }
  /// With the servers that are always on.
  [[nodiscard]] double energy() const { return problem().standing_energy + std::max(0.0, energy_); }
  /// Without what rounding leaves of users who have gone.
  [[nodiscard]] double load(int slice, int capacity) const {
    return uses_[slice][capacity] > 0 ? rooms_[slice].load(capacity) : 0;
  }

  [[nodiscard]] std::size_t size() const { return booked_.size(); }
  [[nodiscard]] bool contains(std::string_view user) const { return booked_.contains(user); }
  /// The earliest first.
  [[nodiscard]] std::vector<const Booking*> in_order() const;

  /// These two are for the seated user.
  [[nodiscard]] bool allows(const Problem::User& user, std::span<const Hop> route) const;
  [[nodiscard]] double added_energy(const Problem::User& user, std::span<const Hop> route) const;

  /// For a user who is not booked, and a valid route. Returns the energy that it adds.
  double book(const User& user, std::span<const Hop> route);
  /// For a user who is booked. Returns the energy that it saves.
  double release(std::string_view user);

  /// How often a capacity's load has changed so far.
  [[nodiscard]] std::uint64_t changes() const { return changes_; }
  /// Calls visit(capacity) for the changes after that many. Returns false instead if they are too
  /// long ago, and a pass over all capacities is as quick.
  template <class Visit>
  bool for_each_change_after(std::uint64_t seen, Visit visit) const {
    if (changes_ - seen > changed_.size()) {
      return false;
    }
    for (; seen < changes_; ++seen) {
      visit(changed_[seen & (changed_.size() - 1)]);
    }
    return true;
  }

 private:
  struct IdHash : std::hash<std::string_view> {
    using is_transparent = void;
  };

  /// `times` is 1 or -1. Returns the change in energy.
  double enter(const Booking& booking, int times);
  void recount();

  OpenProblem open_;
  PoolLoads pools_;
  std::vector<Room> rooms_;             ///< [slice]
  std::vector<std::vector<int>> uses_;  ///< [slice][capacity]: how many make up the load
  AwakeSet awake_;
  int awake_nodes_ = 0;
  std::vector<char> computes_;  ///< [node]: as it counts in that
  double energy_ = 0;
  std::unordered_map<std::string, Booking, IdHash, std::equal_to<>> booked_;
  std::uint64_t turns_ = 0;
  std::size_t releases_ = 0;  ///< since the last recount
  std::vector<int> changed_;  ///< a ring, whose size is a power of two
  std::uint64_t changes_ = 0;
};

}  // namespace jsrin
