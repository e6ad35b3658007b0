#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <unordered_map>

#include "solvers/exact/restrictions.hpp"
#include "solvers/exact/route_pool.hpp"

namespace jsrin {

/// A question that a mixture answers partly with yes and partly with no, so both answers rule it
/// out.
struct Branching {
  Question question;
  std::uint64_t key = 0;  ///< the same for the same question about the same user; 0 for a count
  double weight = 0;      ///< of the yes
};

/// By how much the bound fell under each answer: no, then yes.
struct Lesson {
  std::uint64_t key;
  double weight;
  std::array<double, 2> fall;
};

/// A question on admission that the restrictions leave open, if there is one. Under a huge `alpha`
/// a bound can hang on a part of a user too small to show in the mixture.
std::optional<Branching> open_admission(const Problem& problem, const Restrictions& restrictions,
                                        const Mixture& mixture);

/// Chooses questions by how far they lowered bounds before (pseudo-costs).
class Brancher {
 public:
  explicit Brancher(const Problem& problem) : problem_(&problem) {}

  enum class Traces { ignored, count };

  /// Nothing if each user is rejected or wholly on one route.
  [[nodiscard]] std::optional<Branching> choose(int slice, const Mixture& mixture,
                                                Traces traces = Traces::ignored) const;

  void learn(const Lesson& lesson);

 private:
  struct Record {
    std::array<double, 2> fall_per_weight{};  ///< summed over the lessons
    double lessons = 0;
  };

  [[nodiscard]] double promise(std::uint64_t key, double weight) const;

  const Problem* problem_;
  std::unordered_map<std::uint64_t, Record> records_;
  Record overall_{{1, 1}, 1};
};

}  // namespace jsrin
