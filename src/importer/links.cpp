#include "importer/links.hpp"

#include <fmt/core.h>

#include <array>
#include <map>
#include <tuple>

#include "io/unfilled.hpp"

namespace jsrin {
namespace {

/// All that a file lists between two nodes. Side 0 runs the way that the first listing does.
struct Bundle {
  Link link;
  std::array<std::size_t, 2> listings{};
  std::array<double, 2> capacities{kUnfilled, kUnfilled};

  /// In a multigraph, two-way links are parallel whichever way round they are listed.
  void add(const Link& listed, bool in_multigraph) {
    const bool parallel = in_multigraph && !listed.directed && !link.directed && listings[1] == 0;
    const std::size_t side = parallel || listed.from == link.from ? 0 : 1;
    ++listings[side];
    if (!is_unfilled(listed.capacity)) {
      capacities[side] = listed.capacity + (is_unfilled(capacities[side]) ? 0 : capacities[side]);
    }
    // Traffic may take any of the listed links, so the worst figure holds. fmax passes over NaN.
    link.capacity = std::fmax(capacities[0], capacities[1]);
    link.delay = std::fmax(link.delay, listed.delay);
    link.energy = std::fmax(link.energy, listed.energy);
    link.latency = std::fmax(link.latency, listed.latency);
    link.directed = link.directed && listed.directed && side == 0;
  }
};

}  // namespace

void note_count(std::vector<std::string>& lines, std::size_t count, std::string_view before,
                std::string_view noun, std::string_view after) {
  if (count > 0) {
    lines.push_back(fmt::format("{} {}{}", before, counted(count, noun), after));
  }
}

void merge_links(Network& network, Remarks& remarks) {
  std::map<std::tuple<std::string_view, std::string_view, bool>, std::size_t> positions;
  std::vector<Bundle> bundles;
  std::size_t loops = 0;
  for (const ListedLink& listed : network.links) {
    const Link& link = listed.link;
    if (link.from == link.to) {
      ++loops;
      continue;
    }
    // A link that our own key calls directed stays apart from the one that leads back.
    const bool apart = listed.direction_stated && link.directed;
    const bool swap = !apart && link.to < link.from;
    const auto [found, added] = positions.insert(
        {{swap ? link.to : link.from, swap ? link.from : link.to, apart}, bundles.size()});
    if (added) {
      bundles.push_back({link});
    }
    bundles[found->second].add(link, network.multigraph && !listed.direction_stated);
  }
  std::size_t parallel = 0;
  std::size_t both_ways = 0;
  std::size_t uneven = 0;
  std::size_t one_way = 0;
  for (Bundle& bundle : bundles) {
    parallel += std::max(bundle.listings[0], bundle.listings[1]) - 1;
    both_ways += bundle.listings[1] > 0 ? 1 : 0;
    uneven += std::islessgreater(bundle.capacities[0], bundle.capacities[1]) ? 1 : 0;
    one_way += bundle.link.directed ? 1 : 0;
    network.data.links.push_back(std::move(bundle.link));
  }
  note_count(remarks.figures, loops, "dropped", "self-loop");
  note_count(remarks.figures, parallel, "merged", "parallel link", ", adding the known capacities");
  note_count(remarks.figures, both_ways, "kept one of each of", "link",
             " listed in both directions");
  note_count(remarks.figures, one_way, "kept the direction of", "one-way link");
  note_count(remarks.warnings, uneven, "kept the larger capacity of", "link",
             " whose two directions differ");
}

}  // namespace jsrin
