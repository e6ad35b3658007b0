#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/network/equipment.hpp"
#include "io/network/geometry.hpp"
#include "io/network/reading.hpp"
#include "presets/radio.hpp"
#include "support/random.hpp"

namespace jsrin {

/// A network's cells, and the ways in that they offer at any position (docs/radio.md).
class Coverage {
 public:
  /// Settles in `equipment` which nodes are cells. Throws InputError if there is none, or if the
  /// network has no units that the figures convert to.
  Coverage(const InstanceData& data, Equipment& equipment, const RadioFigures& figures);

  [[nodiscard]] const RadioFigures& figures() const { return figures_; }
  [[nodiscard]] const std::vector<std::string>& cells() const { return ids_; }
  [[nodiscard]] const PointIndex& index() const { return index_; }  ///< of cells()
  /// Nothing for a node without the cells' kind of coordinates.
  [[nodiscard]] std::optional<Point> point_of(const Node& node) const;

  /// These three are in the network's units.
  [[nodiscard]] double backhaul_rate(const Point& one, const Point& other) const;
  [[nodiscard]] double hop_latency() const { return figures_.latency * per_ms_; }
  [[nodiscard]] Resource airtime_of(const std::string& node) const;

  /// Gives each cell its airtime, or new figures to the one that it has.
  void add_airtime(std::vector<Resource>& resources) const;

  /// Gives each user who has a position its ways in, the best first, in place of its node.
  void connect(std::vector<User>& users) const;
  /// Tells how many of them that is, and warns of those that no cell covers.
  void report(const std::vector<User>& users, std::string_view noun, Remarks& remarks) const;

  /// For a user who has a position, whether that cell covers it or not.
  [[nodiscard]] const std::string& nearest_cell(const User& user) const;

  /// These give a user a random position, and the nearest cell as its node: near any cell, or near
  /// one of those around its last position.
  void scatter(User& user, Random& random) const;
  void move(User& user, Random& random) const;

 private:
  std::vector<Point> find_cells(const InstanceData& data, Equipment& equipment);
  [[nodiscard]] std::optional<Point> point_of(const User& user) const;
  [[nodiscard]] double metres(const Point& one, const Point& other) const;
  [[nodiscard]] double user_rate(const Point& point, std::size_t cell) const;
  void place_near(std::size_t cell, User& user, Random& random) const;

  RadioFigures figures_;
  double per_mbits_;
  double per_ms_;
  double per_watt_;
  bool on_map_ = true;  ///< this and the next two are filled before `index_` is made
  std::vector<std::string> ids_;
  std::vector<Position> positions_;
  PointIndex index_;
};

/// The part of the airtime for one unit of rate, to four digits.
double airtime_per_unit(double rate);

/// Marks the airtime of a site that ends a wireless link, but is no cell.
inline constexpr std::string_view kOnlyBackhaulMeta = R"({"only_backhaul": true})";

}  // namespace jsrin
