#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/network/node_names.hpp"
#include "io/network/record.hpp"

// What the tables of users, slices and stages say of chains.
namespace jsrin {

/// The service that the row names, or empty. Refuses an unknown one.
const std::string& read_service_cell(Record& row);

/// Without the kinds of which it needs nothing.
std::vector<Amount> read_needs(Record& row);

/// A need that no node can meet.
struct UnmetNeed {
  std::string cause;
  bool kind_is_absent = false;  ///< which is more likely a mistake than a study of scarcity
};
std::optional<UnmetNeed> unmet_need(const std::vector<Amount>& needs, const Reading& reading);

/// Where a route ends: at a node, back at its user, or else at its last stage.
struct Destination {
  std::optional<std::size_t> node;
  bool is_user = false;
};
/// Nothing if the name is neither a node's nor a word for the other two.
std::optional<Destination> find_destination(const std::string& name, NodeNames& names);
std::string why_no_destination(const std::string& name, const NodeNames& names);

/// Gives the users of a table their destinations, and drafts of their chains.
class ChainCells {
 public:
  /// `row` stands on the header.
  ChainCells(const Source& source, Record& row, const std::vector<Node>& nodes, NodeNames& names);

  [[nodiscard]] bool reads_targets() const { return reads_targets_; }
  /// For the current row.
  void read(User& user);

 private:
  void read_destination(User& user);
  void check_needs(const std::vector<Amount>& needs);

  const Source& source_;
  Record& row_;
  const std::vector<Node>& nodes_;
  NodeNames& names_;
  bool reads_targets_ = false;
  bool has_warned_ = false;
};

}  // namespace jsrin
