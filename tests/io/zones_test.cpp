#include <gtest/gtest.h>

#include <cstdlib>
#include <ctime>

#include "io/files.hpp"
#include "io/times/zone.hpp"
#include "io/times/zone_rules.hpp"
#include "jsrin/error.hpp"

namespace jsrin {
namespace {

/// The C library's own reading of a zone's name or rule.
class SystemClock {
 public:
  explicit SystemClock(const std::string& zone) {
    setenv("TZ", zone.c_str(), 1);
    tzset();
  }
  ~SystemClock() { unsetenv("TZ"); }

  [[nodiscard]] long offset_at(std::time_t instant) const {
    std::tm fields{};
    return localtime_r(&instant, &fields)->tm_gmtoff;
  }
};

constexpr std::int64_t kStartOf2024 = 1704067200;
constexpr std::int64_t kSecondsPerYear = 365L * kSecondsPerDay;

TEST(Zones, AgreeWithTheSystemFrom1970To2070) {
  int zones = 0;
  for (const std::string& name : zone_names()) {
    const ZoneRules* rules = zone_rules(name);
    if (name.find('/') == std::string::npos) {
      continue;
    }
    ASSERT_NE(rules, nullptr) << name;
    ++zones;
    const SystemClock system(":" + name);
    for (std::int64_t instant = 0; instant < 100 * kSecondsPerYear; instant += 9'000'001) {
      ASSERT_EQ(rules->offset_at(instant), system.offset_at(instant)) << name << " " << instant;
    }
  }
  EXPECT_GT(zones, 300);
}

TEST(Zones, YearlyRulesChangeAtTheSystemsSecond) {
  for (const char* text :
       {"CET-1CEST,M3.5.0,M10.5.0/3", "EST5EDT,M3.2.0,M11.1.0", "IST-1GMT0,M10.5.0,M3.5.0/1",
        "<+1030>-10:30<+11>-11,M10.1.0,M4.1.0", "<-02>2<-01>,M3.5.0/-1,M10.5.0/0",
        "IST-2IDT,M3.4.4/26,M10.5.0", "<+0330>-3:30<+0430>,J79/24,263/24", "<+0545>-5:45"}) {
    const YearlyRule rule(text);
    const SystemClock system(text);
    for (std::int64_t time = kStartOf2024; time < kStartOf2024 + kSecondsPerYear; time += 1800) {
      ASSERT_EQ(rule.offset_at(time), system.offset_at(time)) << text << " " << time;
      ASSERT_EQ(rule.offset_at(time - 1), system.offset_at(time - 1)) << text << " " << time;
    }
  }
  EXPECT_EQ(YearlyRule("EST5EDT,0/0,J365/25").offset_at(kStartOf2024 + 5L * 3600), -4 * 3600);
  for (const char* text : {"CET", "CET-1CEST", "CET-1CEST,M13.5.0,M10.5.0", "<+03-3", "UTC0 "}) {
    EXPECT_THROW(YearlyRule{text}, InputError) << text;
  }
}

TEST(Zones, AFileThatListsNoRecentChangeStillHasSummerTime) {
  const ZoneRules rules("slim", read_bytes("fuzz/corpus/zone/slim"));
  EXPECT_EQ(rules.offset_at(-1), 1800);
  EXPECT_EQ(rules.offset_at(kStartOf2024), 3600);
  EXPECT_EQ(rules.offset_at(kStartOf2024 + kSecondsPerYear / 2), 7200);
}

TEST(Zones, SkipAndRepeatAnHourAfter2037Too) {
  const Zone berlin = Zone::named("europe/berlin").value();
  constexpr double kSpring = 2216250000;  // 25 March 2040, 01:00 UTC
  constexpr double kAutumn = 2234998800;  // 28 October
  const Zone::Instants skipped = berlin.instants(kSpring + 5400);
  EXPECT_TRUE(skipped.is_skipped);
  EXPECT_EQ(skipped.first, kSpring);
  const Zone::Instants repeated = berlin.instants(kAutumn + 5400);
  EXPECT_EQ(repeated.first, kAutumn - 1800);
  EXPECT_EQ(repeated.second, kAutumn + 1800);
  EXPECT_FALSE(berlin.instants(kAutumn + 7200).are_two());
}

}  // namespace
}  // namespace jsrin
