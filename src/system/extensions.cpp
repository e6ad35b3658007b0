#include "system/extensions.hpp"

#include <fcntl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <csignal>
#include <string>

#if defined(__linux__) && !defined(JSRIN_POSIX_ONLY)
#define JSRIN_LINUX
#include <sys/prctl.h>
#include <sys/syscall.h>
#endif

namespace jsrin::os {

void close_from(int first) {
  // The headers may be older than Linux 5.9, and so may the kernel.
#if defined(JSRIN_LINUX) && defined(SYS_close_range)
  if (syscall(SYS_close_range, first, ~0U, 0) == 0) {
    return;
  }
#endif
  // A container may allow a billion, which would take minutes. The lowest free one is used first.
  constexpr long kMostInUse = 1L << 20;
  const long allowed = sysconf(_SC_OPEN_MAX);
  const long end = allowed < 0 ? kMostInUse : std::min(allowed, kMostInUse);
  for (int descriptor = first; descriptor < end; ++descriptor) {
    close(descriptor);
  }
}

#ifdef JSRIN_LINUX

void name_this_process(const char* name) {
  prctl(PR_SET_NAME, name);
}

void end_with_parent() {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
}

void adopt_orphans() {
  prctl(PR_SET_CHILD_SUBREAPER, 1);
}

void end_adopted() {
  for (bool ended_one = true; ended_one;) {
    std::array<char, 4096> list{};
    const int file = open("/proc/thread-self/children", O_RDONLY);
    const ssize_t size = read(file, list.data(), list.size());
    close(file);
    ended_one = false;
    const char* end = list.data() + (size > 0 ? size : 0);
    for (const char* next = list.data(); next < end; ++next) {
      pid_t orphan = 0;
      next = std::from_chars(next, end, orphan).ptr;
      // Each id has a space after it, unless the list was cut short there.
      if (next < end && orphan > 0 && kill(orphan, SIGKILL) == 0) {
        ended_one = waitpid(orphan, nullptr, 0) == orphan || ended_one;
      }
    }
  }
}

bool open_socket_pair(std::array<int, 2>& ends) {
  return socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0;
}

void start_writeback(int descriptor) {
  sync_file_range(descriptor, 0, 0, SYNC_FILE_RANGE_WRITE);
}

Descriptors descriptors_in(const std::filesystem::path& folder) {
  if (folder.filename() != "fd" || !folder.string().starts_with("/proc/")) {
    return Descriptors::none;
  }
  std::error_code ignored;
  const std::string ours = std::filesystem::canonical("/proc/self", ignored) / "";
  return folder.string().starts_with(ours) ? Descriptors::ours : Descriptors::another_process;
}

#else

void name_this_process(const char* /*name*/) {}
void end_with_parent() {}
void adopt_orphans() {}
void end_adopted() {}

bool open_socket_pair(std::array<int, 2>& ends) {
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0) {
    return false;
  }
  for (const int end : ends) {
    fcntl(end, F_SETFD, FD_CLOEXEC);
  }
  return true;
}

void start_writeback(int /*descriptor*/) {}

Descriptors descriptors_in(const std::filesystem::path& folder) {
  std::error_code error;
  const std::filesystem::path ours = std::filesystem::canonical("/dev/fd", error);
  return !error && folder == ours ? Descriptors::ours : Descriptors::none;
}

#endif

}  // namespace jsrin::os
