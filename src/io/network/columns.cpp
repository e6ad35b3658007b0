#include "io/network/columns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "io/units.hpp"

namespace jsrin {
namespace {

/// Empty where a missing value is the usual way to say "none".
std::string_view fate_of_missing(ItemKind kind, Key key, bool of_table) {
  switch (key) {
    case Key::capacity:
    case Key::rate:
    case Key::slice:
      return "the preset fills in what no file gives";
    case Key::id:
      return kind == ItemKind::user ? "an id is made up" : "";
    case Key::delay:
    case Key::energy:
    case Key::activation:
    case Key::router_power:
      return of_table ? "it counts as 0 where no file gives it" : "";
    case Key::latency:
      return of_table ? "it follows from the link's length, or else is 0" : "";
    case Key::length:
      return "a latency that is not given comes from the coordinates or the preset";
    case Key::full_power:
      return "the energy does not follow from it there";
    case Key::downlink:
      return "the rate that the work leaves comes back";
    case Key::pue:
      return "it counts as 1";
    default:
      return "";
  }
}

/// What has a name read other than a map, ready to stand before one.
std::string_view option_for(Request request) {
  switch (request) {
    case Request::any_sharing:
      return "--sharing local or ";
    case Request::local_sharing:
      return "--sharing local";
    case Request::duplex:
      return "--duplex or ";
    case Request::radio:
      return "--radio";
    case Request::link_sleep:
      return "--sleep links or ";
    case Request::router_sleep:
      return "--sleep routers or ";
    case Request::kept_ids:
      return "--keep-ids";
    case Request::chains:
      return "--whole or --chains";
    case Request::services:
      return "--chains";
    case Request::round_trip:
      return "--round-trip";
    default:
      return "";
  }
}

}  // namespace

Column& Columns::named(const std::string& written) {
  if (const auto found = by_name_.find(written); found != by_name_.end()) {
    return *found->second;
  }
  reading_->naming.found(kind_, written);
  Column& column = columns_.emplace_back(Column{written, reading_->naming.read(kind_, written)});
  column.unit_of = column.name.spelling == nullptr ? figure_of_unit(written) : std::nullopt;
  by_name_.emplace(column.written, &column);
  return column;
}

void Columns::report(const Source& source, bool of_table) const {
  for (const Column& column : columns_) {
    report_taken(source, column);
    report_missing(source, column, of_table);
    report_misfits(source, column);
  }
  report_passed_over(source, of_table);
  report_unasked(source, of_table);
}

bool Columns::supplies(Key key) const {
  return std::any_of(columns_.begin(), columns_.end(),
                     [&](const Column& column) { return column.read_as == key; });
}

void Columns::report_taken(const Source& source, const Column& column) const {
  if (!column.read_as) {
    return;
  }
  if (!column.name.names(*column.read_as)) {
    reading_->remarks.warnings.push_back(
        fmt::format("{}: read {} as the links' latency, since it is a time; our delay is a time "
                    "for each unit of rate",
                    source.name, in_quotes(column.written)));
  } else if (column.name.mapped || column.name.is_guess() ||
             (column.name.spelling->needs != Request::none && kind_ != ItemKind::stage)) {
    const std::string& amount = column.name.amount;
    reading_->remarks.figures.push_back(fmt::format(
        "took {} {} from {}", kind_name(kind_),
        amount.empty() ? key_name(kind_, *column.read_as) : amount, in_quotes(column.written)));
  }
  const std::string_view stated = text_in_brackets(column.written);
  if (column.name.mapped && column.name.unit.empty() && is_figure(*column.read_as) &&
      column.read_as != Key::factor && kind_ != ItemKind::stage &&
      stated.find('/') != std::string_view::npos) {
    reading_->remarks.warnings.push_back(
        fmt::format("{}: {} is no unit that can be converted, so the figures of {} are taken as "
                    "they stand",
                    source.name, in_quotes(stated), in_quotes(column.written)));
  }
}

void Columns::report_missing(const Source& source, const Column& column, bool of_table) const {
  if (column.missing == 0 || (column.first_misfit && !column.suits_key)) {
    return;
  }
  const std::string_view fate =
      fate_of_missing(kind_, column.read_as.value_or(column.name.spelling->key), of_table);
  if (lists_changes()) {
    // A factor of 1 changes nothing, but beside prices of 80 it makes energy nearly free.
    if (column.name.is_price()) {
      reading_->remarks.warnings.push_back(fmt::format(
          "{}: line {}: {} is missing in {}; it counts as 1 there", source.name,
          source.line(column.first_missing), column.title(), counted(column.missing, "row")));
    }
    return;  // an empty cell is how a figure goes back to the network's
  }
  if (!fate.empty()) {
    reading_->remarks.warnings.push_back(fmt::format(
        "{}: line {}: {} is missing for {}; {}{}", source.name, source.line(column.first_missing),
        column.title(), counted(column.missing, kind_name(kind_)), fate,
        reading_->naming.reads_times() ? ", unless an earlier row of the user has it" : ""));
  }
}

void Columns::report_misfits(const Source& source, const Column& column) const {
  if (!column.first_misfit) {
    return;
  }
  const auto& [offset, text] = *column.first_misfit;
  if (column.suits_key) {
    reading_->remarks.warnings.push_back(fmt::format(
        "{}: line {}: {} is no {} for {}, as in {}; it counts as not given", source.name,
        source.line(offset), column.title(), key_name(kind_, column.name.spelling->key),
        counted(column.misfits, kind_name(kind_)), in_quotes(text)));
  } else if (is_unit(column.name.unit) && reading_->units.rate.empty()) {
    reading_->remarks.warnings.push_back(
        fmt::format("{}: left out {}: it states a unit, but the preset has no units", source.name,
                    in_quotes(column.written)));
  }
}

void Columns::report_passed_over(const Source& source, bool of_table) const {
  std::vector<std::string> names;
  for (const Column& column : columns_) {
    const bool serves_quotas = (kind_ == ItemKind::node || kind_ == ItemKind::quota) &&
                               reading_->node_traits &&
                               reading_->node_traits->selects(column.written);
    if (!serves_quotas && (column.passed_over || (column.first_misfit && !column.suits_key))) {
      names.push_back(in_quotes(column.written));
    }
  }
  if (names.empty()) {
    return;
  }
  const std::string_view kind = kind_name(kind_);
  const Key main = kind_ == ItemKind::user    ? Key::rate
                   : kind_ == ItemKind::slice ? Key::min_share
                                              : Key::capacity;
  const bool lacks_main = !lists_changes() && kind_ < ItemKind::group && !supplies(main) &&
                          !supplies(Key::raw_speed) && !supplies(Key::speed);
  const std::string_view key = lacks_main ? key_name(kind_, main) : "KEY";
  const bool may_be_kinds = reading_->naming.is_asked(Request::chains) &&
                            (kind_ == ItemKind::node || kind_ == ItemKind::stage);
  reading_->remarks.warnings.push_back(fmt::format(
      "{}: passed over {}: {}{}; --map {}.{}=NAME says what one is{}", source.name,
      counted(names.size(), of_table ? "column" : fmt::format("{} attribute", kind)),
      a_few_of(names, kMostColumnsShown),
      lacks_main ? fmt::format(", and found no {}, which the preset may fill in", key) : "", kind,
      key, may_be_kinds ? ", and --kind NAME that nodes have it and stages need it" : ""));
}

void Columns::report_unasked(const Source& source, bool of_table) const {
  std::vector<std::string> ways;
  for (const Column& column : columns_) {
    const Spelling* spelling = reading_->naming.unasked(kind_, column.written);
    // Most graphs number their edges, which is no reason for a warning.
    if (spelling != nullptr && !supplies(spelling->key) && ways.size() < kMostColumnsShown &&
        (of_table || spelling->needs != Request::kept_ids)) {
      // A maximum needs local sharing even with a map, a service its table, and a cell its kind.
      const bool map_suffices =
          spelling->needs != Request::local_sharing && spelling->needs != Request::radio &&
          spelling->needs != Request::kept_ids && !is_for_chains(spelling->needs);
      ways.push_back(fmt::format(
          "{} with {}{}", in_quotes(column.written), option_for(spelling->needs),
          map_suffices ? map_option(kind_, key_name(kind_, spelling->key), column.written) : ""));
    }
  }
  if (!ways.empty()) {
    reading_->remarks.warnings.push_back(
        fmt::format("{}: read only on request: {}", source.name, fmt::join(ways, "; ")));
  }
}

}  // namespace jsrin
