#include "io/tables/config_tables.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/own_names.hpp"
#include "io/tables/round_quotas.hpp"
#include "io/text.hpp"
#include "jsrin/error.hpp"

namespace jsrin {
namespace {

/// The checker's margin is a millionth, so further digits of a load say nothing.
double to_seven_digits(double figure) {
  return figure == 0 ? 0 : parse_number(fmt::format("{:.7g}", figure)).value_or(figure);
}

/// Work is in the unit of rate, unless users state their own.
std::string work_unit_of(const InstanceData& data) {
  std::string stated = meta_text(data.units.meta, kWorkUnit);
  if (!stated.empty()) {
    return stated;
  }
  const bool is_own = std::ranges::any_of(data.users, [](const User& user) {
    return user.chain || user.work.value_or(user.rate) != user.rate;
  });
  return is_own ? "work units" : data.units.rate;
}

std::string unit_of_table(const InstanceData& data, std::optional<PlaceKind> kind) {
  if (!kind) {
    return data.units.energy;
  }
  if (kind == PlaceKind::node) {
    return work_unit_of(data);
  }
  return kind == PlaceKind::link ? data.units.rate : "";
}

std::string heading_with(std::string_view name, const std::string& unit) {
  return unit.empty() ? std::string(name) : fmt::format("{} ({})", name, unit);
}

double activation_of(const InstanceData& data, const Sleeper& sleeper) {
  if (sleeper.kind == PlaceKind::node) {
    return data.nodes[sleeper.place].activation;
  }
  return sleeper.kind == PlaceKind::link ? data.links[sleeper.place].activation
                                         : data.resources[sleeper.place].activation;
}

/// The quotas of one capacity, and the ranges that the instance sets for them.
struct RoundedQuotas {
  RoundedQuotas(const InstanceData& data, const DividedCapacity& capacity) {
    std::vector<double> parts;
    std::vector<double> shares;
    for (std::size_t slice = 0; slice < data.slices.size(); ++slice) {
      parts.push_back(capacity.loads[slice] / capacity.size);
      if (data.sharing == Sharing::global) {
        shares.push_back(capacity.ranges[slice].most);
        ranges.push_back({data.slices[slice].min_share, 1});
      } else {
        ranges.push_back(capacity.ranges[slice]);
      }
    }
    percents = round_quotas(parts, ranges, shares);
  }

