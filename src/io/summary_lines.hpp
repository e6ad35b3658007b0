#pragma once

#include <string>
#include <string_view>

// What the summaries for a person have in common.
namespace jsrin {

/// Two decimals at most for everyday sizes, and significant digits for the rest.
std::string readable(double value);
std::string with_unit(double value, const std::string& unit);
/// A gap as a percentage, rounded up, so that the words never claim more than is proven.
std::string gap_in_percent(double gap);

std::string summary_line(std::string_view title, std::string_view text);

}  // namespace jsrin
