#pragma once

#include <map>
#include <string>

#include "io/network/services.hpp"

namespace jsrin {

/// The service that a user who has no finished chain will get. Null for none.
const Service* service_of(const User& user, const ChainRules& rules);

/// Applies the settings to an instance that is filled in, and gives its users their chains: after
/// their rates are set, from which the stages follow, and before their work is.
void apply_settings_and_chains(InstanceData& data, const std::map<std::string, double>& settings,
                               const ChainRules& rules);

}  // namespace jsrin
