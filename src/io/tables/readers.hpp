#pragma once

#include <vector>

#include "io/network/network.hpp"
#include "io/network/reading.hpp"
#include "io/text.hpp"

namespace jsrin {

/// A table of links, an adjacency matrix, or a table of sites with coordinates.
Network read_network_table(const Source& source, Reading& reading);

/// Whether it is one of the first two.
bool holds_links(const Source& source, const Naming& naming);

/// Writes the table's figures over those of the nodes that it names, and adds the other rows.
void read_node_table(const Source& source, std::vector<Node>& nodes, Reading& reading);

/// A slice keeps the `max_share` that it had among the `earlier` ones, unless the table has that
/// column. Its `max_delay` and its service go to `reading`.
std::vector<Slice> read_slice_table(const Source& source, const std::vector<Slice>& earlier,
                                    Reading& reading);

/// Reads users or a traffic matrix, and replaces `data.users`. If `data` has no slices yet, it
/// gains those that the table names.
void read_user_table(const Source& source, InstanceData& data, Reading& reading);

}  // namespace jsrin
