#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/network/services.hpp"
#include "io/text.hpp"
#include "jsrin/instance.hpp"

namespace jsrin {

/// A figure is drawn uniformly from its range.
struct Range {
  double low = 0;
  double high = 0;
};

/// What a node has of one kind.
struct KindRanges {
  std::string kind;
  std::vector<Range> choices;  ///< equally likely
};

struct NodeRanges {
  Range capacity;
  Range delay;
  Range energy;
  Range activation;
  std::vector<KindRanges> has;
};

struct LinkRanges {
  Range capacity;
  Range delay;
  Range energy;
  Range latency;  ///< for a link of unknown length
  std::optional<double> latency_per_km;
  std::optional<Range> activation;  ///< drawn only on request
};

/// The figures of a slice and of its users.
struct SliceRanges {
  std::string id;
  double min_share = 0;
  Range rate;
  std::optional<Range> max_delay;
  std::vector<std::string> services;  ///< each user draws one of them
};

/// The figures that fill in what an input lacks (docs/presets.md).
struct Preset {
  std::string name;
  std::optional<double> alpha;
  Units units;
  NodeRanges node;
  NodeRanges cloud;
  LinkRanges link;
  std::vector<SliceRanges> slices;
  SliceRanges other_slice;
  /// From a table of slices, and not from the preset's file. It goes before the ranges.
  std::map<std::string, std::optional<double>> max_delay_by_slice;
  /// Only the services come from the preset's file, and the rest from an import.
  ChainRules chains;
  std::optional<Range> router_activation;  ///< drawn only on request
  std::map<std::string, double> radio;     ///< by name, in place of the built-in figures

  /// Matches the id in any letter case; `other_slice` if there is none.
  [[nodiscard]] const SliceRanges& slice(std::string_view id) const;
};

Preset parse_preset(const Source& source);

/// Takes a built-in preset's name or the path of a preset file.
Preset load_preset(const std::string& name);

/// The file that a built-in preset was made from. Throws InputError if there is none of that name.
std::string_view built_in_preset(std::string_view name);

}  // namespace jsrin
