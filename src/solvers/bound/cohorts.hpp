#pragma once

#include <memory>
#include <span>
#include <vector>

#include "indexed/problem.hpp"

namespace jsrin {

/// The part of a delay budget that each kind of delay takes.
struct DelayWeights {
  double link_delay;
  double latency;
  double node_delay;

  static DelayWeights of(const Problem::User& user);

  [[nodiscard]] double part_for(const Problem::Link& link) const {
    return link_delay * link.delay + latency * link.latency;
  }
};

/// The least figures of some users' chains, which are of one type and have one destination.
struct CohortChain {
  Chain least;
  Chain per_work;    ///< over each user's work
  double max_delay;  ///< the most
  int type;
  /// The stage with the most work, whose node stands for a whole walk. kNone for plain traffic.
  int main_stage = kNone;
};

/// Users of one slice at one node who are alike enough to share their prices. Its figures are those
/// of its easiest members, so what it cannot do, none of them can.
struct Cohort {
  int slice;
  int node;
  int paths;  ///< as a user's; one with prescribed paths is alone in its cohort
  int first;  ///< its members are [first, end) of Cohorts::members
  int end;
  double work;           ///< of all members
  double worth;          ///< likewise
  double rate_per_work;  ///< of a chain, over all its legs
  double least_rate;
  DelayWeights delay;
  /// Null if they divide their work. If not, searches keep to the delay budget by themselves.
  std::shared_ptr<const CohortChain> chain;

  std::span<const Problem::Arc>
      starts;  ///< in the problem; a user with access is alone in its cohort

  [[nodiscard]] bool has_access() const { return starts.front().link != kNone; }

  /// The part of its work that is surely on a column's node.
  [[nodiscard]] double part_on_site() const {
    if (!chain) {
      return 1;
    }
    return chain->main_stage == kNone ? 0 : chain->per_work.work(chain->main_stage);
  }

  [[nodiscard]] bool may_cross(const Problem& problem, int link) const {
    return within(least_rate, problem.most_link_room(slice, link));
  }
};

struct Member {
  int user;
  double density;  ///< worth per unit of work
  double work;
};

/// The users that a bound counts, in cohorts.
class Cohorts {
 public:
  /// `counted` is by user, and so is `kin` unless it is empty: users who differ in it stay apart.
  Cohorts(const Problem& problem, const std::vector<char>& counted, std::span<const int> kin = {});

  [[nodiscard]] int size() const { return static_cast<int>(cohorts_.size()); }
  /// They are in order of slice.
  [[nodiscard]] const Cohort& operator[](int cohort) const { return cohorts_[cohort]; }
  /// By rising density.
  [[nodiscard]] std::span<const Member> members(int cohort) const {
    return std::span(members_).subspan(cohorts_[cohort].first,
                                       cohorts_[cohort].end - cohorts_[cohort].first);
  }
  /// Of all members.
  [[nodiscard]] double worth() const { return worth_; }

  /// Parts the users who are marked from the others of their cohort. Returns each cohort's earlier
  /// position.
  std::vector<int> split(const Problem& problem, const std::vector<char>& marked);

 private:
  void add_cohort(const Problem& problem, int first, int end);

  std::vector<Cohort> cohorts_;
  std::vector<Member> members_;
  double worth_ = 0;
};

}  // namespace jsrin
