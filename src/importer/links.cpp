#include "importer/links.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <tuple>

#include "io/network/duplex_pairs.hpp"
#include "io/own_names.hpp"
#include "io/text.hpp"
#include "io/unfilled.hpp"
#include "io/units.hpp"
#include "jsrin/error.hpp"

namespace jsrin {
namespace {

/// Traffic may take any of the listed links, so the worst figure holds. fmax passes over NaN.
void take_worst_figures(Link& link, const Link& listed) {
  link.delay = std::fmax(link.delay, listed.delay);
  link.energy = std::fmax(link.energy, listed.energy);
  link.latency = std::fmax(link.latency, listed.latency);
  for (ResourceUse& airtime : link.uses) {
    airtime.amount = std::max(airtime.amount, listed.uses.front().amount);
  }
}

/// All that a file lists between two nodes. Side 0 runs the way that the first listing does.
struct Bundle {
  Link link;
  std::array<double, 2> capacities{kUnfilled, kUnfilled};
  std::array<double, 2> least_latencies{kUnfilled, kUnfilled};
  std::array<double, 2> activations{};
  bool latencies_differ = false;  ///< of parallel links
  bool duplex = true;             ///< if every listing is
  std::array<std::vector<const Link*>, 2> sides;
  std::array<std::vector<std::string>, 2> ids;

  /// In a multigraph, two-way links are parallel whichever way round they are listed.
  void add(const Link& listed, const std::string& id, bool in_multigraph) {
    const bool parallel = in_multigraph && !listed.directed && !link.directed && sides[1].empty();
    const std::size_t side = parallel || listed.from == link.from ? 0 : 1;
    sides[side].push_back(&listed);
    if (!id.empty()) {
      ids[side].push_back(id);
    }
    if (!is_unfilled(listed.capacity)) {
      capacities[side] = listed.capacity + (is_unfilled(capacities[side]) ? 0 : capacities[side]);
    }
    latencies_differ =
        latencies_differ || std::islessgreater(least_latencies[side], listed.latency);
    least_latencies[side] = std::fmin(least_latencies[side], listed.latency);
    link.capacity = std::fmax(capacities[0], capacities[1]);
    activations[side] += listed.activation;
    link.activation = without_noise(std::max(activations[0], activations[1]));
    take_worst_figures(link, listed);
    link.directed = link.directed && listed.directed && side == 0;
  }

  [[nodiscard]] bool is_uneven() const { return std::islessgreater(capacities[0], capacities[1]); }

  /// Each once, although both directions may have it.
  [[nodiscard]] std::vector<std::string> all_ids() const {
    std::vector<std::string> all;
    std::set<std::string_view> seen;
    for (const std::vector<std::string>& side : ids) {
      std::ranges::copy_if(side, std::back_inserter(all),
                           [&](const std::string& id) { return seen.insert(id).second; });
    }
    return all;
  }

