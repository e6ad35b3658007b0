#pragma once

#include <string>
#include <string_view>

namespace jsrin {

/// The "&NAME;" that `text` starts with, or empty.
std::string_view leading_entity(std::string_view text);

/// The character that "&NAME;" stands for in XML, or empty if there is none.
std::string entity_text(std::string_view entity);

/// Resolves HTML's entities, as GML has them. What is no known entity stays as it is.
std::string without_entities(std::string_view text);

}  // namespace jsrin
