#include "io/times/written_time.hpp"
#include "periods/series.hpp"

namespace jsrin::test {
namespace {

Periods with_users(const std::string& text, const std::string& step = "") {
  return load_periods(kPath, {.users = table(text)}, {.step = step});
}

std::string users_refusal(const std::string& text, const std::string& step = "") {
  return refusal_of({.users = table(text)}, {.step = step});
}

const char* const kMoves =
    "id,node,rate,start,end\n"
    "u,a,1,08:00,09:00\n"
    "v,b,2,08:00,11:00\n"
    "u,c,,09:00,10:00\n";

TEST(TimedUsers, TheRowThatStartsLastCountsAndKeepsEarlierFigures) {
  EXPECT_EQ(users_of(with_users(kMoves)),
            (Lines{"08:00 u@a=1 v@b=2", "09:00 u@c=1 v@b=2", "10:00 v@b=2"}));
  EXPECT_EQ(users_of(with_users(kMoves, "2h")), (Lines{"08:00 u@c=1 v@b=2", "10:00 v@b=2"}));
  EXPECT_EQ(with_users(kMoves, "15 min").make(11).length, 0.25);
}

TEST(TimedUsers, PeriodsComeInAnyOrderAndMayBeEmpty) {
  const Periods periods = with_users("node,rate,start,end\na,1,0,1\nb,2,2,3\n");
  EXPECT_FALSE(periods.in_hours);
  EXPECT_EQ(periods.make(2).instance.data().users.at(0).node, "b");
  EXPECT_EQ(users_of(periods), (Lines{"0 u0@a=1", "1", "2 u1@b=2"}));
}

TEST(TimedUsers, AUserKeepsItsSliceAndDrawnFiguresAsItMovesByCoordinates) {
  const Periods periods = with_users("id,x,y,start\nu,1,0,1\nv,1,0,1\nv,9,0,2\nu,9,1,3\n");
  const std::vector<User> first = periods.make(0).instance.data().users;
  const std::vector<User> last = periods.make(2).instance.data().users;
  ASSERT_EQ(last.size(), 2);
  EXPECT_NE(first[0].slice, first[1].slice);
  for (const std::size_t user : {0, 1}) {
    EXPECT_EQ(first[user].node + last[user].node, "ab");
    EXPECT_EQ(first[user].slice, last[user].slice);
    EXPECT_EQ(first[user].rate, last[user].rate);
    EXPECT_EQ(first[user].max_delay, last[user].max_delay);
  }
}

TEST(TimedUsers, SnapshotsNameUsersAfterTheirPlaces) {
  const std::string text =
      "time,source,target,value\n1,a,b,5\n1,a,c,6\n2,a,c,7\n3,a,c,0\n5,a,b,8\n5,a,b,9\n";
  EXPECT_EQ(users_of(with_users(text)),
            (Lines{"1 a_b@a=5 a_c@a=6", "2 a_c@a=7", "3", "5 a_b@a=8 a_b#2@a=9"}));
  EXPECT_EQ(with_users(text).make(2).length, 2);
  EXPECT_EQ(users_of(with_users(text, "2")), (Lines{"1 a_c@a=7", "3", "5 a_b@a=8 a_b#2@a=9"}));
}

TEST(TimedUsers, ClockTimesRunPastMidnight) {
  const Lines night{"23:00 u@a=1", "24:00 u@a=1", "25:00 u@b=1"};
  EXPECT_EQ(
      users_of(with_users("id,node,rate,start,end\nu,a,1,11 PM,1:00 AM\nu,b,1,01:00,02:00\n")),
      night);
  EXPECT_EQ(users_of(with_users("id,node,rate,time\nu,a,1,23:00\nu,a,1,00:00\nu,b,1,01:00\n")),
            night);
}

TEST(TimedUsers, UnitsDatesAndDurationsMayHaveColumnsOfTheirOwn) {
  EXPECT_EQ(users_of(with_users("node,rate,start_min,duration (h)\na,1,30,1\n", "30min")),
            (Lines{"00:30 u0@a=1", "01:00 u0@a=1"}));
  EXPECT_EQ(users_of(with_users("date,hour,node,rate\n2026-03-03,8,a,1\n")),
            Lines{"2026-03-03 08:00 a@a=1"});
  EXPECT_EQ(users_of(with_users("timestamp,node,rate\n1772524800,a,1\n")),
            Lines{"2026-03-03 08:00 a@a=1"});
  EXPECT_EQ(users_of(with_users(
                "time,node,rate\n2026-03-29T01:00+01:00,a,1\n2026-03-29T03:00+02:00,a,2\n")),
            (Lines{"2026-03-29 01:00+01:00 a@a=1", "2026-03-29 02:00+01:00 a@a=2"}));
}

TEST(TimedUsers, DayNumbersAndRowsWithoutATimeAreReadWithAWarning) {
  const Periods periods = with_users("time,node,rate\n46094.333333333,a,1\n,b,2\n");
  EXPECT_EQ(users_of(periods), Lines{"2026-03-13 08:00 a@a=1 b@b=2"});
  EXPECT_THAT(periods.warnings,
              testing::ElementsAre(HasSubstr("spreadsheet"),
                                   HasSubstr("line 3: took 1 row without a time")));
}

TEST(TimedUsers, ATraceInSecondsGetsARoundStep) {
  const Periods periods =
      with_users("node,rate,start,end\na,1,00:17:23,23:59:01\nb,1,08:00:00,08:00:01\n");
  EXPECT_EQ(periods.count, 95);
  EXPECT_EQ(periods.make(0).time, "00:15");
}

TEST(TimedUsers, OneDateShowsTheOrderOfAll) {
  const std::string head = "time,node,rate\n03/04/2026,a,1\n";
  EXPECT_EQ(with_users(head + "13/04/2026,a,1\n").make(0).time, "2026-04-03 00:00");
  EXPECT_EQ(with_users(head + "04/13/2026,a,1\n").make(0).time, "2026-03-04 00:00");
  EXPECT_EQ(with_users("time (mm/dd/yyyy),node\n03/04/2026,a\n").make(0).time, "2026-03-04 00:00");
  EXPECT_THAT(users_refusal(head), HasSubstr("line 2: time: \"03/04/2026\" is ambiguous"));
  EXPECT_THAT(users_refusal(head + "13/04/2026,a,1\n04/13/2026,a,1\n"),
              HasSubstr("line 4: time: \"04/13/2026\" has its month first"));
}

TEST(TimedUsers, RefusalsNameTheRowAndTheCause) {
  const std::string head = "id,node,start,end\nu,a,08:00,09:00\n";
  EXPECT_THAT(users_refusal(head + "v,a,10:00,09:00\n"),
              HasSubstr("line 3: the end 09:00 is before the start 10:00"));
  EXPECT_THAT(users_refusal(head + "u,b,08:00,10:00\n"),
              HasSubstr("line 3: the user \"u\" has a row for this time already, on line 2"));
  EXPECT_THAT(users_refusal(head + "v,a,soon,\n"), HasSubstr("line 3: start: expected a time"));
  EXPECT_THAT(users_refusal(head + "v,a,8,9\n"),
              HasSubstr("line 3: start: \"8\" is another kind of time"));
  EXPECT_THAT(users_refusal(head + "v,a,08:00,9000:00\n", "1s"),
              HasSubstr("(line 3), a step of 1s gives 32371200 periods"));
  EXPECT_THAT(users_refusal(head, "15"), HasSubstr("step: 15 needs a unit"));
  EXPECT_THAT(users_refusal(head, "0h"), HasSubstr("above 0"));
}

TEST(TimedUsers, APlainImportSaysThatItReadsNoTimes) {
  EXPECT_THAT(refusal([] { load(kPath, {.users = table(kMoves)}); }), HasSubstr("jsrin timeline"));
  const Imported imported = load(kPath, {.users = table("node,rate,time\na,1,1\na,2,2\n")});
  EXPECT_EQ(imported.instance.data().users.size(), 2);
  EXPECT_THAT(imported.warnings,
              testing::Contains(HasSubstr("all rows are taken to hold at once")));
}

TEST(WrittenTime, AllUsualFormsAreRead) {
  for (const char* text :
       {"2026-03-13 20:05", "2026-03-13T20:05:00.000Z", "2026/3/13 8:05 PM", "13.03.2026 20.05",
        "13/03/26 20:05:00", "13-Mar-26 8:05\u202Fpm", "Fri, 13 March 2026 20:05:00 GMT",
        "March 13th, 2026, 8:05 p.m.", "20260313-2005", "20260313T200500+0100"}) {
    const WrittenTime time = read_written_time(text).value_or(WrittenTime());
    EXPECT_EQ(shown_time(time.kind, time.day_first), "2026-03-13 20:05") << text;
  }
  for (const char* text : {"2026-02-30", "31/31/2026", "8:60", "8:5", "13 pm", "08:00-09:00",
                           "2026-03-03 25:00", "h"}) {
    EXPECT_FALSE(read_written_time(text)) << text;
  }
  for (const char* text :
       {"90min", "1.5 h", "1,5h", "1h30", "1 hour 30 mins", "1:30", "0 days 01:30:00", "5400s"}) {
    EXPECT_EQ(read_duration(text).value_or(Duration()).length, 5400) << text;
  }
}

}  // namespace
}  // namespace jsrin::test
