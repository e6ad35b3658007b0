#include "io/network/record.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "io/network/numbers.hpp"
#include "io/units.hpp"
#include "model/limits.hpp"

namespace jsrin {
namespace {

/// The unit that a key's values must end up in; nothing for a key that has none.
std::optional<std::string> unit_for(Key key, const Units& units) {
  switch (key) {
    case Key::capacity:
    case Key::rate:
    case Key::downlink:
    case Key::work:
      return units.rate;
    case Key::latency:
    case Key::max_delay:
      return units.delay;
    case Key::activation:
    case Key::full_power:
    case Key::router_power:
      return units.energy;
    case Key::energy:
      return units.energy.empty() ? "" : fmt::format("{} per {}", units.energy, units.rate);
    case Key::delay:
      return units.delay.empty() ? "" : fmt::format("{} per {}", units.delay, units.rate);
    case Key::length:
      return "km";
    case Key::raw_speed:
    case Key::speed:
      return "bit/s";
    default:
      return std::nullopt;
  }
}

std::optional<double> factor_to(std::string_view unit, const std::string& wanted) {
  if (const auto factor = unit_factor(unit, wanted)) {
    return factor;
  }
  if (unit.empty() || lower_case(unit) == lower_case(wanted)) {
    return 1;
  }
  // People call a link of 10 Gbit/s "10G".
  return is_rate_prefix(unit) ? unit_factor(std::string(unit) + "bit/s", wanted) : std::nullopt;
}

std::string_view stated_unit(const Column& column, std::string_view text) {
  const auto figure = read_written_figure(text);
  return figure && !figure->unit.empty() ? figure->unit : std::string_view(column.name.unit);
}

}  // namespace

void Record::start_row(std::size_t offset) {
  offset_ = offset;
  amounts_.clear();
  for (Cell& each : cells_) {
    if (each.column != nullptr) {
      each.column = nullptr;
      each.text.clear();
    }
  }
}

/// A link's "delay" in milliseconds cannot be a delay for each unit of rate.
Key Record::key_for(const Column& column, std::string_view text) const {
  const Key key = column.name.spelling->key;
  const bool is_latency =
      key == Key::delay && kind_ == ItemKind::link && !column.name.mapped &&
      (is_missing_figure(text)
           ? column.read_as == Key::latency || unit_factor(column.name.unit, "s")
           : unit_factor(stated_unit(column, text), "s").has_value());
  return is_latency ? Key::latency : key;
}

/// Whether the name may mean something else. In a graph that holds for ours with a unit as well,
/// such as a node's "energy_w".
bool Record::is_on_trial(const Column& column) const {
  const ColumnName& name = column.name;
  const bool is_place =
      name.names(Key::x) || name.names(Key::y) || name.names(Key::lat) || name.names(Key::lon);
  return name.is_guess() || (of_graph_ && !name.mapped && !name.unit.empty() && !is_place);
}

bool Record::suits(const Column& column, Key key, std::string_view text) const {
  if (column.suits_key && text.find_first_not_of("0123456789.") == std::string_view::npos) {
    return true;  // most values are this plain, and a million rows each ask
  }
  if (key == Key::max_delay && is_unlimited_figure(text)) {
    return true;
  }
  const auto wanted = unit_for(key, reading_->units);
  const auto figure = read_written_figure(text);
  return figure && figure->number.value >= 0 &&
         factor_to(stated_unit(column, text), wanted.value_or(""));
}

bool Record::lacks_name(Key key, std::string_view text) const {
  if (of_graph_ || !is_missing_name(text)) {
    return text.empty();
  }
  const bool is_users_own = kind_ == ItemKind::user && key == Key::id;
  return is_users_own || !reading_->real_names.contains(text);
}

bool Record::takes_unit(Key key) const {
  return unit_for(key, reading_->units) || is_share(key) || key == Key::duration || is_time(key);
}

bool Record::converts(Key key, std::string_view unit) const {
  const bool is_fixed_delay = key == Key::delay && kind_ == ItemKind::link;
  const auto wanted = unit_for(is_fixed_delay ? Key::latency : key, reading_->units);
  return wanted && factor_to(unit, *wanted);
}

/// In a figure, any other error is refused as no number.
void Record::refuse_error_value(const Column& column, Key key, std::string_view text) const {
  if (text == kNotCalculated) {
    fail(column.title() +
         ": the cell's formula has not been calculated; open the workbook in a spreadsheet "
         "program, have it recalculate everything, and save it");
  }
  if (!is_figure(key)) {
    fail(fmt::format("{}: the cell holds the error {}; mend its formula", column.title(),
                     in_quotes(text)));
  }
}

void Record::put(Column& column, std::string_view text) {
  const Key key = key_for(column, text);
  if (is_error_value(text) && !of_graph_) {
    refuse_error_value(column, key, text);
  }
  if (key == Key::amount) {
    if (!is_missing_figure(text)) {
      amounts_.push_back({&column, std::string(text)});
    }
    return;
  }
  if (is_figure(key) ? is_missing_figure(text) : lacks_name(key, text)) {
    column.first_missing = column.missing++ == 0 ? offset_ : column.first_missing;
    text = {};
    if (column.first_misfit && !column.suits_key) {
      return;
    }
  } else if (is_figure(key) && is_on_trial(column)) {
    if (!suits(column, key, text)) {
      if (column.misfits++ == 0) {
        column.first_misfit.emplace(offset_, text);
      }
      return;
    }
    column.suits_key = true;
  }
  const auto rank = [&](const Column& rival) {
    return std::tuple(!rival.name.names(key), rival.name.rank,
                      rival.written != rival.name.spelling->name);
  };
  Cell& target = cell(key);
  if (target.text.empty() || (!text.empty() && rank(column) < rank(*target.column))) {
    if (!target.text.empty()) {
      pass_over(*target.column, target.text);
    }
    target.column = &column;
    target.text.clear();
    target.text += text;  // quicker than assigning, which allows for overlap
  } else if (target.column != &column) {
    pass_over(column, text);
  }
}

const std::string& Record::required_text(Key key) const {
  if (text(key).empty()) {
    fail(key, "the cell is empty, and this key has no default");
  }
  return text(key);
}

std::string_view Record::unit(Key key) const {
  return has(key) ? stated_unit(*column(key), text(key)) : "";
}

double Record::factor(Key key, std::string_view unit) {
  auto& factors = column(key)->factors;
  if (const auto known = factors.find(unit); known != factors.end()) {
    return known->second;
  }
  const auto wanted = unit_for(key, reading_->units);
  const auto found = wanted ? factor_to(unit, *wanted) : unit == "%" ? 0.01 : 1;
  if (!found) {
    fail(key,
         wanted.value_or("").empty()
             ? fmt::format("the figure is in {}, but the preset has no units; choose a preset "
                           "such as metro, or drop the unit",
                           in_quotes(unit))
             : fmt::format("cannot convert {} to {}; to leave the figure out, give --map {}.{}=",
                           in_quotes(unit), wanted.value_or(""), kind_name(kind_),
                           key_name(kind_, key)));
  }
  return factors[std::string(unit)] = *found;
}

/// A price or the like only weighs energy, so any unit will do that the whole column keeps to.
std::optional<WrittenFigure> Record::read_weight(const Cell& read) const {
  const std::string_view text = read.text;
  const std::size_t currency = currency_size(text);
  const auto figure = read_written_figure(trim(text.substr(currency)));
  if (!figure || (currency == 0 && !is_weight_unit(figure->unit))) {
    return figure;
  }
  const std::string unit = fmt::format("{}{}", text.substr(0, currency), figure->unit);
  if (!is_weight_unit(unit)) {
    return std::nullopt;
  }
  std::string& first = read.column->weight_unit;
  if (!first.empty() && first != unit) {
    fail(Key::factor, fmt::format("{} is in another unit than the rows above, which are in {}",
                                  in_quotes(text), in_quotes(first)));
  }
  first = unit;
  return WrittenFigure{figure->number};
}

std::optional<double> Record::number(Key key) {
  const Cell& read = cell(key);
  if (read.text.empty()) {
    return std::nullopt;
  }
  const bool is_weight = key == Key::factor && kind_ != ItemKind::profile;
  const auto figure = is_weight ? read_weight(read) : read_written_figure(read.text);
  const bool in_degrees = key == Key::lat || key == Key::lon;
  if (!figure || !(figure->unit.empty() || unit_for(key, reading_->units) ||
                   (in_degrees && figure->unit == "\u00B0"))) {
    fail(key, "expected a finite number, found " + in_quotes(read.text));
  }
  const bool is_percent = read.text.ends_with('%');
  if (is_percent && unit_for(key, reading_->units)) {
    fail(key, in_quotes(read.text) + " is a percentage, but this figure needs an amount");
  }
  const WrittenNumber& number = figure->number;
  const double reach = key == Key::lat ? 90 : key == Key::lon ? 360 : limits::kFigure;
  if (std::abs(number.value) > reach) {
    fail(key, fmt::format("{} is beyond the limit of {}", in_quotes(read.text), reach));
  }
  Mark& mark = number.decimal_mark == ',' ? comma_ : point_;
  // No latitude, longitude, share or PUE runs into the thousands.
  if (!number.ambiguous || in_degrees || is_share(key) || key == Key::pue) {
    mark.is_decimal = mark.is_decimal || number.decimal_mark != 0;
  } else if (!mark.first_ambiguous) {
    mark.first_ambiguous = read;
    mark.offset = offset_;
  }
  read.column->read_as = key;
  const std::string_view unit = figure->unit.empty() ? read.column->name.unit : figure->unit;
  const double scale = unit.empty() || is_percent ? 1 : factor(key, unit);
  return scale == 1 ? number.value : without_noise(number.value * scale);
}

std::optional<double> Record::figure(Key key) {
  const auto value = number(key);
  if (value && *value < 0) {
    fail(key, "must not be negative, but is " + printable(text(key)));
  }
  return value;
}

double Record::figure_in(Cell part) {
  const Key key = part.column->name.spelling->key;
  cell(key) = std::move(part);
  return figure(key).value_or(0);
}

std::optional<bool> Record::flag(Key key) const {
  const std::string word = lower_case(trim(text(key)));
  if (word.empty()) {
    return std::nullopt;
  }
  if (word == "true" || word == "yes" || word == "y" || word == "x" || parse_number(word) == 1) {
    return true;
  }
  if (word != "false" && word != "no" && word != "n" && parse_number(word) != 0) {
    fail(key, "expected true or false, yes or no, or 1 or 0, found " + in_quotes(text(key)));
  }
  return false;
}

void Record::settle_decimal_mark(bool point_is_usual) {
  if (!comma_.is_decimal || point_.is_decimal) {
    refuse_ambiguous(comma_);
  }
  if (comma_.is_decimal || !(point_is_usual || point_.is_decimal)) {
    refuse_ambiguous(point_);
  }
  point_ = {};
  comma_ = {};
}

void Record::refuse_ambiguous(const Mark& mark) const {
  if (mark.first_ambiguous) {
    source_->fail(
        mark.offset,
        fmt::format("{}: {} is ambiguous: its mark may be decimal or may group thousands; "
                    "write thousands without a mark, or add a zero to the decimals",
                    mark.first_ambiguous->column->title(), in_quotes(mark.first_ambiguous->text)));
  }
}

void Record::fail(Key key, std::string_view cause) const {
  fail(has(key) ? fmt::format("{}: {}", column(key)->title(), cause) : std::string(cause));
}

}  // namespace jsrin
