#include <fmt/format.h>
#include "io/files.hpp"
#include "io/instance_json.hpp"
#include "io/json_writer.hpp"
#include "jsrin/io.hpp"
#include "model/wider_keys.hpp"

namespace jsrin {
namespace {

/// Leaves out every key that has its default value.
class InstanceWriter {
 public:
  explicit InstanceWriter(OutputFile* file) : json_(file) {}

  std::string write(const InstanceData& data) {
    json_.open_object(JsonWriter::Layout::line_each);
    text("format", fmt::format("{}/{}", kInstanceFormat, format_version_of(data)));
    text("name", data.name);
    optional("alpha", data.alpha);
    text("sharing", data.sharing == Sharing::local ? "local" : "");
    const Units& units = data.units;
    if (!(units.rate + units.delay + units.energy + units.meta).empty()) {
      json_.key("units");
      object(units);
    }
    meta(data.meta);
    list("nodes", data.nodes);
    if (!data.resources.empty()) {
      list("resources", data.resources);
    }
    list("links", data.links);
    list("slices", data.slices);
    list("users", data.users);
    json_.close();
    return json_.finish();
  }

 private:
  void members(const Units& units) {
    text("rate", units.rate);
    text("delay", units.delay);
    text("energy", units.energy);
  }

  void members(const Node& node) {
    text("id", node.id);
    text("label", node.label);
    json_.key("capacity").number(node.capacity);
    figure("delay", node.delay);
    figure("energy", node.energy);
    figure("activation", node.activation);
    if (node.servers != 1) {
      json_.key("servers").count(node.servers);
    }
    flag("always_on", node.always_on);
    flag("cloud", node.cloud);
    optional("lat", node.lat);
    optional("lon", node.lon);
    optional("x", node.x);
    optional("y", node.y);
    amounts("has", node.has);
    quotas(node.quotas);
  }

  void members(const Link& link) {
    text("from", link.from);
    text("to", link.to);
    json_.key("capacity").number(link.capacity);
    figure("delay", link.delay);
    figure("energy", link.energy);
    figure("latency", link.latency);
    flag("directed", link.directed);
    flag("duplex", link.duplex);
    figure("activation", link.activation);
    amounts("uses", link.uses);
    quotas(link.quotas);
  }

  void members(const Resource& resource) {
    text("id", resource.id);
    optional("capacity", resource.capacity);
    figure("energy", resource.energy);
    figure("activation", resource.activation);
    quotas(resource.quotas);
  }

  void members(const WayIn& way) {
    text("node", way.node);
    figure("delay", way.delay);
    figure("energy", way.energy);
    figure("latency", way.latency);
    amounts("uses", way.uses);
  }

  void members(const Slice& slice) {
    text("id", slice.id);
    figure("min_share", slice.min_share);
    figure("max_share", slice.max_share, 1);
  }

  void members(const User& user) {
    text("id", user.id);
    text("slice", user.slice);
    text("node", user.node);
    figure("rate", user.rate);
    optional("max_delay", user.max_delay);
    optional("work", user.work);
    figure("weight", user.weight, 1);
    text("to", user.to.value_or(""));
    inner_list("chain", user.chain);
    inner_list("access", user.access);
    if (user.paths) {
      json_.key("paths").open_list();
      for (const auto& path : *user.paths) {
        json_.strings(path);
      }
      json_.close();
    }
  }

  void members(const Stage& stage) {
    text("name", stage.name);
    figure("work", stage.work);
    optional("rate", stage.rate);
    amounts("needs", stage.needs);
  }

  template <class Item>
  void inner_list(std::string_view key, const std::optional<std::vector<Item>>& items) {
    if (items) {
      json_.key(key).open_list();
      for (const Item& item : *items) {
        object(item);
      }
      json_.close();
    }
  }

  template <class Named>
  void amounts(std::string_view key, const std::vector<Named>& given) {
    if (given.empty()) {
      return;
    }
    json_.key(key).open_object();
    for (const auto& [name, amount] : given) {
      json_.key(name).number(amount);
    }
    json_.close();
  }

  void quotas(const std::vector<Quota>& given) {
    if (given.empty()) {
      return;
    }
    json_.key("quotas").open_object();
    for (const Quota& quota : given) {
      json_.key(quota.slice).open_object();
      optional("min_share", quota.min_share);
      optional("max_share", quota.max_share);
      json_.close();
    }
    json_.close();
  }

  template <class Item>
  void object(const Item& item) {
    json_.open_object();
    members(item);
    meta(item.meta);
    json_.close();
  }

  template <class Item>
  void list(std::string_view key, const std::vector<Item>& items) {
    json_.key(key).open_list(JsonWriter::Layout::line_each);
    for (const Item& item : items) {
      object(item);
    }
    json_.close();
  }

  void text(std::string_view key, std::string_view value) {
    if (!value.empty()) {
      json_.key(key).string(value);
    }
  }

  void figure(std::string_view key, double value, double usual = 0) {
    if (value != usual) {
      json_.key(key).number(value);
    }
  }

  void optional(std::string_view key, std::optional<double> value) {
    if (value) {
      json_.key(key).number(value);
    }
  }

  void flag(std::string_view key, bool value) {
    if (value) {
      json_.key(key).boolean(true);
    }
  }

  /// Parsed again, because a caller of the library may have put anything there.
  void meta(const std::string& object_text) {
    if (!object_text.empty()) {
      const Source source{"meta", object_text};
      const Json value = parse_json(source);
      std::ignore = JsonFields(source, value);
      json_.key("meta").value(value);
    }
  }

  JsonWriter json_;
};

}  // namespace

std::string to_json(const Instance& instance) {
  return InstanceWriter(nullptr).write(instance.data());
}

void write_instance(const std::filesystem::path& file, const Instance& instance) {
  OutputFile output(file);
  InstanceWriter(&output).write(instance.data());
}

}  // namespace jsrin
