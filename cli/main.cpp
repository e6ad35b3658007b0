#include <cstdio>
#include <cstdlib>
#include <exception>
#include <new>
#include <string>

#include "io/files.hpp"
#include "linear/leftover_threads.hpp"
#include "process.hpp"
#include "subcommands.hpp"

int main(int argc, char** argv) {
  using namespace jsrin::cli;
  handle_interrupts();
  try {
    const std::vector<Subcommand> subcommands = {
        {"solve", "Plan an instance or a network file", define_solve},
        {"timeline", "Plan period after period, as users come, go and move", define_timeline},
        {"simulate", "Admit users one at a time, and measure blocking", define_simulate},
        {"failures", "Fail each link and node in turn, and see who is lost", define_failures},
        {"headroom", "Find how far demand can grow, and what to upgrade", define_headroom},
        {"check", "Judge and score a plan, ours or another program's", define_check},
        {"export", "Write an instance as a MILP in LP or MPS format", define_export},
        {"report", "Show one or more plans as an HTML page that works offline", define_report},
        {"sweep", "Run methods over settings and seeds, with a CSV row for each run", define_sweep},
        {"generate", "Draw a three-tier network with its users", define_generate},
        {"import", "Turn a network file and tables of users into an instance", define_import},
        {"preset", "Print a built-in preset, to copy and edit", define_preset},
    };
    const int exit_code = dispatch(argc, argv, subcommands);
    if (jsrin::has_leftover_threads()) {
      std::fflush(nullptr);
      std::_Exit(exit_code);
    }
    return exit_code;
  } catch (const jsrin::ReaderLeft&) {
    return kDone;
  } catch (const jsrin::InputError& error) {
    tell(std::string("jsrin: ") + error.what());
    return kBadInput;
  } catch (const std::bad_alloc&) {
    tell("jsrin: out of memory");
  } catch (const std::exception& error) {
    tell(std::string("jsrin: internal failure: ") + error.what());
  }
  return kInternalFailure;
}
