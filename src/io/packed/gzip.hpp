#pragma once

#include <string>
#include <string_view>

namespace jsrin {

/// Unpacks gzip, and leaves other bytes as they are. Throws InputError if it is damaged or unpacks
/// to too much.
std::string without_gzip(std::string bytes, std::string_view source);

}  // namespace jsrin
