#pragma once

#include <optional>
#include <string>

#include "jsrin/import.hpp"

namespace jsrin {

/// Throws InputError unless it is global or local, in any letter case.
Sharing parse_sharing(const std::string& text);

/// What the options state or imply. Throws InputError for quotas under global sharing.
std::optional<Sharing> sharing_asked_by(const ImportOptions& options);

}  // namespace jsrin
