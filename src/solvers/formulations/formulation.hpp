#pragma once

#include <optional>
#include <vector>

#include "indexed/solution.hpp"
#include "linear/linear_model.hpp"
#include "solvers/formulations/listing.hpp"
#include "support/watch.hpp"

namespace jsrin {

/// A MILP of a problem, with the meaning of its variables. kNone stands for a variable that the
/// model does without.
struct Formulation {
  /// One route or path that a user may take.
  struct Choice {
    Route route;  ///< a hop without a work variable does the work written here
    int taken;
    std::vector<int> work;     ///< [hop]
    std::vector<int> crossed;  ///< [hop]; empty if traffic always crosses the whole route
  };

  /// The ways of a user with a chain.
  struct Flow {
    /// Out of a node on one leg: by a link, or with kNone by running the stage there. A way in
    /// leaves the node kNone.
    struct Step {
      int leg;
      int node;
      int link;
      int variable;
    };

    std::vector<Step> steps;  ///< in order of leg and node
    int stays = kNone;        ///< on its earlier route, which takes none of the steps
    int moved = kNone;
  };

  /// The values that stand for a solution, less the users whose route is not in the model.
  [[nodiscard]] std::vector<double> encode(const Problem& problem, const Solution& solution) const;
  [[nodiscard]] Solution decode(const Problem& problem, const std::vector<double>& values) const;

  /// Variables with a positive gain admit a user; those with a negative gain spend energy.
  LinearModel model;
  std::vector<int> shares;           ///< [slice]
  std::vector<int> awake;            ///< [capacity]
  std::vector<int> further_servers;  ///< [wakeable capacity]; empty if no node has any
  /// A slice's load on a capacity above its minimum.
  struct PoolDraw {
    int slice;
    int capacity;
    int variable;
  };
  std::vector<PoolDraw> pool_draws;          ///< in order of slice
  std::vector<int> admitted;                 ///< [user]
  std::vector<std::vector<Choice>> choices;  ///< [user]
  std::vector<Flow> flows;                   ///< [user]; empty without chains
};

/// One binary for each user and route, and one amount for each user and node. Throws
/// InputError if there is too much to list.
Formulation formulate_routes(const Problem& problem);
/// Returns nothing instead, and also when the watch stops.
std::optional<Formulation> try_to_formulate_routes(const Problem& problem, Watch watch);

/// Binaries for each user and link, for export. Throws InputError if they would be too many.
Formulation formulate_flows(const Problem& problem);

/// Throws InputError if the paper's model of them would be too large, or lacks a key of the
/// instance.
Listing list_paths_for_paper(const Problem& problem);
/// C1 to C9 as the paper prints them, with the smallest big M that is valid. Returns nothing when
/// the watch stops.
std::optional<Formulation> try_to_formulate_paper(const Problem& problem, Listing paths,
                                                  Watch watch);

}  // namespace jsrin