  std::vector<ShareRange> ranges;
  std::vector<double> percents;
};

}  // namespace

ConfigTable::ConfigTable(const InstanceData& network, const PlaceLabels& labels,
                         std::optional<PlaceKind> kind)
    : labels_(&labels), kind_(kind), unit_(unit_of_table(network, kind)) {
  for (const Slice& slice : network.slices) {
    slice_names_.emplace_back(meta_text(slice.meta, kSst), meta_text(slice.meta, kSd));
  }
}

std::string ConfigTable::file_name() const {
  return kind_ ? fmt::format("config_{}s.csv", kind_word(*kind_)) : "config_awake.csv";
}

std::string_view ConfigTable::first_columns() const {
  if (!kind_) {
    return "kind,place,link_id,awake,awake_servers,servers";
  }
  return kind_ == PlaceKind::link ? "link,link_id,from,to" : kind_word(*kind_);
}

void ConfigTable::end_header(CsvWriter& table) const {
  if (kind_) {
    table.cells("slice", "sst", "sd", "quota (%)", "min (%)", "max (%)",
                heading_with("load", unit_), heading_with("capacity", unit_));
  } else {
    table.cells(heading_with("idle_power", unit_));
  }
  table.end_row();
}

void ConfigTable::write_place(CsvWriter& table, const InstanceData& data,
                              const DividedCapacity& capacity) const {
  table.cells(labels_->name(kind_.value(), capacity.place));
  if (kind_ == PlaceKind::link) {
    const PlaceLabels::OfLink& link = labels_->link(capacity.place);
    const std::string& from = data.links[capacity.place].from;
    table.cells(link.own_id, capacity.is_return ? link.to : from,
                capacity.is_return ? from : link.to);
  }
}

void ConfigTable::write_rows(CsvWriter& table, const Instance& instance, const Plan& plan,
                             const Verdict& verdict, std::optional<std::string_view> time,
                             const std::function<void()>& after_row) const {
  const InstanceData& data = instance.data();
  const auto write_row = [&](const auto& write_cells) {
    if (time) {
      table.cells(*time);
    }
    write_cells();
    table.end_row();
    after_row();
  };
  if (!kind_) {
    for (const Sleeper& sleeper : sleepers_of(data, verdict)) {
      write_row([&] {
        const auto of_node = [&](int count) {
          return sleeper.kind == PlaceKind::node ? std::optional<double>(count) : std::nullopt;
        };
        table.cells(kind_word(sleeper.kind), labels_->name(sleeper.kind, sleeper.place),
                    labels_->own_id(sleeper.kind, sleeper.place),
                    sleeper.awake > 0 ? "true" : "false", of_node(sleeper.awake),
                    of_node(sleeper.units),
                    to_seven_digits(activation_of(data, sleeper) * sleeper.awake / sleeper.units));
      });
    }
    return;
  }
  SliceLoads(instance, plan, verdict).for_each_capacity(*kind_, [&](const DividedCapacity& at) {
    if (kind_ == PlaceKind::link && labels_->link(at.place).is_second_half) {
      return;
    }
    const RoundedQuotas quotas(data, at);
    for (std::size_t slice = 0; slice < data.slices.size(); ++slice) {
      write_row([&] {
        write_place(table, data, at);
        table.cells(data.slices[slice].id, slice_names_[slice].first, slice_names_[slice].second,
                    quotas.percents[slice], 100 * quotas.ranges[slice].least,
                    100 * quotas.ranges[slice].most, to_seven_digits(at.loads[slice]), at.size);
      });
    }
  });
}

ConfigTables::ConfigTables(TableFolder& folder, const InstanceData& first, bool has_times)
    : labels_(first) {
  std::vector<std::optional<PlaceKind>> kinds{std::nullopt, PlaceKind::node, PlaceKind::link};
  if (!first.resources.empty()) {
    kinds.emplace_back(PlaceKind::resource);
  }
  for (const std::optional<PlaceKind> kind : kinds) {
    ConfigTable table(first, labels_, kind);
    TableFile& file = folder.open(
        table.file_name(), fmt::format("{}{}", has_times ? "time," : "", table.first_columns()));
    table.end_header(file.rows());
    tables_.emplace_back(std::move(table), &file);
  }
}

void ConfigTables::add(const Instance& instance, const Plan& plan, const Verdict& verdict,
                       std::optional<std::string_view> time) {
  for (const auto& entry : tables_) {
    TableFile& file = *entry.second;
    entry.first.write_rows(file.rows(), instance, plan, verdict, time, [&] { file.pass_on(); });
  }
}

Verdict verdict_for_tables(const Instance& instance, const Plan& plan) {
  Verdict verdict = check(instance, plan);
  if (!verdict.valid()) {
    const Violation& first = verdict.violations.front();
    throw InputError(
        fmt::format("the plan is not valid: {}: {}: {}", first.rule, first.place, first.message));
  }
  return verdict;
}

std::string config_csv(const Instance& instance, const Plan& plan, std::optional<PlaceKind> kind) {
  const Verdict verdict = verdict_for_tables(instance, plan);
  const PlaceLabels labels(instance.data());
  const ConfigTable config(instance.data(), labels, kind);
  CsvWriter table(config.first_columns(), CsvFor::program);
  table.tidy_numbers();
  config.end_header(table);
  config.write_rows(table, instance, plan, verdict, std::nullopt, [] {});
  return std::move(table.text());
}

}  // namespace jsrin
