#include "model/access.hpp"

#include <algorithm>

namespace jsrin {

const WayIn* way_in_at(const User& user, std::string_view node) {
  if (!user.access) {
    return nullptr;
  }
  const auto found = std::ranges::find(*user.access, node, &WayIn::node);
  return found == user.access->end() ? nullptr : &*found;
}

bool may_start_at(const User& user, std::string_view node) {
  return user.access ? way_in_at(user, node) != nullptr : user.node == node;
}

std::string_view home_of(const User& user) {
  return user.access && !user.access->empty() ? user.access->front().node : user.node;
}

}  // namespace jsrin
