#include "experiment/process.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>

#include "experiment/keeper.hpp"
#include "system/extensions.hpp"

namespace jsrin::experiment {
namespace {

Ending not_started(int cause) {
  return {false, "could not be started: " + std::generic_category().message(cause)};
}

Ending ending_of(const KeeperReport& report) {
  if (report.start_error != 0) {
    return not_started(report.start_error);
  }
  if (WIFSIGNALED(report.status)) {
    return {false, fmt::format("was ended by signal {}", WTERMSIG(report.status))};
  }
  const int code = WEXITSTATUS(report.status);
  return {false, code == 0 ? "" : fmt::format("exited with code {}", code)};
}

}  // namespace

Process::Process(Launch launch) {
  std::vector<char*> arguments(launch.arguments.size() + 1, nullptr);
  for (std::size_t position = 0; position < launch.arguments.size(); ++position) {
    arguments[position] = launch.arguments[position].data();
  }
  std::array<int, 2> ends{};
  if (!os::open_socket_pair(ends)) {
    start_error_ = errno;
    return;
  }
  line_.emplace(ends[0]);
  const Descriptor keepers_end(ends[1]);
  keeper_ = fork();
  start_error_ = keeper_ < 0 ? errno : 0;
  if (keeper_ == 0) {
    keep(launch, arguments.data(), keepers_end.number());
  }
}

Process::~Process() {
  if (keeper_ > 0) {
    kill(keeper_, SIGKILL);
    while (waitpid(keeper_, nullptr, 0) < 0 && errno == EINTR) {
    }
  }
}

Ending Process::run(const std::function<bool()>& should_stop) {
  if (!line_ || keeper_ < 0) {
    return not_started(start_error_);
  }
  constexpr int kMillisecondsBetweenLooks = 10;
  pollfd line{line_->number(), POLLIN, 0};
  const auto send_order = [&] { send(line.fd, "!", 1, MSG_NOSIGNAL); };
  send_order();
  bool stopped = false;
  while (poll(&line, 1, kMillisecondsBetweenLooks) <= 0) {
    if (!stopped && should_stop()) {
      stopped = true;
      send_order();
    }
  }
  KeeperReport report;
  if (recv(line.fd, &report, sizeof report, MSG_WAITALL) != sizeof report) {
    return {stopped, "was ended from outside"};
  }
  return stopped ? Ending{true, ""} : ending_of(report);
}

}  // namespace jsrin::experiment
