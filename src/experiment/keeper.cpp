#include "experiment/keeper.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <csignal>
#include <tuple>

// All of this runs in a fork of a process with threads, where nothing may allocate.
namespace jsrin::experiment {
namespace {

/// Where the keeper holds its line, clear of the three streams that the program gets.
constexpr int kLine = 3;

/// A copy of the sweep's files would keep its results locked and its pipes open.
void hold_only(int line) {
  dup2(line, kLine);
  fcntl(kLine, F_SETFD, FD_CLOEXEC);
  if (syscall(SYS_close_range, kLine + 1, ~0U, 0) != 0) {
    for (long other = sysconf(_SC_OPEN_MAX); other > kLine; --other) {
      close(static_cast<int>(other));
    }
  }
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    close(stream);
    open("/dev/null", O_RDWR);
  }
}

bool redirect(int stream, const std::filesystem::path& file, int flags) {
  const int opened = open(file.c_str(), flags, 0600);
  return opened >= 0 && dup2(opened, stream) >= 0 && close(opened) == 0;
}

/// A failure's errno goes to `complaints`.
[[noreturn]] void become(const Launch& launch, char* const* arguments, int complaints) {
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  if (redirect(STDIN_FILENO, launch.input, O_RDONLY) &&
      redirect(STDOUT_FILENO, launch.output, O_WRONLY | O_CREAT) &&
      redirect(STDERR_FILENO, launch.errors, O_WRONLY | O_CREAT) &&
      (launch.folder.empty() || chdir(launch.folder.c_str()) == 0)) {
    execvp(arguments[0], arguments);
  }
  const int cause = errno;
  std::ignore = write(complaints, &cause, sizeof cause);
  _exit(127);
}

/// Leaves the child unreaped, so that its id cannot pass to another process meanwhile.
bool has_ended(pid_t child) {
  siginfo_t news{};
  return waitid(P_PID, static_cast<id_t>(child), &news, WEXITED | WNOHANG | WNOWAIT) != 0 ||
         news.si_pid != 0;
}

void wait_for_end_or_line(pid_t child) {
  sigset_t children;
  sigemptyset(&children);
  sigaddset(&children, SIGCHLD);
  const int signals = signalfd(-1, &children, SFD_NONBLOCK | SFD_CLOEXEC);
  std::array<pollfd, 2> watched{{{kLine, POLLIN, 0}, {signals, POLLIN, 0}}};
  while (!has_ended(child) && watched[0].revents == 0) {
    poll(watched.data(), watched.size(), signals < 0 ? 1 : -1);
    signalfd_siginfo news{};
    std::ignore = read(signals, &news, sizeof news);
  }
}

/// Those that left the program's group become the keeper's children as their parents end.
void end_strays() {
  for (bool ended_one = true; ended_one;) {
    std::array<char, 4096> list{};
    const int file = open("/proc/thread-self/children", O_RDONLY);
    const ssize_t size = read(file, list.data(), list.size());
    close(file);
    ended_one = false;
    const char* end = list.data() + (size > 0 ? size : 0);
    for (const char* next = list.data(); next < end; ++next) {
      pid_t stray = 0;
      next = std::from_chars(next, end, stray).ptr;
      // Each id has a space after it, unless the list was cut short there.
      if (next < end && stray > 0 && kill(stray, SIGKILL) == 0) {
        ended_one = waitpid(stray, nullptr, 0) == stray || ended_one;
      }
    }
  }
}

KeeperReport run_program(const Launch& launch, char* const* arguments) {
  std::array<int, 2> complaints{};
  const pid_t child = pipe2(complaints.data(), O_CLOEXEC | O_NONBLOCK) == 0 ? fork() : -1;
  if (child < 0) {
    return {.start_error = errno};
  }
  if (child == 0) {
    become(launch, arguments, complaints[1]);
  }
  wait_for_end_or_line(child);
  kill(-child, SIGKILL);
  kill(child, SIGKILL);
  KeeperReport report;
  waitpid(child, &report.status, 0);
  end_strays();
  std::ignore = read(complaints[0], &report.start_error, sizeof report.start_error);
  return report;
}

}  // namespace

void keep(const Launch& launch, char* const* arguments, int line) {
  // What ends the sweep, by its group or by its name, must not end the keeper.
  sigset_t all;
  sigfillset(&all);
  sigprocmask(SIG_SETMASK, &all, nullptr);
  setsid();
  prctl(PR_SET_NAME, "sweep-keeper");
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  signal(SIGCHLD, SIG_DFL);
  hold_only(line);

  char order = 0;
  if (read(kLine, &order, 1) == 1) {
    const KeeperReport report = run_program(launch, arguments);
    send(kLine, &report, sizeof report, MSG_NOSIGNAL);
    while (read(kLine, &order, 1) == 1) {
    }
  }
  execlp("rm", "rm", "-rf", "--", launch.scratch.c_str(), nullptr);
  _exit(1);
}

}  // namespace jsrin::experiment
