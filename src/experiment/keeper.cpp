#include "experiment/keeper.hpp"

#include <fcntl.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <tuple>

#include "system/extensions.hpp"

// All of this runs in a fork of a process with threads, where nothing may allocate.
namespace jsrin::experiment {
namespace {

/// Where the keeper holds its line, clear of the three streams that the program gets.
constexpr int kLine = 3;

/// A copy of the sweep's files would keep its results locked and its pipes open.
void hold_only(int line) {
  dup2(line, kLine);
  fcntl(kLine, F_SETFD, FD_CLOEXEC);
  os::close_from(kLine + 1);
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
  os::end_with_parent();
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

/// SIGCHLD is let in only during the wait, so the child cannot end unnoticed just before it.
void wait_for_end_or_line(pid_t child) {
  sigset_t all_but_children;
  sigfillset(&all_but_children);
  sigdelset(&all_but_children, SIGCHLD);
  for (bool line_spoke = false; !line_spoke && !has_ended(child);) {
    fd_set line;
    FD_ZERO(&line);
    FD_SET(kLine, &line);
    line_spoke = pselect(kLine + 1, &line, nullptr, nullptr, nullptr, &all_but_children) > 0;
  }
}

/// A signal interrupts a wait only if it has a handler.
void wake_on_children() {
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) {};
  sigaction(SIGCHLD, &action, nullptr);
}

/// The keeper has one thread, so no program starts before the flags are set.
bool open_complaints(std::array<int, 2>& ends) {
  if (pipe(ends.data()) != 0) {
    return false;
  }
  for (const int end : ends) {
    fcntl(end, F_SETFD, FD_CLOEXEC);
    fcntl(end, F_SETFL, O_NONBLOCK);
  }
  return true;
}

KeeperReport run_program(const Launch& launch, char* const* arguments) {
  std::array<int, 2> complaints{};
  const pid_t child = open_complaints(complaints) ? fork() : -1;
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
  // Those that left the program's group have become the keeper's children.
  os::end_adopted();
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
  os::name_this_process("sweep-keeper");
  os::adopt_orphans();
  wake_on_children();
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
