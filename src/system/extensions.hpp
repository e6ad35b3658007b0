#pragma once

#include <array>
#include <filesystem>

// What Linux does better than POSIX. Each function has a POSIX way too, which other systems take,
// and which JSRIN_POSIX_ONLY chooses on Linux so that it can be tested.
namespace jsrin::os {

// These five may be called in a fork of a process with threads: they do not allocate.

/// Closes the descriptors from `first` up.
void close_from(int first);
/// The name that `ps` and `killall` see. POSIX: it stays the parent's.
void name_this_process(const char* name);
/// Has this process killed when its parent ends. POSIX: it lives on.
void end_with_parent();
/// Makes this process the parent of its descendants as theirs end. POSIX: they go to init.
void adopt_orphans();
/// Kills and reaps the adopted, and those that it adopts thereby.
void end_adopted();

/// Two connected sockets that close on exec, or false with errno set. POSIX: a program that another
/// thread starts at that very moment inherits them.
bool open_socket_pair(std::array<int, 2>& ends);

/// Has the disk start on what was written, without waiting. POSIX: it starts when it likes.
void start_writeback(int descriptor);

enum class Descriptors { none, ours, another_process };
/// Whose open descriptors this canonical folder lists by number. POSIX: only /dev/fd is known.
Descriptors descriptors_in(const std::filesystem::path& folder);

}  // namespace jsrin::os
