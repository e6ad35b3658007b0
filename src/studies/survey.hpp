#pragma once

#include <optional>
#include <vector>

#include "studies/growth.hpp"
#include "studies/recovery.hpp"

namespace jsrin {

/// An instance without the users for whom less demand makes no room.
struct ServablePart {
  Instance instance;
  std::size_t past_supplies;  ///< so many of those might fit in the place of others
};

ServablePart servable_part(const Instance& instance, const HeadroomOptions& options);

/// The growth that survives every failure, and the case that holds it back.
struct Survey {
  Growth growth;
  Instance tightest;       ///< the network of that case, at a factor of 1
  Growth tightest_growth;  ///< with a plan of that network
  std::optional<std::size_t> failure;
  std::vector<CutOff> cut_off;
};

class Surveyor {
 public:
  /// `options` must stay alive.
  explicit Surveyor(const HeadroomOptions& options);

  [[nodiscard]] bool is_stopped() const {
    return options_.solve.should_stop && options_.solve.should_stop();
  }

  /// `known` is a start. A quick survey proves less.
  Survey run(const Instance& instance, Growth known, bool quick);

  /// What holds back the survey's tightest case, the tightest first.
  [[nodiscard]] std::vector<Shortage> shortages(const Survey& survey) const;

  /// The failures that an interrupt has left unchecked.
  [[nodiscard]] std::size_t unchecked() const { return unchecked_; }

 private:
  enum class Effect { none, lowers_factor, unknown };

  void tell(const Growth& growth, bool quick) const;
  Effect try_failure(const Instance& instance, std::size_t position, const Recovery& standing,
                     bool quick, Survey& survey) const;

  const HeadroomOptions& options_;
  std::vector<std::size_t> order_;  ///< of the failures
  std::size_t unchecked_ = 0;
};

}  // namespace jsrin
