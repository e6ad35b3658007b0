#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "io/json.hpp"
#include "io/network/network.hpp"
#include "io/network/record.hpp"

namespace jsrin {

/// Collects the nodes and links of a file in any graph format, and refuses what refers to nothing.
class GraphBuilder {
 public:
  GraphBuilder(const Source& source, std::string format, Reading& reading);

  Network& network() { return network_; }
  [[nodiscard]] bool has_node(const std::string& id) const { return ids_.contains(id); }

  Node& add_node(std::string id, std::size_t offset);
  void add_link(ListedLink link);
  /// SNDlib gives a link that has nothing installed a capacity of 0, which is left to the preset.
  void add_installed_link(ListedLink link, double capacity);
  /// A demand that is 0 or unfilled is passed over, and a repeated id is made unique. Its target is
  /// kept only on request.
  void add_demand(std::string id, std::string node, std::string target, double rate,
                  std::size_t offset);

  /// Each takes an object whose members are the attributes.
  Node& read_node(const Json& attributes);
  void read_edge(const Json& attributes, bool in_directed_graph);
  /// `read` is a member that the caller reads itself.
  void read_graph_attributes(const Json& attributes, const Json* read = nullptr);
  /// Refuses units for the whole graph that would change its figures, and warns of other units, and
  /// of users and slices.
  void check_unread(const Json& attributes, const Json* read = nullptr);

  /// For the link read last, as a drawing shows it: one arrowhead makes it one-way.
  void set_arrowheads(bool at_source, bool at_target);
  /// Makes the node read last a drawing's box around others, which is kept only if it has a link or
  /// a capacity.
  void mark_as_group() { groups_.insert(network_.data.nodes.back().id); }

  /// For a format that does not say whether positions are degrees: takes them as longitude and
  /// latitude if all of them can be.
  void take_positions_as_degrees();

  Network finish();

 private:
  struct NewId {
    std::string id;
    std::size_t offset;
  };

  void require_node(const std::string& id, std::size_t offset) const;
  [[nodiscard]] bool check_stated_unit(const Json& unit) const;
  void warn_of_unused(const Json& member, std::string_view advice);
  void rename_nodes();
  void drop_groups();
  void read_positions_as_degrees();

  const Source* source_;
  Reading* reading_;
  Record node_;
  Record edge_;
  Network network_;
  std::unordered_set<std::string> ids_;
  std::unordered_set<std::string> demand_ids_;
  std::unordered_set<std::string> groups_;
  /// The ids that the user's map gives, by those that the edges know.
  std::unordered_map<std::string, NewId> new_ids_;
  std::size_t doubtful_delays_ = 0;
  bool positions_are_degrees_ = false;
};

}  // namespace jsrin
