#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/network/node_names.hpp"
#include "io/network/record.hpp"

namespace jsrin {

/// A table with a row for each stage of a service. It is read before the network, since it tells
/// which kinds to look for there.
class ChainTable {
 public:
  /// The source must outlive it.
  ChainTable(const Source& source, Reading& reading);

  /// Checks the destinations and needs against the nodes.
  [[nodiscard]] std::map<std::string, Service> services(const std::vector<Node>& nodes,
                                                        Reading& reading) const;

 private:
  struct Row {
    Stage stage;
    std::optional<double> order;
    std::string to;
    std::size_t offset = 0;
  };

  void sort(std::vector<Row>& rows) const;
  void set_destination(const std::vector<Row>& rows, const std::vector<Node>& nodes,
                       NodeNames& names, Service& service) const;

  Source source_;
  std::map<std::string, std::vector<Row>> rows_;  ///< by service
};

}  // namespace jsrin
