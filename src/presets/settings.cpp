#include "presets/settings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "io/network/amounts.hpp"
#include "io/network/junctions.hpp"
#include "io/network/services.hpp"
#include "io/text.hpp"
#include "jsrin/error.hpp"
#include "model/chains.hpp"

namespace jsrin {
namespace {

using Settings = std::map<std::string, double>;

/// What the settings ask for one figure.
struct Change {
  std::optional<double> fixed;
  double scale = 1;

  [[nodiscard]] bool is_asked() const { return fixed || scale != 1; }
  void apply(double& figure) const { figure = fixed.value_or(figure) * scale; }
  void apply(std::optional<double>& figure) const {
    if (fixed || figure) {
      figure = fixed.value_or(figure.value_or(0)) * scale;
    }
  }
};

/// Looks settings up, and so learns which names exist.
class SettingsReader {
 public:
  explicit SettingsReader(const Settings& settings) : settings_(settings) {}

  std::optional<double> find(const std::string& name) {
    known_.push_back(name);
    const auto found = settings_.find(name);
    return found == settings_.end() ? std::nullopt : std::optional(found->second);
  }

  Change change_of(const std::string& name) {
    return {find(name), find(name + "_scale").value_or(1)};
  }

  template <class Item, class Figure, class Filter = bool (*)(const Item&)>
  void change(
      const std::string& name, std::vector<Item>& items, Figure Item::*figure,
      Filter selected = [](const Item&) { return true; }) {
    Change asked = change_of(name);
    if (name.ends_with(".capacity")) {
      asked.scale *= find("capacity_scale").value_or(1);
    }
    for (Item& item : items) {
      if (selected(item)) {
        asked.apply(item.*figure);
      }
    }
  }

  void refuse_the_rest() const {
    const std::vector<std::string_view> known(known_.begin(), known_.end());
    for (const auto& [name, value] : settings_) {
      if (name.starts_with("radio.")) {
        throw InputError(fmt::format("cannot set {} without --radio", in_quotes(name)));
      }
      if (std::find(known_.begin(), known_.end(), name) == known_.end()) {
        throw InputError(fmt::format("cannot set {}; the nearest known name is \"{}\"",
                                     in_quotes(name), nearest_name(name, known).name));
      }
      if (!std::isfinite(value) || value < 0) {
        throw InputError(fmt::format("cannot set {} to {}: it must be finite and not negative",
                                     in_quotes(name), value));
      }
    }
  }

 private:
  const Settings& settings_;
  std::vector<std::string> known_;
};

void change_kinds(InstanceData& data, SettingsReader& reader) {
  for (const std::string& kind : kinds_of(data)) {
    const Change of_nodes = reader.change_of("node.has." + kind);
    const Change of_clouds = reader.change_of("cloud.has." + kind);
    for (Node& node : data.nodes) {
      const Change& asked = node.cloud ? of_clouds : of_nodes;
      Amount has{kind, amount_of(node.has, kind)};
      if (asked.is_asked() && (has.amount > 0 || (asked.fixed && node.capacity != 0))) {
        asked.apply(has.amount);
        set_amount(node.has, has);
      }
    }
  }
}

/// What leaves each stage stays in proportion to what the user sends.
void change_rate(User& user, const Change& asked) {
  const Change along{.scale = asked.fixed.value_or(user.rate) / user.rate * asked.scale};
  asked.apply(user.rate);
  if (user.chain) {
    for (Stage& stage : *user.chain) {
      along.apply(stage.rate);
    }
  }
}

/// A chain's stages keep their parts of the work. Without any work it is plain traffic.
void change_work(User& user, const Change& asked) {
  if (!user.chain) {
    user.work = user.work.value_or(user.rate);
    asked.apply(user.work);
    return;
  }
  const double total = total_work(user);
  for (Stage& stage : *user.chain) {
    stage.work = (asked.fixed ? stage.work / total * *asked.fixed : stage.work) * asked.scale;
  }
  if (user.to && total_work(user) == 0) {
    user.chain->clear();
  }
}

void change_demand(std::vector<User>& users, const Settings& settings, SettingsReader& reader) {
  const Change rate = reader.change_of("user.rate");
  const Change work = reader.change_of("user.work");
  const bool changes_work = work.fixed || settings.contains("user.work_scale");
  const auto growth = reader.find("user.demand_scale");
  for (User& user : users) {
    if (rate.is_asked()) {
      change_rate(user, rate);
    }
    if (changes_work) {
      change_work(user, work);
    }
    if (growth) {
      scale_demand(user, *growth);
    }
  }
}

}  // namespace

void apply_settings(InstanceData& data, const Settings& settings) {
  if (settings.empty()) {
    return;
  }
  SettingsReader reader(settings);
  if (const auto alpha = reader.find("alpha")) {
    data.alpha = alpha;
  }
  for (const bool cloud : {false, true}) {
    const std::string kind = cloud ? "cloud." : "node.";
    const auto selected = [cloud](const Node& node) {
      return node.cloud == cloud && !is_junction(node);
    };
    reader.change(kind + "capacity", data.nodes, &Node::capacity, selected);
    reader.change(kind + "delay", data.nodes, &Node::delay, selected);
    reader.change(kind + "energy", data.nodes, &Node::energy, selected);
    reader.change(kind + "activation", data.nodes, &Node::activation, selected);
  }
  reader.change("link.capacity", data.links, &Link::capacity);
  reader.change("link.delay", data.links, &Link::delay);
  reader.change("link.energy", data.links, &Link::energy);
  reader.change("link.latency", data.links, &Link::latency);
  reader.change("link.activation", data.links, &Link::activation);
  if (std::ranges::any_of(settings,
                          [](const auto& set) { return set.first.starts_with("link."); })) {
    match_second_halves(data);
  }
  reader.change("resource.capacity", data.resources, &Resource::capacity,
                [](const Resource& resource) { return resource.capacity.has_value(); });
  reader.change("resource.energy", data.resources, &Resource::energy);
  reader.change("resource.activation", data.resources, &Resource::activation);
  reader.change("slice.min_share", data.slices, &Slice::min_share);
  reader.change("user.max_delay", data.users, &User::max_delay);
  change_demand(data.users, settings, reader);
  change_kinds(data, reader);
  reader.refuse_the_rest();
}

void warn_of_unscaled_work(const InstanceData& data, const Settings& settings,
                           std::vector<std::string>& warnings) {
  if (!settings.contains("user.rate_scale") || settings.contains("user.work_scale") ||
      settings.contains("user.work")) {
    return;
  }
  const auto states_work = [](const User& user) {
    return user.work || (has_finished_chain(user) && total_work(user) > 0);
  };
  if (std::ranges::any_of(data.users, states_work)) {
    warnings.emplace_back(
        "user.rate_scale leaves the work that users state as it is; user.demand_scale multiplies "
        "both rate and work, and user.work_scale only the work");
  }
}

}  // namespace jsrin
