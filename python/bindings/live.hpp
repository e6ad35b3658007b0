#pragma once

#include <nanobind/ndarray.h>
#include <nanobind/stl/shared_ptr.h>

#include <memory>
#include <utility>
#include <vector>

#include "bindings.hpp"
#include "jsrin/live.hpp"

namespace jsrin::python {

/// In Python a placement knows its user, so that it can be booked by itself.
struct UserPlacement : Placement {
  std::shared_ptr<const User> user;
};

using SharesById = std::map<std::string, double>;

inline std::vector<Share> listed_shares(const SharesById& shares) {
  std::vector<Share> list;
  for (const auto& [slice, share] : shares) {
    list.push_back({slice, share});
  }
  return list;
}

template <auto Name, auto Figure, class Item>
nb::dict dict_of(const std::vector<Item>& items) {
  nb::dict figures;
  for (const Item& item : items) {
    figures[nb::cast(item.*Name)] = item.*Figure;
  }
  return figures;
}

/// A NumPy array that takes over the values.
template <class Value>
nb::ndarray<nb::numpy, Value> to_array(std::vector<Value> values,
                                       std::initializer_list<std::size_t> shape) {
  // Even an empty array needs an address.
  values.reserve(1);
  auto* kept = new std::vector<Value>(std::move(values));
  const nb::capsule owner(
      kept, [](void* list) noexcept { delete static_cast<std::vector<Value>*>(list); });
  return {kept->data(), shape, owner};
}

}  // namespace jsrin::python
