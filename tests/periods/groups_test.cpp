#include "importer/failure_list.hpp"
#include "periods/series.hpp"

namespace jsrin::test {
namespace {

Instance hyphenated() {
  return load(table("from,to,directed\nus-east,us-west,no\nus-west,eu,yes\neu,us-west,yes\neu,dc,"
                    "no\n"),
              {.nodes = table("id,label\neu,Old World\n"), .clouds = {"dc"}})
      .instance;
}

/// As in "group duct n0 l1".
std::string told(const Failure& failure) {
  std::string text = failure.kind + " " + failure.name;
  for (const std::size_t node : failure.nodes) {
    text += " n" + std::to_string(node);
  }
  for (const std::size_t link : failure.links) {
    text += " l" + std::to_string(link);
  }
  return text;
}

Lines listed(Fail fail, const std::optional<Input>& groups) {
  Lines all;
  for (const Failure& failure : list_failures(hyphenated(), fail, groups)) {
    all.push_back(told(failure));
  }
  return all;
}

TEST(Failures, LinksComeFirstThenNodesThenGroups) {
  EXPECT_EQ(
      listed(Fail::all, table("group,node,from,to\ng,dc,,\nh,,us-west,Old World\ng,,dc,eu\n")),
      (Lines{"link us-east-us-west l0", "link us-west>eu l1", "link eu>us-west l2", "link eu-dc l3",
             "node us-east n0", "node us-west n1", "node eu n2", "node dc n3", "group g n3 l3",
             "group h l1 l2"}));
}

TEST(Failures, GroupsGoByOtherNamesAndCellsMayListMembers) {
  EXPECT_EQ(listed(Fail::none, table("SRLG,Links\n7,us-west-us-east; eu>us-west\n,dc \u2013 eu\n")),
            Lines{"group 7 l0 l2 l3"});
  EXPECT_EQ(
      listed(Fail::none, table("site,nodes\nx,\"Old World, dc\"\ny,eu dc\nz,\"['eu', 'dc']\"\n")),
      (Lines{"group x n2 n3", "group y n2 n3", "group z n2 n3"}));
  EXPECT_EQ(listed(Fail::none, table("risk,site\nflood,eu\n")), Lines{"group flood n2"});
  EXPECT_EQ(listed(Fail::none, table("name,members\nm,eu|eu-dc\n")), Lines{"group m n2 l3"});
}

TEST(Failures, AnUnknownMemberIsRefusedWithItsRow) {
  const auto refused = [](const char* text) {
    return refusal([&] { listed(Fail::none, table(text)); });
  };
  EXPECT_EQ(refused("group,link\ng,eu-dc\ng,dc-us-east\n"),
            "table.csv: line 3: link: no link joins \"dc\" and \"us-east\"");
  EXPECT_THAT(refused("group,node\ng,Old Word\n"),
              HasSubstr("line 2: node: no node has the id or label \"Old Word\"; the nearest"));
  EXPECT_THAT(refused("group,node\ng,\n"), HasSubstr("line 2: the group \"g\" has no member"));
  EXPECT_THAT(refused("group,what\ng,eu\n"),
              HasSubstr("expected a column group, and a column node"));
}

TEST(Failures, OneIsFoundByTheNameThatAPersonTypes) {
  const Instance instance = hyphenated();
  const auto list = list_failures(instance, Fail::none, table("group,node\nduct,eu\ndc,eu\n"));
  const auto found = [&](const char* name) { return told(find_failure(instance, list, name)); };
  EXPECT_EQ(found("Old World"), "node eu n2");
  EXPECT_EQ(found("us-west-us-east"), "link us-east-us-west l0");
  EXPECT_EQ(found("us-west-eu"), "link us-west-eu l1 l2");
  EXPECT_EQ(found("eu>us-west"), "link eu>us-west l2");
  EXPECT_EQ(found("duct"), "group duct n2");
  EXPECT_EQ(found("node:dc"), "node dc n3");
  EXPECT_THAT(refusal([&] { found("dc"); }), HasSubstr("write group:dc or node:dc"));
  EXPECT_THAT(refusal([&] { found("eu-asia"); }),
              HasSubstr("no node has the id or label \"asia\""));
}

}  // namespace
}  // namespace jsrin::test
