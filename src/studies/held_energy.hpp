#pragma once

#include <vector>

#include "jsrin/check.hpp"

namespace jsrin {

/// Links may have other prices than the rest, or none.
struct EnergyByPayer {
  double links = 0;
  double rest = 0;

  [[nodiscard]] double total() const { return links + rest; }
};

/// What a plan spends on its links themselves, for their loads and their activation.
double energy_of_links(const InstanceData& data, const Verdict& verdict);

/// Sums up a series of periods, so that it can tell afterwards what one plan would have spent in
/// them all. Its memory does not grow with the periods.
class HeldEnergy {
 public:
  explicit HeldEnergy(const InstanceData& network);

  /// `admitted` says for each user whether its demand counts.
  void add(const Instance& instance, const std::vector<bool>& admitted, double length);

  /// [node, then link, then resource]: the part of it, or of its servers, that is awake.
  static std::vector<double> awake_parts(const InstanceData& data, const Verdict& verdict);
  /// With those parts awake whenever they are in service.
  [[nodiscard]] EnergyByPayer activation_of(const std::vector<double>& parts) const;

  /// The plan keeps awake what it has awake, and each slice's loads rise and fall with its demand.
  [[nodiscard]] EnergyByPayer holding(const Instance& instance, const Plan& plan,
                                      const Verdict& verdict) const;

 private:
  /// One slice's demand times a unit energy times the length, summed over the periods.
  struct SliceSums {
    std::vector<double> nodes;  ///< by its work
    std::vector<double> links;  ///< by its rate
    std::vector<double> resources;
    double ways_in = 0;
  };

  std::size_t first_link_;
  std::size_t first_resource_;
  std::vector<double> activation_;  ///< as awake_parts(): if all of it were always awake
  std::vector<SliceSums> slices_;
};

}  // namespace jsrin
