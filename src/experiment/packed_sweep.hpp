#pragma once

#include <string>

#include "experiment/sweep_state.hpp"
#include "io/json.hpp"

namespace jsrin::experiment {

std::string pack_sweep(const Sweep::State& sweep);

bool is_packed(const Json& top);

/// Fills in the text, the folder and the files.
void unpack_sweep(const Source& source, const Json& top, Sweep::State& sweep);

}  // namespace jsrin::experiment
