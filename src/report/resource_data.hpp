#pragma once

#include "io/json_writer.hpp"
#include "jsrin/check.hpp"
#include "report/roster.hpp"

// What the scripts in page/resources/ read. Other pages get none of it.
namespace jsrin::report {

/// Whether it has resources, ways in or links that sleep.
bool shows_resources(const InstanceData& data);

/// The listed users' ways in, and where they stand.
void write_ways_in(JsonWriter& json, const Instance& instance, const Roster& roster);

/// For each slice: the users whom each cell serves, and the energy of its ways in and resources.
void write_service(JsonWriter& json, const Instance& instance, const Roster& roster,
                   const Plan& plan, const Verdict& verdict);

}  // namespace jsrin::report
