// Times `exact` beside the route MILP alone, on one thread, for every kind of small instance.
// Usage: kinds [USERS [NODES [SEEDS [CAP_SECONDS [KIND]]]]]

#include <fmt/format.h>

#include <span>
#include <string>

#include "helpers/small_instances.hpp"
#include "solvers/baselines/water_filling.hpp"
#include "solvers/formulations/milp_methods.hpp"
#include "solvers/methods.hpp"

namespace {

struct Timing {
  double seconds = 0;
  int proven = 0;
};

void time_method(const jsrin::Problem& problem, double cap, void (*method)(jsrin::Run&),
                 Timing& timing) {
  const jsrin::SolveOptions options{
      .method = jsrin::Method::exact, .time_limit = cap, .threads = 1};
  jsrin::Run run(problem, options);
  run.offer(jsrin::water_filling(run.problem(), run.watch()).solution);
  method(run);
  timing.seconds += run.seconds();
  timing.proven += run.optimal() ? 1 : 0;
}

void compare(std::span<char*> arguments) {
  const auto argument = [&](std::size_t place, const char* otherwise) {
    return std::string(place < arguments.size() ? arguments[place] : otherwise);
  };
  const jsrin::testing::Size size{.nodes = std::stoi(argument(2, "12")),
                                  .users = std::stoi(argument(1, "15"))};
  const int seeds = std::stoi(argument(3, "2"));
  const double cap = std::stod(argument(4, "5"));
  fmt::print("| kind | exact, s | proven | route MILP, s | proven |\n|---|---|---|---|---|\n");
  for (const std::string_view kind : jsrin::testing::kKinds) {
    if (!kind.starts_with(argument(5, ""))) {
      continue;
    }
    Timing exact;
    Timing milp;
    for (int seed = 1; seed <= seeds; ++seed) {
      const jsrin::Problem problem(jsrin::testing::small_instance(kind, seed, size));
      time_method(problem, cap, jsrin::optimise, exact);
      time_method(problem, cap, jsrin::solve_route_model, milp);
    }
    fmt::print("| {} | {:.3f} | {} | {:.3f} | {} |\n", kind, exact.seconds / seeds, exact.proven,
               milp.seconds / seeds, milp.proven);
    std::fflush(stdout);
  }
}

}  // namespace

int main(int count, char** arguments) {
  try {
    compare({arguments, arguments + count});
  } catch (const std::exception& error) {
    std::puts(error.what());
    return 2;
  }
}
