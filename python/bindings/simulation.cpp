#include "live.hpp"
#include "simulation/episode.hpp"
#include "simulation/simulation_text.hpp"
#include "simulation/simulator.hpp"

namespace jsrin::python {
namespace {

auto fields_of(const Blocking& blocking) {
  return std::tuple(blocking.part, blocking.low, blocking.high, blocking.arrivals, blocking.blocked,
                    blocking.moves, blocking.dropped);
}

void bind_result(nb::module_& module) {
  nb::class_<Simulation>(module, "Simulation")
      .def_prop_ro("blocking", [](const Simulation& result) { return fields_of(result.blocking); })
      .def_prop_ro("by_slice",
                   [](const Simulation& result) {
                     nb::list slices;
                     for (std::size_t slice = 0; slice < result.by_slice.size(); ++slice) {
                       slices.append(std::pair(result.network.data().slices[slice].id,
                                               fields_of(result.by_slice[slice])));
                     }
                     return slices;
                   })
      .def_prop_ro("shares",
                   [](const Simulation& result) {
                     return dict_of<&Share::slice, &Share::share>(result.shares);
                   })
      .def_ro("length", &Simulation::length)
      .def_ro("users", &Simulation::users)
      .def_ro("energy", &Simulation::energy)
      .def_ro("kwh", &Simulation::kwh)
      .def("to_csv",
           [](const Simulation& result) { return simulation_table(result, CsvFor::program); })
      .def("summary", nb::overload_cast<const Simulation&>(summarize));
}

/// A caller's policy drives it from Python, on the caller's own thread.
void bind_simulator(nb::module_& module) {
  nb::class_<UserRequest, User>(module, "UserRequest", "A user who asks for a placement.")
      .def_ro("time", &UserRequest::time)
      .def_ro("is_move", &UserRequest::is_move);
  nb::class_<Simulator>(module, "Simulator")
      .def("__init__",
           [](Simulator* self, const Events& events, std::uint64_t seed, const SharesById& shares,
              const std::string& warm_up) {
             new (self) Simulator(
                 events, {.seed = seed, .shares = listed_shares(shares), .warm_up = warm_up});
           })
      .def_prop_ro("ledger", &Simulator::ledger)
      .def("next",
           [](Simulator& simulator) {
             return simulator.next() ? std::optional(simulator.request()) : std::nullopt;
           })
      .def(
          "answer",
          [](Simulator& simulator, const UserPlacement* placement) {
            simulator.answer_with(placement == nullptr ? nullptr : &placement->assignment);
          },
          nb::arg().none())
      .def("result", &Simulator::result);
}

void bind_episode(nb::module_& module) {
  nb::class_<Episode>(module, "Episode")
      .def("__init__",
           [](Episode* self, const Events& events, std::uint64_t seed, const SharesById& shares,
              const std::string& warm_up, std::size_t offered) {
             new (self) Episode(events,
                                {.seed = seed, .shares = listed_shares(shares), .warm_up = warm_up},
                                offered);
           })
      .def("step",
           [](Episode& episode, std::size_t action) {
             const auto [weight, used] = episode.step(action);
             return std::pair(weight, used);
           })
      .def("observation",
           [](const Episode& episode) {
             std::vector<float> figures = episode.observation();
             const std::size_t size = figures.size();
             return to_array(std::move(figures), {size});
           })
      .def_prop_ro("is_over", &Episode::is_over)
      .def_prop_ro("offered", &Episode::offered)
      .def("result", &Episode::result);
}

}  // namespace

void bind_simulation(nb::module_& module) {
  nb::class_<Events>(module, "Events")
      .def_ro("notes", &Events::notes)
      .def_ro("warnings", &Events::warnings);
  module.def("load_events", load_events, WithoutGil());
  bind_result(module);
  bind_simulator(module);
  bind_episode(module);
  module.def(
      "simulate",
      [](const Events& events, std::uint64_t seed, const SharesById& shares,
         const std::string& warm_up, const std::string& policy, const StopFlag& stop) {
        return simulate(events, {.policy = policy,
                                 .seed = seed,
                                 .shares = listed_shares(shares),
                                 .warm_up = warm_up,
                                 .should_stop = stopped_by(stop, {}).should_stop});
      },
      WithoutGil());
}

}  // namespace jsrin::python
