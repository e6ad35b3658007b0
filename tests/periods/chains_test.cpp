#include <algorithm>

#include "periods/series.hpp"

namespace jsrin::test {
namespace {

const Input kStages{"stages.csv", "service,work,output,to\nloop,2,3,user\nfar,4,,dc\n"};

/// As in "08:00 u@a>dc 4/1": the destination, and each stage's work and output.
Lines chains_of(const Periods& periods) {
  return lines(periods, [](const InstanceData& data) {
    std::string text;
    for (const User& user : data.users) {
      text += " " + user.id + "@" + user.node + ">" + user.to.value_or("");
      for (const Stage& stage : user.chain.value_or(std::vector<Stage>())) {
        text += " " + whole(stage.work) + "/" + whole(stage.rate.value_or(user.rate));
      }
    }
    return text;
  });
}

TEST(ChainsOverTime, AUserKeepsItsServiceAndItsRoundTripFollowsIt) {
  const Input users =
      table("id,node,service,rate,time\nu,a,loop,1,1\nu,b,,,2\nu,c,,5,3\nu,c,far,,4\n");
  EXPECT_EQ(chains_of(load_periods(kPath, {.users = users, .chains = kStages})),
            (Lines{"1 u@a>a 2/3", "2 u@b>b 2/3", "3 u@c>c 10/15", "4 u@c>dc 20/5"}));
}

TEST(ChainsOverTime, ARowWithoutARateKeepsTheDownlinkAndTheDestination) {
  const Input users = table("id,node,uplink,downlink,to,time\nu,a,1,9,c,1\nu,b,,,,2\nu,b,2,7,,3\n");
  EXPECT_EQ(chains_of(load_periods(kPath, {.users = users, .round_trip = true})),
            (Lines{"1 u@a>c 1/9", "2 u@b>c 1/9", "3 u@b>b 2/7"}));
}

TEST(ChainsOverTime, GrowthIsAppliedOnceInEachPeriod) {
  const ImportOptions import{.users = table("id,node,service,rate\nu,a,loop,1\n"),
                             .set = {{"user.demand_scale", 2}},
                             .chains = kStages};
  EXPECT_EQ(chains_of(load_periods(kPath, import, {.profile = table("time,factor\n1,1\n2,1\n")})),
            (Lines{"1 u@a>a 4/6", "2 u@a>a 4/6"}));
}

TEST(ChainsOverTime, TheRoundTripOfAnArrivalEndsWhereItHasMoved) {
  const ImportOptions import{.users = table("node,rate,to\na,1,user\n"), .whole = true};
  const Periods periods = load_periods(kPath, import, {.arrivals = "30/h", .dwell = "10min"});
  const std::vector<User> users = periods.make(5).instance.data().users;
  EXPECT_TRUE(std::ranges::any_of(users, [](const User& user) { return user.node != "a"; }));
  EXPECT_TRUE(std::ranges::all_of(users, [](const User& user) { return user.to == user.node; }));
}

TEST(ChainsOverTime, DrawnArrivalsGetThePresetsServices) {
  const Periods periods = load_periods({"links.csv", "from,to\na,b\nb,c\n"}, {.preset = "chains"},
                                       {.arrivals = "30/h"});
  const std::vector<User> users = periods.make(5).instance.data().users;
  ASSERT_FALSE(users.empty());
  for (const User& user : users) {
    EXPECT_GE(user.chain.value_or(std::vector<Stage>()).size(), 2);
  }
}

TEST(ChainsOverTime, WhatANodeHasDoesNotChange) {
  EXPECT_THAT(refusal_of({.nodes = table("time,id,capacity,gpu\n1,a,5,2\n"), .whole = true}),
              HasSubstr("line 2: what a node has"));
  const Input nodes = table("time,id,capacity,gpu\n,a,,2\n1,a,5,\n");
  const Periods periods = load_periods(kPath, {.nodes = nodes, .whole = true});
  EXPECT_EQ(periods.make(0).instance.data().nodes[0].has.at(0).amount, 2);
}

}  // namespace
}  // namespace jsrin::test
