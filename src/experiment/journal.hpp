#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "io/descriptor.hpp"

namespace jsrin::experiment {

/// A file that one process at a time appends to. Every failure is an InputError that names it.
class Journal {
 public:
  /// Creates the file if there is none, and locks it until this object ends.
  explicit Journal(std::filesystem::path file);
  ~Journal();
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;

  /// After a failure, such as a full disk, the file is as it was before.
  void append(std::string_view bytes) const;
  void cut_to(std::size_t size) const;

 private:
  [[noreturn]] void fail(int cause) const;

  std::filesystem::path file_;
  Descriptor descriptor_;
};

}  // namespace jsrin::experiment
