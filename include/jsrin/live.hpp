#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "jsrin/api.hpp"
#include "jsrin/check.hpp"
#include "jsrin/error.hpp"
#include "jsrin/instance.hpp"
#include "jsrin/plan.hpp"

// Admits users one at a time (docs/live.md).
namespace jsrin {

/// A booking, a plan or shares that would break a rule, in the checker's words.
class JSRIN_API RuleError : public InputError {
 public:
  explicit RuleError(Violation violation);

  [[nodiscard]] const Violation& violation() const { return violation_; }

 private:
  Violation violation_;
};

/// One way to serve a user in what is left.
struct Placement {
  Assignment assignment;  ///< with its delay
  double energy = 0;      ///< what booking it adds, with all that it wakes
};

/// What a table of loads or of room is for.
enum class Places {
  nodes,
  links,    ///< of a duplex link, the direction from `from` to `to`
  returns,  ///< the other direction: the same as `links` if both share it, and 0 if it is directed
  resources,  ///< one without a capacity has infinite room
  kinds,      ///< this table is by LiveLedger::kinds() and node
};

struct PlannedInstance {
  Instance instance;
  Plan plan;
};

/// The users who are booked on a network, and what they leave. A user may be one of the instance's
/// or any other, and is known by its id. A ledger is not for several threads at once.
class JSRIN_API LiveLedger {
 public:
  /// Empty. Without `shares`, global ones are those that `wf` gives the instance's users.
  explicit LiveLedger(const Instance& instance, const std::vector<Share>& shares = {});
  /// With the plan's shares and users. Throws RuleError if it is no valid plan of the instance.
  static LiveLedger from_plan(const Instance& instance, const Plan& plan);
  LiveLedger(LiveLedger&&) noexcept;
  LiveLedger& operator=(LiveLedger&&) noexcept;
  ~LiveLedger();

  /// Up to `count`, the cheapest first. Each later one does without the busiest node or the way in
  /// of an earlier one. Throws InputError for a user whom an instance would refuse, and RuleError
  /// for one who is booked.
  [[nodiscard]] std::vector<Placement> placements(const User& user, std::size_t count = 4);

  /// Returns the energy that it adds. Throws RuleError, and changes nothing, if that breaks a rule.
  double book(const User& user, const Assignment& assignment);
  /// Returns the energy that it saves. Throws InputError if the user is not booked.
  double release(std::string_view user);

  [[nodiscard]] bool contains(std::string_view user) const;
  [[nodiscard]] std::size_t size() const;
  /// Of all that is booked, and of the servers that are always on.
  [[nodiscard]] double energy() const;
  /// None under local sharing.
  [[nodiscard]] std::vector<Share> shares() const;

  /// [slice][place], in the instance's order and units.
  [[nodiscard]] std::vector<std::vector<double>> load(Places places) const;
  /// Likewise, what each slice could add.
  [[nodiscard]] std::vector<std::vector<double>> room(Places places) const;
  /// Those of which some node has any.
  [[nodiscard]] std::vector<std::string> kinds() const;
  /// [node]: how many are awake.
  [[nodiscard]] std::vector<int> servers() const;

  /// The instance with the users as they are booked, and its plan, which has passed check().
  [[nodiscard]] PlannedInstance plan() const;

  /// No part of the interface.
  struct State;
  [[nodiscard]] State& state() { return *state_; }
  [[nodiscard]] const State& state() const { return *state_; }
  explicit LiveLedger(std::unique_ptr<State> state);

 private:
  std::unique_ptr<State> state_;
};

}  // namespace jsrin
