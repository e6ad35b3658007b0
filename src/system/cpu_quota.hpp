#pragma once

#include <filesystem>
#include <optional>

namespace jsrin {

/// The cores' worth of time that this process's control groups allow, rounded up, if they limit it.
/// `root` is that of the file system.
std::optional<int> cpu_quota(const std::filesystem::path& root = "/");

}  // namespace jsrin
