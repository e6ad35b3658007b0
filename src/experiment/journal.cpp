#include "experiment/journal.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <cerrno>
#include <system_error>

#include "io/streams.hpp"
#include "jsrin/error.hpp"

namespace jsrin::experiment {
namespace {

int open_for_appending(const std::filesystem::path& file) {
  if (is_stream(file)) {
    throw InputError(file.string() + ": results need a regular file, so that they can be resumed");
  }
  return open(file.c_str(), O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0666);
}

}  // namespace

Journal::Journal(std::filesystem::path file)
    : file_(std::move(file)), descriptor_(open_for_appending(file_)) {
  if (!descriptor_.is_open()) {
    fail(errno);
  }
  // Some cluster file systems have no locks; sweeps must still run there.
  const bool held = flock(descriptor_.number(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  struct stat status {};
  const bool replaced = fstat(descriptor_.number(), &status) == 0 && status.st_nlink == 0;
  if (held || replaced) {
    throw InputError(file_.string() + ": another sweep is writing to this file");
  }
}

Journal::~Journal() {
  // Closing is not enough while a child that is just starting shares the descriptor.
  flock(descriptor_.number(), LOCK_UN);
}

void Journal::append(std::string_view bytes) const {
  const off_t before = lseek(descriptor_.number(), 0, SEEK_END);
  if (!write_all(descriptor_.number(), bytes)) {
    const int cause = errno;
    cut_to(static_cast<std::size_t>(before));
    fail(cause);
  }
}

void Journal::cut_to(std::size_t size) const {
  if (ftruncate(descriptor_.number(), static_cast<off_t>(size)) != 0) {
    fail(errno);
  }
}

void Journal::fail(int cause) const {
  throw InputError(
      fmt::format("{}: cannot write: {}", file_.string(), std::generic_category().message(cause)));
}

}  // namespace jsrin::experiment
