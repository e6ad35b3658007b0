#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "io/json_writer.hpp"
#include "io/summary_lines.hpp"
#include "io/text.hpp"
#include "jsrin/headroom.hpp"

namespace jsrin {
namespace {

constexpr std::string_view kHeadroomFormat = "jsrin-headroom/1";

/// To four digits, and toward the side on which the words stay true.
std::string four_digits(double factor, bool up) {
  if (factor == 0) {
    return "0";
  }
  const double unit = std::pow(10.0, std::floor(std::log10(factor)) - 3);
  return fmt::format("{:.4g}",
                     unit * (up ? std::ceil(factor / unit) : std::floor(factor / unit + 1e-9)));
}

template <class Item>
std::string place_of(const Item& item) {
  return printable(item.kind + " " + item.name +
                   (item.link_id.empty() ? "" : " (" + item.link_id + ")"));
}

std::string describe_together(const Headroom& headroom) {
  std::vector<std::string> places;
  places.reserve(headroom.together.size());
  for (const Upgrade& upgrade : headroom.together) {
    places.push_back(place_of(upgrade));
  }
  return fmt::format("doubling these {} lifts the factor from {} to {}: {}", places.size(),
                     four_digits(headroom.factor, false),
                     four_digits(headroom.together.front().factor, false), fmt::join(places, ", "));
}

std::string describe(const Bottleneck& bottleneck) {
  const std::string name = printable(bottleneck.name);
  if (bottleneck.kind == "min_share" || bottleneck.kind == "max_share") {
    return fmt::format("the {} share of {}{}",
                       bottleneck.kind == "min_share" ? "minimum" : "maximum", name,
                       bottleneck.place.empty() ? "" : " on " + printable(bottleneck.place));
  }
  return bottleneck.kind == "delay" ? "the delay budget of " + name : place_of(bottleneck);
}

std::string describe_factor(const Headroom& headroom) {
  const std::string whose =
      headroom.slice.empty() ? "all demand" : "the demand of " + printable(headroom.slice);
  std::string text = fmt::format("{} times {} fits", four_digits(headroom.factor, false), whose);
  text += headroom.cut_off.empty() ? "" : ", but for the users who are cut off";
  if (headroom.limit >= 1) {
    return text;
  }
  return text + (headroom.failure.empty() ? ": the network is overloaded"
                                          : ": a failure overloads the network");
}

}  // namespace

std::string to_json(const Headroom& headroom) {
  JsonWriter json;
  json.open_object(JsonWriter::Layout::line_each);
  json.key("format").string(kHeadroomFormat);
  json.key("factor").number(headroom.factor);
  json.key("limit").number(headroom.limit);
  if (!headroom.slice.empty()) {
    json.key("slice").string(headroom.slice);
  }
  if (!headroom.failure.empty()) {
    json.key("failure").string(headroom.failure);
  }
  json.key("left_out").strings(headroom.left_out);
  json.key("cut_off").open_list(JsonWriter::Layout::line_each);
  for (const CutOff& cut_off : headroom.cut_off) {
    json.open_object();
    json.key("failure").string(cut_off.failure);
    json.key("users").count(cut_off.users);
    json.close();
  }
  json.close();
  const auto open_item = [&](const auto& item) {
    json.open_object();
    json.key("kind").string(item.kind);
    json.key("name").string(item.name);
    if (!item.link_id.empty()) {
      json.key("link_id").string(item.link_id);
    }
  };
  json.key("bottlenecks").open_list(JsonWriter::Layout::line_each);
  for (const Bottleneck& bottleneck : headroom.bottlenecks) {
    open_item(bottleneck);
    if (!bottleneck.place.empty()) {
      json.key("place").string(bottleneck.place);
    }
    json.close();
  }
  json.close();
  const auto write_upgrades = [&](std::string_view key, const std::vector<Upgrade>& upgrades) {
    json.key(key).open_list(JsonWriter::Layout::line_each);
    for (const Upgrade& upgrade : upgrades) {
      open_item(upgrade);
      json.key("factor").number(upgrade.factor);
      json.close();
    }
    json.close();
  };
  write_upgrades("upgrades", headroom.upgrades);
  write_upgrades("together", headroom.together);
  json.key("notes").strings(headroom.notes);
  json.key("interrupted").boolean(headroom.interrupted);
  json.close();
  return json.finish();
}

std::string summarize(const Headroom& headroom) {
  std::string text = fmt::format("Headroom{}{}\n", named_after("of", headroom.instance.data()),
                                 headroom.interrupted ? ", interrupted" : "");
  text += summary_line("Factor", describe_factor(headroom));
  text += summary_line("Limit",
                       std::isfinite(headroom.limit)
                           ? "no plan admits everyone above " + four_digits(headroom.limit, true)
                           : "none is proven");
  if (!headroom.failure.empty()) {
    text += summary_line("Failure", "the one that allows least is " + printable(headroom.failure));
  }
  if (!headroom.left_out.empty()) {
    std::vector<std::string> names;
    for (const std::string& user : headroom.left_out) {
      names.push_back(printable(user));
    }
    text += summary_line("Left out", fmt::format("{} for whom less demand makes no room: {}",
                                                 counted(names.size(), "user"), a_few_of(names)));
  }
  std::vector<std::string> cuts;
  cuts.reserve(headroom.cut_off.size());
  for (const CutOff& cut_off : headroom.cut_off) {
    cuts.push_back(
        fmt::format("{} by {}", counted(cut_off.users, "user"), printable(cut_off.failure)));
  }
  if (!cuts.empty()) {
    text += summary_line("Cut off", a_few_of(cuts));
  }
  std::vector<std::string> causes;
  for (const Bottleneck& bottleneck : headroom.bottlenecks) {
    causes.push_back(describe(bottleneck));
  }
  if (!causes.empty()) {
    text += summary_line("Held by", a_few_of(causes));
  }
  for (const Upgrade& upgrade : headroom.upgrades) {
    text += summary_line(
        &upgrade == &headroom.upgrades.front() ? "Upgrades" : "",
        fmt::format("doubling {} lifts the factor from {} to {}", place_of(upgrade),
                    four_digits(headroom.factor, false), four_digits(upgrade.factor, false)));
  }
  if (!headroom.together.empty()) {
    text += summary_line("Together", describe_together(headroom));
  }
  for (const std::string& note : headroom.notes) {
    text += summary_line("Note", note);
  }
  return text;
}

}  // namespace jsrin
