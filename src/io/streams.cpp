#include "io/streams.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <cstdio>
#include <string>

#include "system/extensions.hpp"

namespace jsrin {
namespace {

struct NamedDescriptor {
  int number = -1;
  bool is_ours = false;
};

/// Follows links up to an entry of a folder of descriptors, such as /dev/fd, whose own target need
/// not be a path at all.
std::optional<NamedDescriptor> named_descriptor(const std::filesystem::path& file) {
  namespace fs = std::filesystem;
  if (file == "-" || file == "/dev/stdout") {
    return NamedDescriptor{STDOUT_FILENO, true};
  }
  std::error_code ignored;
  for (const fs::path& step : chain_of_links(file)) {
    const fs::path folder = fs::canonical(fs::absolute(step, ignored).parent_path(), ignored);
    if (const os::Descriptors whose = os::descriptors_in(folder); whose != os::Descriptors::none) {
      const std::string name = step.filename();
      NamedDescriptor named;
      const bool whole =
          std::from_chars(name.data(), name.data() + name.size(), named.number).ptr ==
          name.data() + name.size();
      named.is_ours = whole && whose == os::Descriptors::ours;
      return named;
    }
  }
  return std::nullopt;
}

/// After a failed call: whether to try it again.
bool waited_for(int descriptor, short event) {
  if (errno == EAGAIN) {
    pollfd wanted{descriptor, event, 0};
    return poll(&wanted, 1, -1) >= 0 || errno == EINTR;
  }
  return errno == EINTR;
}

}  // namespace

std::vector<std::filesystem::path> chain_of_links(const std::filesystem::path& file) {
  constexpr std::size_t kLongestChain = 40;
  std::vector<std::filesystem::path> chain{file};
  std::error_code ignored;
  while (chain.size() <= kLongestChain && std::filesystem::is_symlink(chain.back(), ignored)) {
    chain.push_back(chain.back().parent_path() /
                    std::filesystem::read_symlink(chain.back(), ignored));
  }
  return chain;
}

bool is_stream(const std::filesystem::path& file) {
  std::error_code ignored;
  return named_descriptor(file) || is_other(file, ignored);
}

std::optional<int> own_descriptor(const std::filesystem::path& file) {
  const auto named = named_descriptor(file);
  return named && named->is_ours ? std::optional(named->number) : std::nullopt;
}

int open_stream(const std::filesystem::path& file) {
  // Opening it anew would lose its position, and fail for a socket.
  if (const auto descriptor = own_descriptor(file)) {
    std::fflush(stdout);
    return fcntl(*descriptor, F_DUPFD_CLOEXEC, 0);
  }
  return open(file.c_str(), O_WRONLY | O_APPEND | O_NOCTTY | O_CLOEXEC);
}

bool is_writable_stream(const std::filesystem::path& file) {
  const auto descriptor = own_descriptor(file);
  if (!descriptor) {
    return access(file.c_str(), W_OK) == 0;
  }
  const int flags = fcntl(*descriptor, F_GETFL);
  errno = EBADF;
  return flags >= 0 && (flags & O_ACCMODE) != O_RDONLY;
}

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (!waited_for(descriptor, POLLOUT)) {
      return false;
    }
  }
  return true;
}

bool means_reader_left(int descriptor, int error) {
  struct stat status {};
  return error == EPIPE ||
         (error == EIO && fstat(descriptor, &status) == 0 && S_ISCHR(status.st_mode));
}

ssize_t read_some(int descriptor, std::span<char> block) {
  ssize_t got = 0;
  do {
    got = read(descriptor, block.data(), block.size());
  } while (got < 0 && waited_for(descriptor, POLLIN));
  return got;
}

}  // namespace jsrin
