#include "io/tables/chain_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/tables/chain_cells.hpp"
#include "io/tables/header.hpp"
#include "io/tables/table.hpp"
#include "io/units.hpp"
#include "model/limits.hpp"

namespace jsrin {
namespace {

constexpr std::string_view kStageColumns =
    "a row for each stage, with the columns service and work, and perhaps stage, output, needs and "
    "to";

/// "Gbit/s" for "Work per Gbit/s", "work (per Gbit/s)" or "work (vCPU/Gbps)". Empty if the name
/// says no such thing.
std::string rate_that_is_one(const Column& column) {
  const std::string& unit = column.name.unit;
  if (is_unit(unit)) {
    const bool is_divisor = column.written.find('/') < column.written.find_first_of("([ _");
    return has_word(column.written, {"per"}) || is_divisor ? unit : "";
  }
  const std::string_view stated = text_in_brackets(column.written);
  for (const std::string_view per : {"per ", "/"}) {
    if (const std::size_t at = stated.find(per); at != std::string_view::npos) {
      const std::string_view rate = trim(stated.substr(at + per.size()));
      return std::string(is_unit(rate) ? rate : "");
    }
  }
  return {};
}

/// The figure for one unit of the instance's rate.
std::optional<double> read_ratio(Record& row, Key key) {
  if (row.text(key).empty()) {
    return std::nullopt;
  }
  const std::string per = rate_that_is_one(*row.column(key));
  if (per.empty() && (is_unit(row.unit(key)) || is_rate_prefix(row.unit(key)))) {
    row.fail(key, fmt::format("it is for each unit of the rate that enters, and so not in {}; {}",
                              in_quotes(row.unit(key)),
                              key == Key::output
                                  ? "where 40 enter and 1 leaves, the output is 0.025"
                                  : "if it is for each of those, write \"work per Gbit/s\""));
  }
  const double ratio = row.figure(key).value_or(0);
  if (ratio == 0) {
    row.fail(key, "must be above 0");
  }
  const std::string& ours = row.reading().units.rate;
  const auto factor = per.empty() || key == Key::output ? 1 : unit_factor(ours, per);
  if (!factor) {
    row.fail(key, fmt::format("cannot convert {} to the instance's unit of rate", in_quotes(per)));
  }
  return without_noise(ratio * *factor);
}

Stage read_stage_row(Record& row) {
  const auto work = read_ratio(row, Key::unit_work);
  if (!work) {
    row.fail(Key::unit_work, "the cell is empty, and every stage has some work");
  }
  return {.work = *work,
          .rate = read_ratio(row, Key::output),
          .needs = read_needs(row),
          .name = row.text(Key::label)};
}

/// A slip of the pen would leave a service without one of its stages, and nothing else would show
/// it.
void refuse_lookalike(const Record& row, std::map<std::string, std::string>& by_look) {
  const std::string& name = row.text(Key::service);
  std::string look = folded(narrowed(name));
  look.erase(look.find_last_not_of(". ") + 1);
  if (const std::string& first = by_look.try_emplace(look, name).first->second; first != name) {
    row.fail(Key::service, fmt::format("{} looks like {} above; write them the same, or tell the "
                                       "two services apart by more than that",
                                       in_quotes(name), in_quotes(first)));
  }
}

}  // namespace

ChainTable::ChainTable(const Source& source, Reading& reading) : source_(source) {
  Table table(source, ItemKind::stage, kStageColumns, reading);
  Record& row = table.row();
  if (!row.has(Key::service) || !row.has(Key::unit_work)) {
    refuse_header(source, ItemKind::stage, reading.naming, kStageColumns,
                  row.has(Key::service) ? "work" : "service");
  }
  std::string service;
  std::map<std::string, std::string> by_look;
  std::size_t stages = 0;
  for (; table.next(); ++stages) {
    // People name a service only in its first row.
    if (service.empty() || !row.text(Key::service).empty()) {
      service = row.required_text(Key::service);
      refuse_lookalike(row, by_look);
    }
    std::vector<Row>& rows = rows_[service];
    source.require_room(row.offset(), "stages in one service", rows.size(), limits::kStages);
    const auto order =
        row.has(Key::order) ? row.number(Key::order) : parse_number(row.text(Key::label));
    rows.push_back({read_stage_row(row), order, row.text(Key::to), row.offset()});
  }
  if (stages == 0) {
    row.fail("the table has no stages");
  }
  for (auto& entry : rows_) {
    sort(entry.second);
  }
  reading.remarks.files.push_back(fmt::format("{}: read {} of {}", source.name,
                                              counted(stages, "stage"),
                                              counted(rows_.size(), "service")));
}

void ChainTable::sort(std::vector<Row>& rows) const {
  if (std::ranges::any_of(rows, [](const Row& row) { return !row.order; })) {
    return;
  }
  std::ranges::stable_sort(rows, {}, &Row::order);
  if (const auto same = std::ranges::adjacent_find(rows, {}, &Row::order); same != rows.end()) {
    source_.fail(std::next(same)->offset,
                 fmt::format("the stage has the same number as that on line {}; a service's "
                             "stages run one after another",
                             source_.line(same->offset)));
  }
}

void ChainTable::set_destination(const std::vector<Row>& rows, const std::vector<Node>& nodes,
                                 NodeNames& names, Service& service) const {
  const Row* stated = nullptr;
  for (const Row& row : rows) {
    const auto end = find_destination(row.to, names);
    if (!end) {
      source_.fail(row.offset, "to: " + why_no_destination(row.to, names));
    }
    if (!end->node && !end->is_user) {
      continue;
    }
    const auto to = end->node ? std::optional(nodes[*end->node].id) : std::nullopt;
    if (stated != nullptr && to != service.to) {
      source_.fail(row.offset,
                   fmt::format("to: line {} ends the service at {}; it has one destination, which "
                               "comes after its last stage",
                               source_.line(stated->offset), in_quotes(stated->to)));
    }
    stated = &row;
    service.to = to;
    service.returns = end->is_user;
  }
}

std::map<std::string, Service> ChainTable::services(const std::vector<Node>& nodes,
                                                    Reading& reading) const {
  NodeNames names(nodes);
  std::map<std::string, Service> services;
  for (const auto& [id, rows] : rows_) {
    Service& service = services[id];
    set_destination(rows, nodes, names, service);
    for (const Row& row : rows) {
      const auto unmet = unmet_need(row.stage.needs, reading);
      if (unmet && unmet->kind_is_absent) {
        source_.fail(row.offset, unmet->cause);
      }
      if (unmet) {
        reading.remarks.warnings.push_back(source_.message(
            row.offset,
            fmt::format("{}, so the users of {} are rejected", unmet->cause, in_quotes(id))));
      }
      service.stages.push_back(row.stage);
    }
  }
  names.report(source_.name, reading.remarks);
  return services;
}

}  // namespace jsrin
