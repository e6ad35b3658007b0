#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "experiment/spec.hpp"
#include "jsrin/import.hpp"

namespace jsrin::experiment {

/// The bytes of each file, by its name in the spec.
using Files = std::map<std::string, std::string>;

/// Reads each file that the spec names, once, so that all runs see the same content.
Files read_named_files(const Spec& spec, const std::filesystem::path& folder);

Imported make_instance(const Scenario& scenario, std::uint64_t seed, const Files& files);

}  // namespace jsrin::experiment
