#pragma once

#include "jsrin/instance.hpp"

namespace jsrin {

/// The largest step of which every weight is a whole multiple, so that the admitted weights of two
/// plans are equal or differ by at least this. It is never below a millionth of the largest weight.
double weight_step(const InstanceData& data);

bool has_unequal_weights(const InstanceData& data);

/// A bound on the admitted weight, tightened since weights come in steps.
double round_down_weight(const InstanceData& data, double weight);

/// No valid plan spends more, unless a chain goes round a loop between two stages.
double most_energy(const InstanceData& data);

/// An `alpha` at which one weight_step() is worth more than any plan's energy.
double admission_first_alpha(const InstanceData& data);

}  // namespace jsrin
