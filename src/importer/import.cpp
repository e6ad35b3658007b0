#include "jsrin/import.hpp"

#include <fmt/format.h>

#include <unordered_map>
#include <utility>

#include "importer/clouds.hpp"
#include "importer/links.hpp"
#include "importer/rates.hpp"
#include "io/files.hpp"
#include "io/instance_json.hpp"
#include "io/network/keys.hpp"
#include "io/network/readers.hpp"
#include "io/tables/readers.hpp"
#include "jsrin/error.hpp"
#include "presets/fill.hpp"
#include "presets/settings.hpp"

namespace jsrin {
namespace {

struct InputText {
  explicit InputText(const Input& input)
      : name(source_name(input.file)),
        text(input.bytes ? decode_text(*input.bytes, name) : read_text(input.file)) {}

  [[nodiscard]] Source source() const { return {name, text}; }

  std::string name;
  std::string text;
};

Network read_network(const Source& source, FileFormat format, const Units& units,
                     Remarks& remarks) {
  switch (format) {
    case FileFormat::node_link:
      return read_node_link(source);
    case FileFormat::xml:
      return read_xml_network(source);
    case FileFormat::gml:
      return read_gml(source);
    case FileFormat::sndlib_text:
      return read_sndlib_text(source);
    default:
      return read_network_table(source, units, remarks);
  }
}

bool adds_to_the_input(const ImportOptions& options) {
  return options.users || options.nodes || options.slices || options.draw_users ||
         !options.clouds.empty();
}

void warn_of_overload(const InstanceData& data, Remarks& remarks) {
  double work = 0;
  double capacity = 0;
  for (const User& user : data.users) {
    work += user.work.value_or(user.rate);
  }
  for (const Node& node : data.nodes) {
    capacity += node.capacity;
  }
  if (capacity > 0 && work > 2 * capacity) {
    remarks.warnings.push_back(fmt::format(
        "the users' work is {:.3g} times the capacity of all nodes; check the units, or set "
        "capacity_scale or user.rate_scale",
        work / capacity));
  }
}

/// Where a table's cells make the ids, a slip of the pen makes a new node or slice.
template <class Item>
void warn_of_lookalikes(const std::vector<Item>& items, std::string_view kind, Remarks& remarks) {
  std::unordered_map<std::string, std::string_view> first_of;
  std::vector<std::string> pairs;
  for (const Item& item : items) {
    std::string look = lower_case(narrowed(item.id));
    look.erase(look.find_last_not_of(". ") + 1);
    if (const auto [first, added] = first_of.emplace(look, item.id); !added) {
      pairs.push_back(fmt::format("{} and {}", in_quotes(first->second), in_quotes(item.id)));
    }
  }
  if (!pairs.empty()) {
    remarks.warnings.push_back(
        fmt::format("these {} look alike, but are kept apart: {}", kind, a_few_of(pairs)));
  }
}

/// Takes one input through the steps that make it an instance.
class Importer {
 public:
  explicit Importer(const ImportOptions& options) : options_(options) {}

  Imported run(const Input& input) && {
    std::optional<InputText> file(std::in_place, input);
    const std::string name = file->name;
    const FileFormat format = detect_format(file->source());
    if (format == FileFormat::instance) {
      network_.data = parse_instance_data(file->source());
      file.reset();
      amend_instance(name);
    } else {
      preset_ = load_preset(options_.preset.empty() ? "metro" : options_.preset);
      network_ = read_network(file->source(), format, preset_.units, remarks_);
      complete_network(input);
    }
    apply_settings(network_.data, options_.set);
    if (format != FileFormat::instance) {
      warn_of_lookalikes(network_.data.nodes, "nodes", remarks_);
      warn_of_lookalikes(network_.data.slices, "slices", remarks_);
      warn_of_overload(network_.data, remarks_);
    }
    return {validated(std::move(network_.data), name), std::move(remarks_.notes),
            std::move(remarks_.warnings)};
  }

