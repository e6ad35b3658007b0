#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "periods/arrivals.hpp"
#include "support/random.hpp"

// Users who arrive at random. Periods and events both come from these, and so agree for a seed.
namespace jsrin {

struct Visitor {
  User user;
  Random random;
  double arrives;
  double leaves;
  double moves;  ///< next
  bool returns;  ///< its route ends wherever it is
};

/// Who comes, and where they go.
class VisitorModel {
 public:
  VisitorModel(ArrivalProcess process, const InstanceData& data,
               std::shared_ptr<const Coverage> coverage);
  VisitorModel(const VisitorModel&) = delete;
  VisitorModel& operator=(const VisitorModel&) = delete;

  [[nodiscard]] const ArrivalProcess& process() const { return process_; }
  /// Those of whom arrivals are copies.
  [[nodiscard]] const std::vector<User>& models() const { return models_; }

  [[nodiscard]] Visitor draw(std::uint64_t seed, std::size_t number, double time) const;
  /// Makes the move that is due, and draws the time of the next.
  void move(Visitor& visitor) const;

 private:
  [[nodiscard]] bool has_position(const User& user) const { return coverage_ && position_of(user); }
  [[nodiscard]] bool can_move(const User& user) const;
  void relocate(User& user, Random& random) const;

  ArrivalProcess process_;
  std::vector<User> models_;
  std::vector<Slice> slices_;
  std::vector<std::string> ids_;
  std::unordered_map<std::string, std::size_t> positions_;
  std::vector<std::size_t> sites_;
  std::vector<std::vector<std::size_t>> neighbours_;
  std::unordered_map<std::string, std::vector<const User*>> models_served_at_;  ///< by node
  std::shared_ptr<const Coverage> coverage_;
};

/// The arrivals of one seed, in order. A steady state has as many users as arrive in one mean
/// lifetime, and an exponential stay has no memory. So those of the lifetime before the start all
/// arrive at the start.
class VisitorStream {
 public:
  /// `model` must stay alive.
  VisitorStream(const VisitorModel& model, double start, std::uint64_t seed);

  std::optional<Visitor> next_before(double end);

 private:
  const VisitorModel* model_;
  double cycle_;
  double start_;
  std::uint64_t seed_;
  Random gaps_;
  double next_arrival_;
  std::size_t arrived_ = 0;
};

}  // namespace jsrin
