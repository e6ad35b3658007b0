#include <algorithm>

#include "experiment/statistics.hpp"
#include "sweep_fixture.hpp"

namespace jsrin::experiment {
namespace {

class Results : public ::testing::Test {
 protected:
  Results() {
    for (std::size_t run = 0; run < sweep_.size(); ++run) {
      rows_.push_back(sweep_.run(run));
      lines_.push_back(
          row_line(sweep_.state(), parse_row(sweep_.state(), trim(rows_.back())), columns_));
      whole_ += lines_.back();
    }
  }

  /// Adds what is missing, last run first, and returns how many runs that was.
  std::size_t complete() {
    SweepResults results(sweep_, file_);
    const std::vector<std::size_t> pending = results.pending();
    std::for_each(pending.rbegin(), pending.rend(), [&](auto run) { results.add(rows_[run]); });
    results.finish();
    return pending.size();
  }

  void expect_refusal(const Sweep& sweep, const std::string& content, std::string_view cause) {
    write_file(file_, content);
    EXPECT_TRUE(refuses([&] { return SweepResults(sweep, file_).pending(); }, cause));
    EXPECT_EQ(read_bytes(file_), content);
  }

  ScratchFolder folder_;
  std::filesystem::path file_ = folder_.path() / "results.csv";
  Sweep sweep_{kSmallSpec};
  Columns columns_{.further = {"acceptance.s0", "acceptance.s1", "acceptance.s2"}};
  std::vector<std::string> rows_;   ///< as the runs give them
  std::vector<std::string> lines_;  ///< as the file has them
  std::string whole_ = header_line(sweep_.state().spec, columns_);
};

TEST_F(Results, ResumeAfterACutAtAnyByte) {
  const std::size_t third_row = whole_.find(lines_[2]);
  for (std::size_t size = 0; size <= third_row; ++size) {
    write_file(file_, whole_.substr(0, size));
    // A row that lacks only its line end is whole.
    const std::string_view lost =
        std::string_view(whole_).substr(std::min(size + 1, whole_.size()));
    const auto lost_lines = static_cast<std::size_t>(std::count(lost.begin(), lost.end(), '\n'));
    ASSERT_EQ(complete(), std::min(lost_lines, rows_.size())) << size;
    ASSERT_EQ(read_bytes(file_), whole_) << size;
  }
}

TEST_F(Results, AppendWholeLinesAfterATornOneAndIgnoreRepeats) {
  const std::string header = header_line(sweep_.state().spec, columns_);
  write_file(file_, header + lines_[3] + lines_[1].substr(0, 20));
  SweepResults results(sweep_, file_);
  results.add(rows_[5]);
  results.add(sweep_.failed_row(5, "late"));
  results.add("");
  EXPECT_EQ(read_bytes(file_), header + lines_[3] + lines_[5]);
  EXPECT_EQ(results.failures(), 0U);
}

TEST_F(Results, ResumeFromAFileSavedOnWindows) {
  std::string saved = "\xEF\xBB\xBF";
  for (const char letter : whole_ + ",,,\n") {
    saved += letter == '\n' ? "\r\n" : std::string(1, letter);
  }
  write_file(file_, saved);
  EXPECT_EQ(complete(), 0U);
  EXPECT_EQ(read_bytes(file_), whole_);
}

TEST_F(Results, RefuseWhatIsNotTheirsAndLeaveIt) {
  expect_refusal(Sweep(R"({"vary": {"users": [3, 7]}, "seeds": 2, "methods": ["wf", "random"]})"),
                 whole_, "line 2: the spec, or a file that it names, has changed");
  expect_refusal(Sweep(R"({"methods": ["wf"]})"), whole_, "the spec has changed");
  expect_refusal(sweep_, "my notes", "not the header");
  expect_refusal(sweep_, whole_ + lines_[2], "line 10: a second row for run 2");
  expect_refusal(sweep_, whole_ + "0,3\n" + lines_[2], "line 10: expected 27 cells");
}

TEST_F(Results, BelongToOneSweepAtATime) {
  SweepResults first(sweep_, file_);
  EXPECT_TRUE(refuses([&] { return complete(); }, "another sweep is writing"));
  // Its columns have the file replaced.
  first.add(rows_[1]);
  EXPECT_TRUE(refuses([&] { return complete(); }, "another sweep is writing"));
  first.finish();
  EXPECT_TRUE(refuses([&] { first.add(rows_[0]); }, "finished"));
  EXPECT_EQ(complete(), rows_.size() - 1);
}

TEST_F(Results, OpenTheSamplesOfVersionOne) {
  const std::string sample = read_bytes("tests/samples/results-1.csv");
  for (const char* spec : {"tests/samples/sweep-1.json", "tests/samples/packed-sweep-1.json"}) {
    write_file(file_, sample);
    SweepResults results(read_sweep(spec), file_);
    EXPECT_TRUE(results.pending().empty());
    results.finish();
    EXPECT_EQ(read_bytes(file_), sample);
    EXPECT_EQ(read_bytes(summary_file(file_)), read_bytes("tests/samples/results-1.summary.csv"));
  }
}

TEST_F(Results, OfVersionOneResumeInTheirOwnFormat) {
  const std::string sample = read_bytes("tests/samples/results-1.csv");
  const std::size_t start = sample.find("\n3,") + 1;
  const std::string line = sample.substr(start, sample.find('\n', start) + 1 - start);
  const std::string others = std::string(sample).erase(start, line.size());
  const Sweep sweep = read_sweep("tests/samples/sweep-1.json");
  for (const std::string& row : {sweep.run(3), line}) {
    write_file(file_, others);
    SweepResults results(sweep, file_);
    EXPECT_EQ(results.pending(), std::vector<std::size_t>{3});
    results.add(row);
    results.finish();
    const std::string resumed = read_bytes(file_);
    const std::string added = resumed.substr(start, resumed.find('\n', start) + 1 - start);
    EXPECT_EQ(std::string(resumed).erase(start, added.size()), others);
    EXPECT_EQ(parse_row(sweep.state(), trim(added), {.version = 1}).status, "feasible");
    EXPECT_NE(results.summary().find("version 1"), std::string::npos);
  }
}

TEST_F(Results, OpenTheSamplesOfLaterVersions) {
  for (const std::string file : {"tests/samples/results-2.csv", "tests/samples/results-3.csv"}) {
    const std::string sample = read_bytes(file);
    write_file(file_, sample);
    SweepResults results(read_sweep("tests/samples/sweep-1-parameters.json"), file_,
                         {.against = "wf"});
    EXPECT_TRUE(results.pending().empty());
    results.finish();
    EXPECT_EQ(read_bytes(file_), sample);
    EXPECT_EQ(read_bytes(summary_file(file_)), read_bytes("tests/samples/results-2.summary.csv"));
  }
}

TEST_F(Results, TakeARowOfVersionTwoWithoutNamingARelease) {
  const std::string now = std::string(release_version()) + ",jsrin-results/3";
  const auto with = [&](std::string line, std::string_view cells) {
    return line.replace(line.find(now), now.size(), cells);
  };
  SweepResults(sweep_, file_).add(with(rows_[0], "jsrin-results/2"));
  EXPECT_EQ(read_bytes(file_),
            header_line(sweep_.state().spec, columns_) + with(lines_[0], ",jsrin-results/3"));
}

TEST_F(Results, LeaveTheNameVersionToAFunctionsMeasure) {
  EXPECT_NO_THROW(require_measure_name(sweep_.state().spec, "version"));
}

TEST(Statistics, MatchStudentsTable) {
  for (const auto& [freedom, quantile] : std::map<std::size_t, double>{
           {1, 12.706}, {4, 2.776}, {5, 2.571}, {10, 2.228}, {19, 2.093}, {120, 1.980}}) {
    EXPECT_NEAR(student_95(freedom), quantile, 1e-3);
  }
  const Estimate estimate = estimate_mean({2, 4, 9});
  EXPECT_EQ(estimate.mean, 5);
  EXPECT_NEAR(estimate.margin.value_or(0), 8.957, 1e-3);
  EXPECT_FALSE(estimate_mean({2}).margin);
}

}  // namespace
}  // namespace jsrin::experiment
