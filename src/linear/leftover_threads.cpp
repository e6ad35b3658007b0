#include "linear/leftover_threads.hpp"

#include <algorithm>
#include <chrono>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

namespace jsrin {
namespace {

struct Leftover {
  std::future<void> thread;  ///< from std::async, so destroying it waits for it
  std::thread::id left_by;
};

struct Leftovers {
  void forget_ended() {
    std::erase_if(threads, [](const Leftover& leftover) {
      return leftover.thread.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
    });
  }

  std::mutex mutex;
  std::vector<Leftover> threads;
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
  leftovers().threads.push_back({std::move(thread), std::this_thread::get_id()});
}

bool has_leftover_threads() {
  const std::lock_guard lock(leftovers().mutex);
  leftovers().forget_ended();
  return !leftovers().threads.empty();
}

void await_leftover_threads(const std::function<bool()>& should_stop) {
  const auto any_is_ours = [] {
    const std::lock_guard lock(leftovers().mutex);
    leftovers().forget_ended();
    return std::ranges::count(leftovers().threads, std::this_thread::get_id(), &Leftover::left_by) >
           0;
  };
  while (any_is_ours() && !(should_stop && should_stop())) {
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
}

}  // namespace jsrin
