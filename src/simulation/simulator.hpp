#pragma once

#include <memory>
#include <span>
#include <string>

#include "jsrin/simulate.hpp"
#include "live/policies.hpp"
#include "periods/event_stream.hpp"
#include "simulation/tally.hpp"

namespace jsrin {

/// Plays events up to each request: an arrival, or the move of an admitted user, who has then been
/// released. Whoever drives it answers. A user who is blocked or dropped does not ask again.
class Simulator {
 public:
  Simulator(const Events& events, const SimulateOptions& options);
  Simulator(const Simulator&) = delete;
  Simulator& operator=(const Simulator&) = delete;

  /// Goes on to the next request, once the last is answered. False at the end, or if the options
  /// say to stop.
  bool next();
  [[nodiscard]] const Event& event() const { return event_; }
  [[nodiscard]] UserRequest request() const {
    return {event_.user, tally_.elapsed(), event_.kind == Event::Kind::moves};
  }

  /// With a route that fits, or an empty one.
  void answer(std::span<const Hop> route);
  /// Likewise. Throws RuleError, with the time, if the assignment breaks a rule.
  void answer_with(const Assignment* assignment);

  /// Has the built-in policy of the options answer, until the end or until they say to stop.
  void play();

  [[nodiscard]] LiveLedger& ledger() { return ledger_; }
  [[nodiscard]] const Tally& tally() const { return tally_; }
  /// So far.
  [[nodiscard]] Simulation result() const;

 private:
  void advance(double time);
  void count(bool is_admitted);

  std::shared_ptr<const LoadedDemand> demand_;
  SimulateOptions options_;
  LiveLedger ledger_;
  Bookings* bookings_ = &ledger_.state().bookings;
  Tally tally_;
  std::unique_ptr<EventSource> events_;
  std::unique_ptr<AdmissionRule> policy_;  ///< null for any other driver
  Event event_;
  bool has_ended_ = false;
};

}  // namespace jsrin
