#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "jsrin/instance.hpp"

namespace jsrin {

/// A link as a file lists it: it may be a loop, or one of several between its ends.
struct ListedLink {
  Link link;
  bool direction_stated = false;  ///< by our own key `directed`, not by the kind of graph
  std::optional<double> speed;    ///< in Network::rate_unit
  std::optional<double> km;
  bool length_unit_stated = false;  ///< otherwise `km` is the file's number as it stands
  bool latency_left_empty = false;  ///< so it is 0 unless a length gives one
  std::size_t offset = 0;           ///< in the file
  std::optional<bool> duplex;       ///< if the file says
  bool wireless = false;
  bool activation_stated = false;
  std::string id;  ///< the file's own, if that is asked for
};

/// What a network file says. Figures that it lacks are unfilled (io/unfilled.hpp).
struct Network {
  std::string format;  ///< for a person, as in "GML"
  InstanceData data;   ///< all but the links
  std::vector<ListedLink> links;
  std::vector<User> demands;  ///< with `rate` in `rate_unit`
  /// Empty where the file has speeds or demands but does not say what they are counted in.
  std::string rate_unit = "bit/s";
  std::string time;                ///< of the demands, as SNDlib writes it
  bool needs_links = false;        ///< a table of sites
  bool multigraph = false;         ///< the file says that it has parallel links
  bool lengths_in_metres = false;  ///< by the custom of the program that wrote the file
};

}  // namespace jsrin
