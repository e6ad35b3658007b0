#pragma once

#include <optional>
#include <string>
#include <vector>

#include "jsrin/timeline.hpp"

// What a timeline uses and saves, as its summary and its page tell it.
namespace jsrin {

/// Negative where the timeline uses more than its baseline, and 0 where they differ by rounding.
std::optional<Consumption> saving_of(const Timeline& day);

/// How many such timelines make a year. One that is shorter than a day stands for none.
std::optional<double> times_in_a_year(const Timeline& day);

/// Says what the baseline is. There must be one.
std::string describe_baseline(const Timeline& day);

/// What a reader of the cost and the saving must know beside them.
std::vector<std::string> caveats_of_saving(const Timeline& day);

/// The summary's lines on energy, cost and savings.
std::string energy_lines(const Timeline& day);

}  // namespace jsrin
