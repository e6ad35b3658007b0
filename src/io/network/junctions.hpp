#pragma once

#include "jsrin/instance.hpp"

// An instance has at most one link from one node to another. So a parallel link is written as two
// halves with a junction between them. The half that ends there has the link's figures, and the
// half that starts there only its capacity, which is divided in the same way.
namespace jsrin {

/// Parts each link that leads where an earlier one does.
void add_junctions(InstanceData& data);

/// After a change to the links' figures, leaves each second half with only the first one's
/// capacity, and the resources that it uses itself.
void match_second_halves(InstanceData& data);

bool is_junction(const Node& node);

}  // namespace jsrin
