#include <atomic>
#include <stdexcept>

#include "sweep_fixture.hpp"

namespace jsrin::experiment {
namespace {

constexpr std::string_view kFunctionSpec = R"({"seeds": 4, "methods": ["wf", {"function": "f"}]})";

Plan bare_wf(const Instance& instance, const SolveOptions& /*options*/) {
  const Plan plan = solve(instance, {.method = Method::wf});
  return {.shares = plan.shares, .assignments = plan.assignments};
}

TEST(SweepRun, HoldsThePlansFigures) {
  const Sweep sweep(R"({"generate": {"users": 40}, "methods": ["wf"]})");
  const Totals totals = solve(sweep.instance(0), {.method = Method::wf}).totals.value_or(Totals{});
  const Row row = row_of(sweep, 0);
  const auto expect = [&](std::string_view name, double value) {
    EXPECT_NEAR(measure_of(row, name).value_or(-1), value, 1e-8) << name;
  };
  expect("accepted", static_cast<double>(totals.accepted));
  expect("rejected", 40 - static_cast<double>(totals.accepted));
  expect("objective", totals.objective);
  expect("energy", totals.energy.total);
  expect("energy_compute", totals.energy.compute);
  expect("energy_activation", totals.energy.activation);
  expect("energy_links", totals.energy.links);
  expect("bandwidth", totals.bandwidth);
  EXPECT_FALSE(measure_of(row, "bound"));
}

TEST(SweepRun, ScoresAFunctionOnTheSameInstance) {
  const Sweep sweep(kFunctionSpec);
  const Row row = row_of(sweep, 3, {{"f", bare_wf}});
  EXPECT_EQ(row.status, "feasible");
  EXPECT_EQ(measure_of(row, "energy"), measure_of(row_of(sweep, 2), "energy"));
  EXPECT_NE(measure_of(row, "energy"), measure_of(row_of(sweep, 0), "energy"));
  EXPECT_TRUE(refuses([&] { return sweep.run(1); }, R"("f" was not given)"));
}

TEST(SweepRun, GivesNoFiguresToAPlanThatBreaksARule) {
  const auto cheat = [](const Instance& instance, const SolveOptions& options) {
    Plan plan = bare_wf(instance, options);
    plan.assignments.front().compute.front().work /= 2;
    return plan;
  };
  const Row row = row_of(Sweep(kFunctionSpec), 1, {{"f", cheat}});
  EXPECT_EQ(row.status, "invalid");
  EXPECT_TRUE(row.message.starts_with("C2")) << row.message;
  EXPECT_FALSE(measure_of(row, "energy"));
}

TEST(SweepRun, KeepsAFailuresMessageAsTextOnOneLine) {
  const auto fail = [](const Instance&, const SolveOptions&) -> Plan {
    throw std::runtime_error("=1+1, \"so\"\nwhat");
  };
  const Sweep sweep(kFunctionSpec);
  const std::string line = sweep.run(1, {{"f", fail}});
  EXPECT_EQ(line.find('\n'), line.size() - 1);
  const Row row = parse_row(sweep.state(), trim(line));
  EXPECT_EQ(row.status, "failed");
  EXPECT_TRUE(row.message.starts_with("'=1+1, \"so\"")) << row.message;
  EXPECT_EQ(row_line(sweep.state(), row), line);
}

TEST(SweepRun, TakesAFunctionsMeasuresAndGivesItItsParameters) {
  const ScratchFolder folder;
  const Sweep sweep(
      R"({"vary": {"parameter.count": [2, 101, 0]}, "methods": [{"function": "f"}]})");
  const auto measuring = [](const Instance& instance, const SolveOptions& options,
                            const SweepRun& run) {
    MeasuredPlan made{bare_wf(instance, options)};
    for (int measure = 0; measure < std::stoi(run.settings.at(0).second); ++measure) {
      made.measures["m" + std::to_string(measure)] = measure + 0.5;
    }
    return made;
  };
  const SweepOutcome outcome = sweep.run_for_plan(0, {}, {{"f", measuring}});
  EXPECT_EQ(measure_of(parse_row(sweep.state(), trim(outcome.row)), "m1"), 1.5);
  EXPECT_EQ(outcome.plan.value().assignments.size(), 15U);

  SweepResults results(sweep, folder.path() / "r.csv");
  EXPECT_EQ(
      run_sweep(sweep, results, {.jobs = 1, .measuring_functions = {{"f", measuring}}}).failed, 1U);
  const std::string text = read_bytes(folder.path() / "r.csv");
  EXPECT_NE(text.find("acceptance.s2,m0,m1,message"), std::string::npos);
  EXPECT_NE(text.find("more than 100 different measures"), std::string::npos);
}

TEST(RunSweep, DropsTheRunThatWasCutShortAndResumesWithIt) {
  const ScratchFolder folder;
  const Sweep sweep(kFunctionSpec);
  std::atomic<int> calls = 0;
  const auto counted = [&](const Instance& instance, const SolveOptions& options) {
    ++calls;
    std::ignore = options.should_stop();
    return bare_wf(instance, options);
  };
  SweepOptions options{.jobs = 1, .functions = {{"f", counted}}};
  options.should_stop = [&] { return calls == 2; };
  SweepResults first(sweep, folder.path() / "r.csv");
  EXPECT_EQ(run_sweep(sweep, first, options).done, 3U);

  std::vector<std::size_t> reported;
  options = {.jobs = 3, .functions = options.functions};
  options.on_progress = [&](const SweepProgress& progress) { reported.push_back(progress.done); };
  SweepResults second(sweep, folder.path() / "r.csv");
  EXPECT_EQ(run_sweep(sweep, second, options).failed, 0U);
  EXPECT_EQ(reported, (std::vector<std::size_t>{3, 4, 5, 6, 7, 8}));
  EXPECT_EQ(calls, 5);
}

}  // namespace
}  // namespace jsrin::experiment
