#pragma once

#include "live/policies.hpp"

namespace jsrin {

/// Bid prices (docs/simulate.md). Now and then it solves the relaxation for the users who are
/// there, admitted or not, and averages the duals. A user takes the route that is cheapest with
/// those, and is turned away if they come to more than its worth.
std::unique_ptr<AdmissionRule> price_policy(LiveLedger::State& ledger,
                                            const std::function<bool()>& should_stop);

}  // namespace jsrin
