#include "periods/pricing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include "io/unfilled.hpp"
#include "io/units.hpp"
#include "jsrin/error.hpp"

namespace jsrin {
namespace {

constexpr std::string_view kWeightedKwh = "weighted kWh";

/// What stands before "/kWh" or "per MWh", and the kWh in that.
struct PerEnergy {
  std::string_view before;
  double kwh;
};

std::optional<PerEnergy> split_at_energy(std::string_view text) {
  constexpr auto kEnergies =
      std::to_array<std::pair<std::string_view, double>>({{"kwh", 1}, {"mwh", 1e3}});
  const std::string lower = lower_case(text);
  for (const auto& [name, kwh] : kEnergies) {
    if (const std::size_t at = lower.find(name); at != std::string::npos && at <= text.size()) {
      const std::string_view head = std::string_view(lower).substr(0, at);
      std::size_t end = head.find_last_not_of("/_ ([") + 1;
      end -= head.substr(0, end).ends_with("per") ? 3 : 0;
      return PerEnergy{text.substr(0, end), kwh};
    }
  }
  return std::nullopt;
}

std::string_view last_word_of(std::string_view text) {
  constexpr std::string_view kMarks = " _([,-";
  text = text.substr(0, text.find_last_not_of(kMarks) + 1);
  return text.substr(text.find_last_of(kMarks) + 1);
}

/// As in "g", "kg CO2e" or "gCO₂eq".
std::optional<double> kilograms_in(std::string_view text) {
  constexpr auto kMasses = std::to_array<std::pair<std::string_view, double>>(
      {{"g", 1e-3}, {"kg", 1}, {"t", 1e3}, {"lb", 0.45359237}, {"lbs", 0.45359237}});
  const std::string lower = lower_case(narrowed(text));
  for (const std::size_t end : {lower.size(), lower.rfind("co2")}) {
    const std::string_view word = last_word_of(std::string_view(lower).substr(0, end));
    if (const auto* mass = std::ranges::find(kMasses, word, &decltype(kMasses)::value_type::first);
        mass != kMasses.end()) {
      return mass->second;
    }
  }
  return std::nullopt;
}

/// A sign, a code such as "DKK", or a coin such as "ct". Empty if the word is none.
std::string currency_called(std::string_view word) {
  constexpr auto kCoins =
      std::to_array<std::string_view>({"c", "ct", "cent", "cents", "p", "\u00A2"});
  const auto is_capital = [](char letter) { return letter >= 'A' && letter <= 'Z'; };
  std::string capitals(word);
  for (char& letter : capitals) {
    letter = letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
  }
  if (!word.empty() && currency_size(capitals) == word.size()) {
    return capitals;
  }
  const bool is_currency = (word.size() == 3 && std::ranges::all_of(word, is_capital)) ||
                           (word.size() <= 3 && word.ends_with('$')) ||
                           std::ranges::count(kCoins, lower_case(word)) > 0;
  return is_currency && word != "LMP" && word != "RRP" ? std::string(word) : "";
}

std::optional<Pricing> stated_pricing(const PlaceChanges& table) {
  // The cells may have the currency, and the name the energy.
  const std::string& of_cells = table.factor_unit;
  for (const std::string& text : {of_cells, table.factor_name}) {
    const std::optional<PerEnergy> per = split_at_energy(text);
    if (!per) {
      continue;
    }
    if (const std::optional<double> kilograms = kilograms_in(per->before)) {
      return Pricing{"kg CO2", *kilograms / per->kwh};
    }
    for (const std::string_view word :
         {last_word_of(per->before),
          std::string_view(of_cells).substr(0, currency_size(of_cells))}) {
      if (std::string currency = currency_called(word); !currency.empty()) {
        return Pricing{std::move(currency), 1 / per->kwh};
      }
    }
  }
  return std::nullopt;
}

}  // namespace

PlaceChanges read_tariff(const Source& source, std::vector<Node> nodes, Reading& reading) {
  std::optional<PlaceChanges> table = read_node_changes(source, nodes, reading);
  const auto is_everywhere = [](const Stay& stay) {
    return stay.owner == PlaceChanges::kEveryPlace;
  };
  const auto is_only_price = [](const PlaceChange& row) {
    return !row.down &&
           std::ranges::all_of(std::array{row.capacity, row.delay, row.energy, row.activation},
                               is_unfilled);
  };
  if (!table || table->factor_name.empty() ||
      !std::ranges::all_of(table->schedule.stays, is_everywhere) ||
      !std::ranges::all_of(table->rows, is_only_price)) {
    throw InputError(fmt::format(
        "{}: a tariff has a time and a price or carbon in each row, and holds everywhere; give a "
        "table that names places, or changes other figures, with --nodes or --links",
        source.name));
  }
  return std::move(*table);
}

void add_to_pricing(std::optional<Pricing>& pricing, ItemKind kind, const PlaceChanges& table,
                    std::vector<std::string>& notes) {
  const std::optional<Pricing> stated = table.has_prices ? stated_pricing(table) : std::nullopt;
  const Pricing own = stated.value_or(Pricing{std::string(kWeightedKwh)});
  if (!pricing) {
    pricing = Pricing{own.unit, own.per_kwh, false, false};
    if (table.has_prices && !stated) {
      notes.push_back(fmt::format(
          "{}: {} states no unit such as EUR/MWh or g/kWh, so the cost is in {}; state it as in {}",
          table.schedule.moments.source, in_quotes(table.factor_name), kWeightedKwh,
          map_option(kind, "price", table.factor_name + " (EUR/MWh)")));
    }
  } else if (pricing->unit != own.unit || pricing->per_kwh != own.per_kwh) {
    pricing->unit = kWeightedKwh;
    pricing->per_kwh = 1;
    notes.push_back(fmt::format(
        "the factors of the nodes and of the links are in different units, so the cost is in {}",
        kWeightedKwh));
  }
  (kind == ItemKind::node ? pricing->of_nodes : pricing->of_links) = true;
}

}  // namespace jsrin
