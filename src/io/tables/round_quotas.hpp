#pragma once

#include <span>
#include <vector>

#include "model/quotas.hpp"

namespace jsrin {

/// [slice]: a percentage of one capacity that holds its load, which is given as a part of that
/// capacity, and lies in its range. They sum to at most 100, and as many are whole as can be; the
/// others have few decimals. Where `shares` are given, what is left goes to those furthest below
/// theirs.
std::vector<double> round_quotas(std::span<const double> loads, std::span<const ShareRange> ranges,
                                 std::span<const double> shares = {});

}  // namespace jsrin
