#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "jsrin/api.hpp"
#include "jsrin/instance.hpp"

namespace jsrin {

/// A file on disk, `{path}`, or one in memory, `{name, bytes}`.
struct Input {
  std::filesystem::path file;  ///< with `bytes`, only a name for messages
  std::optional<std::string> bytes;
};

/// What becomes of several links between two nodes.
enum class Parallel {
  merge,  ///< one link, with their capacities added
  keep,   ///< each but the first leads through a junction of capacity 0
};

/// The kind of cell that a site has (docs/radio.md).
enum class Radio { urban_macro, urban_micro };

/// What gets an idle power, which it saves while it carries nothing.
enum class Sleep { links, routers, all };

/// What to add to a network file (docs/import.md).
struct ImportOptions {
  std::optional<Input> users;  ///< CSV tables or workbooks
  std::optional<Input> nodes;
  std::optional<Input> slices;
  std::optional<std::size_t> draw_users;  ///< draws this many users from the preset instead
  std::vector<std::string> clouds;        ///< ids or unique labels
  /// A built-in preset's name, or the path of a preset file. Empty takes "metro", or "paper" for
  /// an instance that has no units.
  std::string preset;
  std::map<std::string, double> set;  ///< as in GenerateOptions; also overrides the input's values
  std::uint64_t seed = 1;
  /// What the files call our keys, as in {"link.capacity", "LinkFwdCap"}. An empty name says that
  /// nothing in them is that key.
  std::map<std::string, std::string> map;
  std::optional<Parallel> parallel;  ///< merged, unless this says otherwise
  /// Either value also has an operator's columns read, such as `servers` (docs/operator.md).
  std::optional<Sharing> sharing;
  std::optional<Input> quotas;  ///< a row for each slice and place; implies local sharing
  bool duplex = false;          ///< each direction of a two-way link has the capacity
  /// This and the next four give users chains (docs/chains.md). Each also has the columns `memory`
  /// and `gpu` read.
  bool whole = false;              ///< the work of a user without a service is one stage
  std::optional<Input> chains;     ///< a row for each stage of a named service
  std::vector<std::string> kinds;  ///< further columns that nodes have and stages need
  bool round_trip = false;         ///< routes end where they start, at the rate of `downlink`
  bool targets = false;            ///< a demand's target is its user's destination
  /// Sites become cells, and users with coordinates get ways in at those that cover them.
  std::optional<Radio> radio;
  std::optional<Sleep> sleep;  ///< the power comes from a column, or else from the preset
  /// Keeps the links' own ids and the slices' SST and SD, in their `meta`. So does any `sharing`.
  bool keep_ids = false;
  std::string name;  ///< of the network, in place of its own or its file's
};

struct Imported {
  Instance instance;
  std::vector<std::string> notes;  ///< what was read, chosen and filled in
  std::vector<std::string> warnings;
};

/// Loads any supported file, told by its content: an instance, GML, GraphML, SNDlib text or XML,
/// node-link JSON, a CSV of links or of sites, an adjacency matrix or an .xlsx workbook, each also
/// in gzip. An instance with no options is returned as it is.
/// Throws InputError with the file, the place and the cause.
JSRIN_API Imported load(const Input& network, const ImportOptions& options = {});

}  // namespace jsrin
