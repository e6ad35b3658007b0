#pragma once

#include <string>
#include <string_view>

#include "jsrin/check.hpp"
#include "jsrin/solve.hpp"

// The costs of moving a user and of waking something, as timelines and failures choose and tell
// them.
namespace jsrin {

/// Unless there is a move cost or the plan admits nobody, sets it to a tenth of an admitted user's
/// mean energy, to two digits. Each pays for its part of a capacity that sleeps, so that a nearly
/// empty network does not inflate it.
void default_move_cost(SolveOptions& options, const Instance& instance, const Verdict& verdict);

/// Enters in a Timeline or in Failures the costs that were `used`, or that those `given` had no
/// effect. `blind` names a planner that cannot weigh them, and is empty for one that can.
template <class Study>
void record_costs(Study& study, const SolveOptions& given, const SolveOptions& used,
                  std::string_view blind) {
  if (blind.empty()) {
    study.move_cost = used.move_cost.value_or(0);
    study.wake_cost = used.wake_cost;
    if (!given.move_cost) {
      study.notes.emplace_back("the move cost is a tenth of a typical user's energy");
    }
  } else if (given.move_cost.value_or(0) > 0 || given.wake_cost > 0) {
    study.notes.push_back(std::string(blind) +
                          " cannot weigh the costs of changes, so they had no effect");
  }
}

/// For a summary; empty if both are 0.
std::string costs_line(double move_cost, double wake_cost, const InstanceData& data);

}  // namespace jsrin
