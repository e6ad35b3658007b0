#pragma once

#include <functional>
#include <future>

// HiGHS can go for many seconds without looking at a clock or a callback. A caller that must stop
// leaves it running on its thread until it next does. A normal exit waits for such threads, since
// they may use static objects; a program that will not wait ends with std::_Exit.
namespace jsrin {

void leave_running(std::future<void> thread);
bool has_leftover_threads();

/// Waits until those that the calling thread left have ended, or `should_stop` says not to.
void await_leftover_threads(const std::function<bool()>& should_stop);

}  // namespace jsrin
