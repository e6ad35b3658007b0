#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

// The fields are the keys of the plan format (docs/formats.md).
namespace jsrin {

struct Share {
  std::string slice;
  double share = 0;
};

struct Compute {
  std::string node;
  double work = 0;
};

struct Assignment {
  std::string user;
  std::vector<std::string> route;
  std::vector<Compute> compute;
  double delay = 0;
  /// For a user with a chain: each stage's position in `route`. They decide where its work is done,
  /// and `compute` only sums that by node.
  std::optional<std::vector<std::size_t>> stages;
};

struct Rejection {
  std::string user;
  /// From jsrin: "no coverage", "no path", "delay", "quota", "needs", "node capacity", "link
  /// capacity", "resource capacity", "not worth its energy", or "not placed" when a method stopped
  /// early or passed over a user for whom there is room.
  std::string reason;
  std::string quota;  ///< for that reason, in words: whose it is, and where
  std::string kind;   ///< for "needs": the kind that is short
};

struct Energy {
  double total = 0;
  double compute = 0;
  double activation = 0;
  double links = 0;
};

/// What a plan achieves, as the checker counts it. A figure that a plan's file leaves out is NaN.
struct Totals {
  double alpha = 0;
  double objective = 0;
  std::size_t accepted = 0;
  double bandwidth = 0;
  Energy energy;
};

/// Everything that may differ between identical runs.
struct Stats {
  double seconds = 0;
  std::uint64_t seed = 0;
  int threads = 0;
  bool interrupted = false;
  std::string version;  ///< the release of jsrin that made the plan; empty if it is not known
};

/// How a plan differs from the one that it started from (docs/timeline.md), by id.
struct Changes {
  std::vector<std::string> moved;  ///< users whom both plans admit, with different routes or stages
  std::vector<std::string> dropped;  ///< users of the instance whom only the earlier plan admits
  std::vector<std::string> woken;    ///< nodes, links and resources awake only in the later plan
};

/// What a solve held fixed, and what it proved. The claims are those of a Plan, but cover only the
/// plans that keep to the same hold.
struct Held {
  bool shares = false;                            ///< they are the plan's
  std::optional<std::vector<std::string>> awake;  ///< no other node may compute
  std::string status;
  std::optional<double> bound;
  std::optional<double> gap;
  std::optional<std::size_t> max_accepted;
  std::optional<double> energy_gap;
  std::optional<double> max_weight;
  std::optional<double> weight_gap;
};

/// What room at one place is worth (docs/what-if.md), in the instance's energy unit for each unit
/// of its capacity. It has a `node`, a `resource`, or a link's `from` and `to`.
struct PlacePrice {
  std::string node;
  std::string from;
  std::string to;
  std::string resource;
  double price = 0;                      ///< of more capacity, which the slices divide as usual
  std::map<std::string, double> slices;  ///< of more room for one slice; those above 0
};

struct Plan {
  std::string method;
  std::string status;            ///< "optimal" when a gap of 1e-4 is proven, else "feasible"
  std::optional<Totals> totals;  ///< always there after solve(); absent from a bare plan
  std::optional<double> bound;   ///< no valid plan has a higher objective
  std::optional<double>
      gap;  ///< (bound - objective) / energy; see docs/model.md for an energy of 0
  std::optional<std::size_t> max_accepted;  ///< no valid plan admits more users
  std::optional<std::size_t> moved;         ///< users whose route differs from the starting plan's
  std::vector<std::string> notes;           ///< limits that the method ran into
  std::vector<Share> shares;                ///< none under local sharing
  std::vector<Assignment> assignments;
  std::vector<Rejection> rejected;
  Stats stats;
  std::optional<Changes> changes;  ///< there if it started from an earlier plan
  /// Where users are rejected: no plan with as many users, and no less weight, saves more than this
  /// part of the energy.
  std::optional<double> energy_gap;
  /// Where users are rejected and weights differ: no valid plan admits more weight, and this plan
  /// admits all but `weight_gap` times that.
  std::optional<double> max_weight;
  std::optional<double> weight_gap;
  int version = 1;  ///< of the format: that of its instance
  /// There if something was held. The plan itself is then "feasible", and claims nothing.
  std::optional<Held> held;
  /// There if they were asked for. Only places at which some slice has a price are listed.
  std::optional<std::vector<PlacePrice>> prices;
};

}  // namespace jsrin
