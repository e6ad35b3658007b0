#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/json.hpp"

// For a file that we cannot read: what it looks like, and what would work.
namespace jsrin {

inline constexpr std::string_view kNetworkKinds =
    "an instance, GML, GraphML, SNDlib, node-link JSON, a table of links with the columns from and "
    "to, an adjacency matrix, or a table of sites with the columns lat and lon";

/// As in "a Graphviz file; save it as ...". Nothing if the start of the text is like none we know.
std::optional<std::string> other_format(std::string_view text);

/// As in "XML, and looks like ...", for XML or JSON that was given as a table.
std::optional<std::string> markup_for_table(std::string_view text);

/// For XML with this root element.
std::string advice_on_xml(std::string_view root);

[[noreturn]] void refuse_other_json(const Source& source, const Json& top);

}  // namespace jsrin
