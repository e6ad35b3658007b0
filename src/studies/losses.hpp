#pragma once

#include <array>
#include <span>
#include <string_view>
#include <vector>

#include "jsrin/failures.hpp"

// Why a failure loses users, and the sums of what it loses.
namespace jsrin {

using Cause = Loss LossByCause::*;

struct NamedCause {
  Cause cause;
  std::string_view column;  ///< what the names of its columns start with
  std::string_view words;
};

/// Those at a failed node are lost whatever the network is like, so they are not among these.
inline constexpr std::array<NamedCause, 3> kCausesElsewhere{
    {{&LossByCause::cut_off, "cut_off", "cut off"},
     {&LossByCause::capacity, "capacity", "for capacity"},
     {&LossByCause::delay, "delay", "for delay"}}};

/// For each of the `lost`, who are positions of users. `failed` is the instance under the failure.
std::vector<Cause> causes_of_loss(const Instance& instance, const Instance& failed,
                                  const Failure& failure, std::span<const std::size_t> lost,
                                  const SolveOptions& options);

inline void add_loss(Loss& sum, const Loss& more) {
  sum.users += more.users;
  sum.rate += more.rate;
}

Loss lost_elsewhere(const LossByCause& causes);

/// How much more the one is than the other; nothing unless it has more users.
Loss excess_of(const Loss& one, const Loss& other);

}  // namespace jsrin
