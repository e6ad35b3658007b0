#pragma once

#include <pugixml.hpp>
#include <string_view>
#include <vector>

#include "io/network/network.hpp"
#include "io/network/reading.hpp"
#include "io/text.hpp"

// Elements are matched by local name, whatever their namespace or prefix.
namespace jsrin::xml {

std::string_view local_name(pugi::xml_node element);
std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name);
/// The first one, or a null element.
pugi::xml_node child(pugi::xml_node parent, std::string_view name);
/// The text directly inside the element, trimmed.
std::string text(pugi::xml_node element);
std::size_t offset(pugi::xml_node element);

Network read_graphml(const Source& source, pugi::xml_node root, Reading& reading);
Network read_sndlib(const Source& source, pugi::xml_node root, Reading& reading);

}  // namespace jsrin::xml
