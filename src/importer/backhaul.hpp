#pragma once

#include <cstdint>
#include <string_view>

#include "importer/coverage.hpp"
#include "io/network/network.hpp"

namespace jsrin {

/// Links a table of sites, joins the sites that have neither fibre nor a link by radio, and has
/// every wireless link use the airtime of both its ends.
void add_backhaul(Network& network, const Coverage& coverage, std::string_view source,
                  std::uint64_t seed, Reading& reading);

}  // namespace jsrin
