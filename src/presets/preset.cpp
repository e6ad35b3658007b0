#include "presets/preset.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/files.hpp"
#include "io/instance_json.hpp"
#include "jsrin/error.hpp"
#include "model/limits.hpp"

namespace jsrin {
namespace {

const std::map<std::string_view, std::string_view>& built_in_presets() {
  static const std::map<std::string_view, std::string_view> presets{
#include "presets.inc"
  };
  return presets;
}

double preset_figure(const JsonFields& fields, const Json& value, std::string_view key) {
  if (!value.is_number() || value.number < 0 || value.number > limits::kFigure) {
    fields.fail(value, key, fmt::format("expected a number from 0 to {}", limits::kFigure));
  }
  return value.number;
}

std::optional<double> optional_figure(const JsonFields& fields, std::string_view key) {
  const Json* value = fields.find(key);
  return value == nullptr ? std::nullopt : std::optional(preset_figure(fields, *value, key));
}

Range required_range(const JsonFields& fields, std::string_view key) {
  const Json& value = fields.required(key);
  if (value.kind != Json::Kind::list) {
    return {preset_figure(fields, value, key), value.number};
  }
  if (value.items.size() != 2 || value.items[0].number > value.items[1].number) {
    fields.fail(value, key, "a range is [low, high], with low at most high");
  }
  return {preset_figure(fields, value.items[0], key), preset_figure(fields, value.items[1], key)};
}

Range range_or(const JsonFields& fields, std::string_view key, Range absent = {}) {
  return fields.find(key) == nullptr ? absent : required_range(fields, key);
}

NodeRanges read_node_ranges(const JsonFields& fields) {
  fields.allow({"capacity", "delay", "energy", "activation", "meta"});
  return {required_range(fields, "capacity"), range_or(fields, "delay"), range_or(fields, "energy"),
          range_or(fields, "activation")};
}

LinkRanges read_link_ranges(const JsonFields& fields) {
  fields.allow({"capacity", "delay", "energy", "latency", "latency_per_km", "meta"});
  return {required_range(fields, "capacity"), range_or(fields, "delay"), range_or(fields, "energy"),
          range_or(fields, "latency"), optional_figure(fields, "latency_per_km")};
}

/// What `fields` leaves out stays as in `ranges`.
SliceRanges read_slice_ranges(const JsonFields& fields, SliceRanges ranges) {
  ranges.min_share = optional_figure(fields, "min_share").value_or(ranges.min_share);
  ranges.rate = range_or(fields, "rate", ranges.rate);
  if (ranges.rate.low == 0) {
    fields.fail(fields.required("rate"), "rate", "must be above 0");
  }
  if (fields.find("max_delay") != nullptr) {
    ranges.max_delay = required_range(fields, "max_delay");
  }
  return ranges;
}

void read_preset_slices(const Source& source, const JsonFields& top, Preset& preset) {
  const JsonFields user(source, top.required("user"), "user");
  user.allow({"rate", "max_delay", "meta"});
  preset.other_slice = read_slice_ranges(user, {});
  if (const Json* slice = top.find("slice")) {
    const JsonFields fields(source, *slice, "slice");
    fields.allow({"min_share", "meta"});
    preset.other_slice = read_slice_ranges(fields, preset.other_slice);
  }
  const Json& slices = top.required("slices");
  if (top.as_list(slices, "slices").empty() || slices.items.size() > limits::kSlices) {
    top.fail(slices, "slices", fmt::format("there must be 1 to {} slices", limits::kSlices));
  }
  for (const Json& slice : slices.items) {
    const JsonFields fields(source, slice, "slices", preset.slices.size());
    fields.allow({"id", "min_share", "rate", "max_delay", "meta"});
    preset.slices.push_back(read_slice_ranges(fields, preset.other_slice));
    preset.slices.back().id = fields.id("id");
  }
}

}  // namespace

const SliceRanges& Preset::slice(std::string_view id) const {
  const std::string lower = lower_case(id);
  const auto found = std::find_if(slices.begin(), slices.end(), [&](const SliceRanges& ranges) {
    return lower_case(ranges.id) == lower;
  });
  return found == slices.end() ? other_slice : *found;
}

Preset parse_preset(const Source& source) {
  const Json json = parse_json(source);
  const JsonFields top(source, json);
  top.require_format("jsrin-preset/1");
  top.allow({"format", "name", "alpha", "units", "node", "cloud", "link", "user", "slice", "slices",
             "meta"});
  Preset preset{.name = top.id("name"),
                .alpha = optional_figure(top, "alpha"),
                .units = read_units(source, top),
                .node = read_node_ranges({source, top.required("node"), "node"}),
                .cloud = read_node_ranges({source, top.required("cloud"), "cloud"}),
                .link = read_link_ranges({source, top.required("link"), "link"})};
  read_preset_slices(source, top, preset);
  return preset;
}

Preset load_preset(const std::string& name) {
  std::error_code ignored;
  const bool is_file = name.find_first_of("./") != std::string::npos ||
                       std::filesystem::is_regular_file(name, ignored);
  if (is_file && !built_in_presets().contains(name)) {
    return parse_preset({name, read_text(name)});
  }
  return parse_preset({name, built_in_preset(name)});
}

std::string_view built_in_preset(std::string_view name) {
  const auto found = built_in_presets().find(lower_case(name));
  if (found == built_in_presets().end()) {
    std::vector<std::string_view> names;
    for (const auto& preset : built_in_presets()) {
      names.push_back(preset.first);
    }
    throw InputError(fmt::format("there is no preset {}; the built-in ones are {}", in_quotes(name),
                                 fmt::join(names, " and ")));
  }
  return found->second;
}

}  // namespace jsrin
