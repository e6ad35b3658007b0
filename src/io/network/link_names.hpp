#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "io/network/node_names.hpp"
#include "io/network/record.hpp"

namespace jsrin {

/// Finds links as people name them: by their ends, each as NodeNames finds it. A link through a
/// junction (io/network/junctions.hpp) is found as its first half. `data` must outlive this.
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

  /// Several links, if each direction has its own or they are parallel.
  [[nodiscard]] Found between(const std::string& from, const std::string& to,
                              bool one_way = false) const;

  /// "A-B" in either order, or "A>B" for the link that leads that way. "A-B#2" is the second of
  /// parallel links. Any other name may be a link's own id.
  [[nodiscard]] Found find(std::string_view name) const;

  /// The links that have this id of their own (io/own_names.hpp).
  [[nodiscard]] std::vector<std::size_t> with_own_id(std::string_view id) const;

  /// By the row's `from` and `to`, and its `directed`. Refuses a row that names none.
  [[nodiscard]] std::vector<std::size_t> between_ends(const Record& row) const;

  /// The name by which find() gives this link alone: "A-B", "A>B" or "A-B#2".
  [[nodiscard]] std::string name(std::size_t link) const;
  /// Likewise for the link together with its way back: "A-B" or "A-B#2".
  [[nodiscard]] std::string name_of_pair(std::size_t link) const;
  /// The other one of a duplex pair (io/network/duplex_pairs.hpp).
  [[nodiscard]] std::optional<std::size_t> way_back(std::size_t link) const;
  /// Without the later one of each duplex pair.
  [[nodiscard]] std::vector<std::size_t> without_ways_back(
      const std::vector<std::size_t>& links) const;
  /// The link and those that are parallel to it, in order.
  [[nodiscard]] std::vector<std::size_t> beside(std::size_t link) const;
  /// The link, and its second half if it leads through a junction.
  [[nodiscard]] std::vector<std::size_t> halves(std::size_t link) const;
  /// The link itself, unless it is a second half.
  [[nodiscard]] std::size_t first_half(std::size_t link) const;

 private:
  [[nodiscard]] Found find_by_number(std::string_view name) const;
  [[nodiscard]] Found find_by_ends(std::string_view name) const;
  [[nodiscard]] std::string name(std::size_t link, bool one_way) const;
  void find_duplex_pairs();

  const InstanceData* data_;
  NodeNames nodes_;
  std::map<std::pair<std::size_t, std::size_t>, std::vector<std::size_t>> arcs_;
  std::map<std::string, std::size_t> first_halves_;   ///< by their junctions
  std::map<std::string, std::size_t> second_halves_;  ///< likewise
  std::map<std::size_t, std::size_t> ways_back_;
  std::map<std::string, std::vector<std::size_t>, std::less<>> by_own_id_;
};

}  // namespace jsrin
