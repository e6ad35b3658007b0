#include "presets/radio.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/network/keys.hpp"
#include "io/text.hpp"
#include "jsrin/error.hpp"
#include "model/limits.hpp"

namespace jsrin {
namespace {

constexpr double kUserHeight = 1.5;
/// The formulas of path loss start here.
constexpr double kLeastMetres = 10;
constexpr double kNoiseDbmPerMhz = -114;
/// Below this, nothing is received.
constexpr double kLeastSinrDb = -10;

struct NamedFigure {
  std::string_view name;
  double RadioFigures::*figure;
  double least;
  double most;
  bool is_count = false;
};

constexpr auto kRadioFigures = std::to_array<NamedFigure>({
    {"frequency", &RadioFigures::frequency, 0.5, 100},
    {"bandwidth", &RadioFigures::bandwidth, 0.01, 10'000},
    {"power", &RadioFigures::power, 0, 100},
    {"gain", &RadioFigures::gain, 0, 100},
    {"noise_figure", &RadioFigures::noise_figure, 0, 100},
    {"margin", &RadioFigures::margin, 0, 100},
    {"efficiency", &RadioFigures::efficiency, 0.01, 1},
    {"max_efficiency", &RadioFigures::max_efficiency, 0.01, 100},
    {"height", &RadioFigures::height, kUserHeight, 1000},
    {"range", &RadioFigures::range, 1, 100'000},
    {"cells", &RadioFigures::cells, 1, limits::kWaysIn, true},
    {"latency", &RadioFigures::latency, 0, 1e6},
    {"activation", &RadioFigures::activation, 0, 1e9},
    {"energy", &RadioFigures::energy, 0, 1e9},
    {"backhaul_gain", &RadioFigures::backhaul_gain, 0, 100},
    {"backhaul_layers", &RadioFigures::backhaul_layers, 1, 64},
    {"backhaul_links", &RadioFigures::backhaul_links, 0, 32, true},
    {"fibre_share", &RadioFigures::fibre_share, 0, 1},
    {"spread", &RadioFigures::spread, 0, 100'000},
});

constexpr RadioFigures kMacroFigures{.kind = Radio::urban_macro,
                                     .power = 43,
                                     .gain = 15,
                                     .height = 25,
                                     .activation = 330,
                                     .energy = 564,
                                     .spread = 250};

/// Without a line of sight, by 3GPP TR 38.901, Table 7.4.1-1.
double path_loss_db(const RadioFigures& radio, double metres) {
  const double distance = std::log10(metres);
  const double frequency = std::log10(radio.frequency);
  return radio.kind == Radio::urban_macro ? 13.54 + 39.08 * distance + 20 * frequency
                                          : 22.4 + 35.3 * distance + 21.3 * frequency;
}

double rate_over(const RadioFigures& radio, double metres, double drop, double extra_gain) {
  const double noise = kNoiseDbmPerMhz + 10 * std::log10(radio.bandwidth) + radio.noise_figure;
  const double loss = path_loss_db(radio, std::hypot(std::max(metres, kLeastMetres), drop));
  const double sinr = radio.power + radio.gain + extra_gain - loss - noise - radio.margin;
  if (metres > radio.range || sinr < kLeastSinrDb) {
    return 0;
  }
  return radio.bandwidth *
         std::min(radio.max_efficiency, radio.efficiency * std::log2(1 + std::pow(10, sinr / 10)));
}

}  // namespace

double RadioFigures::user_rate(double metres) const {
  return rate_over(*this, metres, height - kUserHeight, 0);
}

double RadioFigures::backhaul_rate(double metres) const {
  return backhaul_layers * rate_over(*this, metres, 0, backhaul_gain);
}

Radio parse_radio(const std::string& text) {
  const std::string word = plain_name(text);
  if (word != "urbanmacro" && word != "urbanmicro") {
    throw InputError("expected urban-macro or urban-micro, found " + in_quotes(text));
  }
  return word == "urbanmacro" ? Radio::urban_macro : Radio::urban_micro;
}

std::vector<std::string_view> radio_figure_names() {
  std::vector<std::string_view> names;
  std::ranges::transform(kRadioFigures, std::back_inserter(names), &NamedFigure::name);
  return names;
}

RadioFigures radio_figures(Radio kind, const std::map<std::string, double>& of_preset,
                           std::map<std::string, double>& settings) {
  RadioFigures radio = kind == Radio::urban_macro ? kMacroFigures : RadioFigures();
  const auto take = [&](const std::string& name, double absent) {
    const auto setting = settings.extract(name);
    return setting ? setting.mapped() : absent;
  };
  for (const auto& [name, figure, least, most, is_count] : kRadioFigures) {
    const std::string setting = fmt::format("radio.{}", name);
    const auto own = of_preset.find(std::string(name));
    double& value = radio.*figure;
    value = take(setting, own == of_preset.end() ? value : own->second);
    value *= take(setting + "_scale", 1);
    if (!(value >= least && value <= most) || (is_count && value != std::floor(value))) {
      throw InputError(fmt::format("cannot set \"{}\" to {}: it must be {}from {} to {}", setting,
                                   value, is_count ? "a whole number " : "", least, most));
    }
  }
  constexpr std::string_view kPrefix = "radio.";
  for (const auto& [name, value] : settings) {
    if (name.starts_with(kPrefix)) {
      throw InputError(
          fmt::format("cannot set {}; the nearest known name is \"radio.{}\"", in_quotes(name),
                      nearest_name(name.substr(kPrefix.size()), radio_figure_names()).name));
    }
  }
  return radio;
}

}  // namespace jsrin
