#include "simulation/episode.hpp"

#include <algorithm>

namespace jsrin {
namespace {

constexpr std::size_t kFiguresOfUser = 5;
constexpr std::size_t kFiguresOfPlacement = 6;

void add_parts(std::vector<float>& figures, std::initializer_list<double> parts) {
  for (const double part : parts) {
    figures.push_back(static_cast<float>(std::clamp(part, 0.0, 1.0)));
  }
}

/// A half for a figure of 1, which in the problem's units is typical.
double squashed(double figure) {
  return figure / (1 + figure);
}

/// Of the slice's room, with this much more load. It is 1 where there is none.
double fullness(const Room& room, int capacity, double more = 0) {
  const double all = room.load(capacity) + room.left(capacity);
  return all > 0 ? (room.load(capacity) + more) / all : 1;
}

}  // namespace

Episode::Episode(const Events& events, const SimulateOptions& options, std::size_t most_offered)
    : simulator_(events, options), most_offered_(most_offered) {
  go_to_request();
}

void Episode::go_to_request() {
  // A bad user in the input ends it too.
  is_over_ = true;
  routes_.clear();
  if (simulator_.next()) {
    is_over_ = false;
    const Problem::User& user = ledger_->bookings.open().seat_for_search(simulator_.event().user);
    routes_ = ledger_->finder.several(user, most_offered_);
  }
}

Episode::Outcome Episode::step(std::size_t action) {
  if (is_over_) {
    throw InputError("the episode is over; reset() starts another");
  }
  const bool admits = action > 0 && action <= routes_.size();
  const Event& event = simulator_.event();
  const double users = (admits ? 1 : 0) - (event.kind == Event::Kind::moves ? 1 : 0);
  const double weight = users * event.user.weight;
  const double used = simulator_.tally().used();
  simulator_.answer(admits ? routes_[action - 1] : std::span<const Hop>());
  go_to_request();
  return {weight, simulator_.tally().used() - used};
}

std::vector<float> Episode::observation() const {
  const InstanceData& data = ledger_->instance.data();
  const std::size_t head =
      data.slices.size() + kFiguresOfUser + most_offered_ * kFiguresOfPlacement;
  const std::size_t size = head + 3 * data.nodes.size() + data.links.size() + data.resources.size();
  std::vector<float> figures;
  figures.reserve(size);
  if (!is_over_) {
    const Problem::User& user = problem_->users.front();
    add_user(user, figures);
    for (const Route& route : routes_) {
      add_placement(user, route, figures);
    }
    figures.resize(head);
    add_network(user, figures);
  }
  figures.resize(size);
  return figures;
}

void Episode::add_user(const Problem::User& user, std::vector<float>& figures) const {
  const Event& event = simulator_.event();
  figures.resize(problem_->slices.size());
  figures[user.slice] = 1;
  const double work = user.has_chain() ? problem_->chain_of(user).work_from(0) : user.work;
  add_parts(figures, {squashed(user.rate), squashed(work), squashed(event.user.weight),
                      event.kind == Event::Kind::moves ? 1.0 : 0, simulator_.tally().progress()});
}

void Episode::add_placement(const Problem::User& user, const Route& route,
                            std::vector<float>& figures) const {
  const Bookings& bookings = ledger_->bookings;
  const double energy = bookings.added_energy(user, route);
  const double waking = energy > 0 ? 1 - route_energy(*problem_, user, route) / energy : 0;
  const double delay =
      user.max_delay > 0 ? route_delay(*problem_, user, route) / user.max_delay : 1;
  const auto links = std::count_if(route.begin() + 1, route.end(),
                                   [](const Hop& hop) { return hop.link != kNone; });
  double fullest = 0;
  for (const auto& [capacity, amount] : total_uses(*problem_, user, route)) {
    fullest = std::max(fullest, fullness(bookings.room(user.slice), capacity, amount));
  }
  add_parts(figures,
            {1, squashed(energy), waking, delay, squashed(static_cast<double>(links)), fullest});
}

void Episode::add_network(const Problem::User& user, std::vector<float>& figures) const {
  const InstanceData& data = ledger_->instance.data();
  const Room& room = ledger_->bookings.room(user.slice);
  const std::size_t first_start = figures.size();
  figures.resize(first_start + data.nodes.size());
  for (const Problem::Arc& start : problem_->starts_of(user)) {
    figures[first_start + start.head] = 1;
  }
  for (int node = 0; node < problem_->node_count(); ++node) {
    figures.push_back(ledger_->bookings.awake().contains(node) ? 1 : 0);
  }
  for (int node = 0; node < problem_->node_count(); ++node) {
    add_parts(figures, {fullness(room, node)});
  }
  const std::size_t first_link = figures.size();
  figures.resize(first_link + data.links.size());
  for (int link = 0; link < problem_->link_count(); ++link) {
    const double part = std::min(1.0, fullness(room, problem_->bandwidth_of(link)));
    float& fuller = figures[first_link + problem_->given_link(link)];
    fuller = std::max(fuller, static_cast<float>(part));
  }
  for (int resource = 0; resource < std::ssize(data.resources); ++resource) {
    add_parts(figures, {fullness(room, problem_->first_resource + resource)});
  }
}

}  // namespace jsrin
