#pragma once

#include <string>
#include <vector>

#include "jsrin/instance.hpp"
#include "jsrin/plan.hpp"

// A user's demand, whether it divides its work or has a chain.
namespace jsrin {

/// Calls visit(rate) for the rate before the first stage, and after each.
template <class Visit>
void for_each_rate(const User& user, Visit visit) {
  double rate = user.rate;
  visit(rate);
  for (std::size_t stage = 0; user.chain && stage < user.chain->size(); ++stage) {
    rate = (*user.chain)[stage].rate.value_or(rate);
    visit(rate);
  }
}

/// Calls visit(work) for each stage, or once for a user without a chain.
template <class Visit>
void for_each_work(const User& user, Visit visit) {
  if (!user.chain) {
    visit(user.work.value_or(user.rate));
    return;
  }
  for (const Stage& stage : *user.chain) {
    visit(stage.work);
  }
}

/// 0 for plain traffic.
double total_work(const User& user);

/// Multiplies every rate and work, and no need.
void scale_demand(User& user, double factor);

bool has_needs(const User& user);
bool has_chains(const InstanceData& data);

/// Every kind that a node has or a stage needs, in the order in which they first appear. Throws
/// InputError if they are too many.
std::vector<std::string> kinds_of(const InstanceData& data);

/// 0 for a kind that is not listed.
double amount_of(const std::vector<Amount>& amounts, const std::string& kind);

/// The work by node. For a chain it follows from the stages that are on the route, whatever the
/// assignment's `compute` says.
std::vector<Compute> computing_of(const User& user, const Assignment& assignment);

/// [link of the route]: the rate on it.
std::vector<double> rates_along(const User& user, const Assignment& assignment);

}  // namespace jsrin
