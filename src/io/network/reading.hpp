#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "io/network/equipment.hpp"
#include "io/network/naming.hpp"
#include "io/network/node_traits.hpp"
#include "io/network/services.hpp"
#include "io/times/written_time.hpp"
#include "io/times/zone.hpp"
#include "jsrin/instance.hpp"

namespace jsrin {

/// What an import tells its user. Each of the first three lists becomes one line.
struct Remarks {
  std::vector<std::string> files;    ///< what was read from where
  std::vector<std::string> figures;  ///< how figures and links were made of it
  std::vector<std::string> choices;  ///< of the cloud and the users
  std::vector<std::string> warnings;
};

/// What all the readers of one import share.
struct Reading {
  Units units;  ///< figures that state a unit are converted to these
  Naming naming;
  Remarks remarks;
  bool is_for_timeline = false;
  std::optional<Zone> zone;          ///< of times that state none, if the user has named it
  std::optional<Duration> lifetime;  ///< of a user's row that has no end, likewise
  /// Names such as "NaN" that a node or a slice really has. In a table, others are missing.
  std::set<std::string, std::less<>> real_names;
  std::optional<NodeTraits> node_traits;  ///< kept only for a table of quotas
  /// What a table of slices gives their users; nothing for no limit.
  std::map<std::string, std::optional<double>> max_delay_by_slice;
  ChainRules chains;
  std::vector<Amount> most_on_a_node;               ///< of each kind, once the nodes are read
  std::map<std::string, std::string> unit_by_kind;  ///< the first that was stated
  Equipment equipment;
  std::string work_unit;  ///< if the name of the nodes' capacity tells it

  void note_real_names(const InstanceData& data);
};

}  // namespace jsrin
