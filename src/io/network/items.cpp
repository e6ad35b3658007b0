#include "io/network/items.hpp"

#include <fmt/format.h>

#include "io/network/amounts.hpp"
#include "io/network/numbers.hpp"
#include "io/network/servers.hpp"
#include "io/unfilled.hpp"
#include "io/units.hpp"

namespace jsrin {
namespace {

void update_figure(Record& record, Key key, double& figure) {
  figure = record.figure(key).value_or(figure);
}

/// An empty cell means the key's default, unless another file has given the figure.
void update_with_default(Record& record, Key key, double& figure) {
  update_figure(record, key, figure);
  if (record.has(key) && is_unfilled(figure)) {
    figure = 0;
  }
}

void update_coordinate(Record& record, Key key, std::optional<double>& coordinate) {
  if (const auto value = record.number(key)) {
    coordinate = value;
  }
}

/// The Topology Zoo gives bit/s, or else a number and a prefix such as "10" and "G". It also has
/// speeds that are no figure, such as "<10" and "OC-12".
std::optional<double> link_speed(Record& record) {
  if (const auto raw = record.figure(Key::raw_speed); raw > 0) {
    return raw;
  }
  const auto speed = read_written_figure(record.text(Key::speed));
  if (!speed || speed->number.value <= 0) {
    return std::nullopt;
  }
  const std::string_view stated = record.unit(Key::speed);
  const std::string unit(stated.empty() ? record.text(Key::speed_prefix) : stated);
  const auto factor = unit_factor(unit.size() == 1 ? unit + "bit/s" : unit, "bit/s");
  if (!factor) {
    record.column(Key::speed)->passed_over = true;
    return std::nullopt;
  }
  return stated.empty() ? speed->number.value * *factor : record.figure(Key::speed);
}

std::optional<bool> is_duplex(const Record& record) {
  const std::string word = plain_name(record.text(Key::duplex));
  if (word == "full" || word == "fullduplex" || word == "duplex" || word == "fdx" ||
      word == "fdd") {
    return true;
  }
  if (word == "half" || word == "halfduplex" || word == "hdx" || word == "tdd") {
    return false;
  }
  // The words that flag() knows are short, and its message would not name the two above.
  if (word.size() > 3 && word != "true" && word != "false") {
    record.fail(Key::duplex,
                "expected full or half, yes or no, found " + in_quotes(record.text(Key::duplex)));
  }
  return record.flag(Key::duplex);
}

}  // namespace

void update_node(Record& record, Node& node) {
  if (record.flag(Key::junction).value_or(false)) {
    node.capacity = 0;  // where cables meet in the Topology Zoo; there is no equipment
  }
  update_figure(record, Key::capacity, node.capacity);
  update_with_default(record, Key::delay, node.delay);
  update_with_default(record, Key::energy, node.energy);
  update_with_default(record, Key::activation, node.activation);
  update_servers(record, node);
  update_power(record, node);
  for (const Amount& amount : read_record_amounts(record)) {
    set_amount(node.has, amount);
  }
  record.reading().equipment.read(record, node.id);
  describe_node(record, node);
}

void describe_node(Record& record, Node& node) {
  node.cloud = record.flag(Key::cloud).value_or(node.cloud);
  const std::string_view label = trim(record.text(Key::label));
  if (!label.empty() && label != "None" && label != "?" && label != node.id) {
    node.label = label;
  }
  update_coordinate(record, Key::lat, node.lat);
  update_coordinate(record, Key::lon, node.lon);
  update_coordinate(record, Key::x, node.x);
  update_coordinate(record, Key::y, node.y);
}

void update_link(Record& record, Link& link) {
  update_figure(record, Key::capacity, link.capacity);
  update_with_default(record, Key::delay, link.delay);
  update_with_default(record, Key::energy, link.energy);
  update_figure(record, Key::latency, link.latency);
  update_figure(record, Key::activation, link.activation);
}

ListedLink listed_link(Record& record) {
  if (record.text(Key::from).empty() || record.text(Key::to).empty()) {
    record.fail("the link lacks one of its two ends");
  }
  ListedLink listed{
      .link = unfilled_link(record.text(Key::from), record.text(Key::to)),
      .direction_stated = record.has(Key::directed),
      .speed = link_speed(record),
      .km = record.figure(Key::length),
      .length_unit_stated = !record.unit(Key::length).empty(),
      .latency_left_empty = record.has(Key::latency) && record.text(Key::latency).empty(),
      .offset = record.offset(),
      .duplex = is_duplex(record),
      .wireless = is_wireless_link(record),
      .activation_stated = record.has(Key::activation),
      .id = record.text(Key::link)};
  update_link(record, listed.link);
  listed.link.directed = record.flag(Key::directed).value_or(false);
  if (listed.link.directed && listed.duplex.value_or(false)) {
    record.fail(Key::duplex, "a directed link has only one direction; empty one of the two cells");
  }
  return listed;
}

std::optional<double> read_share(Record& record, Key key) {
  const auto share = record.figure(key);
  if (share && is_unit(record.unit(key))) {
    record.fail(key, fmt::format("a share is a part of the capacity, such as 30%, and not in {}",
                                 in_quotes(record.unit(key))));
  }
  if (share > 1) {
    record.fail(key, fmt::format("a share is at most 1 or 100%, not {}; write 30% or 0.3, or put "
                                 "(%) in the column's name",
                                 in_quotes(record.text(key))));
  }
  return share;
}

void require_ordered_shares(const Record& record, double least, double most) {
  if (least > most) {
    record.fail(fmt::format(
        "the min_share {:g} is above the max_share {:g}; lower the one or raise the other", least,
        most));
  }
}

bool has_doubtful_delay(const Record& record, const Link& link) {
  return link.delay > 0 && !record.has(Key::latency) && !record.column(Key::delay)->name.mapped &&
         record.unit(Key::delay).empty();
}

void warn_of_doubtful_delays(std::string_view source, std::size_t links, Reading& reading) {
  if (links > 0) {
    const Units& units = reading.units;
    reading.remarks.warnings.push_back(fmt::format(
        "{}: read the delay of {} as {}. If it is the fixed delay, which we call latency, give "
        "--map link.latency=delay; --map link.delay=delay confirms it as it is",
        source, counted(links, "link"),
        units.rate.empty() ? "a delay for each unit of rate"
                           : fmt::format("{} for each {}", units.delay, units.rate)));
  }
}

}  // namespace jsrin
