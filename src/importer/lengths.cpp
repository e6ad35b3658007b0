#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "importer/links.hpp"
#include "io/network/geometry.hpp"
#include "io/unfilled.hpp"
#include "io/units.hpp"

namespace jsrin {
namespace {

constexpr double kMetresPerKm = 1000;

/// For each listed link, the great circle between its ends, if both are on the map.
std::vector<std::optional<double>> direct_km(const Network& network) {
  std::unordered_map<std::string_view, Point> places;
  for (const Node& node : network.data.nodes) {
    if (node.lat && node.lon) {
      places[node.id] = on_globe(*node.lat, *node.lon);
    }
  }
  std::vector<std::optional<double>> distances;
  for (const ListedLink& listed : network.links) {
    const auto from = places.find(listed.link.from);
    const auto to = places.find(listed.link.to);
    distances.emplace_back();
    if (from != places.end() && to != places.end()) {
      // Whole metres, so that the last digits of sine and cosine cannot show in an instance.
      distances.back() =
          std::round(kMetresPerKm * ground_km(from->second, to->second)) / kMetresPerKm;
    }
  }
  return distances;
}

/// Whether the lengths without a unit are some thousand times the distances between their ends.
bool look_like_metres(const Network& network, const std::vector<std::optional<double>>& direct) {
  constexpr double kLeastRatio = 500;
  constexpr double kMostRatio = 10'000;
  std::size_t compared = 0;
  std::size_t thousandfold = 0;
  for (std::size_t link = 0; link < direct.size(); ++link) {
    const ListedLink& listed = network.links[link];
    if (listed.km && !listed.length_unit_stated && direct[link] > 0) {
      const double ratio = *listed.km / direct[link].value_or(1);
      ++compared;
      thousandfold += ratio >= kLeastRatio && ratio <= kMostRatio ? 1 : 0;
    }
  }
  return 2 * thousandfold > compared;
}

/// Coordinates are often a town's and not a building's, and cables take long ways round.
bool contradicts(double stated, double direct) {
  constexpr double kLeastPart = 0.75;
  constexpr double kMostDetour = 10;
  constexpr double kLeewayKm = 1;
  constexpr double kLongLoopKm = 100;
  const bool too_short = stated < kLeastPart * direct - kLeewayKm || stated * kMostDetour < direct;
  return too_short || (direct > 0 && stated > kMostDetour * direct + kLongLoopKm);
}

void warn_of_contradictions(const Network& network,
                            const std::vector<std::optional<double>>& direct, Remarks& remarks) {
  std::size_t count = 0;
  std::string example;
  for (std::size_t link = 0; link < direct.size(); ++link) {
    const ListedLink& listed = network.links[link];
    const double apart = direct[link].value_or(0);
    if (listed.km && is_unfilled(listed.link.latency) && contradicts(*listed.km, apart) &&
        count++ == 0) {
      example =
          fmt::format("{} to {} is {:g} km long, but its ends are {:g} km apart",
                      in_quotes(listed.link.from), in_quotes(listed.link.to), *listed.km, apart);
    }
  }
  if (count > 0) {
    remarks.warnings.push_back(fmt::format(
        "the coordinates contradict the lengths of {}: {}. The lengths are used; to state their "
        "unit, give --map 'link.length=NAME (mi)'",
        counted(count, "link"), example));
  }
}

/// Returns the unit in which it read the lengths that state none.
std::string_view settle_unit(Network& network, const std::vector<std::optional<double>>& direct,
                             Remarks& remarks) {
  if (!network.lengths_in_metres && !look_like_metres(network, direct)) {
    return "km";
  }
  if (!network.lengths_in_metres) {
    remarks.warnings.emplace_back(
        "read the lengths as metres, since as km the coordinates would contradict them; to state "
        "their unit, give --map 'link.length=NAME (km)'");
  }
  for (ListedLink& listed : network.links) {
    if (listed.km && !listed.length_unit_stated) {
      listed.km = *listed.km / kMetresPerKm;
    }
  }
  return "metres";
}

}  // namespace

void latency_from_lengths(Network& network, const Preset& preset, Remarks& remarks) {
  const std::optional<double>& per_km = preset.link.latency_per_km;
  const std::vector<std::optional<double>> direct = direct_km(network);
  const std::string_view unit = per_km ? settle_unit(network, direct, remarks) : "";
  if (per_km) {
    warn_of_contradictions(network, direct, remarks);
  }
  std::size_t stated = 0;
  std::size_t measured = 0;
  std::size_t needless = 0;
  bool unit_assumed = false;
  for (std::size_t link = 0; link < direct.size(); ++link) {
    ListedLink& listed = network.links[link];
    double& latency = listed.link.latency;
    const std::optional<double> km = listed.km ? listed.km : direct[link];
    if (!is_unfilled(latency)) {
      needless += listed.km ? 1 : 0;
    } else if (km) {
      ++(listed.km ? stated : measured);
      unit_assumed = unit_assumed || (listed.km && !listed.length_unit_stated);
      latency = per_km ? without_noise(*km * *per_km) : kUnfilled;
    }
    latency = is_unfilled(latency) && listed.latency_left_empty ? 0 : latency;
  }
  if (per_km) {
    note_count(remarks.figures, stated, "took the latency of", "link",
               unit_assumed ? fmt::format(" from lengths, read as {}", unit) : " from lengths");
    note_count(remarks.figures, measured, "took the latency of", "link", " from coordinates");
  } else {
    note_count(remarks.figures, stated, "left out the lengths of", "link",
               ": the preset has no latency per km");
  }
  note_count(remarks.figures, needless, "left out the lengths of", "link",
             " whose latency is given");
}

}  // namespace jsrin
