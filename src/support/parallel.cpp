#include "support/parallel.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <atomic>
#include <climits>
#include <future>
#include <vector>

#include "system/cpu_quota.hpp"

namespace jsrin {

/// It is set up when the first tasks come, which in a short run may be never.
struct Workers::Arena {
  explicit Arena(int count) : threads(count) {}

  tbb::task_arena threads;
};

int available_cores() {
  static const int quota = cpu_quota().value_or(INT_MAX);
  return std::min(quota, tbb::info::default_concurrency());
}

Workers::Workers(int count) : count_(std::max(1, count)) {
  if (count_ > 1) {
    arena_ = std::make_unique<Arena>(std::min(count_, available_cores()));
  }
}

Workers::~Workers() = default;

void Workers::run(int tasks, const std::function<void(int task, int worker)>& body) const {
  std::atomic<int> next = 0;
  const auto drain = [&](int worker) {
    for (int task = next++; task < tasks; task = next++) {
      body(task, worker);
    }
  };
  if (count_ == 1 || tasks <= 1) {
    drain(0);
    return;
  }
#ifdef __SANITIZE_THREAD__
  // ThreadSanitizer cannot see how a TBB that was built without it hands over tasks.
  std::vector<std::future<void>> others;
  for (int worker = 1; worker < std::min(count_, tasks); ++worker) {
    others.push_back(std::async(std::launch::async, drain, worker));
  }
  drain(0);
  for (std::future<void>& other : others) {
    other.get();
  }
#else
  arena_->threads.execute([&] {
    tbb::task_group group;
    for (int worker = 1; worker < std::min(count_, tasks); ++worker) {
      group.run([&drain, worker] { drain(worker); });
    }
    group.run_and_wait([&drain] { drain(0); });
  });
#endif
}

}  // namespace jsrin
