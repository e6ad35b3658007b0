#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "io/network/network.hpp"
#include "io/network/reading.hpp"
#include "io/text.hpp"

// Each reader throws InputError with the line and the cause.
namespace jsrin {

enum class FileFormat : std::uint8_t { instance, node_link, xml, gml, sndlib_text, table };

/// Goes by the content alone. What is none of the others is taken for a table, but JSON of another
/// kind is refused.
FileFormat detect_format(const Source& source);

/// What node-link JSON calls its lists. The last of each is YAFS's.
inline constexpr std::array<std::string_view, 3> kNodeLists{"nodes", "vertices", "entity"};
inline constexpr std::array<std::string_view, 3> kLinkLists{"links", "edges", "link"};

/// Python writes NaN and Infinity, which JSON lacks. They become null and "inf", on the same lines.
std::string with_finite_numbers(std::string_view json);

Network read_gml(const Source& source, Reading& reading);
Network read_node_link(const Source& written, Reading& reading);
Network read_sndlib_text(const Source& source, Reading& reading);
/// GraphML or SNDlib.
Network read_xml_network(const Source& source, Reading& reading);

}  // namespace jsrin
