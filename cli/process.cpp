#include "process.hpp"

#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <string>

#include "command.hpp"
#include "io/streams.hpp"
#include "io/text.hpp"

namespace jsrin::cli {
namespace {

const auto process_start = std::chrono::steady_clock::now();
std::atomic<bool> interrupts_deferred = false;
std::atomic<double> first_interrupt = -1;
std::atomic<bool> progress_on_screen = false;

void on_interrupt(int signal) {
  const double now = seconds_since_start();
  // Wrappers such as `timeout` deliver one interrupt twice, to the process and to its group.
  const bool insists = signal != SIGHUP && interrupted() && now > first_interrupt + 1;
  if (!interrupts_deferred || insists) {
    _exit(kInterrupted);
  }
  if (!interrupted()) {
    first_interrupt = now;
  }
}

}  // namespace

double seconds_since_start() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - process_start).count();
}

void handle_interrupts() {
  struct sigaction action {};
  action.sa_handler = on_interrupt;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  // Under nohup it stays ignored.
  struct sigaction inherited {};
  if (sigaction(SIGHUP, nullptr, &inherited) == 0 && inherited.sa_handler != SIG_IGN) {
    sigaction(SIGHUP, &action, nullptr);
  }
  // A write to a closed pipe then only fails. Unlike SIG_IGN, a sweep's commands do not inherit it.
  action.sa_handler = [](int /*signal*/) {};
  sigaction(SIGPIPE, &action, nullptr);
}

void defer_interrupts() {
  interrupts_deferred = true;
}

bool interrupted() {
  return first_interrupt >= 0;
}

bool stderr_is_terminal() {
  return isatty(STDERR_FILENO) != 0;
}

void tell(std::string_view line) {
  clear_progress();
  write_all(STDERR_FILENO, printable(line) + "\n");
}

void show_progress(std::string_view line) {
  if (!stderr_is_terminal()) {
    tell(line);
    return;
  }
  write_all(STDERR_FILENO, "\r" + printable(line) + "\x1b[K");
  progress_on_screen = true;
}

void clear_progress() {
  if (progress_on_screen.exchange(false)) {
    write_all(STDERR_FILENO, "\r\x1b[K");
  }
}

}  // namespace jsrin::cli
