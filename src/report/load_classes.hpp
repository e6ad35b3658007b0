#pragma once

#include <array>
#include <string_view>

#include "io/tables/slice_loads.hpp"

namespace jsrin::report {

/// A node or link is drawn in the first class whose `up_to` its use does not exceed.
struct LoadClass {
  double up_to;
  std::string_view colour;
  std::string_view label;
};

/// Blues that differ in lightness, then orange: distinct with any kind of colour blindness.
inline constexpr std::array<LoadClass, 5> kLoadClasses{{
    {0, "#c3c9d2", "unused"},
    {0.33, "#86c1e8", "to 33%"},
    {0.67, "#3487c4", "to 67%"},
    {kFullUse, "#0b3d73", "to 98%"},
    {1e300, "#e8710a", "full"},
}};

}  // namespace jsrin::report
