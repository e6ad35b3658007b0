#include <fmt/format.h>

#include <utility>

#include "io/files.hpp"
#include "io/instance_json.hpp"
#include "io/text.hpp"
#include "jsrin/error.hpp"
#include "jsrin/io.hpp"
#include "model/limits.hpp"
#include "model/wider_keys.hpp"

namespace jsrin {
namespace {

std::vector<Quota> read_quotas(const JsonFields& place) {
  std::vector<Quota> quotas;
  if (const Json* given = place.find("quotas")) {
    for (const Json& quota : place.as_object(*given)) {
      const std::string name = place.name_of("quotas." + quota.key);
      const JsonFields fields(place.source(), quota, name);
      fields.allow({"min_share", "max_share"});
      quotas.push_back(
          {quota.key, fields.optional_number("min_share"), fields.optional_number("max_share")});
    }
  }
  return quotas;
}

/// An object of names and numbers.
template <class Named = Amount>
std::vector<Named> read_amounts(const JsonFields& owner, std::string_view key) {
  std::vector<Named> amounts;
  if (const Json* given = owner.find(key)) {
    const std::string name = owner.name_of(key);
    const JsonFields fields(owner.source(), *given, name);
    for (const Json& amount : owner.as_object(*given)) {
      if (amount.kind != Json::Kind::null) {
        amounts.push_back({amount.key, fields.as_number(amount)});
      }
    }
  }
  return amounts;
}

std::optional<std::vector<Stage>> read_chain(const JsonFields& user) {
  const Json* given = user.find("chain");
  if (given == nullptr) {
    return std::nullopt;
  }
  const std::string name = user.name_of("chain");
  std::vector<Stage> chain;
  chain.reserve(given->items.size());
  for (const Json& item : user.as_list(*given, "chain")) {
    const JsonFields fields(user.source(), item, name, chain.size());
    fields.allow({"work", "rate", "needs", "name", "meta"});
    chain.push_back({.work = fields.number("work"),
                     .rate = fields.optional_number("rate"),
                     .needs = read_amounts(fields, "needs"),
                     .name = fields.text("name"),
                     .meta = fields.meta()});
  }
  return chain;
}

std::optional<std::vector<WayIn>> read_access(const JsonFields& user) {
  const Json* given = user.find("access");
  if (given == nullptr) {
    return std::nullopt;
  }
  const std::string name = user.name_of("access");
  std::vector<WayIn> access;
  access.reserve(given->items.size());
  for (const Json& item : user.as_list(*given, "access")) {
    const JsonFields fields(user.source(), item, name, access.size());
    fields.allow({"node", "uses", "energy", "delay", "latency", "meta"});
    access.push_back({.node = fields.id("node"),
                      .uses = read_amounts<ResourceUse>(fields, "uses"),
                      .energy = fields.optional_number("energy").value_or(0),
                      .delay = fields.optional_number("delay").value_or(0),
                      .latency = fields.optional_number("latency").value_or(0),
                      .meta = fields.meta()});
  }
  return access;
}

Resource read_resource(const JsonFields& fields) {
  fields.allow({"id", "capacity", "energy", "activation", "quotas", "meta"});
  return {.id = fields.id("id"),
          .capacity = fields.optional_number("capacity"),
          .energy = fields.optional_number("energy").value_or(0),
          .activation = fields.optional_number("activation").value_or(0),
          .quotas = read_quotas(fields),
          .meta = fields.meta()};
}

int read_servers(const JsonFields& fields) {
  const std::uint64_t servers = fields.optional_count("servers").value_or(1);
  if (servers > limits::kServers) {
    fields.fail(fields.required("servers"), "servers",
                fmt::format("{} is above the limit of {}", servers, limits::kServers));
  }
  return static_cast<int>(servers);
}

Sharing read_sharing(const JsonFields& top) {
  const std::string rule = top.text("sharing");
  if (top.find("sharing") != nullptr && rule != "global" && rule != "local") {
    top.fail(top.required("sharing"), "sharing",
             fmt::format("expected \"global\" or \"local\", found {}", in_quotes(rule)));
  }
  return rule == "local" ? Sharing::local : Sharing::global;
}

Node read_node(const JsonFields& fields) {
  fields.allow({"id", "capacity", "delay", "energy", "activation", "cloud", "label", "lat", "lon",
                "x", "y", "meta", "servers", "always_on", "quotas", "has"});
  return {.id = fields.id("id"),
          .capacity = fields.number("capacity"),
          .delay = fields.optional_number("delay").value_or(0),
          .energy = fields.optional_number("energy").value_or(0),
          .activation = fields.optional_number("activation").value_or(0),
          .cloud = fields.flag("cloud"),
          .label = fields.text("label"),
          .lat = fields.optional_number("lat"),
          .lon = fields.optional_number("lon"),
          .x = fields.optional_number("x"),
          .y = fields.optional_number("y"),
          .meta = fields.meta(),
          .servers = read_servers(fields),
          .always_on = fields.flag("always_on"),
          .quotas = read_quotas(fields),
          .has = read_amounts(fields, "has")};
}

Link read_link(const JsonFields& fields) {
  fields.allow({"from", "to", "capacity", "delay", "energy", "latency", "directed", "meta",
                "duplex", "quotas", "activation", "uses"});
  return {.from = fields.id("from"),
          .to = fields.id("to"),
          .capacity = fields.number("capacity"),
          .delay = fields.optional_number("delay").value_or(0),
          .energy = fields.optional_number("energy").value_or(0),
          .latency = fields.optional_number("latency").value_or(0),
          .directed = fields.flag("directed"),
          .meta = fields.meta(),
          .duplex = fields.flag("duplex"),
          .quotas = read_quotas(fields),
          .activation = fields.optional_number("activation").value_or(0),
          .uses = read_amounts<ResourceUse>(fields, "uses")};
}

Slice read_slice(const JsonFields& fields) {
  fields.allow({"id", "min_share", "meta", "max_share"});
  return {.id = fields.id("id"),
          .min_share = fields.optional_number("min_share").value_or(0),
          .meta = fields.meta(),
          .max_share = fields.optional_number("max_share").value_or(1)};
}

User read_user(const JsonFields& fields) {
  fields.allow({"id", "slice", "node", "rate", "max_delay", "work", "weight", "paths", "meta",
                "chain", "to", "access"});
  User user{.id = fields.id("id"),
            .slice = fields.id("slice"),
            .node = fields.find("access") != nullptr ? fields.text("node") : fields.id("node"),
            .rate = fields.number("rate"),
            .max_delay = fields.optional_number("max_delay"),
            .work = fields.optional_number("work"),
            .weight = fields.optional_number("weight").value_or(1),
            .meta = fields.meta(),
            .chain = read_chain(fields),
            .access = read_access(fields)};
  if (fields.find("to") != nullptr) {
    user.to = fields.id("to");
  }
  if (const Json* paths = fields.find("paths")) {
    auto& given = user.paths.emplace();
    for (const Json& path : fields.as_list(*paths, "paths")) {
      given.push_back(fields.as_ids(path, "paths"));
    }
  }
  return user;
}

JsonFields instance_top(const Source& source, const Json& top) {
  const JsonFields fields(source, top);
  std::ignore = fields.format_version(kInstanceFormat, kNewestFormatVersion);
  fields.allow({"format", "name", "alpha", "units", "nodes", "links", "slices", "users", "meta",
                "sharing", "resources"});
  return fields;
}

}  // namespace

Units read_units(const Source& source, const JsonFields& top) {
  const Json* units = top.find("units");
  if (units == nullptr) {
    return {};
  }
  const JsonFields fields(source, *units, "units");
  fields.allow({"rate", "delay", "energy", "meta"});
  return {fields.text("rate"), fields.text("delay"), fields.text("energy"), fields.meta()};
}

InstanceData parse_instance_data(const Source& source) {
  InstanceData data;
  const auto read_item = [&](const Json& top, std::string_view list, std::size_t index,
                             const Json& item) {
    if (index == 0) {
      instance_top(source, top);  // a file of another kind is named as such, not by its first item
    }
    const auto append = [&](auto& items, auto read, std::size_t limit) {
      source.require_room(item.offset, list, index, limit);
      items.push_back(read(JsonFields(source, item, list, index)));
    };
    if (list == "users") {
      append(data.users, read_user, limits::kUsers);
    } else if (list == "nodes") {
      append(data.nodes, read_node, limits::kNodes);
    } else if (list == "links") {
      append(data.links, read_link, limits::kLinks);
    } else if (list == "resources") {
      append(data.resources, read_resource, limits::kResources);
    } else if (list == "slices") {
      append(data.slices, read_slice, limits::kSlices);
    }
    return true;
  };
  const Json top = parse_json(source, read_item);
  const JsonFields fields = instance_top(source, top);
  for (const std::string_view list : {"nodes", "links", "slices", "users"}) {
    std::ignore = fields.as_list(fields.required(list), list);
  }
  if (const Json* resources = fields.find("resources")) {
    std::ignore = fields.as_list(*resources, "resources");
  }
  data.name = fields.text("name");
  data.alpha = fields.optional_number("alpha");
  data.units = read_units(source, fields);
  data.meta = fields.meta();
  data.sharing = read_sharing(fields);
  return data;
}

Instance validated(InstanceData data, std::string_view source) {
  try {
    return Instance(std::move(data));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", source, error.what()));
  }
}

Instance parse_instance(std::string_view bytes, std::string_view source) {
  return validated(parse_instance_data({source, decode_file(std::string(bytes), source)}), source);
}

Instance read_instance(const std::filesystem::path& file) {
  const std::string name = source_name(file);
  InstanceData data = parse_instance_data({name, read_text(file)});
  return validated(std::move(data), name);
}

}  // namespace jsrin
