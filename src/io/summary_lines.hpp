#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "jsrin/instance.hpp"
#include "jsrin/plan.hpp"

// What the summaries for a person have in common.
namespace jsrin {

/// Two decimals at most for everyday sizes, and significant digits for the rest.
std::string readable(double value);
std::string with_unit(double value, const std::string& unit);
/// A gap as a percentage, rounded up, so that the words never claim more than is proven.
std::string gap_in_percent(double gap);

/// "3 nodes", or with all else that the instance can wake.
std::string counted_woken(const InstanceData& data, std::size_t count);

/// As in "the held shares and awake nodes".
std::string what_is_held(const Held& held);

/// As in " of metro", or nothing for a network without a title.
std::string named_after(std::string_view word, const InstanceData& data);

std::string summary_line(std::string_view title, std::string_view text);

}  // namespace jsrin
