#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "jsrin/import.hpp"

namespace jsrin {

/// The figures of one kind of cell. Their sources are in docs/radio.md.
struct RadioFigures {
  Radio kind = Radio::urban_micro;
  double frequency = 3.5;  ///< GHz
  double bandwidth = 100;  ///< MHz
  double power = 38;       ///< dBm
  double gain = 5;         ///< dB, as are the next two
  double noise_figure = 7;
  double margin = 6;            ///< for interference
  double efficiency = 0.6;      ///< the part of Shannon's rate that is reached
  double max_efficiency = 4.4;  ///< bit/s/Hz
  double height = 10;           ///< m
  double range = 5000;          ///< m
  double cells = 6;             ///< for one user
  double latency = 1;           ///< ms, for each hop
  double activation = 34;       ///< W
  double energy = 32.8;         ///< W, for all of the airtime
  double backhaul_gain = 15;    ///< dB, on top of `gain`
  double backhaul_layers = 4;
  double backhaul_links = 3;  ///< of a site without fibre
  double fibre_share = 1;
  double spread = 60;  ///< m, of drawn users around a cell

  /// In Mbit/s with all of the airtime, over so many metres of ground; 0 if it is out of reach.
  [[nodiscard]] double user_rate(double metres) const;
  [[nodiscard]] double backhaul_rate(double metres) const;
};

/// Throws InputError unless it is urban-macro or urban-micro, in any letter case.
Radio parse_radio(const std::string& text);

std::vector<std::string_view> radio_figure_names();

/// The built-in figures, changed by a preset's and then by the settings that start with "radio.",
/// which it takes out. Throws InputError for an unknown name or an impossible value.
RadioFigures radio_figures(Radio kind, const std::map<std::string, double>& of_preset,
                           std::map<std::string, double>& settings);

}  // namespace jsrin
