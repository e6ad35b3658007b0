#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace jsrin {

inline bool is_zip(std::string_view bytes) {
  return bytes.starts_with("PK\x03\x04");
}

/// A zip archive in memory. Throws InputError if it is damaged or unpacks to too much.
class ZipArchive {
 public:
  ZipArchive(std::string bytes, std::string source);
  ~ZipArchive();
  ZipArchive(const ZipArchive&) = delete;
  ZipArchive& operator=(const ZipArchive&) = delete;

  [[nodiscard]] const std::string& source() const { return source_; }
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] std::vector<std::string> first_names(std::size_t count);

  /// Nothing if there is no such member. Letter case does not matter.
  std::optional<std::string> read(const std::string& name);

 private:
  struct Stream;

  [[noreturn]] void fail() const;

  std::string source_;
  std::unique_ptr<Stream> stream_;
  std::unique_ptr<void, int (*)(void*)> archive_;
  std::size_t unpacked_ = 0;
};

}  // namespace jsrin
