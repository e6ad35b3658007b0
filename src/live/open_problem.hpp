#pragma once

#include <span>
#include <vector>

#include "indexed/problem.hpp"

namespace jsrin {

/// A network as a Problem that has no users, but rows for all that any user could load. One user at
/// a time is seated in it, so that the bookkeeping and the searches can read that user's chain,
/// paths and ways in. Its memory does not grow with those who have passed.
class OpenProblem {
 public:
  /// The instance's users only choose the scale.
  explicit OpenProblem(const Instance& instance);
  OpenProblem(const OpenProblem&) = delete;
  OpenProblem& operator=(const OpenProblem&) = delete;

  [[nodiscard]] const Problem& problem() const { return problem_; }

  /// For a valid user. Its routes hold whenever it is seated again.
  const Problem::User& seat(const User& given);
  /// The same, with the tables that steer a search for a chain. They take a pass over the network.
  const Problem::User& seat_for_search(const User& given);

  /// A problem with the same rows and scale, and these users.
  [[nodiscard]] Problem with(std::span<const User* const> users) const;

 private:
  Problem problem_;
  std::vector<int> parts_;  ///< see parts_of_network
};

}  // namespace jsrin
