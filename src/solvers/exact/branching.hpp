#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "solvers/exact/restrictions.hpp"
#include "solvers/exact/route_pool.hpp"

namespace jsrin {

/// A question that a mixture answers partly with yes and partly with no, so both answers rule it
/// out.
struct Branching {
  Question question;
  std::uint64_t key = 0;  ///< the same for the same question about a user or link; 0 for admission
  double weight = 0;      ///< of the yes
};

/// The weight of the less likely answer.
inline double doubt(double weight) {
  return std::min(weight, 1 - weight);
}

/// By how much the bound fell under each answer: no, then yes.
struct Lesson {
  std::uint64_t key;
  double weight;
  std::array<double, 2> fall;
};

/// A question on admission that the restrictions leave open, if there is one. Under a huge `alpha`
/// a bound can hang on a part of a user too small to show in the mixture.
std::vector<Branching> open_admission(const Problem& problem, const Restrictions& restrictions,
                                      const Mixture& mixture);

/// Chooses questions by how far they lowered bounds before (pseudo-costs).
class Brancher {
 public:
  explicit Brancher(const Problem& problem) : problem_(&problem) {}

  struct Request {
    std::size_t most = 1;
    bool about_links = false;
    bool about_waypoints = false;
    bool about_traces = false;  ///< of a second route
  };

  /// Questions about different users and links, the most promising first. None if each user is
  /// rejected or wholly on one route.
  [[nodiscard]] std::vector<Branching> choose(int slice, const Mixture& mixture,
                                              Request request) const;
  /// Whether it has been asked so often that a trial would teach little.
  [[nodiscard]] bool is_reliable(const Branching& branching) const;

  void learn(const Lesson& lesson);

 private:
  struct Record {
    std::array<double, 2> fall_per_weight{};  ///< summed over the lessons
    double lessons = 0;
  };

  /// A question whose prefix is not yet copied.
  struct Choice {
    double promise = 0;
    Branching branching;
    std::span<const Hop> prefix;
  };

  [[nodiscard]] double promise(std::uint64_t key, double weight) const;
  /// These two choose among the questions about the user whose routes are [first, end).
  [[nodiscard]] Choice best_prefix(int slice, const Mixture& mixture, int first, int end,
                                   bool about_traces) const;
  [[nodiscard]] Choice best_waypoint(int slice, const Mixture& mixture, int first, int end) const;
  /// One for each link that a number of users cross which is not whole.
  void add_link_choices(int slice, const Mixture& mixture, std::vector<Choice>& choices) const;

  const Problem* problem_;
  std::unordered_map<std::uint64_t, Record> records_;
  Record overall_{{1, 1}, 1};
};

}  // namespace jsrin
