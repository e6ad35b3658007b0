#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "jsrin/api.hpp"
#include "jsrin/instance.hpp"
#include "jsrin/plan.hpp"
#include "jsrin/solve.hpp"

// A sweep runs methods over settings and seeds, and keeps one CSV row for each run
// (docs/sweeps.md). run_sweep() does it all on this machine. A cluster sends pack() to its
// workers, has them call run() for each pending number, and adds the rows to a SweepResults.
namespace jsrin {

/// A method of your own. The options hold the run's seed, threads, time limit and gap. A bare plan
/// will do, since the checker scores it. An exception makes a failed row with its message.
using MethodFunction = std::function<Plan(const Instance&, const SolveOptions&)>;

/// Stands in for each `{"function": NAME}` among a spec's methods.
using MethodFunctions = std::map<std::string, MethodFunction>;

struct SweepRun {
  std::size_t number = 0;
  std::vector<std::pair<std::string, std::string>> settings;  ///< what varies, with its value here
  std::uint64_t seed = 0;
  std::string method;
};

struct MeasuredPlan {
  Plan plan;
  std::map<std::string, double> measures;  ///< each gets a column; NaN leaves its cell empty
};

/// A method of your own that also returns measures, or reads the `parameter.NAME` among the run's
/// settings.
using MeasuringFunction =
    std::function<MeasuredPlan(const Instance&, const SolveOptions&, const SweepRun&)>;
using MeasuringFunctions = std::map<std::string, MeasuringFunction>;

struct SweepOutcome {
  std::string row;
  std::optional<Plan> plan;  ///< valid or not; none if the run failed or was cut short
};

/// A validated spec, with the contents of the files that it names. Copies share their data, and
/// threads may share a copy.
class JSRIN_API Sweep {
 public:
  /// The files that the spec names are looked for in `folder`, where its commands also start.
  /// `source` stands for the spec's name in messages. Throws InputError.
  explicit Sweep(std::string_view spec, const std::filesystem::path& folder = ".",
                 std::string_view source = "spec");

  /// The spec and its files as one UTF-8 text. Sweep(pack()) is the same sweep on any machine.
  [[nodiscard]] std::string pack() const;

  /// The doubts that importing the spec's files raised. An unpacked sweep has none.
  [[nodiscard]] const std::vector<std::string>& warnings() const;

  /// Runs are numbered from 0 to size() - 1.
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] SweepRun describe(std::size_t number) const;
  [[nodiscard]] Instance instance(std::size_t number) const;

  /// Does one run and returns its row, also when the method fails. Returns an empty string if
  /// `should_stop` cut it short. Throws InputError if the run's function is not among `functions`.
  [[nodiscard]] std::string run(std::size_t number, const MethodFunctions& functions = {},
                                const std::function<bool()>& should_stop = {}) const;

  /// The same for functions of both kinds, and with the plan. A name in both is a measuring one.
  [[nodiscard]] SweepOutcome run_for_plan(std::size_t number, const MethodFunctions& functions = {},
                                          const MeasuringFunctions& measuring_functions = {},
                                          const std::function<bool()>& should_stop = {}) const;

  /// The row for a run that ended without one, such as a run that keeps killing its worker.
  [[nodiscard]] std::string failed_row(std::size_t number, std::string_view cause) const;

  struct State;
  [[nodiscard]] const State& state() const { return *state_; }  ///< for jsrin's own use

 private:
  std::shared_ptr<const State> state_;
};

JSRIN_API Sweep read_sweep(const std::filesystem::path& file);

/// These are no part of the spec, so finished results can be summarised again with others.
struct SummaryOptions {
  std::string against;  ///< a method's name: adds the others' differences from it, seed by seed
  std::vector<std::string> measures;  ///< the columns of summary() and latex(); by default four
};

/// A sweep's results file, which it holds locked. A row is safe from a kill once add() returns.
/// One thread at a time may use it.
class JSRIN_API SweepResults {
 public:
  /// Creates the file, or resumes it. Throws InputError, and leaves the file as it was, if it
  /// holds anything but this sweep's rows or is in use, or if `against` is none of its methods.
  SweepResults(const Sweep& sweep, const std::filesystem::path& file, SummaryOptions summary = {});
  ~SweepResults();
  SweepResults(const SweepResults&) = delete;
  SweepResults& operator=(const SweepResults&) = delete;

  /// The runs that have no row yet, in order.
  [[nodiscard]] std::vector<std::size_t> pending() const;

  /// Takes a row from Sweep::run(). Ignores an empty one, and a second one for the same run.
  void add(std::string_view row);

  /// The number of rows whose method failed or gave an invalid plan.
  [[nodiscard]] std::size_t failures() const;

  /// Means and 95% intervals of the rows so far, as a table for a person to read.
  [[nodiscard]] std::string summary() const;
  /// The same as a LaTeX `tabular`, which needs no package.
  [[nodiscard]] std::string latex() const;

  /// Puts the rows in order, writes their means and intervals to summary_file(), and unlocks the
  /// file. No row may be added afterwards.
  void finish();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Where the summary of a results file goes: `a.summary.csv` for `a.csv`.
JSRIN_API std::filesystem::path summary_file(const std::filesystem::path& results);

struct SweepProgress {
  std::size_t done = 0;  ///< rows in the file, those of an earlier start included
  std::size_t failed = 0;
  std::size_t total = 0;
};

struct SweepOptions {
  int jobs = 0;  ///< runs at once; 0 fills every core, and 1 gives fair timings
  MethodFunctions functions;

  /// Both may be called from any thread, but never two calls at once. Neither may throw.
  std::function<void(const SweepProgress&)> on_progress;  ///< at the start, and after each row
  std::function<bool()> should_stop;  ///< true ends the sweep; unfinished runs leave no row

  MeasuringFunctions measuring_functions;
  /// A folder that gets N.instance.json and N.plan.json for each run N that is done now.
  std::optional<std::filesystem::path> plans;
};

/// Does the pending runs on this machine's threads, then calls results.finish().
JSRIN_API SweepProgress run_sweep(const Sweep& sweep, SweepResults& results,
                                  const SweepOptions& options = {});

}  // namespace jsrin
