#include "experiment/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "jsrin/error.hpp"

namespace jsrin::experiment {
namespace {

constexpr std::array<std::string_view, 4> kMainMeasures{"accepted", "energy", "bandwidth",
                                                        "seconds"};

/// A run that succeeded, and its rival's on the same instance if that did too.
struct Pairing {
  const Row* own;
  const Row* rival;
};

void estimate(const std::vector<Pairing>& pairings, const std::string& measure,
              Summary::Line& line) {
  std::vector<double> values;
  std::vector<double> differences;
  for (const auto& [own, rival] : pairings) {
    const std::optional<double> value = own->measure(measure);
    const std::optional<double> other = rival != nullptr ? rival->measure(measure) : std::nullopt;
    if (value) {
      values.push_back(*value);
    }
    if (value && other) {
      differences.push_back(*value - *other);
    }
  }
  if (!values.empty()) {
    line.means[measure] = estimate_mean(values);
  }
  if (!differences.empty()) {
    line.differences[measure] = estimate_mean(differences);
  }
}

}  // namespace

std::optional<std::size_t> method_compared_with(const Spec& spec, const SummaryOptions& options) {
  if (options.against.empty()) {
    return std::nullopt;
  }
  std::vector<std::string> names;
  for (const MethodSpec& method : spec.methods) {
    if (method.name == options.against) {
      return names.size();
    }
    names.push_back(in_quotes(method.name));
  }
  throw InputError(fmt::format("against: the spec has no method {}, only {}",
                               in_quotes(options.against), a_few_of(names)));
}

Summary::Summary(const Spec& source, const Columns& columns, const Rows& rows,
                 const SummaryOptions& options)
    : spec(source),
      version(columns.version),
      measures(columns.measures()),
      shown(options.measures),
      against(method_compared_with(source, options)) {
  if (shown.empty()) {
    shown.assign(kMainMeasures.begin(), kMainMeasures.end());
  }
  const auto rival_of = [&](std::size_t run, std::size_t method) -> const Row* {
    const auto found =
        against && method != *against ? rows.find(run - method + *against) : rows.end();
    return found != rows.end() && found->second.succeeded() ? &found->second : nullptr;
  };
  std::map<std::pair<std::size_t, std::size_t>, std::pair<Line, std::vector<Pairing>>> groups;
  for (const auto& [run, row] : rows) {
    const RunKey key = spec.key(run);
    auto& [line, pairings] = groups[{key.setting, key.method}];
    line.setting = key.setting;
    line.method = key.method;
    ++line.runs;
    line.optimal += row.status == "optimal" ? 1 : 0;
    if (row.succeeded()) {
      pairings.push_back({&row, rival_of(run, key.method)});
      line.pairs += pairings.back().rival != nullptr ? 1 : 0;
    } else {
      ++line.failed;
      first_failure = first_failure != nullptr ? first_failure : &row;
    }
  }
  for (auto& [key, group] : groups) {
    for (const std::string& measure : measures) {
      estimate(group.second, measure, group.first);
    }
    lines.push_back(std::move(group.first));
  }
}

RoundedEstimate::RoundedEstimate(const Summary::Estimates& estimates, const std::string& measure) {
  const auto found = estimates.find(measure);
  if (found == estimates.end()) {
    return;
  }
  const Estimate& estimate = found->second;
  const double size = std::max(std::abs(estimate.mean.value_or(0)), estimate.margin.value_or(0));
  const int magnitude =
      size > 0 && std::isfinite(size) ? static_cast<int>(std::floor(std::log10(size))) : 3;
  const int decimals = std::clamp(3 - magnitude, 0, 6);
  mean = fmt::format("{:.{}f}", estimate.mean.value_or(0), decimals);
  // What rounds to 0 has no sign.
  if (mean.find_first_not_of("-0.") == std::string::npos && mean.starts_with('-')) {
    mean.erase(0, 1);
  }
  margin = estimate.margin ? fmt::format("{:.{}f}", *estimate.margin, decimals) : "";
}

}  // namespace jsrin::experiment
