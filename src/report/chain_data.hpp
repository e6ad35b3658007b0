#pragma once

#include "io/json_writer.hpp"
#include "jsrin/check.hpp"
#include "report/roster.hpp"

// What the plans' page needs only for an instance with chains. page/chains/figures.js reads it.
namespace jsrin::report {

/// The kinds that nodes have, and the chains of the listed users.
void write_chain_data(JsonWriter& json, const Instance& instance, const Roster& roster);

/// What a plan's stages need on each node, and where those of each name run.
void write_chain_loads(JsonWriter& json, const Instance& instance, const Roster& roster,
                       const Plan& plan, const Verdict& verdict);

}  // namespace jsrin::report
