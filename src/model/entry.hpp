#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <string_view>
#include <vector>

#include "jsrin/error.hpp"
#include "jsrin/instance.hpp"
#include "model/id_index.hpp"
#include "model/limits.hpp"

// The rules for single values of an instance, with errors that say where they stand.
namespace jsrin::validation {

inline bool is_demand(double value) {
  return value >= limits::kLeastDemand && value <= limits::kFigure;
}

/// One entry of a list in the instance. Its name is only formatted when something is wrong.
struct Entry {
  std::string_view list;
  std::size_t position = 0;
  std::string_view id;
  const Link* link = nullptr;  ///< to name by its ends

  [[noreturn]] void fail(std::string_view key, std::string_view cause) const {
    if (list.empty()) {
      throw InputError(fmt::format("{}: {}", key, cause));
    }
    std::string name = id.empty() ? "" : fmt::format(" (id \"{}\")", id);
    if (link != nullptr) {
      name = fmt::format(" (from \"{}\" to \"{}\")", link->from, link->to);
    }
    throw InputError(fmt::format("{}[{}].{}{}: {}", list, position, key, name, cause));
  }

  void require_finite(std::string_view key, double value) const {
    if (!std::isfinite(value)) {
      fail(key, fmt::format("must be a finite number, not {}", value));
    }
  }

  void require_figure(std::string_view key, double value) const {
    require_finite(key, value);
    if (value < 0) {
      fail(key, fmt::format("must not be negative, but is {}", value));
    }
    if (value > limits::kFigure) {
      fail(key, fmt::format("{} is above the limit of {}", value, limits::kFigure));
    }
  }

  void require_demand(std::string_view key, double value) const {
    require_figure(key, value);
    if (value == 0) {
      fail(key, "must be above 0");
    }
    if (value < limits::kLeastDemand) {
      fail(key, fmt::format("{} is below the limit of {}", value, limits::kLeastDemand));
    }
  }

  void require_maximum(std::string_view key, double least, double most) const {
    require_figure(key, most);
    if (most > 1) {
      fail(key, fmt::format("a share is at most 1, not {}; write 80% as 0.8", most));
    }
    if (least > most && most < 1) {
      fail(key, fmt::format(
                    "the min_share {} is above the max_share {}; lower the one or raise the other",
                    least, most));
    }
  }

  void require_amounts(std::string_view key, const std::vector<Amount>& amounts) const {
    for (auto amount = amounts.begin(); amount != amounts.end(); ++amount) {
      if (amount->kind.empty()) {
        fail(key, "a kind's name must not be empty");
      }
      if (std::ranges::find(amounts.begin(), amount, amount->kind, &Amount::kind) != amount) {
        fail(key, fmt::format("\"{}\" is listed twice; keep one", amount->kind));
      }
      if (!is_demand(amount->amount) && amount->amount != 0) {
        require_demand(fmt::format("{}.{}", key, amount->kind), amount->amount);
      }
    }
  }

  template <class Item>
  void enter_id(IdIndex<Item>& index) const {
    if (id.empty()) {
      fail("id", "must not be empty");
    }
    if (const auto earlier = index.insert(position)) {
      fail("id", fmt::format("repeats the id of {}[{}]", list, *earlier));
    }
  }

  template <class Item>
  [[nodiscard]] std::size_t resolve(std::string_view key, const IdIndex<Item>& index,
                                    std::string_view kind, std::string_view target) const {
    const auto found = index.find(target);
    if (!found) {
      fail(key, fmt::format("there is no {} \"{}\"", kind, target));
    }
    return *found;
  }
};

}  // namespace jsrin::validation
