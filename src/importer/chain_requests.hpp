#pragma once

#include "io/network/reading.hpp"
#include "jsrin/import.hpp"
#include "presets/preset.hpp"

// What has an import read chains, and what came of it.
namespace jsrin {

/// Each asks for the columns that it needs.
void ask_for_chains(const InstanceData& instance, Naming& naming);
void ask_for_chains(const Preset& preset, Naming& naming);
void ask_for_chains(const ImportOptions& options, Naming& naming);

/// Whether an option or a map asks.
bool asks_for_chains(const ImportOptions& options);

/// What users that are not yet filled in may turn out to be.
struct UserMix {
  bool may_divide = false;
  bool may_have_chain = false;
};
/// With `more_come`, also those of later files or arrivals.
UserMix mix_of_users(const InstanceData& data, const Preset& preset, bool more_come);

/// These two are for an instance that is filled in. This refuses a named kind that no node lists.
void require_named_kinds(const InstanceData& data, const ImportOptions& options, Naming& naming);

/// Tells how many users have a service, and warns of options that found no user to act on.
void report_chain_requests(const InstanceData& data, const ImportOptions& options,
                           Reading& reading);

}  // namespace jsrin
