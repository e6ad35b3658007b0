#include "importer/links.hpp"

#include <fmt/core.h>

#include <array>
#include <map>
#include <tuple>
#include <unordered_map>

#include "io/network/geometry.hpp"
#include "io/unfilled.hpp"
#include "io/units.hpp"

namespace jsrin {
namespace {

/// All that a file lists between two nodes. Side 0 runs the way that the first listing does.
struct Bundle {
  Link link;
  std::array<std::size_t, 2> listings{};
  std::array<double, 2> capacities{kUnfilled, kUnfilled};

  void add(const Link& listed) {
    const std::size_t side = listed.from == link.from ? 0 : 1;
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

void note_count(std::vector<std::string>& lines, std::size_t count, std::string_view before,
                std::string_view noun, std::string_view after = "") {
  if (count > 0) {
    lines.push_back(fmt::format("{} {}{}", before, counted(count, noun), after));
  }
}

}  // namespace

void latency_from_lengths(Network& network, const Preset& preset, Remarks& remarks) {
  std::unordered_map<std::string_view, Point> places;
  for (const Node& node : network.data.nodes) {
    if (node.lat && node.lon) {
      places[node.id] = on_globe(*node.lat, *node.lon);
    }
  }
  std::size_t stated = 0;
  std::size_t measured = 0;
  for (ListedLink& listed : network.links) {
    Link& link = listed.link;
    const bool on_map = places.contains(link.from) && places.contains(link.to);
    if (!is_unfilled(link.latency) || !(listed.km || on_map)) {
      continue;
    }
    ++(listed.km ? stated : measured);
    if (preset.link.latency_per_km) {
      // Whole metres, so that the last digits of sine and cosine cannot show in an instance.
      const double km =
          listed.km ? *listed.km
                    : std::round(1000 * ground_km(places[link.from], places[link.to])) / 1000;
      link.latency = without_noise(km * *preset.link.latency_per_km);
    }
  }
  if (preset.link.latency_per_km) {
    note_count(remarks.notes, stated, "took the latency of", "link", " from lengths, read as km");
    note_count(remarks.notes, measured, "took the latency of", "link", " from coordinates");
  } else {
    note_count(remarks.notes, stated, "left out the lengths of", "link",
               ": the preset has no latency per km");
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
    bundles[found->second].add(link);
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
  note_count(remarks.notes, loops, "dropped", "self-loop");
  note_count(remarks.notes, parallel, "merged", "parallel link", ", adding the known capacities");
  note_count(remarks.notes, both_ways, "kept one of each of", "link", " listed in both directions");
  note_count(remarks.notes, one_way, "kept the direction of", "one-way link");
  note_count(remarks.warnings, uneven, "kept the larger capacity of", "link",
             " whose two directions differ");
}

}  // namespace jsrin