  /// One direction as a link of its own. A figure that only the other has holds for both.
  [[nodiscard]] Link direction(std::size_t side) const {
    Link own = *sides[side].front();
    for (const Link* listed : sides[side]) {
      take_worst_figures(own, *listed);
    }
    for (const auto figure : {&Link::delay, &Link::energy, &Link::latency}) {
      own.*figure = is_unfilled(own.*figure) ? link.*figure : own.*figure;
    }
    own.capacity = capacities[side];
    own.activation = link.activation / 2;
    set_own_ids(own, ids[side]);
    make_one_of_duplex_pair(own);
    return own;
  }
};

void warn_of_latencies(const std::vector<Bundle>& bundles, Remarks& remarks) {
  const auto first = std::ranges::find(bundles, true, &Bundle::latencies_differ);
  if (first != bundles.end()) {
    const auto count = std::ranges::count(bundles, true, &Bundle::latencies_differ);
    remarks.warnings.push_back(fmt::format(
        "merged parallel links of different latencies into {} with the largest: {} to {} has {:g} "
        "in place of {:g}. --parallel keep keeps them apart",
        counted(static_cast<std::size_t>(count), "link"), in_quotes(first->link.from),
        in_quotes(first->link.to), first->link.latency,
        std::fmin(first->least_latencies[0], first->least_latencies[1])));
  }
}

std::vector<Link> links_of(std::vector<Bundle> bundles, bool duplex_is_asked, Remarks& remarks) {
  std::vector<Link> links;
  std::size_t pairs = 0;
  std::size_t both_ways = 0;
  std::size_t uneven = 0;
  std::size_t one_way = 0;
  for (Bundle& bundle : bundles) {
    if (bundle.duplex && bundle.is_uneven()) {
      ++pairs;
      links.insert(links.end(), {bundle.direction(0), bundle.direction(1)});
      continue;
    }
    both_ways += bundle.sides[1].empty() ? 0 : 1;
    uneven += bundle.is_uneven() ? 1 : 0;
    one_way += bundle.link.directed ? 1 : 0;
    bundle.link.duplex = bundle.duplex && !bundle.link.directed;
    set_own_ids(bundle.link, bundle.all_ids());
    links.push_back(std::move(bundle.link));
  }
  note_count(remarks.figures, both_ways, "kept one of each of", "link",
             " listed in both directions");
  note_count(remarks.figures, one_way, "kept the direction of", "one-way link");
  note_count(remarks.figures, std::ranges::count_if(links, &Link::duplex), "made", "link",
             " duplex");
  note_count(remarks.figures, pairs, "made two directed links of each of", "link",
             " whose two directions differ");
  note_count(remarks.warnings, uneven, "kept the larger capacity of", "link",
             duplex_is_asked ? " whose two directions differ"
                             : " whose two directions differ; --duplex keeps both");
  return links;
}

}  // namespace

Parallel parse_parallel(const std::string& text) {
  const std::string word = lower_case(text);
  if (word != "merge" && word != "keep") {
    throw InputError("expected merge or keep, found " + in_quotes(text));
  }
  return word == "keep" ? Parallel::keep : Parallel::merge;
}

void note_count(std::vector<std::string>& lines, std::size_t count, std::string_view before,
                std::string_view noun, std::string_view after) {
  if (count > 0) {
    lines.push_back(fmt::format("{} {}{}", before, counted(count, noun), after));
  }
}

std::size_t merge_links(Network& network, Parallel wanted, bool duplex, Remarks& remarks) {
  using Ends = std::tuple<std::string_view, std::string_view, bool>;
  std::map<std::tuple<Ends, bool, std::size_t>, std::size_t> positions;
  std::map<std::tuple<Ends, bool, bool>, std::size_t> listed_one_way;
  std::set<Ends> joined;
  std::size_t kept = 0;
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
    const Ends ends{swap ? link.to : link.from, swap ? link.from : link.to, apart};
    const bool in_multigraph = network.multigraph && !listed.direction_stated;
    // Of links that are kept apart, the second one way is the second the other way.
    const bool way = swap && (link.directed || !in_multigraph);
    // A wireless link has its own airtime for each unit of rate, so it merges with no other.
    const bool is_kept = wanted == Parallel::keep || listed.wireless;
    const std::size_t number = is_kept ? listed_one_way[{ends, listed.wireless, way}]++ : 0;
    const auto [found, added] = positions.insert({{ends, listed.wireless, number}, bundles.size()});
    if (added) {
      bundles.push_back({link});
      kept += joined.insert(ends).second ? 0 : 1;
    }
    Bundle& bundle = bundles[found->second];
    bundle.add(link, listed.id, in_multigraph);
    bundle.duplex = bundle.duplex && listed.duplex.value_or(duplex);
  }
  warn_of_latencies(bundles, remarks);
  std::size_t parallel = 0;
  for (const Bundle& bundle : bundles) {
    parallel += std::max(bundle.sides[0].size(), bundle.sides[1].size()) - 1;
  }
  note_count(remarks.figures, loops, "dropped", "self-loop");
  note_count(remarks.figures, parallel, "merged", "parallel link",
             ", adding the known capacities (--parallel keep keeps them apart)");
  note_count(remarks.figures, kept, "kept", "parallel link", " apart, each through a junction");
  network.data.links = links_of(std::move(bundles), duplex, remarks);
  return kept;
}

}  // namespace jsrin
