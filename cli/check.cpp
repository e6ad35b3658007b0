#include "jsrin/check.hpp"

#include <fmt/format.h>

#include "io/files.hpp"
#include "jsrin/io.hpp"
#include "outputs.hpp"
#include "process.hpp"
#include "scenario_options.hpp"
#include "subcommands.hpp"

namespace jsrin::cli {
namespace {

struct CheckArguments {
  std::filesystem::path instance;
  std::filesystem::path plan;
  std::optional<std::filesystem::path> tables;
};

std::string list_violations(const Verdict& verdict) {
  std::string text;
  for (const Violation& violation : verdict.violations) {
    const std::string amount =
        violation.amount > 0 ? fmt::format(" (off by {:.6g})", violation.amount) : "";
    text += printable(
        fmt::format("{}: {}: {}{}", violation.rule, violation.place, violation.message, amount));
    text += '\n';
  }
  return text + fmt::format("not valid: {}\n", counted(verdict.violations.size(), "violation"));
}

int run_check(CheckArguments& arguments) {
  if (arguments.instance == "-" && arguments.plan == "-") {
    throw InputError("only one of INSTANCE and PLAN can be standard input");
  }
  const Instance instance = load_without_import(arguments.instance);
  const Plan plan = read_plan(arguments.plan);
  const Verdict verdict = check(instance, plan);
  if (!verdict.valid()) {
    print(list_violations(verdict));
    return kInvalidPlan;
  }
  if (arguments.tables) {
    defer_interrupts();
    write_tables(*arguments.tables, instance, plan);
  }
  const Totals& totals = verdict.totals;
  print(fmt::format("valid: accepted {}, energy {:.12g}, objective {:.15g}\n\n{}", totals.accepted,
                    totals.energy.total, totals.objective, summarize(instance, plan)));
  return kDone;
}

}  // namespace

void define_check(Command& command) {
  CheckArguments& arguments = command.runs(run_check);
  command.required("INSTANCE", "", arguments.instance, "The instance; - reads standard input");
  command.required("PLAN", "", arguments.plan,
                   "The plan; it needs only assignments, and shares under global sharing");
  command.option("--tables", "FOLDER", arguments.tables, "Write a valid plan as CSV tables");
}

}  // namespace jsrin::cli
