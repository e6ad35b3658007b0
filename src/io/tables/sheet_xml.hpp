#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "io/network/xml.hpp"
#include "io/tables/date_styles.hpp"

// The XML inside a workbook.
namespace jsrin::xml {

/// Parses one element at a time, since a tree of a million rows would take gigabytes. Elements of
/// this name must not nest.
void for_each_element(const Source& source, std::string_view name,
                      const std::function<void(pugi::xml_node)>& read);

std::vector<std::string> read_shared_strings(const Source& source);

/// Line N is row N. `packed_size` is the workbook's, which limits how long the text may be.
std::string sheet_as_csv(const Source& source, const std::vector<std::string>& shared_strings,
                         std::size_t packed_size, const DateStyles& dates = {});

}  // namespace jsrin::xml
