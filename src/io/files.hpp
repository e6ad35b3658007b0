#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "jsrin/error.hpp"

// The name "-" stands for standard input or output. Every failure is an InputError that names the
// file.
namespace jsrin {

/// What messages call an input file.
std::string source_name(const std::filesystem::path& file);

std::string read_bytes(const std::filesystem::path& file);

/// The file's text as decode_file() gives it.
std::string read_text(const std::filesystem::path& file);

/// A file was written whole but could not take its name. The message says where it is kept.
class KeptElsewhere : public InputError {
 public:
  using InputError::InputError;
};

/// The reader of a pipe has closed it, or a terminal has hung up.
class ReaderLeft : public InputError {
 public:
  using InputError::InputError;
};

/// A file that appears whole on commit(), or not at all: until then the bytes go to a temporary
/// file beside it. Streams (io/streams.hpp) are written directly.
class OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& file);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  void write(std::string_view bytes);
  void commit();

 private:
  void open_temporary();
  [[noreturn]] void keep_temporary(int error);

  std::string name_;
  std::filesystem::path target_;
  std::filesystem::path temporary_;  ///< empty when writing directly
  int descriptor_ = -1;
  std::size_t unsynced_bytes_ = 0;
};

/// Writes the file whole or not at all.
void write_file(const std::filesystem::path& file, std::string_view bytes);

/// Fails now if writing the file would fail after a long run. Leaves nothing behind.
void require_writable(const std::filesystem::path& file);

/// Likewise for files in a folder that may have to be made first.
void require_writable_folder(const std::filesystem::path& folder);
void make_folder(const std::filesystem::path& folder);

/// Whether two outputs would overwrite each other, or mix in one pipe.
bool is_same_output(const std::filesystem::path& one, const std::filesystem::path& other);

/// Fails if writing `output` would replace `input`.
void require_distinct(const std::filesystem::path& output, const std::filesystem::path& input);

}  // namespace jsrin
