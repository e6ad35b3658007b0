#include "io/times/table_zone.hpp"

#include <algorithm>

#include "io/network/naming.hpp"
#include "io/unfilled.hpp"

namespace jsrin {

std::optional<Zone> zone_in_name(std::string_view name) {
  const std::string_view bracketed = text_in_brackets(name);
  if (const auto zone = bracketed.empty() ? std::nullopt : Zone::named(bracketed)) {
    return zone;
  }
  for (const std::string& word : words_of(name)) {
    if (word == "utc" || word == "gmt" || word == "cet") {
      // An offset may follow, as in "time UTC+1".
      const std::string lower = lower_case(name);
      const auto with_offset = Zone::named(lower.substr(lower.find(word)));
      return with_offset ? with_offset : Zone::named(word);
    }
  }
  return std::nullopt;
}

std::string_view abbreviation_in_name(std::string_view name) {
  const std::string_view inside = text_in_brackets(name);
  const bool fits = inside.size() > 2 && inside.ends_with('T') &&
                    inside.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ/") == std::string::npos;
  return fits ? inside : "";
}

void CellOffsets::add(std::size_t position, int offset) {
  first_ = first_.value_or(offset);
  offsets_.resize(position + 1);
  offsets_[position] = offset;
}

StatedZone CellOffsets::convert(std::vector<double>& times, bool are_dates,
                                const std::optional<Zone>& usual) const {
  const int first = first_.value_or(0);
  std::vector<StatedOffset> stated;
  const auto is_other = [&](std::optional<int> offset) { return offset && offset != first; };
  const bool has_others = std::any_of(offsets_.begin(), offsets_.end(), is_other);
  for (std::size_t position = 0; has_others && position < offsets_.size(); ++position) {
    if (const std::optional<int> offset = offsets_[position]) {
      stated.push_back({times[position] - *offset, *offset});
    }
  }
  const std::optional<Zone> fitting = !has_others ? Zone(first)
                                      : are_dates ? Zone::fitting(stated)
                                                  : std::nullopt;
  const Zone shown = fitting.value_or(Zone(first));
  const Zone others = usual.value_or(shown);
  for (std::size_t position = 0; position < times.size(); ++position) {
    double& time = times[position];
    if (const auto offset = position < offsets_.size() ? offsets_[position] : std::nullopt) {
      time += first - *offset;
    } else if (!is_unfilled(time)) {
      time = others.instants(time).first + first;
    }
  }
  return {shown, fitting ? StatedZone::Sign::offsets : StatedZone::Sign::odd_offsets};
}

}  // namespace jsrin
