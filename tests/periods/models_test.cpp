#include <filesystem>
#include <map>
#include <set>

#include "io/files.hpp"
#include "io/scratch_folder.hpp"
#include "periods/file_times.hpp"
#include "periods/series.hpp"

namespace jsrin::test {
namespace {

Lines counts_of(const Periods& periods) {
  return lines(periods,
               [](const InstanceData& data) { return " " + std::to_string(data.users.size()); });
}

Periods with_curve(const std::string& text, const std::string& step = "") {
  return load_periods(kPath, {.draw_users = 100}, {.step = step, .profile = table(text)});
}

std::map<std::string, User> by_id(const Period& period) {
  std::map<std::string, User> users;
  for (const User& user : period.instance.data().users) {
    users[user.id] = user;
  }
  return users;
}

TEST(Profile, IsInterpolatedRoundTheDayAndAveraged) {
  const std::string curve = "time,factor\n00:00,0.2\n12:00,60%\n";
  EXPECT_EQ(counts_of(with_curve(curve)), (Lines{"00:00 20", "12:00 60"}));
  EXPECT_EQ(counts_of(with_curve(curve, "6h")),
            (Lines{"00:00 20", "06:00 40", "12:00 60", "18:00 40"}));
  EXPECT_EQ(counts_of(with_curve(curve, "1d")), Lines{"00:00 40"});
  EXPECT_EQ(counts_of(with_curve(curve + "24:00,0.2\n")), (Lines{"00:00 20", "12:00 60"}));
}

TEST(Profile, ACurveAboveOneIsDividedByItsPeak) {
  const Periods periods = with_curve("hour,users\n0,50\n1,200\n");
  EXPECT_EQ(counts_of(periods), (Lines{"00:00 25", "01:00 100"}));
  EXPECT_THAT(periods.warnings, testing::Contains(HasSubstr("rises to 200")));
}

TEST(Profile, TheDailyCurveIsTheDefaultAndNobodyFlickers) {
  const Periods periods = load_periods(kPath, {.draw_users = 100}, {.step = "5min"});
  ASSERT_EQ(periods.count, 288);
  EXPECT_THAT(periods.notes, testing::Contains(HasSubstr("nothing in the input changes")));
  EXPECT_EQ(by_id(periods.make(216)).size(), 100);
  for (std::size_t position = 60; position < 96; position += 5) {
    const auto later = by_id(periods.make(position + 1));
    for (const auto& [id, user] : by_id(periods.make(position))) {
      EXPECT_EQ(later.at(id).rate, user.rate);
    }
  }
  const Periods days = load_periods(kPath, {.draw_users = 100}, {.duration = "2d"});
  EXPECT_EQ(counts_of(days).at(42), "42:00 100");
}

TEST(Arrivals, KeepToTheirRateAndRepeatWhateverTheStepOrOrder) {
  PeriodOptions options{.step = "1min",
                        .duration = "2h",
                        .arrivals = "4000/h",
                        .lifetime = "30min",
                        .dwell = "20min"};
  const Periods fine = load_periods(kPath, {}, options);
  const auto last = by_id(fine.make(119));
  EXPECT_NEAR(static_cast<double>(last.size()), 2067, 150);
  EXPECT_NEAR(static_cast<double>(by_id(fine.make(0)).size()), 2067, 150);
  options.step = "1h";
  const auto hour = by_id(load_periods(kPath, {}, options).make(1));
  EXPECT_NEAR(static_cast<double>(hour.size()), 6000, 250);
  std::set<std::string> nodes;
  for (const auto& [id, user] : last) {
    EXPECT_EQ(hour.at(id).node, user.node);
    nodes.insert(user.node);
  }
  EXPECT_EQ(nodes, (std::set<std::string>{"a", "b", "c"}));
  EXPECT_NE(by_id(load_periods(kPath, {.seed = 2}, options).make(1)).size(), hour.size());
}

TEST(Arrivals, AreDrawnFromThePresetWhereThereAreNoUsers) {
  const Periods periods =
      load_periods(table("from,to\na,b\nb,c\n"), {}, {.arrivals = "20", .lifetime = "5"});
  EXPECT_FALSE(periods.in_hours);
  const auto second = by_id(periods.make(1));
  std::set<double> rates;
  for (const auto& [id, user] : by_id(periods.make(0))) {
    rates.insert(user.rate);
    EXPECT_EQ(second.contains(id) ? second.at(id).rate : user.rate, user.rate);
  }
  EXPECT_GT(rates.size(), 100);
  EXPECT_THAT(refusal_of({}, {.arrivals = "1e9/s"}), HasSubstr("above the limit"));
  EXPECT_THAT(refusal_of({}, {.dwell = "1h"}), HasSubstr("--arrivals"));
}

Lines capacities_of(const Periods& periods) {
  return lines(periods, [](const InstanceData& data) {
    return " " + whole(data.nodes[0].capacity) + " " + whole(data.links[0].capacity) + " " +
           whole(data.links[1].capacity);
  });
}

TEST(Changes, AValueHoldsUntilThePlacesNextRow) {
  const Periods periods =
      load_periods(kPath, {.nodes = table("time,id,capacity\n1,New York,3\n3,a,\n")},
                   {.links = table("time,link,capacity (Gbit/s)\n2,c-b,1\n4,b-c,0\n")});
  EXPECT_EQ(capacities_of(periods), (Lines{"1 3 5 6", "2 3 5 1000", "3 10 5 1000", "4 10 5 0"}));
}

TEST(Changes, AnOutageTakesANodesLinksAndSurvivesAFixedFigure) {
  const Periods periods = load_periods(kPath,
                                       {.nodes = table("node,start,end\na,01:10,01:20\n"),
                                        .set = {{"link.capacity", 8}, {"node.capacity_scale", 2}}},
                                       {.step = "1h", .duration = "3h", .profile = Input{"daily"}});
  EXPECT_EQ(capacities_of(periods), (Lines{"00:00 20 8 8", "01:00 0 0 8", "02:00 20 8 8"}));
}

TEST(Changes, APriceByTheClockWeighsEnergyOnEveryDay) {
  const Periods periods =
      load_periods(kPath, {.users = table("node,rate,start,end\na,1,2026-03-03,2026-03-05\n"),
                           .nodes = table("time,price\n00:00,2\n12:00,3\n")});
  EXPECT_EQ(lines(periods,
                  [](const InstanceData& data) {
                    return " " + whole(data.nodes[0].activation) + " " +
                           whole(data.nodes[3].energy);
                  }),
            (Lines{"2026-03-03 00:00 8 8", "2026-03-03 12:00 12 12", "2026-03-04 00:00 8 8",
                   "2026-03-04 12:00 12 12"}));
  EXPECT_EQ(periods.make(0).instance.data().units.energy, "weighted W");
}

TEST(Changes, APriceMayStateItsUnit) {
  for (const char* text :
       {"time,price\n00:00,$2.50\n12:00,$ 3\n", "time;price\n00:00;2,5 €\n12:00;3 €\n",
        "time,price\n00:00,£2.5/kWh\n12:00,3\n", "time,price\n-,EUR/MWh\n00:00,2.5\n12:00,3\n",
        "time,carbon\n00:00,2.5 g/kWh\n12:00,3 g/kWh\n"}) {
    EXPECT_EQ(lines(load_periods(kPath, {.nodes = table(text)}),
                    [](const InstanceData& data) { return " " + whole(data.nodes[0].activation); }),
              (Lines{"00:00 10", "12:00 12"}))
        << text;
  }
  EXPECT_THAT(refusal_of({.nodes = table("time,price\n1,$2\n2,€3\n")}),
              HasSubstr("line 3: price: \"€3\" is in another unit"));
  EXPECT_THAT(refusal_of({.nodes = table("time,price\n1,$2k\n")}),
              HasSubstr("expected a finite number"));
}

TEST(Changes, AMissingPriceGetsAWarning) {
  const auto warnings = [](const std::string& name) {
    return load_periods(kPath, {.nodes = table("time," + name + "\n1,80\n2,n/a\n")}).warnings;
  };
  EXPECT_THAT(warnings("price"), testing::Contains(HasSubstr("line 3: price is missing in 1 row")));
  EXPECT_THAT(warnings("energy_factor"), testing::IsEmpty());
}

TEST(Changes, UnknownPlacesAreRefused) {
  EXPECT_THAT(refusal_of({.nodes = table("time,capacity,Remarks\n1,2,checked\n")}),
              HasSubstr("the column \"Remarks\" is unknown"));
  EXPECT_THAT(refusal_of({.nodes = table("time,id,energy\n1,z,1\n")}),
              HasSubstr("line 2: id: no node"));
  EXPECT_THAT(refusal_of({.nodes = table("time,router,energy\n1,a,1\n")}),
              HasSubstr("--map node.id"));
  EXPECT_THAT(refusal_of({}, {.links = table("time,from,to,status\n1,a,c,down\n")}),
              HasSubstr("line 2: no link joins \"a\" and \"c\""));
}

std::string sndlib_matrix(const std::string& time, const std::string& demands) {
  return "?SNDlib native format\nMETA (\n time = " + time +
         "\n unit = GBITPERSEC\n)\nNODES ( a b )\nLINKS ( )\nDEMANDS (\n" + demands + ")\n";
}

TEST(Folder, TimesComeFromNamesOrMetaAndUsersStayThemselves) {
  const ScratchFolder scratch;
  const std::filesystem::path& folder = scratch.path();
  write_file(
      folder / "z.txt",
      sndlib_matrix("20040301-0000", "a_b ( a b ) 1 1 UNLIMITED\nb_a ( b a ) 1 2 UNLIMITED\n"));
  write_file(
      folder / "demandMatrix-x-5min-20040301-0005.xml",
      "<network><networkStructure><nodes><node id='b'/></nodes></networkStructure><demands><demand "
      "id='b_a'><source>b</source><demandValue>3</demandValue></demand></demands></network>");
  write_file(folder / "2004-03-01T00.10.csv", ",a,b\na,0,4\nb,5,0\n");
  write_file(folder / "README", "Our matrices");
  const Periods periods = load_periods(kPath, {.users = Input{folder}});
  EXPECT_EQ(users_of(periods),
            (Lines{"2004-03-01 00:00 a_b@a=1000 b_a@b=2000", "2004-03-01 00:05 b_a@b=3",
                   "2004-03-01 00:10 a_b@a=4 b_a@b=5"}));
  for (const std::size_t later : {1, 2}) {
    EXPECT_EQ(by_id(periods.make(later)).at("b_a").slice, by_id(periods.make(0)).at("b_a").slice);
    EXPECT_EQ(by_id(periods.make(later)).at("b_a").max_delay,
              by_id(periods.make(0)).at("b_a").max_delay);
  }
  write_file(folder / "2004-03-01T00.15.csv", "node,rate\nz,1\n");
  EXPECT_THAT(refusal_of({.users = Input{folder}}), HasSubstr("00.15.csv: line 2: node"));
}

TEST(Folder, ADamagedFileOfTheSeriesIsRefusedThoughItsTimeIsUnknown) {
  const ScratchFolder scratch;
  const std::filesystem::path& folder = scratch.path();
  write_file(folder / "tm1.txt", sndlib_matrix("20040301-0000", "d ( a b ) 1 1 UNLIMITED\n"));
  write_file(folder / "notes.pdf", "%PDF-1.7");
  EXPECT_EQ(users_of(load_periods(kPath, {.users = Input{folder}})),
            Lines{"2004-03-01 00:00 d@a=1000"});
  write_file(folder / "tm2.txt", sndlib_matrix("20040301-0005", "d ( a b ) 1 much UNLIMITED\n"));
  EXPECT_THAT(refusal_of({.users = Input{folder}}),
              HasSubstr("tm2.txt: line 9: expected a number"));
}

TEST(Folder, ANameGivesADateAClockTimeOrANumber) {
  const auto shown = [](const char* name) {
    const FileTime found = time_in_name(name).value_or(FileTime());
    return shown_time(found.kind, found.time);
  };
  EXPECT_EQ(shown("demandMatrix-germany50-DFN-1month-200401.xml.gz"), "2004-01-01 00:00");
  EXPECT_EQ(shown("tm_08-30.csv"), "08:30");
  EXPECT_EQ(shown("nobel22-07.csv"), "7");
  EXPECT_EQ(shown("03-03-2026_0115.csv"), "115");
}

TEST(Folder, NumberedFilesTakeAStepEachAndAddTheirSlices) {
  const ScratchFolder scratch;
  write_file(scratch.path() / "tm2.csv", "node,rate,slice\na,1,day\n");
  write_file(scratch.path() / "tm10.csv", "node,rate,slice\na,2,night\n");
  const Periods periods =
      load_periods(table("from,to\na,b\n"), {.users = Input{scratch.path()}}, {.step = "15min"});
  EXPECT_EQ(users_of(periods), (Lines{"00:00 a@a=1", "00:15 a@a=2"}));
  EXPECT_EQ(periods.make(0).instance.data().slices.size(), 2);
}

TEST(Folder, AFileIsReadOnceForAllStepsInItsTime) {
  const ScratchFolder scratch;
  write_file(scratch.path() / "tm_08-00.csv", "node,rate\na,1\n");
  write_file(scratch.path() / "tm_09-00.csv", "node,rate\na,2\n");
  const Periods periods = load_periods(kPath, {.users = Input{scratch.path()}}, {.step = "30min"});
  std::filesystem::remove(scratch.path() / "tm_08-00.csv");
  EXPECT_EQ(users_of(periods), (Lines{"08:00 a@a=1", "08:30 a@a=1", "09:00 a@a=2", "09:30 a@a=2"}));
}

TEST(Overload, IsToldOfTheBusiestPeriod) {
  const auto expect_at = [](const std::string& time, ImportOptions import,
                            const PeriodOptions& options) {
    import.nodes = table("id,capacity\na,10\nb,10\n");
    EXPECT_THAT(load_periods(table("from,to\na,b\n"), import, options).warnings,
                testing::Contains(HasSubstr("at " + time + ", the users' work is")));
  };
  expect_at("2", {.users = table("node,rate,time\na,1,1\na,50,2\na,45,3\n")}, {});
  expect_at("2", {.users = table("node,rate,start,end\na,30,1,3\nb,30,2,4\n")}, {});
  expect_at("18:00", {.users = table("node,rate\na,30\nb,30\n")}, {});
  expect_at("18:00", {.users = table("node,rate\na,1\n")},
            {.profile = Input{"daily"}, .arrivals = "40/h"});
  const ScratchFolder scratch;
  write_file(scratch.path() / "tm1.csv", "node,rate\na,1\n");
  write_file(scratch.path() / "tm2.csv", "node,rate\na,50\n");
  expect_at("2", {.users = Input{scratch.path()}}, {});
}

}  // namespace
}  // namespace jsrin::test
