#include "presets/preset.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "io/files.hpp"
#include "io/instance_json.hpp"
#include "jsrin/error.hpp"
#include "model/limits.hpp"
#include "presets/radio.hpp"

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

Range as_range(const JsonFields& fields, const Json& value, std::string_view key) {
  if (value.kind != Json::Kind::list) {
    return {preset_figure(fields, value, key), value.number};
  }
  if (value.items.size() != 2 || value.items[0].number > value.items[1].number) {
    fields.fail(value, key, "a range is [low, high], with low at most high");
  }
  return {preset_figure(fields, value.items[0], key), preset_figure(fields, value.items[1], key)};
}

Range required_range(const JsonFields& fields, std::string_view key) {
  return as_range(fields, fields.required(key), key);
}

Range range_or(const JsonFields& fields, std::string_view key, Range absent = {}) {
  return fields.find(key) == nullptr ? absent : required_range(fields, key);
}

/// Calls visit(fields, member) for each kind in the object under `key`.
template <class Visit>
void for_each_kind(const JsonFields& owner, std::string_view key, Visit visit) {
  if (const Json* kinds = owner.find(key)) {
    const std::string place = owner.name_of(key);
    const JsonFields fields(owner.source(), *kinds, place);
    fields.refuse_repeated_keys();
    for (const Json& kind : kinds->items) {
      visit(fields, kind);
    }
  }
}

KindRanges read_kind_ranges(const JsonFields& has, const Json& kind) {
  if (kind.kind != Json::Kind::object) {
    return {kind.key, {as_range(has, kind, kind.key)}};
  }
  const std::string place = has.name_of(kind.key);
  const JsonFields fields(has.source(), kind, place);
  fields.allow({"one_of"});
  KindRanges ranges{kind.key};
  for (const Json& choice : fields.as_list(fields.required("one_of"), "one_of")) {
    ranges.choices.push_back(as_range(fields, choice, "one_of"));
  }
  if (ranges.choices.empty()) {
    fields.fail(kind, "one_of", "needs at least one value");
  }
  return ranges;
}

NodeRanges read_node_ranges(const JsonFields& fields) {
  fields.allow({"capacity", "delay", "energy", "activation", "has", "meta"});
  NodeRanges ranges{required_range(fields, "capacity"), range_or(fields, "delay"),
                    range_or(fields, "energy"), range_or(fields, "activation")};
  for_each_kind(fields, "has", [&](const JsonFields& has, const Json& kind) {
    ranges.has.push_back(read_kind_ranges(has, kind));
  });
  return ranges;
}

Stage read_preset_stage(const JsonFields& fields) {
  fields.allow({"name", "work", "output", "needs", "meta"});
  Stage stage{.work = preset_figure(fields, fields.required("work"), "work"),
              .rate = optional_figure(fields, "output"),
              .name = fields.text("name")};
  if (stage.work == 0 || stage.rate == 0) {
    const std::string_view key = stage.work == 0 ? "work" : "output";
    fields.fail(fields.required(key), key, "must be above 0");
  }
  for_each_kind(fields, "needs", [&](const JsonFields& needs, const Json& kind) {
    stage.needs.push_back({kind.key, preset_figure(needs, kind, kind.key)});
  });
  return stage;
}

Service read_preset_service(const JsonFields& fields) {
  fields.allow({"id", "stages", "to", "meta"});
  Service service{.returns = fields.find("to") != nullptr};
  if (service.returns && fields.text("to") != "user") {
    fields.fail(fields.required("to"), "to",
                R"(a preset knows no nodes, so a service ends at "user" or at its last stage)");
  }
  const Json& stages = fields.required("stages");
  if (fields.as_list(stages, "stages").empty() || stages.items.size() > limits::kStages) {
    fields.fail(stages, "stages", fmt::format("there must be 1 to {} stages", limits::kStages));
  }
  const std::string place = fields.name_of("stages");
  for (const Json& stage : stages.items) {
    service.stages.push_back(
        read_preset_stage({fields.source(), stage, place, service.stages.size()}));
  }
  return service;
}

ChainRules read_preset_services(const JsonFields& top) {
  ChainRules rules;
  if (const Json* services = top.find("services")) {
    for (const Json& service : top.as_list(*services, "services")) {
      const JsonFields fields(top.source(), service, "services", rules.services.size());
      const std::string id = fields.id("id");
      if (id.empty() || !rules.services.emplace(id, read_preset_service(fields)).second) {
        fields.fail(service, "id", "each service needs an id of its own");
      }
    }
  }
  rules.are_asked = !rules.services.empty();
  return rules;
}

