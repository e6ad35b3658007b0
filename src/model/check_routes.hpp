#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "jsrin/instance.hpp"

namespace jsrin {

/// Judges routes for the checker. It works from the instance alone, so that a mistake in the
/// solvers' view of the network cannot hide itself.
class RouteChecker {
 public:
  explicit RouteChecker(const Instance& instance);

  /// Why `route` is not the start of one of the user's paths, or nothing if it is. With a chain it
  /// may be any walk that ends at the user's destination.
  std::optional<std::string> fault(const User& user, const std::vector<std::string>& route);

  /// These describe the last route that had no fault.
  [[nodiscard]] const std::vector<std::size_t>& nodes() const { return nodes_; }
  [[nodiscard]] const std::vector<std::size_t>& links() const { return links_; }
  /// The node with this id, if it is on that route.
  [[nodiscard]] std::optional<std::size_t> find_on_route(const std::string& id) const;

 private:
  /// [node]: a number that falls along some way to a cloud.
  using Descent = std::vector<std::size_t>;

  std::optional<std::string> trace(const std::vector<std::string>& route, bool is_any_walk);
  bool continues_to_cloud();

  const Instance* instance_;
  std::vector<std::vector<std::size_t>> successors_;
  std::array<Descent, 3> descents_;
  std::vector<std::size_t> seen_in_round_;
  std::size_t round_ = 0;
  std::vector<std::size_t> nodes_;
  std::vector<std::size_t> links_;
  std::vector<std::size_t> frontier_;
};

}  // namespace jsrin
