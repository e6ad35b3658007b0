#include "jsrin/generate.hpp"
#include "jsrin/io.hpp"
#include "sweep_fixture.hpp"

namespace jsrin::experiment {
namespace {

using Values = std::vector<std::pair<std::string, std::string>>;

TEST(Spec, ListsEveryCombinationWithMethodsChangingFastest) {
  const Sweep sweep(R"({"generate": {"nodes": 8}, "seeds": [7, 9], "methods": ["wf", "R-JSRIN"],
                        "vary": {"users": [3, 6, 9], "link.capacity": [10, 20.5]}})");
  ASSERT_EQ(sweep.size(), 24U);
  const SweepRun run = sweep.describe(15);
  EXPECT_EQ(run.settings, (Values{{"users", "6"}, {"link.capacity", "20.5"}}));
  EXPECT_EQ(run.seed, 9U);
  EXPECT_EQ(run.method, "R-JSRIN");
  EXPECT_EQ(
      to_json(sweep.instance(15)),
      to_json(generate({.nodes = 8, .users = 6, .set = {{"link.capacity", 20.5}}, .seed = 9})));
  EXPECT_TRUE(refuses([&] { std::ignore = sweep.describe(24); }, "no run 24"));
}

TEST(Spec, JoinsGridsAndLetsAMethodKeepItsOwnLimit) {
  const Sweep sweep(
      R"({"vary": [{"users": [3], "time_limit": [1]}, {"time_limit": [5], "users": [9]}],
                        "methods": ["wf", {"name": "quick", "method": "wf", "time_limit": 0.5}]})");
  const Spec& spec = sweep.state().spec;
  EXPECT_EQ(sweep.describe(2).settings, (Values{{"users", "9"}, {"time_limit", "5"}}));
  EXPECT_EQ(spec.solve_options(spec.key(2)).time_limit, 5);
  EXPECT_EQ(spec.solve_options(spec.key(3)).time_limit, 0.5);
}

TEST(Spec, NamesTheCauseOfARefusal) {
  const Values cases{
      {R"("seed": 3)", R"(nearest known key is "seeds")"},
      {R"("format": "jsrin-sweep/2")", "jsrin-sweep/1"},
      {R"("seeds": 0)", "at least one seed"},
      {R"("seeds": [1, 1])", "given twice"},
      {R"("seeds": 1e18)", "above the limit"},
      {R"("time_limit": -1)", "must not be negative"},
      {R"("vary": {"user": [3]})", "only these can vary"},
      {R"("vary": {"users": 3})", "expected a list"},
      {R"("vary": {"users": []})", "at least one value"},
      {R"("vary": {"users": [2.5]})", "whole number"},
      {R"("vary": {"users": [3, 3]})", "given twice"},
      {R"("vary": {"link.capasity": [3]})", "link.capacity"},
      {R"("vary": [{"users": [3]}, {"nodes": [9]}])", "the same names"},
      {R"("vary": {"parameter.depth": [1]})", "no method takes parameter.depth"},
      {R"("vary": {"parameter.a b": [1]})", "a name is a letter"},
      {R"("vary": {"parameter.seed": [1]})", "another name"},
      {R"("vary": {"parameter.depth": [[1]]})", "expected a number, a text"},
      {R"("generate": {}, "network": {})", "not both"},
      {R"("network": {})", R"("file" is missing)"},
      {R"("network": {"file": "absent.gml"})", "absent.gml: cannot read"},
  };
  for (const auto& [part, cause] : cases) {
    const std::string spec = R"({"methods": ["wf"], )" + part + "}";
    EXPECT_TRUE(refuses([&] { return Sweep(spec); }, cause)) << part;
  }
  const Values methods{
      {R"([])", "at least one method"},
      {R"(["fast"])", "fast"},
      {R"(["wf", "wf"])", "given twice"},
      {R"([{"name": "x"}])", "exactly one"},
      {R"([{"name": "x", "command": "python mine.py"}])", "expected a list"},
      {R"([{"command": ["true"]}])", R"("name" is missing)"},
  };
  for (const auto& [list, cause] : methods) {
    const std::string spec = R"({"methods": )" + list + "}";
    EXPECT_TRUE(refuses([&] { return Sweep(spec); }, cause)) << list;
  }
}

TEST(Spec, KeepsItsFingerprintUnlessItsContentChanges) {
  const auto print = [](std::string_view spec) { return Sweep(spec).state().fingerprint; };
  const std::string original = print(kSmallSpec);
  EXPECT_EQ(original, print(R"({"methods":["wf","random"], "meta": {"by": "me"}, "seeds":2.0,
                                "vary":{"users":[3,6]}})"));
  EXPECT_NE(original, print(R"({"vary":{"users":[3,6]},"seeds":2,"methods":["random","wf"]})"));
  EXPECT_NE(original, print(R"({"vary":{"nodes":[3,6]},"seeds":2,"methods":["wf","random"]})"));
}

TEST(Spec, TravelsWithItsFiles) {
  const std::string_view spec = R"({"network": {"file": "links.csv", "cloud": "dc", "draw_users": 4,
                                                "preset": "mine.json"}, "methods": ["wf"]})";
  std::optional<Sweep> original;
  {
    const ScratchFolder folder;
    write_file(folder.path() / "mine.json", read_bytes("presets/paper.json"));
    write_file(folder.path() / "links.csv", "from,to\r\nK\xF6ln,dc\r\n");
    original.emplace(spec, folder.path());
    write_file(folder.path() / "links.csv", "from,to\r\nBonn,dc\r\n");
    EXPECT_NE(Sweep(spec, folder.path()).state().fingerprint, original->state().fingerprint);
  }
  const Sweep copy(original->pack());
  EXPECT_EQ(copy.state().fingerprint, original->state().fingerprint);
  EXPECT_EQ(to_json(copy.instance(0)), to_json(original->instance(0)));
  EXPECT_TRUE(copy.instance(0).find_node("Köln"));
  EXPECT_EQ(row_of(copy, 0).status, "feasible");
}

}  // namespace
}  // namespace jsrin::experiment
