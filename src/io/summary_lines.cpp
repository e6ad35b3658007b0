#include "io/summary_lines.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/own_names.hpp"
#include "io/text.hpp"
#include "model/resources.hpp"

namespace jsrin {

std::string readable(double value) {
  const double size = std::abs(value);
  if (size < 1 || size >= 1e15) {
    return fmt::format("{:.4g}", value);
  }
  return fmt::format("{}", size < 1e12 ? std::round(value * 100) / 100 : std::round(value));
}

std::string with_unit(double value, const std::string& unit) {
  return unit.empty() ? readable(value) : fmt::format("{} {}", readable(value), printable(unit));
}

std::string gap_in_percent(double gap) {
  return fmt::format("{}%", std::ceil(gap * 1e4) / 100);
}

std::string counted_woken(const InstanceData& data, std::size_t count) {
  const char* others = count == 1 ? ", link or resource" : ", links or resources";
  return counted(count, "node") + (wakes_more_than_nodes(data) ? others : "");
}

std::string what_is_held(const Held& held) {
  if (held.shares && held.awake) {
    return "the held shares and awake nodes";
  }
  return held.shares ? "the held shares" : "the held awake nodes";
}

std::string named_after(std::string_view word, const InstanceData& data) {
  const std::string title = title_of(data);
  return title.empty() ? "" : fmt::format(" {} {}", word, printable(title));
}

std::string summary_line(std::string_view title, std::string_view text) {
  return fmt::format("{:<11}{}\n", title, text);
}

}  // namespace jsrin
