#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "solvers/exact/cut.hpp"

namespace jsrin {

/// A node that a route may come to: by one link, or with kNone by any.
struct Waypoint {
  int node;
  int link = kNone;

  bool operator==(const Waypoint&) const = default;

  [[nodiscard]] bool is_on(std::span<const Hop> walk) const {
    return std::ranges::any_of(walk, [&](const Hop& hop) {
      return hop.node == node && (link == kNone || hop.link == link);
    });
  }
};

/// A question whose two answers divide a slice's plans.
struct Question {
  /// With a member (a position among the slice's users): does its route come to the waypoint, or
  /// without one, start with `prefix`? The user's own node alone asks whether it is admitted. With
  /// kNone: do more than `count` users cross the link, or if that is kNone too, are more than
  /// `count` admitted?
  int member = kNone;
  int count = 0;
  int link = kNone;
  std::vector<int> prefix;
  std::optional<Waypoint> waypoint;
};

/// The answers on the way from a search tree's root to one of its nodes, newest first.
struct Answers {
  std::shared_ptr<const Answers> earlier;
  Question question;
  bool yes;
  std::shared_ptr<const Cut> row;  ///< what an answer about a link or a threshold says to an LP
};

/// Adds the answer that a plan needs no more than the cut's top share.
inline std::shared_ptr<const Answers> with_threshold(std::shared_ptr<const Answers> earlier,
                                                     Cut cut) {
  return std::make_shared<const Answers>(
      Answers{std::move(earlier), {}, true, std::make_shared<const Cut>(std::move(cut))});
}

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

}  // namespace jsrin
