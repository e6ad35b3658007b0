#pragma once

#include <map>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/json.hpp"
#include "jsrin/instance.hpp"

namespace jsrin {

/// All that the files say of each node, such as its "Area", so that quotas can select nodes by it.
/// Neither a column's nor a value's letter case matters.
class NodeTraits {
 public:
  /// `sought` are the columns that quotas may select by.
  explicit NodeTraits(const std::vector<std::string>& sought);

  /// These two replace what an earlier file said of the node.
  void add_row(const std::string& node, std::span<const std::string> header,
               std::span<const std::string> cells);
  void add_attributes(const std::string& node, const Json& attributes);
  /// This one does not. An instance has nowhere else to keep such things.
  void add_meta(const Node& node);

  [[nodiscard]] bool has(std::string_view column) const;
  /// Whether the nodes have the column, and quotas select by it.
  [[nodiscard]] bool selects(std::string_view column) const;

  /// The ids of the nodes with this value.
  [[nodiscard]] std::set<std::string> nodes_with(std::string_view column,
                                                 std::string_view value) const;
  /// For when there are none.
  [[nodiscard]] std::string why_none(std::string_view column, std::string_view value) const;
  /// The first column in which some node has the value, or empty.
  [[nodiscard]] std::string column_with(std::string_view value) const;

 private:
  struct Trait {
    std::string written;
    std::map<std::string, std::string> by_node;
  };

  Trait& trait(const std::string& column);

  std::set<std::string> sought_;         ///< plain names
  std::map<std::string, Trait> traits_;  ///< by plain names
};

}  // namespace jsrin
