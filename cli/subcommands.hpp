#pragma once

#include "command.hpp"

// Each is defined in the file of its name, and listed in main.cpp.
namespace jsrin::cli {

void define_solve(Command& command);
void define_timeline(Command& command);
void define_simulate(Command& command);
void define_failures(Command& command);
void define_headroom(Command& command);
void define_check(Command& command);
void define_export(Command& command);
void define_report(Command& command);
void define_sweep(Command& command);
void define_generate(Command& command);
void define_import(Command& command);
void define_preset(Command& command);

}  // namespace jsrin::cli
