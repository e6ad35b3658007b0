#include "periods/visitors.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/network/junctions.hpp"
#include "io/unfilled.hpp"
#include "model/access.hpp"
#include "periods/profile.hpp"
#include "presets/fill.hpp"

namespace jsrin {
namespace {

double exponential(Random& random, double mean) {
  return std::isinf(mean) ? mean : -mean * std::log1p(-random.uniform());
}

}  // namespace

VisitorModel::VisitorModel(ArrivalProcess process, const InstanceData& data,
                           std::shared_ptr<const Coverage> coverage)
    : process_(std::move(process)),
      models_(data.users),
      slices_(data.slices),
      neighbours_(data.nodes.size()),
      coverage_(std::move(coverage)) {
  for (const Node& node : data.nodes) {
    positions_.emplace(node.id, ids_.size());
    ids_.push_back(node.id);
  }
  for (const Node* site : sites_for_users(data.nodes)) {
    sites_.push_back(positions_.at(site->id));
  }
  for (const Link& link : data.links) {
    const std::size_t from = positions_.at(link.from);
    const std::size_t to = positions_.at(link.to);
    for (const auto& [here, there] : {std::pair(from, to), std::pair(to, from)}) {
      if (!data.nodes[there].cloud && !is_junction(data.nodes[there])) {
        neighbours_[here].push_back(there);
      }
    }
  }
  for (const User& model : models_) {
    for (std::size_t way = 0; model.access && way < model.access->size(); ++way) {
      models_served_at_[(*model.access)[way].node].push_back(&model);
    }
  }
}

Visitor VisitorModel::draw(std::uint64_t seed, std::size_t number, double time) const {
  Random random(seed, stream_of("arrivals") + number);
  const double leaves = time + exponential(random, process_.lifetime);
  User user = models_.empty() ? unfilled_user("", ids_[random.pick(sites_)]) : random.pick(models_);
  user.id = 'u' + std::to_string(number);
  if (models_.empty()) {
    user.slice = random.pick(slices_).id;
  }
  if (models_.empty() && coverage_) {
    coverage_->scatter(user, random);
  }
  const double moves = time + exponential(random, process_.dwell);
  const bool returns =
      has_position(user) ? user.to == coverage_->nearest_cell(user) : user.to == home_of(user);
  const bool stays = std::isinf(moves) || !can_move(user);
  return {std::move(user), random, time, leaves, stays ? kForever : moves, returns};
}

void VisitorModel::move(Visitor& visitor) const {
  relocate(visitor.user, visitor.random);
  if (visitor.returns) {
    visitor.user.to = home_of(visitor.user);
  }
  visitor.moves += can_move(visitor.user) ? exponential(visitor.random, process_.dwell) : kForever;
}

bool VisitorModel::can_move(const User& user) const {
  return has_position(user) ||
         !(user.access ? user.access->empty() : neighbours_[positions_.at(user.node)].empty());
}

void VisitorModel::relocate(User& user, Random& random) const {
  if (has_position(user)) {
    coverage_->move(user, random);
  } else if (user.access) {
    // Without the radio's figures, the only known places are those of the other users.
    const User& other = *random.pick(models_served_at_.at(random.pick(*user.access).node));
    user.access = other.access;
    if (const auto position = position_of(other)) {
      set_position(user, *position);
    }
  } else {
    user.node = ids_[random.pick(neighbours_[positions_.at(user.node)])];
    user.paths.reset();  // they start at the node that it has left
  }
}

VisitorStream::VisitorStream(const VisitorModel& model, double start, std::uint64_t seed)
    : model_(&model),
      cycle_(model.process().curve ? cycle_of(model.process().curve.value()) : 0),
      start_(start),
      seed_(seed),
      gaps_(seed, stream_of("gaps between arrivals")),
      next_arrival_(start - model.process().lifetime +
                    exponential(gaps_, 1 / model.process().rate)) {}

std::optional<Visitor> VisitorStream::next_before(double end) {
  const ArrivalProcess& process = model_->process();
  while (next_arrival_ < end) {
    const double time = std::max(next_arrival_, start_);
    const bool comes = !process.curve || gaps_.chance(factor_at(*process.curve, cycle_, time));
    next_arrival_ += exponential(gaps_, 1 / process.rate);
    if (comes) {
      return model_->draw(seed_, arrived_++, time);
    }
  }
  return std::nullopt;
}

}  // namespace jsrin
