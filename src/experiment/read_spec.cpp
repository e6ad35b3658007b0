#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <set>
#include <span>
#include <utility>

#include "experiment/spec.hpp"
#include "importer/idle_power.hpp"
#include "importer/links.hpp"
#include "importer/sharing.hpp"
#include "io/json_fields.hpp"
#include "io/json_writer.hpp"
#include "jsrin/error.hpp"
#include "model/limits.hpp"
#include "presets/radio.hpp"

namespace jsrin::experiment {
namespace {

using Names = std::span<const std::string_view>;

constexpr std::array<std::string_view, 5> kGenerateKeys{"nodes", "users", "slices", "preset",
                                                        "set"};
constexpr std::array<std::string_view, 20> kNetworkKeys{
    "file",   "users", "nodes",      "slices",  "cloud",  "draw_users", "preset",
    "set",    "map",   "parallel",   "sharing", "quotas", "duplex",     "whole",
    "chains", "kinds", "round_trip", "targets", "radio",  "sleep"};
constexpr std::array<std::string_view, 3> kEffortKeys{"time_limit", "gap", "threads"};

bool is_among(std::string_view name, Names names) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

/// An object has no place in a row's cell.
bool can_vary(std::string_view key) {
  return key != "set" && key != "map";
}

Names scenario_keys(const Scenario& scenario) {
  return scenario.generated ? Names(kGenerateKeys) : Names(kNetworkKeys);
}

double read_figure(const JsonFields& fields, const Json& value) {
  if (fields.as_number(value) < 0) {
    fields.fail(value, value.key, "must not be negative");
  }
  return value.number;
}

// The readers below change only what `fields` gives, so a varied value is read like a fixed one.

template <class Choice>
void read_choice(const JsonFields& fields, std::string_view key,
                 Choice (*parse)(const std::string&), std::optional<Choice>& choice) {
  if (const Json* given = fields.find(key)) {
    const std::string word = fields.text(key);
    try {
      choice = parse(word);
    } catch (const InputError& error) {
      fields.fail(*given, key, error.what());
    }
  }
}

void read_switch(const JsonFields& fields, std::string_view key, bool& is_on) {
  if (fields.find(key) != nullptr) {
    is_on = fields.flag(key);
  }
}

void read_one_or_many(const JsonFields& fields, std::string_view key,
                      std::vector<std::string>& names) {
  if (const Json* given = fields.find(key)) {
    names = given->kind == Json::Kind::list ? fields.as_ids(*given, key)
                                            : std::vector{fields.as_id(*given, key)};
  }
}

void read_effort(const JsonFields& fields, Effort& effort) {
  if (const Json* limit = fields.find("time_limit")) {
    effort.time_limit = read_figure(fields, *limit);
  }
  if (const Json* gap = fields.find("gap")) {
    effort.gap = read_figure(fields, *gap);
  }
  if (const auto threads = fields.optional_count("threads")) {
    if (std::cmp_greater(*threads, limits::kThreads)) {
      fields.fail(fields.required("threads"), "threads",
                  fmt::format("must be at most {}", limits::kThreads));
    }
    effort.threads = static_cast<int>(*threads);
  }
}

void read_scenario(const JsonFields& fields, Scenario& scenario) {
  const auto read_name = [&](std::string_view key, std::string& target) {
    if (fields.find(key) != nullptr) {
      target = fields.text(key);
    }
  };
  GenerateOptions& drawing = scenario.drawing;
  read_name("preset", drawing.preset);
  if (const Json* figures = fields.find("set")) {
    for (const Json& figure : fields.as_object(*figures)) {
      if (!drawing.set.emplace(figure.key, read_figure(fields, figure)).second) {
        fields.fail(figure, figure.key, "the key is given twice");
      }
    }
  }
  if (scenario.generated) {
    drawing.nodes = fields.optional_count("nodes").value_or(drawing.nodes);
    drawing.users = fields.optional_count("users").value_or(drawing.users);
    drawing.slices = fields.optional_count("slices").value_or(drawing.slices);
    return;
  }
  read_name("file", scenario.network_file);
  read_name("users", scenario.users_file);
  read_name("nodes", scenario.nodes_file);
  read_name("slices", scenario.slices_file);
  read_name("quotas", scenario.quotas_file);
  read_name("chains", scenario.chains_file);
  read_one_or_many(fields, "cloud", scenario.clouds);
  read_one_or_many(fields, "kinds", scenario.kinds);
  if (const auto count = fields.optional_count("draw_users")) {
    scenario.draw_users = count;
  }
  read_choice(fields, "parallel", parse_parallel, scenario.parallel);
  read_choice(fields, "sharing", parse_sharing, scenario.sharing);
  read_choice(fields, "radio", parse_radio, scenario.radio);
  read_choice(fields, "sleep", parse_sleep, scenario.sleep);
  read_switch(fields, "duplex", scenario.duplex);
  read_switch(fields, "whole", scenario.whole);
  read_switch(fields, "round_trip", scenario.round_trip);
  read_switch(fields, "targets", scenario.targets);
  if (const Json* names = fields.find("map")) {
    for (const Json& name : fields.as_object(*names)) {
      if (!scenario.map.emplace(name.key, fields.as_id(name, name.key)).second) {
        fields.fail(name, name.key, "the key is given twice");
      }
    }
  }
}

Setting read_fixed(const Source& source, const JsonFields& top) {
  Setting fixed;
  read_effort(top, fixed.effort);
  const Json* network = top.find("network");
  if (network != nullptr && top.find("generate") != nullptr) {
    top.fail(*network, "network", R"(give either "network" or "generate", not both)");
  }
  if (network != nullptr) {
    fixed.scenario.generated = false;
    fixed.scenario.drawing.preset.clear();  // the network's units choose it
  }
  if (const Json* block = network != nullptr ? network : top.find("generate")) {
    const JsonFields fields(source, *block, block->key);
    fields.allow(scenario_keys(fixed.scenario));
    read_scenario(fields, fixed.scenario);
  }
  return fixed;
}

std::string written_value(const Json& value) {
  if (value.kind == Json::Kind::boolean) {
    return value.number == 0 ? "false" : "true";
  }
  std::string text = value.kind == Json::Kind::real ? fmt::format("{}", value.number) : value.text;
  for (const Json& item : value.items) {
    text += (text.empty() ? "" : " ") + written_value(item);
  }
  return text;
}

void read_parameter(const JsonFields& fields, const Json& value, Setting& setting) {
  const std::string name = value.key.substr(kParameterPrefix.size());
  if (!is_identifier(name)) {
    fields.fail(value, value.key, kIdentifierRule);
  }
  if (name == "seed" || is_among(name, kEffortKeys)) {
    fields.fail(value, value.key, "every method has this already; give yours another name");
  }
  if (value.kind == Json::Kind::object || value.kind == Json::Kind::list) {
    fields.fail(value, value.key, "expected a number, a text, true or false");
  }
  setting.parameters[name] = json_text(value);
}

void give_value(const Source& source, const std::string& name, Json value, Setting& setting) {
  value.key = name;
  const Json holder{.kind = Json::Kind::object, .offset = value.offset, .items = {value}};
  const JsonFields fields(source, holder, "vary");
  if (value.kind == Json::Kind::null) {
    fields.fail(value, name, "null is not a value");
  }
  if (is_among(name, kEffortKeys)) {
    read_effort(fields, setting.effort);
  } else if (name.starts_with(kParameterPrefix)) {
    read_parameter(fields, value, setting);
  } else if (can_vary(name) && is_among(name, scenario_keys(setting.scenario))) {
    read_scenario(fields, setting.scenario);
  } else if (name == "alpha" || name.ends_with("_scale") || name.find('.') != std::string::npos) {
    setting.scenario.drawing.set[name] = read_figure(fields, value);
  } else {
    std::string known;
    for (const std::string_view key : scenario_keys(setting.scenario)) {
      known += can_vary(key) ? fmt::format("{}, ", key) : "";
    }
    fields.fail(value, name,
                "only these can vary: " + known +
                    "time_limit, gap, threads, alpha, a figure such as link.capacity, and your own "
                    "method's parameter.NAME");
  }
  setting.values[name] = written_value(value);
}

/// Adds every combination of the grid's values; the last name changes fastest.
void add_grid(const Source& source, const Json& grid, const Setting& fixed, Spec& spec) {
  const JsonFields fields(source, grid, "vary");
  fields.refuse_repeated_keys();
  std::vector<Setting> settings{fixed};
  for (const Json& axis : grid.items) {
    const std::vector<Json>& values = fields.as_list(axis, axis.key);
    if (values.empty()) {
      fields.fail(axis, axis.key, "needs at least one value");
    }
    if (spec.settings.size() + settings.size() * values.size() > kMostSettings) {
      fields.fail(axis, axis.key, fmt::format("above the limit of {} combinations", kMostSettings));
    }
    std::vector<Setting> combined;
    for (const Setting& setting : settings) {
      for (const Json& value : values) {
        give_value(source, axis.key, value, combined.emplace_back(setting));
      }
    }
    settings = std::move(combined);
    if (std::find(spec.varied.begin(), spec.varied.end(), axis.key) == spec.varied.end()) {
      spec.varied.push_back(axis.key);
    }
  }
  spec.grid_starts.push_back(spec.settings.size());
  spec.settings.insert(spec.settings.end(), settings.begin(), settings.end());
}

void read_settings(const Source& source, const JsonFields& top, Spec& spec) {
  const Setting fixed = read_fixed(source, top);
  const Json nothing{.kind = Json::Kind::object};
  const Json& vary = top.find("vary") != nullptr ? top.required("vary") : nothing;
  const bool several = vary.kind == Json::Kind::list && !vary.items.empty();
  for (const Json& grid : several ? std::span(vary.items) : std::span(&vary, 1)) {
    add_grid(source, grid, fixed, spec);
  }
  std::set<std::map<std::string, std::string>> seen;
  for (const Setting& setting : spec.settings) {
    if (setting.values.size() != spec.varied.size()) {
      top.fail(vary, "vary", "every grid in the list must give the same names");
    }
    if (!seen.insert(setting.values).second) {
      top.fail(vary, "vary", "a combination of values is given twice");
    }
    if (!setting.scenario.generated && setting.scenario.network_file.empty()) {
      top.fail(top.required("network"), "network", R"("file" is missing)");
    }
  }
}

std::vector<std::uint64_t> read_seeds(const Source& source, const JsonFields& top) {
  std::vector<std::uint64_t> seeds;
  const Json* given = top.find("seeds");
  if (given == nullptr) {
    return {1};
  }
  if (given->kind == Json::Kind::list) {
    for (Json seed : given->items) {
      seed.key = "seeds";
      const Json holder{.kind = Json::Kind::object, .offset = seed.offset, .items = {seed}};
      const auto value = JsonFields(source, holder).optional_count("seeds");
      if (!value) {
        top.fail(seed, "seeds", "null is not a seed");
      }
      seeds.push_back(value.value_or(0));
    }
  } else {
    seeds.resize(std::min<std::uint64_t>(top.optional_count("seeds").value_or(0), kMostRuns + 1));
    std::iota(seeds.begin(), seeds.end(), 1);
  }
  if (seeds.empty()) {
    top.fail(*given, "seeds", "needs at least one seed");
  }
  if (std::set(seeds.begin(), seeds.end()).size() < seeds.size()) {
    top.fail(*given, "seeds", "a seed is given twice");
  }
  return seeds;
}

void read_builtin(const JsonFields& fields, const Json& name, MethodSpec& method) {
  const std::string text = fields.as_id(name, "methods");
  try {
    method.builtin = parse_method(text);
  } catch (const InputError& error) {
    fields.fail(name, name.key.empty() ? "methods" : name.key, error.what());
  }
  method.name = text;
}

MethodSpec read_method_object(const JsonFields& fields, const Json& object) {
  fields.allow({"name", "method", "command", "function", "time_limit", "gap", "threads"});
  const auto given = [&](std::string_view key) { return fields.find(key) != nullptr ? 1 : 0; };
  if (given("method") + given("command") + given("function") != 1) {
    fields.fail(object, "", R"(give exactly one of "method", "command" and "function")");
  }
  MethodSpec method;
  if (const Json* builtin = fields.find("method")) {
    read_builtin(fields, *builtin, method);
  } else if (const Json* command = fields.find("command")) {
    method.command = fields.as_ids(*command, "command");
    if (method.command.empty()) {
      fields.fail(*command, "command", "needs at least the program");
    }
    method.name = fields.id("name");
  } else {
    method.name = method.function = fields.id("function");
  }
  if (given("name") == 1) {
    method.name = fields.id("name");
  }
  if (method.name.empty()) {
    fields.fail(object, "name", "must not be empty");
  }
  read_effort(fields, method.effort);
  return method;
}

std::vector<MethodSpec> read_methods(const Source& source, const JsonFields& top) {
  std::vector<MethodSpec> methods;
  std::set<std::string> names;
  for (const Json& item : top.as_list(top.required("methods"), "methods")) {
    MethodSpec method;
    if (item.kind == Json::Kind::object) {
      method = read_method_object(JsonFields(source, item, "methods", methods.size()), item);
    } else {
      read_builtin(top, item, method);
    }
    if (!names.insert(method.name).second) {
      top.fail(item, "methods",
               in_quotes(method.name) + R"( is given twice; give each its own "name")");
    }
    methods.push_back(std::move(method));
  }
  if (methods.empty()) {
    top.fail(top.required("methods"), "methods", "needs at least one method");
  }
  return methods;
}

}  // namespace

Spec read_spec(const Source& source, const Json& top) {
  const JsonFields fields(source, top);
  fields.require_format(kSpecFormat);
  fields.allow({"format", "meta", "generate", "network", "vary", "seeds", "methods", "time_limit",
                "gap", "threads"});
  Spec spec;
  read_settings(source, fields, spec);
  spec.seeds = read_seeds(source, fields);
  spec.methods = read_methods(source, fields);
  const bool has_function = std::ranges::any_of(
      spec.methods, [](const MethodSpec& method) { return !method.function.empty(); });
  if (const auto names = spec.parameters_for_functions(); !names.empty() && !has_function) {
    fields.fail(
        fields.required("vary"), "vary",
        fmt::format("no method takes {0}{1}; it is for a function, or a command with {{{0}{1}}}",
                    kParameterPrefix, names.front()));
  }
  if (spec.settings.size() * spec.seeds.size() > kMostRuns / spec.methods.size()) {
    fields.fail(top, "", fmt::format("the sweep is above the limit of {} runs", kMostRuns));
  }
  return spec;
}

}  // namespace jsrin::experiment
