#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "jsrin/api.hpp"
#include "jsrin/failures.hpp"
#include "jsrin/solve.hpp"

// How far demand can grow until someone is rejected (docs/failures.md).
namespace jsrin {

/// Something that holds the growth back.
struct Bottleneck {
  std::string kind;     ///< "node", "link", "resource", "min_share", "max_share" or "delay"
  std::string name;     ///< of the node, link, resource, slice or user
  std::string place;    ///< of a share under local sharing, such as "node a"
  std::string link_id;  ///< the planner's own, if it is a link that has one
};

/// What doubling the capacity of one node, link or resource does. A node with several servers gets
/// twice as many, and twice all that it has.
struct Upgrade {
  std::string kind;  ///< "node", "link" or "resource"
  std::string name;
  double factor = 0;    ///< at which a plan of the upgraded network admits everyone
  std::string link_id;  ///< as a Bottleneck's
};

/// Under this failure no factor would admit some users, so the growth is that of the others.
struct CutOff {
  std::string failure;  ///< its kind and its name
  std::size_t users = 0;
};

struct Headroom {
  Instance instance;  ///< at `factor`, without the users who are left out
  Plan plan;          ///< admits all of them
  double factor = 0;  ///< on every rate and work
  double limit = 0;   ///< above it no plan admits everyone; infinite if nothing limits the growth
  std::string slice;  ///< whose demand grows; empty for all
  std::vector<std::string> left_out;    ///< users for whom less demand makes no room
  std::string failure;                  ///< the one that allows the least growth, if any does
  std::vector<Bottleneck> bottlenecks;  ///< the tightest first
  std::vector<Upgrade> upgrades;        ///< the best first
  bool interrupted = false;
  std::vector<std::string> notes;
  std::vector<CutOff> cut_off;  ///< the most users first
  /// Where no single upgrade gains much: a few that do when they are all made. Each has the factor
  /// that they reach together.
  std::vector<Upgrade> together;
};

struct HeadroomOptions {
  /// For each plan made. `gap` is how near the factor must come to its limit.
  SolveOptions solve;
  std::string slice;              ///< only its demand grows
  std::vector<Failure> failures;  ///< the growth must also survive each of them
  std::size_t upgrades = 3;       ///< the most to rank
  std::function<void(double factor, double limit)> on_progress;
};

JSRIN_API Headroom headroom(const Instance& instance, const HeadroomOptions& options = {});

JSRIN_API std::string to_json(const Headroom& headroom);
JSRIN_API std::string summarize(const Headroom& headroom);

}  // namespace jsrin
