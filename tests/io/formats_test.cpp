#include <gtest/gtest.h>
#include <unistd.h>

#include <bit>
#include <cmath>
#include <filesystem>
#include <limits>

#include "io/files.hpp"
#include "io/network/numbers.hpp"
#include "io/scratch_folder.hpp"
#include "io/text.hpp"
#include "jsrin/check.hpp"
#include "jsrin/error.hpp"
#include "jsrin/import.hpp"
#include "jsrin/io.hpp"
#include "support/random.hpp"

namespace jsrin {
namespace {

constexpr const char* kInstanceSample = "tests/samples/instance-1.json";
constexpr const char* kPlanSample = "tests/samples/plan-1.json";

TEST(Formats, TheInstanceSampleIsReadAndWrittenWhole) {
  const Instance instance = read_instance(kInstanceSample);
  EXPECT_EQ(to_json(instance), read_bytes(kInstanceSample));
  const User& user = instance.data().users[0];
  EXPECT_EQ(user.rate, 4);
  EXPECT_EQ(user.work, 12);
  EXPECT_EQ(user.meta, R"({"plan": "gold"})");
  EXPECT_EQ(instance.data().links[0].latency, 2);
}

TEST(Formats, TheSamplesOfVersion2AreReadAndWrittenWhole) {
  const Instance instance = read_instance("tests/samples/instance-2.json");
  const Plan plan = read_plan("tests/samples/plan-2.json");
  EXPECT_EQ(to_json(instance), read_bytes("tests/samples/instance-2.json"));
  EXPECT_EQ(to_json(plan), read_bytes("tests/samples/plan-2.json"));
  EXPECT_TRUE(check(instance, plan).valid());
  EXPECT_EQ(plan.rejected.at(0).reason, "quota");
}

TEST(Formats, APlanKeepsTheVersionThatMadeIt) {
  Plan plan = read_plan(kPlanSample);
  EXPECT_EQ(plan.stats.version, "");
  plan.stats.version = "0.1.9";
  EXPECT_EQ(parse_plan(to_json(plan)).stats.version, "0.1.9");
}

TEST(Formats, NumbersAreReadAlikeWithAnyLibrary) {
  EXPECT_EQ(parse_number("+.5e1"), 5);
  EXPECT_EQ(parse_number("0.30000000000000004"), 0.1 + 0.2);
  EXPECT_EQ(parse_number("-0.0e-400"), 0);
  EXPECT_EQ(parse_number("5e-324"), std::numeric_limits<double>::denorm_min());
  for (const char* text :
       {"", ".", "1e", "1e-400", "0.01e-400", "1e400", "inf", "nan", "0x10", " 1", "+-1", "++1"}) {
    EXPECT_EQ(parse_number(text), std::nullopt) << text;
  }
}

TEST(Formats, ThePlanSampleIsReadAndWrittenWhole) {
  const Plan plan = read_plan(kPlanSample);
  EXPECT_EQ(to_json(plan), read_bytes(kPlanSample));
  const Verdict verdict = check(read_instance(kInstanceSample), plan);
  EXPECT_TRUE(verdict.valid());
  EXPECT_EQ(verdict.delays, std::vector<double>{5.5});
  EXPECT_EQ(verdict.node_load[0], (std::vector<double>{5, 0, 7}));
  EXPECT_EQ(verdict.link_load[0], (std::vector<double>{4, 4}));
}

TEST(Formats, AReleasedPlanInTinyUnitsPassesWithTheGapThatItStates) {
  const Plan plan = read_plan("tests/samples/plan-1-tiny-units.json");
  EXPECT_TRUE(check(read_instance("tests/samples/instance-1-tiny-units.json"), plan).valid());
  EXPECT_EQ(to_json(plan), read_bytes("tests/samples/plan-1-tiny-units.json"));
}

TEST(Formats, TheSampleWithAHoldAndPricesIsReadAndWrittenWhole) {
  const Plan plan = read_plan("tests/samples/plan-1-held.json");
  EXPECT_EQ(to_json(plan), read_bytes("tests/samples/plan-1-held.json"));
  EXPECT_EQ(plan.held.value().bound, 1941);
  EXPECT_EQ(plan.prices.value().at(0).slices.at("video"), 2);
}

TEST(Formats, LaterKeysOfAPlanCountOnlyInOurShape) {
  const auto with = [](const std::string& keys) {
    return parse_plan(R"({"shares": {}, "assignments": [], )" + keys + "}");
  };
  for (const char* keys :
       {R"("changes": {"moved": [{"user": "u1"}]}, "energy_gap": "1%")",
        R"("changes": {"moved": ["u1"], "dropped": [], "woken": [0.5]}, "energy_gap": [1])",
        R"("changes": {"added": 3}, "energy_gap": {"low": 0})", R"("changes": ["u1"])"}) {
    const Plan plan = with(keys);
    EXPECT_FALSE(plan.changes || plan.energy_gap) << keys;
  }
  const Plan ours =
      with(R"("changes": {"moved": ["u1"], "dropped": [], "woken": [7]}, "energy_gap": 0.5)");
  EXPECT_EQ(ours.changes.value().woken, std::vector<std::string>{"7"});
  EXPECT_EQ(ours.energy_gap, 0.5);
}

TEST(Formats, EveryDoubleComesBackExactly) {
  Random random(1);
  Plan plan;
  while (plan.shares.size() < 3000) {
    const auto value = std::bit_cast<double>(random.bits());
    if (std::isfinite(value)) {
      plan.shares.push_back({"any", value});
      plan.shares.push_back({"whole", std::round(random.uniform(0, 2e15))});
    }
  }
  const Plan back = parse_plan(to_json(plan));
  ASSERT_EQ(back.shares.size(), plan.shares.size());
  for (std::size_t share = 0; share < plan.shares.size(); ++share) {
    EXPECT_EQ(back.shares[share].share, plan.shares[share].share);
  }
}

TEST(Formats, MetaThatIsNoObjectIsNotWritten) {
  const Instance instance(
      {.nodes = {{.id = "c", .cloud = true, .meta = "1}, {"}}, .slices = {{"s"}}});
  EXPECT_THROW(to_json(instance), InputError);
}

TEST(Checker, NotANumberPassesNoRule) {
  const Instance instance = read_instance(kInstanceSample);
  Plan plan = read_plan(kPlanSample);
  plan.assignments[0].compute[0].work = std::nan("");
  EXPECT_FALSE(check(instance, plan).valid());
  plan = read_plan(kPlanSample);
  plan.shares[1].share = std::nan("");
  EXPECT_FALSE(check(instance, plan).valid());
}

TEST(Files, AFileThatIsNotCommittedLeavesTheOldOneAndNothingElse) {
  const auto folder = std::filesystem::path(::testing::TempDir()) / std::to_string(getpid());
  make_folder(folder);
  write_file(folder / "plan", "old");
  OutputFile(folder / "plan").write("half of the new");
  EXPECT_EQ(read_bytes(folder / "plan"), "old");
  EXPECT_EQ(std::filesystem::remove_all(folder), 2);
}

TEST(Files, AFileThatCannotTakeItsNameIsKept) {
  const ScratchFolder folder;
  const std::filesystem::path file = folder.path() / "plan";
  {
    OutputFile output(file);
    output.write("finished");
    make_folder(file);
    EXPECT_THROW(output.commit(), KeptElsewhere);
  }
  EXPECT_EQ(read_bytes(file.string() + ".kept-" + std::to_string(getpid())), "finished");
}

TEST(Import, TakesFilesInMemory) {
  const Imported imported = load({"links", "from,to\na,b\n"},
                                 {.users = Input{"users", "node,rate\na,3\n"}, .clouds = {"b"}});
  EXPECT_TRUE(imported.instance.data().nodes[1].cloud);
  EXPECT_EQ(imported.instance.data().users.at(0).rate, 3);
}

TEST(Numbers, AreReadAsPeopleWriteThem) {
  const std::vector<std::pair<const char*, double>> clear{
      {"1.5", 1.5},        {"1,5", 1.5},           {"0,125", 0.125},    {"1,234.5", 1234.5},
      {"1.234,5", 1234.5}, {"1.234.567", 1234567}, {"1 234,5", 1234.5}, {"1'234", 1234},
      {"\u22122,5", -2.5}, {"1,5E+03", 1500},      {"25 %", 0.25},      {"1234,567", 1234.567}};
  for (const auto& [text, value] : clear) {
    const WrittenNumber number = read_written_number(text).value_or(WrittenNumber());
    EXPECT_EQ(number.value, value) << text;
    EXPECT_FALSE(number.ambiguous) << text;
  }
  for (const char* text : {"1,234", "-12.345"}) {
    EXPECT_TRUE(read_written_number(text).value_or(WrittenNumber()).ambiguous) << text;
  }
  for (const char* text : {"", "1,2,3", "12 34", "1.2,3", "nan", "inf", "1e999", "0x10", "5 ms"}) {
    EXPECT_FALSE(read_written_number(text)) << text;
  }
}

}  // namespace
}  // namespace jsrin
