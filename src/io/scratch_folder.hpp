#pragma once

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <string>
#include <system_error>

namespace jsrin {

/// A private temporary folder, removed with all that it holds.
class ScratchFolder {
 public:
  ScratchFolder() {
    std::string name = absolute(std::filesystem::temp_directory_path()) / "jsrin-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) {
      throw std::system_error(errno, std::generic_category(), "cannot make a temporary folder");
    }
    path_ = name;
  }

  ~ScratchFolder() {
    std::error_code ignored;
    if (!path_.empty()) {
      remove_all(path_, ignored);
    }
  }

  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Leaves the folder and what it holds in place.
  void keep() { path_.clear(); }

  /// A message without this folder's name, which differs from run to run.
  [[nodiscard]] std::string without_path(std::string message) const {
    const std::string prefix = path_ / "";
    for (auto at = message.find(prefix); at != std::string::npos; at = message.find(prefix, at)) {
      message.erase(at, prefix.size());
    }
    return message;
  }

 private:
  std::filesystem::path path_;
};

}  // namespace jsrin
