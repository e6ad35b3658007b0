#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "jsrin/api.hpp"
#include "jsrin/import.hpp"
#include "jsrin/solve.hpp"

// What becomes of a plan when links, nodes and resources fail (docs/failures.md).
namespace jsrin {

/// What fails together. The links of a failed node fail with it, and need not be listed.
struct Failure {
  std::string kind;  ///< "link", "node", "resource" or "group"
  std::string name;
  std::vector<std::size_t> nodes;  ///< positions in the instance
  std::vector<std::size_t> links;
  std::vector<std::size_t> resources;
};

enum class Fail { none, links, nodes, all, resources };

/// Each link, node or resource, or all three, and then each group of a table of shared risks.
/// Throws InputError with the row and the cause.
JSRIN_API std::vector<Failure> list_failures(const Instance& instance, Fail fail = Fail::all,
                                             const std::optional<Input>& groups = {});

/// A figure of the node, link or resource at a position in the instance.
struct PlaceValue {
  std::size_t place = 0;
  double value = 0;
};

/// So many users, and the sum of their rates.
struct Loss {
  std::size_t users = 0;
  double rate = 0;
};

/// Each lost user counts under the first of these that holds.
struct LossByCause {
  Loss at_node;   ///< its node, its destination or every way in has failed
  Loss cut_off;   ///< no route is left to what could serve it, however small its demand
  Loss delay;     ///< routes are left, but even alone it would miss its budget on each
  Loss capacity;  ///< it was not fitted in beside the others
};

/// What a failure does to one slice.
struct SliceHarm {
  std::size_t slice = 0;  ///< its position in the instance
  std::size_t hit = 0;
  std::size_t moved = 0;
  LossByCause causes;
  Loss needs_waking;
  std::vector<PlaceValue> lost_by_node;
};

/// One failure and the plan after it, as the checker counts it.
struct FailureRow {
  Failure failure;
  std::size_t hit = 0;
  std::size_t lost = 0;
  std::size_t lost_at_node = 0;  ///< those whose node, destination or every way in has failed
  std::size_t moved = 0;
  std::size_t accepted = 0;
  std::size_t max_accepted = 0;  ///< no plan admits more under this failure
  double energy = 0;
  std::vector<std::size_t> lost_by_slice;  ///< without those
  std::vector<PlaceValue> lost_by_node;    ///< all the lost, by where their routes started
  /// Loads that differ from those before the failure, as parts of the capacity over all slices.
  std::vector<PlaceValue> node_load;
  std::vector<PlaceValue> link_load;
  std::vector<PlaceValue> servers;  ///< how many are awake, on the nodes where that differs
  /// As `link_load`. An unlimited resource that is in use has 1e-6.
  std::vector<PlaceValue> resource_load;
  double lost_rate = 0;  ///< of all the `lost`
  LossByCause causes;
  std::vector<std::string> woken;  ///< the nodes, links and resources that the recovery wakes
  /// How much more a recovery loses if it may wake nothing, than if it may.
  Loss needs_waking;
  std::vector<std::string> to_wake;  ///< what the latter wakes, if that saves anyone
  std::vector<SliceHarm> by_slice;   ///< for those whose users are hit, moved or lost, in order
  /// Where some slice has no room left after the failure, if anyone is hit.
  std::vector<std::size_t> full_nodes;
  std::vector<std::size_t> full_links;
};

struct Failures {
  Instance instance;
  Plan plan;                     ///< before any failure
  std::vector<FailureRow> rows;  ///< in the order given; the first ones only, if interrupted
  bool replanned = false;
  double move_cost = 0;  ///< both are 0 unless they were weighed
  double wake_cost = 0;
  bool interrupted = false;
  std::vector<std::string> notes;
  bool no_wake = false;
};

struct FailureOptions {
  /// For each plan made. `start` is the plan that is put to the test; without it, one is made.
  /// Without a `move_cost`, a move costs a tenth of a typical user's energy.
  SolveOptions solve;
  bool replan = false;  ///< everything may change, and not only the routes of those who are hit
  /// These may be called from any thread and in any order, but never two at once. The first gets a
  /// failure's position, the instance under it, and the plan after it.
  std::function<void(std::size_t, const Instance&, const Plan&)> on_plan;
  std::function<void(std::size_t done, std::size_t all)> on_progress;
  /// The recovery has only what the plan has awake. It may start more servers at an awake node.
  bool no_wake = false;
};

/// Throws InputError if the plan does not fit the instance.
JSRIN_API Failures failures(const Instance& instance, const std::vector<Failure>& list,
                            const FailureOptions& options = {});

/// A row for each failure (docs/failures.md).
JSRIN_API std::string to_csv(const Failures& failures);
JSRIN_API std::string summarize(const Failures& failures);
/// One HTML page that works offline.
JSRIN_API std::string report_html(const Failures& failures);

}  // namespace jsrin