 private:
  void amend_instance(const std::string& name) {
    InstanceData& data = network_.data;
    if (!adds_to_the_input(options_)) {
      if (!options_.preset.empty()) {
        remarks_.warnings.push_back(name + ": an instance is complete, so the preset is not used");
      }
      return;
    }
    if (data.nodes.empty()) {
      throw InputError(name + ": nodes: the list is empty");
    }
    const char* usual = data.units.rate.empty() ? "paper" : "metro";
    preset_ = load_preset(options_.preset.empty() ? usual : options_.preset);
    keeps_own_users_ = true;
    read_nodes(data.units);
    add_clouds_and_users(data.units);
    const bool filled = fill_from_preset();
    if (filled &&
        (data.units.rate != preset_.units.rate || data.units.delay != preset_.units.delay)) {
      throw InputError(fmt::format(
          "{}: the preset {} would have to fill in figures, but its units are not the instance's",
          name, preset_.name));
    }
  }

  void complete_network(const Input& input) {
    InstanceData& data = network_.data;
    remarks_.notes.insert(remarks_.notes.begin(),
                          fmt::format("{}: read {} and {} as {}", source_name(input.file),
                                      counted(data.nodes.size(), "node"),
                                      counted(network_.links.size(), "link"), network_.format));
    if (data.name.empty() && input.file != "-") {
      data.name = input.file.stem().string();
    }
    data.alpha = data.alpha ? data.alpha : preset_.alpha;
    data.units = preset_.units;
    if (network_.needs_links) {
      link_sites(network_, remarks_);
    }
    read_nodes(preset_.units);
    capacity_from_speeds(network_, preset_, remarks_);
    latency_from_lengths(network_, preset_, remarks_);
    merge_links(network_, remarks_);
    add_clouds_and_users(preset_.units);
    fill_from_preset();
  }

  void read_nodes(const Units& units) {
    if (options_.nodes) {
      read_node_table(InputText(*options_.nodes).source(), network_.data.nodes, units, remarks_);
    }
  }

  void add_clouds_and_users(const Units& units) {
    InstanceData& data = network_.data;
    place_clouds(data, options_.clouds, remarks_);
    if (options_.slices) {
      data.slices = read_slice_table(InputText(*options_.slices).source(), remarks_);
    }
    if (options_.users) {
      read_user_table(InputText(*options_.users).source(), data, units, remarks_);
    } else if (!options_.draw_users && !network_.demands.empty()) {
      users_from_demands(network_, preset_, remarks_);
    } else if (options_.draw_users || !keeps_own_users_) {
      data.users =
          draw_users(data.nodes, options_.draw_users.value_or(data.nodes.size()), options_.seed);
      remarks_.notes.push_back(fmt::format("drew {} at random nodes{}",
                                           counted(data.users.size(), "user"),
                                           options_.draw_users ? "" : ", since none were given"));
    }
    if (data.slices.empty()) {
      data.slices = preset_slices(preset_, preset_.slices.size());
    }
  }

  bool fill_from_preset() {
    const std::vector<std::string> filled = fill(network_.data, preset_, options_.seed);
    const Units& units = preset_.units;
    const std::string preset = fmt::format(
        "the preset {} ({})", preset_.name,
        units.rate.empty() ? "no units"
                           : fmt::format("{}, {}, {}", units.rate, units.delay, units.energy));
    for (const std::string& figures : filled) {
      remarks_.notes.push_back(fmt::format("filled from {}: {}", preset, figures));
    }
    return !filled.empty();
  }

  const ImportOptions& options_;
  Preset preset_;
  Network network_;
  Remarks remarks_;
  bool keeps_own_users_ = false;
};

}  // namespace

Imported load(const Input& network, const ImportOptions& options) {
  if (options.users && options.draw_users) {
    throw InputError("give a table of users or a number of users to draw, not both");
  }
  return Importer(options).run(network);
}

}  // namespace jsrin
