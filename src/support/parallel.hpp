#pragma once

#include <cstddef>
#include <functional>
#include <memory>

namespace jsrin {

/// The cores that this process may use, within a container's CPU quota.
int available_cores();

/// Objects that different threads write keep this far apart, or each write would take the cache
/// line from the other thread. Processors fetch lines in pairs.
inline constexpr std::size_t kCacheLinePair = 128;

/// Runs independent tasks on a fixed number of threads.
class Workers {
 public:
  explicit Workers(int count);
  ~Workers();
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;

  [[nodiscard]] int count() const { return count_; }

  /// Calls body(task, worker) for each task in [0, tasks) and waits. No two calls at once have the
  /// same `worker` in [0, count()), so it can index scratch space. Tasks start in order and must
  /// not wait for each other. An exception from a task is rethrown here.
  void run(int tasks, const std::function<void(int task, int worker)>& body) const;

 private:
  struct Arena;
  int count_;
  std::unique_ptr<Arena> arena_;
};

/// For a job that is itself one of several tasks.
inline const Workers& one_thread() {
  static const Workers workers(1);
  return workers;
}

}  // namespace jsrin
