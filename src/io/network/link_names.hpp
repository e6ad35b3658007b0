#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "io/network/node_names.hpp"
#include "io/network/record.hpp"

namespace jsrin {

/// "A-B", or "A>B" for a directed link.
std::string link_name(const Link& link);

/// Finds links as people name them: by their ends, each as NodeNames finds it.
class LinkNames {
 public:
  /// Positions of links, or else why there are none.
  struct Found {
    std::vector<std::size_t> links;
    std::string why_not;
    bool names_a_node = true;  ///< at one end at least, so that a link was likely meant
  };

  explicit LinkNames(const InstanceData& data);

  [[nodiscard]] const NodeNames& nodes() const { return nodes_; }

  /// Two links, if each direction has its own.
  [[nodiscard]] Found between(const std::string& from, const std::string& to,
                              bool one_way = false) const;

  /// "A-B" in either order, or "A>B" for the link that leads that way.
  [[nodiscard]] Found find(std::string_view name) const;

  /// By the row's `from` and `to`, and its `directed`. Refuses a row that names none.
  [[nodiscard]] std::vector<std::size_t> between_ends(const Record& row) const;

 private:
  NodeNames nodes_;
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> arcs_;
};

}  // namespace jsrin
