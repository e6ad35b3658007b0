#include "studies/survey.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "io/network/link_names.hpp"
#include "studies/cut_off.hpp"

namespace jsrin {
namespace {

/// `users` are in order.
InstanceData without(InstanceData data, const std::vector<std::size_t>& users) {
  std::size_t position = 0;
  std::erase_if(data.users, [&](const User& /*user*/) {
    return std::ranges::binary_search(users, position++);
  });
  return data;
}

/// The two halves of a parallel link are short as one.
std::vector<Shortage> with_whole_links(const Instance& instance,
                                       const std::vector<Shortage>& shortages) {
  const LinkNames names(instance.data());
  std::vector<bool> is_listed(instance.data().links.size());
  std::vector<Shortage> whole;
  for (Shortage shortage : shortages) {
    if (shortage.kind == Shortage::Kind::link) {
      shortage.position = static_cast<int>(names.first_half(shortage.position));
      if (is_listed[shortage.position]) {
        continue;
      }
      is_listed[shortage.position] = true;
    }
    whole.push_back(shortage);
  }
  return whole;
}

}  // namespace

ServablePart servable_part(const Instance& instance, const HeadroomOptions& options) {
  const Instance hopeful(
      without(instance.data(), hopeless_users(instance, options.slice, options.solve)));
  const std::vector<std::size_t> too_many = users_past_supplies(hopeful, options.solve);
  return {too_many.empty() ? hopeful : Instance(without(hopeful.data(), too_many)),
          too_many.size()};
}

Surveyor::Surveyor(const HeadroomOptions& options)
    : options_(options), order_(options.failures.size()) {
  std::iota(order_.begin(), order_.end(), 0);
}

Survey Surveyor::run(const Instance& instance, Growth known, bool quick) {
  GrowthSearch search(instance, options_, [&](const Growth& growth) { tell(growth, quick); });
  const Growth growth = search.run(std::move(known), quick);
  Survey survey{growth, instance, growth};
  // The plan at the factor so far survives most failures with a little mending.
  std::optional<Recovery> standing;
  for (std::size_t turn = 0; turn < order_.size() && survey.growth.factor > 0; ++turn) {
    if (!standing && !is_stopped()) {
      const Growth& best = survey.growth;
      standing.emplace(
          Instance(with_equal_worth(grown(instance.data(), options_.slice, best.factor))),
          best.plan, options_.solve, Recovery::Detail::routes);
    }
    const Effect effect = standing && !is_stopped()
                              ? try_failure(instance, order_[turn], *standing, quick, survey)
                              : Effect::unknown;
    if (effect == Effect::unknown) {
      unchecked_ = order_.size() - turn;
      break;
    }
    if (effect == Effect::lowers_factor) {
      standing.reset();
      tell(survey.growth, quick);
      // A failure that has lowered the factor goes first in the next survey.
      std::rotate(order_.begin(), order_.begin() + static_cast<std::ptrdiff_t>(turn),
                  order_.begin() + static_cast<std::ptrdiff_t>(turn) + 1);
    }
  }
  return survey;
}

std::vector<Shortage> Surveyor::shortages(const Survey& survey) const {
  return with_whole_links(
      survey.tightest, GrowthSearch(survey.tightest, options_).shortages(survey.tightest_growth));
}

void Surveyor::tell(const Growth& growth, bool quick) const {
  if (options_.on_progress && !quick) {
    options_.on_progress(growth.factor, growth.limit);
  }
}

Surveyor::Effect Surveyor::try_failure(const Instance& instance, std::size_t position,
                                       const Recovery& standing, bool quick, Survey& survey) const {
  const Failure& failure = options_.failures[position];
  if (standing.hit_by(failure).empty()) {
    return Effect::none;
  }
  Plan mended = standing.recover(failure, options_.solve, {}).plan;
  if (mended.changes.value().dropped.empty()) {
    return Effect::none;
  }
  const Instance failed(under_failure(instance, failure));
  const Instance rest = servable_part(failed, options_).instance;
  add_cut_off(survey.cut_off, failure, failed.data().users.size() - rest.data().users.size());
  if (mended.assignments.size() == rest.data().users.size()) {
    return Effect::none;
  }
  GrowthSearch search(rest, options_);
  const Growth start{.plan = std::move(mended)};
  const double enough = survey.growth.factor;
  Growth growth = search.run(start, quick, enough);
  survey.growth.limit = std::min(survey.growth.limit, growth.limit);
  if (growth.factor >= enough) {
    return Effect::none;
  }
  // A search that was cut short shows nothing by its factor, unless it has also proven a limit.
  if (is_stopped() && growth.limit >= enough) {
    return Effect::unknown;
  }
  survey.growth.factor = growth.factor;
  survey.tightest = rest;
  survey.tightest_growth = std::move(growth);
  survey.failure = position;
  return Effect::lowers_factor;
}

}  // namespace jsrin
