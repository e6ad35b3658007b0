#pragma once

#include <exception>
#include <utility>
#include <vector>

#include "jsrin/failures.hpp"
#include "jsrin/timeline.hpp"

namespace jsrin {

/// A study with the rows that it finished, and the InputError that ended it, if one did.
template <class Study>
struct Attempt {
  Study study;
  std::exception_ptr error;

  Study whole() && {
    if (error) {
      std::rethrow_exception(error);
    }
    return std::move(study);
  }
};

/// timeline() and failures(), which throw only for what is wrong before the first row is begun.
Attempt<Timeline> attempt_timeline(const Periods& periods, const TimelineOptions& options);
Attempt<Failures> attempt_failures(const Instance& instance, const std::vector<Failure>& list,
                                   const FailureOptions& options);

}  // namespace jsrin
