#pragma once

#include <memory>
#include <span>
#include <vector>

#include "ledger/room.hpp"
#include "routing/route_finder.hpp"
#include "solvers/exact/cut.hpp"
#include "solvers/exact/viable_routes.hpp"

namespace jsrin {

/// A question whose two answers divide a slice's plans.
struct Question {
  /// With a member (a position among the slice's users): does its route start with `prefix`? The
  /// user's own node alone asks whether it is admitted. With kNone: do more than `count` users
  /// cross the link, or if that is kNone too, are more than `count` admitted?
  int member = kNone;
  int count = 0;
  int link = kNone;
  std::vector<int> prefix;
};

/// The answers on the way from a search tree's root to one of its nodes, newest first.
struct Answers {
  std::shared_ptr<const Answers> earlier;
  Question question;
  bool yes;
  std::shared_ptr<const Cut> row;  ///< what an answer about a link says to an LP
};

/// Adds an answer in a slice of so many users.
inline std::shared_ptr<const Answers> with_answer(std::shared_ptr<const Answers> earlier,
                                                  const Question& question, bool yes,
                                                  std::size_t members) {
  Answers answers{std::move(earlier), question, yes};
  if (question.link != kNone) {
    answers.row =
        std::make_shared<const Cut>(Cut{.kind = yes ? Cut::Kind::at_least : Cut::Kind::at_most,
                                        .link = question.link,
                                        .members = std::vector<char>(members, 1),
                                        .most = yes ? -(question.count + 1) : question.count});
  }
  return std::make_shared<const Answers>(std::move(answers));
}

/// What the answers leave open to one user.
class UserRestrictions {
 public:
  void clear() {
    required_ = {};
    barred_.clear();
  }

  /// `prefix` must stay alive.
  void add(std::span<const int> prefix, bool yes) {
    if (!yes) {
      barred_.push_back(prefix);
    } else if (prefix.size() > required_.size()) {
      required_ = prefix;
    }
  }

  [[nodiscard]] bool must_be_admitted() const { return !required_.empty(); }

  [[nodiscard]] bool admission_is_open() const {
    return required_.empty() && std::ranges::none_of(barred_, [](std::span<const int> prefix) {
             return prefix.size() == 1;
           });
  }

  /// For a walk whose shorter starts are not barred.
  [[nodiscard]] WalkUse use_of(std::span<const Hop> walk) const {
    if (walk.size() <= required_.size() && walk.back().node != required_[walk.size() - 1]) {
      return WalkUse::barred;
    }
    for (const std::span<const int> prefix : barred_) {
      if (prefix.size() == walk.size() && starts_with(walk, prefix)) {
        return WalkUse::barred;
      }
    }
    return walk.size() < required_.size() ? WalkUse::passes : WalkUse::may_end;
  }

  [[nodiscard]] bool allows(std::span<const Hop> route) const {
    return starts_with(route, required_) &&
           std::none_of(barred_.begin(), barred_.end(),
                        [&](std::span<const int> prefix) { return starts_with(route, prefix); });
  }

 private:
  static bool starts_with(std::span<const Hop> walk, std::span<const int> prefix) {
    return prefix.size() <= walk.size() &&
           std::equal(prefix.begin(), prefix.end(), walk.begin(),
                      [](int node, const Hop& hop) { return hop.node == node; });
  }

  std::span<const int> required_;
  std::vector<std::span<const int>> barred_;
};

/// How a node stands in the plans under consideration.
struct NodeTerms {
  double capacity;  ///< 0 if it sleeps
  double toll;      ///< per unit of work; it stands in for the activation
};

/// One part of a slice's plans: those that fit the answers, leave some nodes asleep, and need a
/// share in a given range.
struct Restrictions {
  void set(const Problem& problem, int slice_position, const Answers* answers,
           std::span<const NodeTerms> terms, double least_share, double most_share,
           const ViableRoutes* lists = nullptr) {
    viable = lists;
    slice = slice_position;
    nodes = terms;
    low_share = least_share;
    top_share = most_share;
    users.resize(problem.slices[slice].users.size());
    for (UserRestrictions& user : users) {
      user.clear();
    }
    rows.clear();
    fewest_admitted = 0;
    most_admitted = static_cast<int>(users.size());
    for (; answers != nullptr; answers = answers->earlier.get()) {
      const Question& question = answers->question;
      if (question.member != kNone) {
        users[question.member].add(question.prefix, answers->yes);
      } else if (answers->row) {
        add_row(answers->row);
      } else if (answers->yes) {
        fewest_admitted = std::max(fewest_admitted, question.count + 1);
      } else {
        most_admitted = std::min(most_admitted, question.count);
      }
    }
  }

  /// A newer answer about the same link and in the same direction says more.
  void add_row(const std::shared_ptr<const Cut>& row) {
    if (std::ranges::none_of(rows, [&](const auto& newer) {
          return newer->link == row->link && newer->kind == row->kind;
        })) {
      rows.push_back(row);
    }
  }

  [[nodiscard]] ViableRoutes::List viable_list(int member) const {
    return viable != nullptr ? viable->lists[member] : ViableRoutes::List{};
  }
  [[nodiscard]] bool allows(int member, std::span<const Hop> route) const {
    return users[member].allows(route) && (viable == nullptr || viable->allows(member, route));
  }

  /// The most work that one user can place on a node.
  [[nodiscard]] double room(int node) const { return slice_room(nodes[node].capacity, top_share); }

  [[nodiscard]] double link_room(const Problem& problem, int link) const {
    return slice_room(problem.links[link].capacity, top_share);
  }
  [[nodiscard]] bool carries(const Problem& problem, int link, double rate) const {
    return within(rate, link_room(problem, link));
  }

  /// With tolls.
  [[nodiscard]] double energy(const Problem& problem, const Problem::User& user,
                              std::span<const Hop> route) const {
    double tolls = 0;
    for (const Hop& hop : route) {
      tolls += hop.work * nodes[hop.node].toll;
    }
    return route_cost(problem, user, route) + tolls;
  }

  int slice = 0;
  std::span<const NodeTerms> nodes;
  double low_share = 0;
  double top_share = 0;
  std::vector<UserRestrictions> users;   ///< [member]
  Cuts rows;                             ///< of the answers about links
  const ViableRoutes* viable = nullptr;  ///< null if no user has a list
  int fewest_admitted = 0;
  int most_admitted = 0;
};

}  // namespace jsrin
