#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "jsrin/api.hpp"
#include "jsrin/instance.hpp"
#include "jsrin/plan.hpp"

namespace jsrin {

enum class Method { search, exact, cloud_only, paper_milp, wf, random };

/// Takes our names and the paper's, in any letter case. Throws InputError for any other.
JSRIN_API Method parse_method(std::string_view name);
JSRIN_API std::string_view method_name(Method method);

/// The best plan and bound so far. Under a hold, the bound covers only plans that keep to it.
struct Progress {
  double seconds = 0;
  double objective = 0;
  std::size_t accepted = 0;
  double energy = 0;
  std::optional<double> bound;
  std::optional<double> gap;
};

struct SolveOptions {
  Method method = Method::search;
  std::optional<double> time_limit;  ///< seconds from the call
  std::optional<double> gap;         ///< stop once this gap is certified; 0.01 is 1%
  std::uint64_t seed = 1;
  int threads = 0;            ///< 0 uses every core
  std::optional<Plan> start;  ///< an earlier plan, repaired where the instance has changed

  /// Both may be called from any thread, but never two calls at once. Neither may throw.
  std::function<void(const Progress&)> on_progress;
  std::function<bool()> should_stop;  ///< true ends the solve with its best plan so far

  /// What it costs, in the instance's energy unit, to move or drop a user of `start`, and to wake a
  /// node, a server, a link or a resource that sleeps in it. For solve(), an absent cost is 0.
  std::optional<double> move_cost;
  double wake_cost = 0;

  /// Only solve() takes these three (docs/what-if.md). Under a hold, what is proven is in
  /// Plan::held.
  std::optional<std::vector<Share>> hold_shares;       ///< one for each slice
  std::optional<std::vector<std::string>> hold_awake;  ///< the only nodes that may compute
  bool prices = false;                                 ///< also finds Plan::prices
};

/// Returns a plan that has passed check(). Throws InputError if the method cannot take the
/// instance.
JSRIN_API Plan solve(const Instance& instance, const SolveOptions& options = {});

/// For SolveOptions::hold_awake: the nodes that compute in a plan, which may be one for other
/// users, and those that are always on. Throws InputError for a node that the instance lacks.
JSRIN_API std::vector<std::string> awake_nodes(const Instance& instance, const Plan& plan);

}  // namespace jsrin
