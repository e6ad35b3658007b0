#include "io/network/units_in_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "io/text.hpp"
#include "io/times/written_time.hpp"
#include "io/units.hpp"

namespace jsrin {
namespace {

/// Names have no room for "/", so "Mbit/s" is written "mbit_s" or "mbit_per_s".
std::string with_slash(std::string unit) {
  for (const std::string_view per : {"_per_", " per ", "_"}) {
    if (const std::size_t at = unit.find(per); at != std::string::npos) {
      return unit.replace(at, per.size(), "/");
    }
  }
  return unit;
}

/// Of the brackets that end a name; npos if none do.
std::size_t opening_bracket(std::string_view name) {
  return name.ends_with(')') || name.ends_with(']') ? name.find_first_of("([") : std::string::npos;
}

/// What the user's name for a column adds in brackets, which may follow the column's own.
std::string_view added_to(std::string_view written, std::string_view given) {
  const std::string_view rest =
      given.starts_with(written) ? trim(given.substr(written.size())) : "";
  return opening_bracket(rest) == 0 ? text_in_brackets(rest) : "";
}

/// Of a name that is none of ours, and whose brackets may hold anything.
std::string unit_of_other_name(Key key, std::string_view name) {
  std::string unit = split_off_unit(name).unit;
  if (!is_time(key) && key != Key::duration) {
    const bool is_percent = name.find('%') != std::string_view::npos || is_percent_word(unit);
    return is_unit(unit) ? unit : is_percent ? "%" : "";
  }
  const std::vector<std::string> words = words_of(name);
  if (seconds_in(unit) || words.empty()) {
    return unit;
  }
  // As in "offset_min" or "Delivery hour". A "Delivery day" has dates, though.
  const auto last = seconds_in(words.back());
  return last && *last <= kHour                    ? words.back()
         : words.front() == "hour" && unit.empty() ? "h"
                                                   : unit;
}

}  // namespace

NameAndUnit split_off_unit(std::string_view written) {
  constexpr std::size_t kLongestUnit = 16;
  const std::string name = narrowed(written);
  if (const std::size_t bracket = opening_bracket(name); bracket != std::string::npos) {
    const std::string_view unit = text_in_brackets(name);
    return {name.substr(0, bracket), std::string(unit.substr(unit.starts_with("in ") ? 3 : 0))};
  }
  for (std::size_t at = name.size() - std::min(name.size(), kLongestUnit) + 1; at < name.size();
       ++at) {
    const char before = name[at - 1];
    const bool hump = before >= 'a' && before <= 'z' && name[at] >= 'A' && name[at] <= 'Z';
    if (!hump && std::string_view("_ -./").find(before) == std::string_view::npos) {
      continue;
    }
    if (std::string unit = with_slash(name.substr(at)); is_unit(unit) || is_percent_word(unit)) {
      const std::string stem = name.substr(0, hump ? at : at - 1);
      const bool in = stem.ends_with("_in") || stem.ends_with(" in") || stem.ends_with("In");
      return {stem.substr(0, stem.size() - (in ? 2 : 0)), std::move(unit)};
    }
  }
  return {name, ""};
}

bool is_percent_word(std::string_view unit) {
  const std::string word = lower_case(unit);
  return word == "pct" || word == "percent";
}

std::string unit_in_name(std::string_view written) {
  const std::string unit = split_off_unit(written).unit;
  return is_unit(unit) ? unit : "";
}

std::string name_without_unit(std::string_view written) {
  return split_off_unit(written).stem;
}

std::string_view text_in_brackets(std::string_view name) {
  const std::size_t bracket = opening_bracket(name);
  return bracket == std::string::npos ? ""
                                      : trim(name.substr(bracket + 1, name.size() - bracket - 2));
}

std::string numbered_name(std::string_view name, std::size_t number) {
  const std::size_t bracket = std::min(opening_bracket(name), name.size());
  return std::string(
      trim(fmt::format("{} #{} {}", trim(name.substr(0, bracket)), number, name.substr(bracket))));
}

std::optional<std::string> figure_of_unit(std::string_view name) {
  const std::string plain = plain_name(name);
  for (const std::string_view word : {"units", "unit", "uom"}) {
    if (plain.ends_with(word)) {
      return plain.substr(0, plain.size() - word.size());
    }
    if (plain.starts_with(word)) {
      const std::string rest = plain.substr(word.size());
      return rest.substr(rest.starts_with("of") ? 2 : 0);
    }
  }
  return std::nullopt;
}

bool is_called(std::string_view written, std::string_view given) {
  const auto same = [](std::string_view one, std::string_view other) {
    return one == other || (!plain_name(one).empty() && plain_name(one) == plain_name(other));
  };
  return same(written, given) || same(split_off_unit(written).stem, given) ||
         same(written, split_off_unit(given).stem) || !added_to(written, given).empty();
}

std::string mapped_unit(Key key, std::string_view written, std::string_view given) {
  if (const std::string_view added = added_to(written, given);
      !added.empty() && opening_bracket(written) != std::string::npos) {
    return std::string(added);
  }
  const std::string own = unit_of_other_name(key, written);
  const std::string added = unit_of_other_name(key, given);
  // Where it is added, even an unknown one is meant as a unit.
  const bool is_added = plain_name(written) != plain_name(given) &&
                        plain_name(written) == plain_name(split_off_unit(given).stem);
  if (is_added) {
    return added.empty() ? split_off_unit(given).unit : added;
  }
  return own.empty() ? added : own;
}

}  // namespace jsrin
