#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "jsrin/instance.hpp"
#include "model/access.hpp"
#include "support/random.hpp"

namespace jsrin::report {

/// Each user's slice and node by position, and the users that the page lists.
struct Roster {
  Roster(const Instance& instance, std::size_t most_listed) {
    const std::vector<User>& users = instance.data().users;
    for (const User& user : users) {
      slice.push_back(instance.find_slice(user.slice).value_or(0));
      node.push_back(instance.find_node(home_of(user)));
    }
    const std::size_t count = std::min(users.size(), most_listed);
    for (std::size_t rank = 0; rank < count; ++rank) {
      // Users are often dealt to slices in turn, so a fixed stride could miss whole slices.
      const std::size_t first = rank * users.size() / count;
      const std::size_t next = (rank + 1) * users.size() / count;
      listed.push_back(first + scramble(rank) % (next - first));
    }
  }

  std::vector<std::size_t> slice;
  std::vector<std::optional<std::size_t>> node;  ///< none for a user whom no cell covers
  std::vector<std::size_t> listed;
};

}  // namespace jsrin::report
