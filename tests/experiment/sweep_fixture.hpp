#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <string>
#include <string_view>

#include "experiment/row.hpp"
#include "io/files.hpp"
#include "io/scratch_folder.hpp"
#include "jsrin/error.hpp"
#include "jsrin/sweep.hpp"

namespace jsrin::experiment {

inline constexpr std::string_view kSmallSpec =
    R"({"vary": {"users": [3, 6]}, "seeds": 2, "methods": ["wf", "random"]})";

inline Row row_of(const Sweep& sweep, std::size_t run, const MethodFunctions& functions = {}) {
  return parse_row(sweep.state(), trim(sweep.run(run, functions)));
}

inline std::optional<double> measure_of(const Row& row, std::string_view name) {
  return row.measure(std::string(name));
}

template <class Action>
::testing::AssertionResult refuses(const Action& action, std::string_view cause) {
  try {
    action();
  } catch (const InputError& error) {
    const bool named = std::string_view(error.what()).find(cause) != std::string_view::npos;
    return ::testing::AssertionResult(named) << "the message was: " << error.what();
  }
  return ::testing::AssertionFailure() << "nothing was refused";
}

}  // namespace jsrin::experiment
