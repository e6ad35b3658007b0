#pragma once

#include <string_view>

// The clock, the signals and the terminal of this process.
namespace jsrin::cli {

double seconds_since_start();

/// Makes Ctrl-C, SIGTERM and a hang-up end the process with exit code 130, and a closed pipe not.
void handle_interrupts();

/// From now on they only set interrupted(), so that the work so far can be written. Pressing
/// Ctrl-C again, a second or more later, still ends the process.
void defer_interrupts();
bool interrupted();

bool stderr_is_terminal();

/// One line on standard error, with control characters spelled out.
void tell(std::string_view line);

/// A line on standard error that the next one replaces on a terminal.
void show_progress(std::string_view line);
void clear_progress();

}  // namespace jsrin::cli
