#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/tables/timed_readers.hpp"
#include "jsrin/periods.hpp"

namespace jsrin {

/// Reads a table of prices or carbon that holds for every place. Throws InputError for any other.
PlaceChanges read_tariff(const Source& source, std::vector<Node> nodes, Reading& reading);

/// Takes in a table whose factors multiply the energy of the nodes or of the links. A note says if
/// its unit is not known.
void add_to_pricing(std::optional<Pricing>& pricing, ItemKind kind, const PlaceChanges& table,
                    std::vector<std::string>& notes);

}  // namespace jsrin
