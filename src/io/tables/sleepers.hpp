#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "io/tables/slice_loads.hpp"
#include "jsrin/check.hpp"

namespace jsrin {

/// Something that a plan wakes or lets sleep: a node that can compute, a link with an activation,
/// or a resource. It is in service.
struct Sleeper {
  PlaceKind kind;
  std::size_t place;
  int units;  ///< a node's servers, and else 1
  int awake;  ///< of those
};

std::vector<Sleeper> sleepers_of(const InstanceData& data, const Verdict& verdict);

std::string_view kind_word(PlaceKind kind);

/// What tables call the places of one network. A parallel link has its true ends, not its junction.
class PlaceLabels {
 public:
  struct OfLink {
    std::string name;  ///< as in "A-B#2"
    std::string own_id;
    std::string to;
    bool is_second_half = false;
  };

  explicit PlaceLabels(const InstanceData& data);

  [[nodiscard]] const OfLink& link(std::size_t position) const { return links_[position]; }
  [[nodiscard]] const std::string& name(PlaceKind kind, std::size_t place) const;
  /// Empty for all but a link that has one.
  [[nodiscard]] std::string_view own_id(PlaceKind kind, std::size_t place) const;

 private:
  std::vector<std::string> nodes_;
  std::vector<OfLink> links_;
  std::vector<std::string> resources_;
};

}  // namespace jsrin
