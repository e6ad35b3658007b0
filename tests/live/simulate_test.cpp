#include "jsrin/simulate.hpp"

#include <gmock/gmock.h>

#include <map>

#include "helpers/wider_instances.hpp"
#include "jsrin/io.hpp"

namespace jsrin::testing {
namespace {

Events events_on(const Instance& instance, const PeriodOptions& options) {
  return load_events({"instance", to_json(instance)}, {}, options);
}

/// Each user takes a tenth, which no binary number is, and 2 in energy.
Instance one_node(int places) {
  return Instance({.nodes = {{"dc", 0.1 * places, 0, 20, 0, true}},
                   .slices = {{"calls"}},
                   .users = {{"call", "calls", "dc", 0.1}}});
}

double erlang_b(int places, double load) {
  double blocking = 1;
  for (int place = 1; place <= places; ++place) {
    blocking = load * blocking / (place + load * blocking);
  }
  return blocking;
}

TEST(Simulate, OneNodeBlocksAsErlangsFormulaSays) {
  for (const auto& [places, load, policy] :
       {std::tuple(1, 1, "random"), {10, 8, "greedy"}, {30, 40, "wf"}}) {
    const Events events = events_on(one_node(places), {.duration = std::to_string(50'000 / load),
                                                       .arrivals = std::to_string(load)});
    const Simulation result = simulate(events, {.policy = policy});
    const double wanted = erlang_b(places, load);
    const double width = result.blocking.high - result.blocking.low;
    EXPECT_LT(width, 0.025);
    EXPECT_NEAR(result.blocking.part, wanted, width) << places << " places";
    EXPECT_NEAR(result.users, load * (1 - wanted), 0.02 * load);
    EXPECT_NEAR(result.energy, 2 * result.users, 1e-9);
  }
}

TEST(Simulate, EachSliceOfDrawnUsersBlocksAsThatFormulaSays) {
  const Instance network({.nodes = {{"dc", 30, 0, 1, 0, true}},
                          .slices = {{"a", 1.0 / 3}, {"b", 1.0 / 3}, {"c", 1.0 / 3}}});
  const Events events = load_events({"instance", to_json(network)},
                                    {.set = {{"user.rate", 1}, {"user.max_delay", 1000}}},
                                    {.duration = "2000", .arrivals = "21"});
  EXPECT_NEAR(simulate(events, {}).blocking.part, erlang_b(10, 7), 0.012);
}

TEST(Simulate, TheIntervalCoversThatAboutNineteenTimesInTwenty) {
  const Events events = events_on(one_node(10), {.duration = "100", .arrivals = "10"});
  int covered = 0;
  double width = 0;
  for (std::uint64_t seed = 1; seed <= 200; ++seed) {
    const Blocking blocking = simulate(events, {.seed = seed}).blocking;
    covered += blocking.low <= erlang_b(10, 10) && erlang_b(10, 10) <= blocking.high;
    width += (blocking.high - blocking.low) / 200;
  }
  RecordProperty("covered", covered);
  EXPECT_GE(covered, 180);
  EXPECT_LT(width, 0.12);
}

std::optional<Assignment> take_cheapest(LiveLedger& ledger, const UserRequest& user) {
  const std::vector<Placement> found = ledger.placements(user, 1);
  return found.empty() ? std::nullopt : std::optional(found.front().assignment);
}

TEST(Simulate, EveryPolicyKeepsTheRulesAndSeesTheSameArrivals) {
  std::size_t dropped = 0;
  for_each_model(1, {.nodes = 6, .users = 8}, [&](const Instance& instance) {
    if (instance.data().users.empty()) {
      return;
    }
    const Events events =
        events_on(instance, {.step = "0.25", .duration = "2", .arrivals = "15", .dwell = "1"});
    // Making a plan checks it.
    SimulateOptions options{
        .on_row = [](std::size_t, const SimulationRow&, const LiveLedger& ledger) {
          EXPECT_NEAR(ledger.plan().plan.totals->energy.total, ledger.energy(),
                      1e-8 * (1 + ledger.energy()));
        }};
    const Simulation greedy = simulate(events, options);
    dropped += greedy.blocking.dropped;
    for (const char* policy : {"wf", "random", "prices"}) {
      options.policy = policy;
      const Simulation other = simulate(events, options);
      for (std::size_t row = 0; row < greedy.rows.size(); ++row) {
        EXPECT_EQ(other.rows[row].by_slice[0].arrivals, greedy.rows[row].by_slice[0].arrivals);
      }
    }
    options.own_policy = take_cheapest;
    EXPECT_EQ(to_csv(simulate(events, options)), to_csv(greedy));
  });
  EXPECT_GT(dropped, 10);
}

TEST(Simulate, WfPlacesUsersWhoComeInOrderAsTheMethodDoes) {
  for_each_small_instance(1, {.nodes = 6, .users = 8, .slices = 1}, [](const Instance& instance) {
    if (instance.data().slices.size() == 1) {
      const Input steady{"curve.csv", "time,factor\n0,1\n"};
      const double energy = energy_of(solve_with(instance, Method::wf));
      EXPECT_NEAR(simulate(events_on(instance, {.profile = steady}), {.policy = "wf"}).energy,
                  energy, 1e-9 * energy);
    }
  });
}

TEST(Simulate, PlaysTheUsersThatTheTimelineHas) {
  const Input network{"net.csv", "from,to\na,b\nb,c\nc,d\n"};
  const ImportOptions import{.clouds = {"d"}, .set = {{"user.rate_scale", 0.5}}, .seed = 7};
  const PeriodOptions options{.step = "2h",
                              .duration = "2h",
                              .profile = Input{"daily"},
                              .arrivals = "90/h",
                              .dwell = "20min"};
  using Figures = std::map<std::string, std::pair<std::string, double>>;
  Figures asked;
  simulate(load_events(network, import, options),
           {.own_policy =
                [&](LiveLedger& ledger, const UserRequest& user) {
                  EXPECT_EQ(user.is_move, asked.contains(user.id));
                  asked[user.id] = {user.node, user.rate};
                  return take_cheapest(ledger, user);
                },
            .seed = 7});
  const Instance period = load_periods(network, import, options).make(0).instance;
  Figures planned;
  for (const User& user : period.data().users) {
    planned[user.id] = {user.node, user.rate};
  }
  EXPECT_GT(asked.size(), 30);
  EXPECT_EQ(asked, planned);
}

TEST(Simulate, PricesKnowNoFutureAndBeatGreedyUnderOverload) {
  const auto play = [](const char* policy, const char* duration) {
    const PeriodOptions options{.step = "1h", .duration = duration, .arrivals = "2000/h"};
    return simulate(load_events({"examples/city.csv"}, {.clouds = {"cloud"}}, options),
                    {.policy = policy});
  };
  const Simulation prices = play("prices", "2h");
  EXPECT_TRUE(to_csv(prices).starts_with(to_csv(play("prices", "1h"))));
  EXPECT_LT(prices.blocking.high, play("greedy", "2h").blocking.low);
}

TEST(Simulate, StopsWithWhatItHasAndKeepsThePolicyFromBooking) {
  const Events events = events_on(one_node(5), {.duration = "1000", .arrivals = "5"});
  int looks = 0;
  const Simulation part = simulate(events, {.should_stop = [&] { return ++looks > 100; }});
  EXPECT_TRUE(part.interrupted);
  EXPECT_NEAR(part.length, 20, 8);
  EXPECT_EQ(part.rows.size(), 1);
  const auto book = [](LiveLedger& ledger, const UserRequest& user) {
    ledger.book(user, take_cheapest(ledger, user).value());
    return std::nullopt;
  };
  EXPECT_THROW(simulate(events, {.own_policy = book}), InputError);
}

}  // namespace
}  // namespace jsrin::testing
