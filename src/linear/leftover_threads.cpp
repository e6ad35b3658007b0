#include "linear/leftover_threads.hpp"

#include <chrono>
#include <mutex>
#include <utility>
#include <vector>

namespace jsrin {
namespace {

struct Leftovers {
  void forget_ended() {
    std::erase_if(threads, [](const std::future<void>& thread) {
      return thread.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
    });
  }

  std::mutex mutex;
  std::vector<std::future<void>> threads;  ///< from std::async, so destroying one waits for it
};

/// Made after HiGHS's static objects, and so destroyed before them.
Leftovers& leftovers() {
  static Leftovers instance;
  return instance;
}

}  // namespace

void leave_running(std::future<void> thread) {
  const std::lock_guard lock(leftovers().mutex);
  leftovers().forget_ended();
  leftovers().threads.push_back(std::move(thread));
}

bool has_leftover_threads() {
  const std::lock_guard lock(leftovers().mutex);
  leftovers().forget_ended();
  return !leftovers().threads.empty();
}

}  // namespace jsrin
