#pragma once

#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "jsrin/error.hpp"
#include "jsrin/periods.hpp"

// A path a - b - c - dc, and its periods as text.
namespace jsrin::test {

using Lines = std::vector<std::string>;
using testing::HasSubstr;

inline const Input kPath{"net.json", R"({"format": "jsrin-instance/1",
  "units": {"rate": "Mbit/s", "delay": "ms", "energy": "W"},
  "nodes": [{"id": "a", "capacity": 10, "energy": 1, "activation": 4, "label": "New York", "x": 0, "y": 0},
            {"id": "b", "capacity": 20, "energy": 2, "x": 10, "y": 0},
            {"id": "c", "capacity": 30, "energy": 3},
            {"id": "dc", "capacity": 99, "energy": 4, "cloud": true}],
  "links": [{"from": "a", "to": "b", "capacity": 5}, {"from": "b", "to": "c", "capacity": 6},
            {"from": "c", "to": "dc", "capacity": 7}],
  "slices": [{"id": "eMBB"}, {"id": "URLLC"}],
  "users": [{"id": "own", "slice": "eMBB", "node": "a", "rate": 1}]})"};

inline Input table(const std::string& text) {
  return {"table.csv", text};
}

inline std::string whole(double number) {
  return std::to_string(static_cast<long long>(number));
}

/// For each period, its time and then what `describe` says of its instance.
template <class Describe>
Lines lines(const Periods& periods, Describe describe) {
  Lines all;
  for (std::size_t position = 0; position < periods.count; ++position) {
    const Period period = periods.make(position);
    all.push_back(period.time + describe(period.instance.data()));
  }
  return all;
}

/// As in "08:00 u1@a=5".
inline Lines users_of(const Periods& periods) {
  return lines(periods, [](const InstanceData& data) {
    std::string text;
    for (const User& user : data.users) {
      text += " " + user.id + "@" + user.node + "=" + whole(user.rate);
    }
    return text;
  });
}

template <class Action>
std::string refusal(Action action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "not refused";
}

inline std::string refusal_of(const ImportOptions& import, const PeriodOptions& options = {}) {
  return refusal([&] { load_periods(kPath, import, options); });
}

}  // namespace jsrin::test
