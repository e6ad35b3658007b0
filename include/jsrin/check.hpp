#pragma once

#include <string>
#include <vector>

#include "jsrin/api.hpp"
#include "jsrin/instance.hpp"
#include "jsrin/plan.hpp"

namespace jsrin {

struct Violation {
  std::string rule;     ///< "C1" to "C9", "quota", "needs", "route", or "totals" for a wrong figure
  std::string place;    ///< for example `slice "video" on node "a"`
  double amount = 0;    ///< by how much the rule is broken; 0 where that has no size
  std::string message;  ///< the cause, with its numbers
};

/// The checker's findings. The lists follow the order of the instance, or of the plan.
struct Verdict {
  std::vector<Violation> violations;
  Totals totals;
  std::vector<std::vector<double>> node_load;  ///< [slice][node]
  std::vector<std::vector<double>> link_load;  ///< [slice][link], in both directions
  std::vector<double> delays;                  ///< [assignment]
  /// [slice][link]: the part of a duplex link's load that goes from `to` to `from`. Empty if there
  /// is no such link.
  std::vector<std::vector<double>> return_load;
  std::vector<int> servers;                        ///< [node]: how many are awake
  std::vector<std::string> kinds;                  ///< all that nodes have or stages need
  std::vector<std::vector<double>> kind_load;      ///< [kind][node]
  std::vector<std::vector<double>> resource_load;  ///< [slice][resource]

  [[nodiscard]] bool valid() const { return violations.empty(); }
};

/// Judges and scores a plan. It needs only `assignments`, and `shares` under global sharing;
/// totals, a bound and a list of rejections are verified where the plan states them.
JSRIN_API Verdict check(const Instance& instance, const Plan& plan);

}  // namespace jsrin
