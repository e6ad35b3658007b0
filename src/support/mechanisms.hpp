#pragma once

#include <chrono>
#include <cstdint>
#include <string_view>

// The optional parts of the solvers, each with a switch and counts, so that developers can measure
// what pays (docs/development.md). Plans stay valid and bounds true with any of them off.
namespace jsrin {

enum class Mechanism : std::uint8_t {
  waypoint_branching,
  link_branching,
  narrow_ranges,
  inherited_bounds,
  heavy_nodes,
  early_paying,
  proof_dives,
  spare_columns,
  column_refitting,
  thresholds,
  probes_below,
  cover_cuts,
  reserve_rows,
  milp_handover,
  early_proof,
  long_waking_tree,
  wide_gap_sets,
  short_proof,
  gap_glance,
  share_trials,
  first_cooling,
  sampling,
  waking_dive,
  dive_settling,
  rounding_down,
  spare_room,
  awake_sets,
  new_dives,
  waking_tree,
  region_search,
  districts,
  count_branching,
  node_fixing,
  packing,
  repacking,
  polish,
  share_move,
  sleep_move,
  resource_move,
  thread_regions,
  shortlists,
  best_buys,
  first_beacons,
  second_look,
  more_users,
  share_gifts,
  discounted_bounds,
  discounted_guide,
  slice_counts,
  solo_dives,
  sleep_trials,
  fixed_shares,
  whole_routes,
  route_dives,
  route_tree,
  cohort_splitting,
  side_links,
  cutsets,
  price_caps,
  clearing,
  making_way,
  late_relaxation,
  lp_carry_over,
  crowds,
};
inline constexpr int kMechanismCount = static_cast<int>(Mechanism::crowds) + 1;

/// Those that JSRIN_OFF names are off from the start. Throws InputError if it has another name.
[[nodiscard]] bool is_on(Mechanism mechanism);
/// For tests. It holds for the whole process.
void switch_mechanism(Mechanism mechanism, bool on);

/// One call of a mechanism, which converts to false if that is off. Where JSRIN_COUNTS names a
/// file, each one's calls, gains and seconds are written there when the process ends.
class MechanismCall {
 public:
  explicit MechanismCall(Mechanism mechanism);
  ~MechanismCall();
  MechanismCall(const MechanismCall&) = delete;
  MechanismCall& operator=(const MechanismCall&) = delete;

  explicit operator bool() const { return is_on_; }
  /// Counts the call as one that found what it looks for. Returns its argument.
  bool gains(bool has_gained = true) {
    has_gained_ = has_gained_ || has_gained;
    return has_gained;
  }

 private:
  Mechanism mechanism_;
  bool is_on_;
  bool has_gained_ = false;
  std::chrono::steady_clock::time_point start_;
};

/// For a mechanism that only changes how other steps go, and so has no gains or time of its own.
/// Returns whether it is on, and counts a call.
[[nodiscard]] inline bool uses(Mechanism mechanism) {
  return static_cast<bool>(MechanismCall(mechanism));
}

}  // namespace jsrin