LinkRanges read_link_ranges(const JsonFields& fields) {
  fields.allow({"capacity", "delay", "energy", "latency", "latency_per_km", "activation", "meta"});
  return {required_range(fields, "capacity"),
          range_or(fields, "delay"),
          range_or(fields, "energy"),
          range_or(fields, "latency"),
          optional_figure(fields, "latency_per_km"),
          fields.find("activation") == nullptr
              ? std::nullopt
              : std::optional(required_range(fields, "activation"))};
}

void read_preset_equipment(const Source& source, const JsonFields& top, Preset& preset) {
  if (const Json* router = top.find("router")) {
    const JsonFields fields(source, *router, "router");
    fields.allow({"activation", "meta"});
    preset.router_activation = required_range(fields, "activation");
  }
  if (const Json* radio = top.find("radio")) {
    const JsonFields fields(source, *radio, "radio");
    std::vector<std::string_view> names = radio_figure_names();
    names.emplace_back("meta");
    fields.allow(names);
    for (const Json& figure : radio->items) {
      if (figure.key != "meta") {
        preset.radio[figure.key] = preset_figure(fields, figure, figure.key);
      }
    }
  }
}

/// What `fields` leaves out stays as in `ranges`.
SliceRanges read_slice_ranges(const JsonFields& fields, SliceRanges ranges,
                              const ChainRules& chains) {
  ranges.min_share = optional_figure(fields, "min_share").value_or(ranges.min_share);
  ranges.rate = range_or(fields, "rate", ranges.rate);
  if (ranges.rate.low == 0) {
    fields.fail(fields.required("rate"), "rate", "must be above 0");
  }
  if (fields.find("max_delay") != nullptr) {
    ranges.max_delay = required_range(fields, "max_delay");
  }
  if (const Json* services = fields.find("services")) {
    ranges.services = fields.as_ids(*services, "services");
    for (const std::string& id : ranges.services) {
      if (!chains.services.contains(id)) {
        fields.fail(*services, "services", "there is no service " + in_quotes(id));
      }
    }
  }
  return ranges;
}

void read_preset_slices(const Source& source, const JsonFields& top, Preset& preset) {
  const JsonFields user(source, top.required("user"), "user");
  user.allow({"rate", "max_delay", "services", "meta"});
  preset.other_slice = read_slice_ranges(user, {}, preset.chains);
  if (const Json* slice = top.find("slice")) {
    const JsonFields fields(source, *slice, "slice");
    fields.allow({"min_share", "meta"});
    preset.other_slice = read_slice_ranges(fields, preset.other_slice, preset.chains);
  }
  const Json& slices = top.required("slices");
  if (top.as_list(slices, "slices").empty() || slices.items.size() > limits::kSlices) {
    top.fail(slices, "slices", fmt::format("there must be 1 to {} slices", limits::kSlices));
  }
  for (const Json& slice : slices.items) {
    const JsonFields fields(source, slice, "slices", preset.slices.size());
    fields.allow({"id", "min_share", "rate", "max_delay", "services", "meta"});
    preset.slices.push_back(read_slice_ranges(fields, preset.other_slice, preset.chains));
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
  std::ignore = top.format_version("jsrin-preset", 2);
  top.allow({"format", "name", "alpha", "units", "node", "cloud", "link", "user", "slice", "slices",
             "services", "router", "radio", "meta"});
  Preset preset{.name = top.id("name"),
                .alpha = optional_figure(top, "alpha"),
                .units = read_units(source, top),
                .node = read_node_ranges({source, top.required("node"), "node"}),
                .cloud = read_node_ranges({source, top.required("cloud"), "cloud"}),
                .link = read_link_ranges({source, top.required("link"), "link"}),
                .chains = read_preset_services(top)};
  read_preset_slices(source, top, preset);
  read_preset_equipment(source, top, preset);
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
    throw InputError(fmt::format("there is no preset {}; the built-in ones are {} and {}",
                                 in_quotes(name), fmt::join(names.begin(), names.end() - 1, ", "),
                                 names.back()));
  }
  return found->second;
}

}  // namespace jsrin
