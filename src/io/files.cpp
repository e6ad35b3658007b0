#include "io/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

#include "io/descriptor.hpp"
#include "io/streams.hpp"
#include "io/text.hpp"
#include "jsrin/error.hpp"
#include "model/limits.hpp"
#include "system/extensions.hpp"

namespace jsrin {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail_on_file(std::string_view name, std::string_view action, int error = errno) {
  throw InputError(
      fmt::format("{}: cannot {}: {}", name, action, std::generic_category().message(error)));
}

void require_readable_size(const fs::path& file, std::uintmax_t bytes) {
  if (bytes > limits::kFileBytes) {
    throw InputError(fmt::format("{}: the file is above the limit of {} bytes", source_name(file),
                                 limits::kFileBytes));
  }
}

/// Replacing a symbolic link would cut it off from the file that it points to.
fs::path behind_links(const fs::path& file) {
  return chain_of_links(file).back();
}

fs::path temporary_beside(const fs::path& file) {
  static std::atomic<unsigned> serial = 0;
  return file.parent_path() / fmt::format(".jsrin-{}-{}.tmp", getpid(), serial++);
}

}  // namespace

std::string source_name(const fs::path& file) {
  return file == "-" ? "standard input" : file.string();
}

std::string read_bytes(const fs::path& file) {
  const Descriptor input(file == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                     : open(file.c_str(), O_RDONLY | O_CLOEXEC));
  if (!input.is_open()) {
    fail_on_file(source_name(file), "read");
  }
  std::string bytes;
  struct stat status {};
  if (fstat(input.number(), &status) == 0 && S_ISREG(status.st_mode)) {
    require_readable_size(file, static_cast<std::uintmax_t>(status.st_size));
    bytes.reserve(static_cast<std::size_t>(status.st_size));
  }
  std::array<char, 65536> block{};
  while (const ssize_t got = read_some(input.number(), block)) {
    if (got < 0) {
      fail_on_file(source_name(file), "read");
    }
    bytes.append(block.data(), static_cast<std::size_t>(got));
    require_readable_size(file, bytes.size());
  }
  return bytes;
}

std::string read_text(const fs::path& file) {
  return decode_file(read_bytes(file), source_name(file));
}

OutputFile::OutputFile(const fs::path& file)
    : name_(file == "-" ? "standard output" : file.string()) {
  if (file.empty()) {
    throw InputError("the name of the output file is empty");
  }
  if (is_stream(file)) {
    descriptor_ = open_stream(file);
  } else {
    target_ = behind_links(file);
    open_temporary();
  }
  if (descriptor_ < 0) {
    fail_on_file(name_, "write");
  }
}

void OutputFile::open_temporary() {
  struct stat existing {};
  const bool exists = stat(target_.c_str(), &existing) == 0;
  if (exists && S_ISDIR(existing.st_mode)) {
    fail_on_file(name_, "write", EISDIR);
  }
  if (exists ? access(target_.c_str(), W_OK) != 0 : errno != ENOENT) {
    fail_on_file(name_, "write");
  }
  do {
    temporary_ = temporary_beside(target_);
    descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  } while (descriptor_ < 0 && errno == EEXIST);
  if (exists && descriptor_ >= 0) {
    fchmod(descriptor_, existing.st_mode & 0777U);
  }
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) {
    close(descriptor_);
  }
  if (!temporary_.empty()) {
    unlink(temporary_.c_str());
  }
}

void OutputFile::write(std::string_view bytes) {
  if (!write_all(descriptor_, bytes)) {
    const int error = errno;
    if (means_reader_left(descriptor_, error)) {
      throw ReaderLeft(name_ + ": its reader left before the end");
    }
    fail_on_file(name_, "write", error);
  }
  // The disk starts on a long file while the rest is made, which shortens the wait in commit().
  constexpr std::size_t kBytesPerWriteback = 8U << 20U;
  unsynced_bytes_ += bytes.size();
  if (!temporary_.empty() && unsynced_bytes_ > kBytesPerWriteback) {
    os::start_writeback(descriptor_);
    unsynced_bytes_ = 0;
  }
}

void OutputFile::commit() {
  // Unsynced, a crash could leave an empty file under the name. Some file systems cannot sync.
  if (!temporary_.empty() && fsync(descriptor_) != 0 && errno != EINVAL && errno != ENOTSUP) {
    fail_on_file(name_, "write");
  }
  if (close(std::exchange(descriptor_, -1)) != 0) {
    fail_on_file(name_, "write");
  }
  if (!temporary_.empty() && std::rename(temporary_.c_str(), target_.c_str()) != 0) {
    keep_temporary(errno);
  }
  temporary_.clear();
}

void OutputFile::keep_temporary(int error) {
  if (access(temporary_.c_str(), F_OK) != 0) {
    fail_on_file(name_, "write", error);
  }
  fs::path kept = std::exchange(temporary_, {});
  const fs::path in_view = fmt::format("{}.kept-{}", target_.string(), getpid());
  if (link(kept.c_str(), in_view.c_str()) == 0) {
    unlink(std::exchange(kept, in_view).c_str());
  }
  throw KeptElsewhere(fmt::format("{}: cannot replace it: {}; the new file is kept as {}", name_,
                                  std::generic_category().message(error), kept.string()));
}

void write_file(const fs::path& file, std::string_view bytes) {
  OutputFile output(file);
  output.write(bytes);
  output.commit();
}

void require_writable(const fs::path& file) {
  // Opening and closing a pipe would end its reader.
  if (!is_stream(file)) {
    const OutputFile trial(file);
  } else if (!is_writable_stream(file)) {
    fail_on_file(file == "-" ? "standard output" : file.string(), "write");
  }
}

void require_writable_folder(const fs::path& folder) {
  std::error_code ignored;
  fs::path existing = fs::absolute(folder, ignored);
  while (existing.has_relative_path() && !fs::exists(existing, ignored)) {
    existing = existing.parent_path();
  }
  if (!fs::is_directory(existing, ignored)) {
    fail_on_file(folder.string(), "write", ENOTDIR);
  }
  if (access(existing.c_str(), W_OK) != 0) {
    fail_on_file(folder.string(), "write");
  }
}

void make_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) {
    fail_on_file(folder.string(), "make the folder", error.value());
  }
}

bool is_same_output(const fs::path& one, const fs::path& other) {
  struct stat first {};
  struct stat second {};
  const auto look_at = [](const fs::path& file, struct stat& status) {
    return (file == "-" ? fstat(STDOUT_FILENO, &status) : stat(file.c_str(), &status)) == 0;
  };
  if (look_at(one, first) && look_at(other, second)) {
    // A terminal or /dev/null takes one after the other.
    return first.st_dev == second.st_dev && first.st_ino == second.st_ino &&
           !S_ISCHR(first.st_mode);
  }
  const auto place = [](const fs::path& file) {
    std::error_code ignored;
    return fs::weakly_canonical(fs::absolute(behind_links(file), ignored), ignored);
  };
  return !is_stream(one) && !is_stream(other) && place(one) == place(other);
}

void require_distinct(const fs::path& output, const fs::path& input) {
  std::error_code ignored;
  if (!is_stream(output) && fs::equivalent(output, input, ignored)) {
    throw InputError(
        fmt::format("{}: the output would replace an input; give another name", output.string()));
  }
}

}  // namespace jsrin
