#pragma once

#include <fmt/format.h>

#include <string>
#include <string_view>

namespace jsrin {

/// In quotes and on one line, as source code would have it. fmt does this only from version 9 on.
inline std::string string_literal(std::string_view text) {
  std::string literal = "\"";
  for (const char letter : text) {
    const auto code = static_cast<unsigned char>(letter);
    if (letter == '"' || letter == '\\') {
      literal += {'\\', letter};
    } else if (code < 0x20 || code == 0x7f) {
      literal += fmt::format("\\x{:02x}", code);
    } else {
      literal += letter;
    }
  }
  return literal + '"';
}

}  // namespace jsrin
