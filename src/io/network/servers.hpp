#pragma once

#include "io/network/record.hpp"

// A site's equipment, as an operator lists it. Both come after the node's other figures.
namespace jsrin {

/// `servers` and `always_on`. A site with no servers has no capacity.
void update_servers(Record& record, Node& node);

/// Makes `energy` of the idle and the full power, which are those of all servers together. Then
/// multiplies the record's `energy` and `activation` by its PUE.
void update_power(Record& record, Node& node);

}  // namespace jsrin
