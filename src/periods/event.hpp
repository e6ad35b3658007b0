#pragma once

#include <cstdint>

#include "jsrin/instance.hpp"

namespace jsrin {

struct Event {
  /// In the order in which those of one time happen.
  enum class Kind : std::uint8_t { leaves, moves, arrives };

  double time = 0;
  Kind kind = Kind::arrives;
  /// It stands for someone who came before the start, so that the network does not start empty.
  bool is_prelude = false;
  User user;  ///< only its id if it leaves
};

/// Events in order of time. Only a user who has arrived moves or leaves.
class EventSource {
 public:
  virtual ~EventSource() = default;

  /// False after the last.
  virtual bool next(Event& event) = 0;
};

}  // namespace jsrin
