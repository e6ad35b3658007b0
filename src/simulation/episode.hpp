#pragma once

#include <cstddef>
#include <vector>

#include "simulation/simulator.hpp"

namespace jsrin {

/// A simulation as a learning agent sees it (docs/learning.md). Each step answers one request.
class Episode {
 public:
  /// It starts at the first request, and offers up to `most_offered` placements for each.
  Episode(const Events& events, const SimulateOptions& options, std::size_t most_offered);

  struct Outcome {
    double weight;  ///< that of an admitted arrival, or less that of a dropped user
    double used;    ///< energy times time, until the next request
  };
  /// From 1 on, an action takes that placement. Any that names none turns the user away. Throws
  /// InputError once it is over.
  Outcome step(std::size_t action);

  [[nodiscard]] bool is_over() const { return is_over_; }
  [[nodiscard]] std::size_t offered() const { return routes_.size(); }
  /// Each figure is from 0 to 1. Once it is over, all are 0.
  [[nodiscard]] std::vector<float> observation() const;
  [[nodiscard]] Simulation result() const { return simulator_.result(); }

 private:
  void go_to_request();
  void add_user(const Problem::User& user, std::vector<float>& figures) const;
  void add_placement(const Problem::User& user, const Route& route,
                     std::vector<float>& figures) const;
  void add_network(const Problem::User& user, std::vector<float>& figures) const;

  Simulator simulator_;
  LiveLedger::State* ledger_ = &simulator_.ledger().state();
  const Problem* problem_ = &ledger_->bookings.problem();
  std::size_t most_offered_;
  std::vector<Route> routes_;  ///< for the present request, whose user is seated
  bool is_over_ = false;
};

}  // namespace jsrin
