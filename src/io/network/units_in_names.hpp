#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "io/network/keys.hpp"

// How the name of a column or an attribute states a unit.
namespace jsrin {

struct NameAndUnit {
  std::string stem;
  std::string unit;
};

/// Whatever stands in brackets at the end is a unit, and so is a last word that we know as one.
NameAndUnit split_off_unit(std::string_view written);

bool is_percent_word(std::string_view unit);

/// The unit that a name states, whatever else it says; empty if there is none.
std::string unit_in_name(std::string_view written);
std::string name_without_unit(std::string_view written);

/// What stands in the brackets that end a name; empty if none do.
std::string_view text_in_brackets(std::string_view name);

/// What a column goes by whose name an earlier one has, as in "Length #2 (km)".
std::string numbered_name(std::string_view name, std::size_t number);

/// For a name such as "capacity_unit", the plain name of the figure whose unit it holds; empty for
/// "unit" alone.
std::optional<std::string> figure_of_unit(std::string_view name);

/// Whether the column is the one that the user named. Either name may add the unit.
bool is_called(std::string_view written, std::string_view given);
/// The unit of such a column, from either name.
std::string mapped_unit(Key key, std::string_view written, std::string_view given);

}  // namespace jsrin
