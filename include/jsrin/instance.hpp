#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "jsrin/api.hpp"

// The fields are the keys of the instance format (docs/formats.md). Each `meta` is the text of a
// JSON object, or empty; it is carried along and has no effect on the result.
namespace jsrin {

/// At one node or link, the figures that it names replace the slice's own. Local sharing only.
struct Quota {
  std::string slice;
  std::optional<double> min_share;
  std::optional<double> max_share;
};

/// So much of a kind that is not computing, such as memory or GPUs. Slices do not divide these.
struct Amount {
  std::string kind;
  double amount = 0;
};

struct Node {
  std::string id;
  double capacity = 0;
  double delay = 0;       ///< per unit of work
  double energy = 0;      ///< per unit of work
  double activation = 0;  ///< paid once if the node computes at all
  bool cloud = false;
  std::string label;
  std::optional<double> lat;
  std::optional<double> lon;
  std::optional<double> x;
  std::optional<double> y;
  std::string meta;
  int servers = 1;         ///< `capacity` and `activation` are those of so many equal ones together
  bool always_on = false;  ///< one server is awake even with no load
  std::vector<Quota> quotas;
  std::vector<Amount> has;  ///< a kind that is not listed is 0
};

/// Anything else that traffic uses up or wakes, such as a cell's airtime or a router.
struct Resource {
  std::string id;
  std::optional<double> capacity;  ///< unlimited when absent; slices divide it as a link's
  double energy = 0;               ///< per unit used
  double activation = 0;           ///< paid once if any is used
  std::vector<Quota> quotas;
  std::string meta;
};

struct ResourceUse {
  std::string resource;
  double amount = 0;  ///< per unit of rate
};

struct Link {
  std::string from;
  std::string to;
  double capacity = 0;  ///< shared by both directions, unless it is duplex
  double delay = 0;     ///< per unit of rate
  double energy = 0;    ///< per unit of rate
  double latency = 0;   ///< fixed delay, whatever the rate
  bool directed = false;
  std::string meta;
  bool duplex = false;  ///< each direction has the capacity, and is divided by itself
  std::vector<Quota> quotas;
  double activation = 0;          ///< paid once if it carries anything, in either direction
  std::vector<ResourceUse> uses;  ///< at every crossing
};

struct Slice {
  std::string id;
  double min_share = 0;
  std::string meta;
  double max_share = 1;  ///< of any capacity; local sharing only
};

/// One function of a chain. It runs whole on one node.
struct Stage {
  double work = 0;
  std::optional<double> rate;  ///< that leaves it; the rate that enters when absent
  std::vector<Amount> needs;   ///< taken on its node
  std::string name;            ///< for display
  std::string meta;
};

/// A node at which a user's route may start. Its figures are as a link's, at the user's `rate`.
struct WayIn {
  std::string node;
  std::vector<ResourceUse> uses;
  double energy = 0;
  double delay = 0;
  double latency = 0;
  std::string meta;
};

struct User {
  std::string id;
  std::string slice;
  std::string node;
  double rate = 0;
  std::optional<double> max_delay;
  std::optional<double> work;  ///< `rate` when absent
  double weight = 1;
  /// Prescribed paths from `node` to a cloud. Absent allows every path; an empty list allows none.
  std::optional<std::vector<std::vector<std::string>>> paths;
  std::string meta;
  /// In place of `work` and `paths`: stages that run in this order. With none it is plain traffic.
  std::optional<std::vector<Stage>> chain;
  std::optional<std::string> to;  ///< where a chain's route ends; at its last stage when absent
  /// In place of `node`, which is then empty. With none the user is rejected.
  std::optional<std::vector<WayIn>> access;
};

/// Labels for display.
struct Units {
  std::string rate;
  std::string delay;
  std::string energy;
  std::string meta;
};

/// How the slices divide the capacities.
enum class Sharing {
  global,  ///< each slice has one share of them all
  local,   ///< each is divided by itself: minimums are kept free, and the rest is a pool
};

/// An instance as it is written down: editable, and not yet validated.
struct InstanceData {
  std::string name;
  std::optional<double> alpha;  ///< worth of one user; when absent, admission comes first
  Units units;
  std::vector<Node> nodes;
  std::vector<Link> links;
  std::vector<Slice> slices;
  std::vector<User> users;
  std::string meta;
  Sharing sharing = Sharing::global;
  std::vector<Resource> resources;
};

/// A validated, immutable instance. Copies share their data, and threads may share a copy.
class JSRIN_API Instance {
 public:
  /// Throws InputError, naming the place (`users[3].rate`) and the cause.
  explicit Instance(InstanceData data);

  [[nodiscard]] const InstanceData& data() const;

  /// The `alpha` that objectives are expressed in: the instance's own, or else one so large that
  /// no saving in energy makes up for less admitted weight.
  [[nodiscard]] double alpha() const;

  /// Positions in the lists of data().
  [[nodiscard]] std::optional<std::size_t> find_node(std::string_view id) const;
  [[nodiscard]] std::optional<std::size_t> find_slice(std::string_view id) const;
  [[nodiscard]] std::optional<std::size_t> find_user(std::string_view id) const;
  [[nodiscard]] std::optional<std::size_t> find_resource(std::string_view id) const;
  /// The link that leads from one node to another, given by their positions.
  [[nodiscard]] std::optional<std::size_t> find_link(std::size_t from, std::size_t to) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

}  // namespace jsrin
