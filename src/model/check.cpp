#include "jsrin/check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>
#include <utility>

#include "model/access.hpp"
#include "model/chains.hpp"
#include "model/check_claims.hpp"
#include "model/check_routes.hpp"
#include "model/quotas.hpp"
#include "model/resources.hpp"
#include "model/tolerances.hpp"
#include "model/user_finder.hpp"

namespace jsrin {
namespace {

/// Written so that NaN exceeds every limit.
bool exceeds(double value, double limit) {
  return !(value <= limit * (1 + kCheckMargin));
}

/// [slice][node or link]
using Loads = std::vector<std::vector<double>>;

class Checker {
 public:
  explicit Checker(const Instance& instance)
      : instance_(instance),
        data_(instance.data()),
        users_(instance),
        routes_(instance),
        shares_(data_.slices.size()),
        assigned_(data_.users.size()),
        last_work_for_(data_.nodes.size()) {
    verdict_.node_load.assign(data_.slices.size(), std::vector<double>(data_.nodes.size()));
    verdict_.link_load.assign(data_.slices.size(), std::vector<double>(data_.links.size()));
    verdict_.resource_load.assign(data_.slices.size(), std::vector<double>(data_.resources.size()));
    verdict_.kinds = kinds_of(data_);
    verdict_.kind_load.assign(verdict_.kinds.size(), std::vector<double>(data_.nodes.size()));
    if (std::ranges::any_of(data_.links, &Link::duplex)) {
      verdict_.return_load = outward_load_ = verdict_.link_load;
    }
  }

  Verdict judge(const Plan& plan) && {
    if (data_.sharing == Sharing::global) {
      check_shares(plan.shares);
    }
    verdict_.delays.reserve(plan.assignments.size());
    for (const Assignment& assignment : plan.assignments) {
      verdict_.delays.push_back(check_assignment(assignment));
    }
    // Totals leave out broken assignments, so comparing them would only repeat those faults.
    const bool counted_all = verdict_.totals.accepted == plan.assignments.size();
    check_loads();
    check_needs();
    add_up();
    if (counted_all) {
      check_claims(instance_, plan, assigned_, weight_, verdict_);
    }
    return std::move(verdict_);
  }

 private:
  void report(const char* rule, std::string place, double amount, std::string message) {
    verdict_.violations.push_back({rule, std::move(place), amount, std::move(message)});
  }

  void report_user(const char* rule, const std::string& id, double amount, std::string message) {
    report(rule, fmt::format("user \"{}\"", id), amount, std::move(message));
  }

  void check_shares(const std::vector<Share>& shares) {
    const auto place = [](const std::string& id) { return fmt::format("slice \"{}\"", id); };
    double sum = 0;
    for (const Share& share : shares) {
      const auto slice = instance_.find_slice(share.slice);
      if (!slice || shares_[*slice]) {
        report("C8", place(share.slice), 0, slice ? "has two shares" : "there is no such slice");
        continue;
      }
      shares_[*slice] = share.share;
      sum += share.share;
      const double least = data_.slices[*slice].min_share;
      if (!(share.share >= least - kCheckMargin)) {
        report("C7", place(share.slice), least - share.share,
               fmt::format("its share {:.10g} is below its minimum {:.10g}", share.share, least));
      }
    }
    for (std::size_t slice = 0; slice < shares_.size(); ++slice) {
      if (!shares_[slice]) {
        report("C7", place(data_.slices[slice].id), data_.slices[slice].min_share, "has no share");
      }
    }
    if (!(std::abs(sum - 1) <= kCheckMargin)) {
      report("C8", "shares", std::abs(sum - 1), fmt::format("they sum to {:.10g}, not 1", sum));
    }
  }

  /// Returns the user's delay, or 0 for an assignment too broken to be counted.
  double check_assignment(const Assignment& assignment) {
    const auto position = users_.find(assignment.user);
    if (!position || assigned_[*position]) {
      report_user("C1", assignment.user, 0,
                  position ? "has a second route" : "there is no such user");
      return 0;
    }
    assigned_[*position] = true;
    const User& user = data_.users[*position];
    if (auto fault = routes_.fault(user, assignment.route)) {
      report_user("route", user.id, 0, std::move(*fault));
      return 0;
    }
    if (user.chain ? !check_stages(user, *user.chain, assignment) : !check_work(user, assignment)) {
      return 0;
    }
    const double delay = book(user, assignment);
    if (user.max_delay && exceeds(delay, *user.max_delay)) {
      report_user("C9", user.id, delay - *user.max_delay,
                  fmt::format("delay {:.10g} is above the budget {:.10g}", delay, *user.max_delay));
    }
    return delay;
  }

  /// Books the needs, and leaves the work in `computing_`.
  bool check_stages(const User& user, const std::vector<Stage>& chain,
                    const Assignment& assignment) {
    const auto refuse = [&](const char* rule, std::string message) {
      report_user(rule, user.id, 0, std::move(message));
      return false;
    };
    const std::span<const std::size_t> positions =
        assignment.stages ? *assignment.stages : std::span<const std::size_t>();
    const std::size_t last = assignment.route.size() - 1;
    if (!assignment.stages && !chain.empty()) {
      return refuse("C2",
                    "it has a chain, so it needs `stages`: their positions in the route, as whole "
                    "numbers from 0");
    }
    if (positions.size() != chain.size()) {
      return refuse("C2", fmt::format("its `stages` has a length of {}, and its chain of {}",
                                      positions.size(), chain.size()));
    }
    if (!std::ranges::is_sorted(positions)) {
      return refuse("C2", "its stages are not in the order of its chain");
    }
    if (!positions.empty() && positions.back() > last) {
      return refuse("C2", fmt::format("a stage is at position {}, but the route's last is {}",
                                      positions.back(), last));
    }
    if (!user.to && positions.back() != last) {
      return refuse("route", "the route goes on past its last stage");
    }
    computing_.clear();
    for (std::size_t stage = 0; stage < chain.size(); ++stage) {
      const std::size_t node = routes_.nodes()[positions[stage]];
      computing_.emplace_back(node, chain[stage].work);
      for (const auto& [kind, amount] : chain[stage].needs) {
        verdict_
            .kind_load[std::ranges::find(verdict_.kinds, kind) - verdict_.kinds.begin()][node] +=
            amount;
      }
    }
    return true;
  }

  /// Leaves the assignment's amounts in `computing_`.
  bool check_work(const User& user, const Assignment& assignment) {
    const auto refuse = [&](const char* rule, double amount, std::string message) {
      report_user(rule, user.id, amount, std::move(message));
      return false;
    };
    computing_.clear();
    double placed = 0;
    for (const auto& [id, work] : assignment.compute) {
      const std::optional<std::size_t> node = routes_.find_on_route(id);
      if (!node) {
        return refuse("C2", std::abs(work), fmt::format("computes on \"{}\", off its route", id));
      }
      if (!(work > 0)) {
        return refuse("C2", std::abs(work),
                      fmt::format("its work on \"{}\" is {:.10g}, not above 0", id, work));
      }
      if (std::exchange(last_work_for_[*node], &user) == &user) {
        return refuse("C2", work, fmt::format("has two amounts on \"{}\"", id));
      }
      computing_.emplace_back(*node, work);
      placed += work;
    }
    const double needed = user.work.value_or(user.rate);
    if (exceeds(placed, needed) || exceeds(needed, placed)) {
      return refuse("C2", std::abs(placed - needed),
                    fmt::format("its amounts sum to {:.10g}, not {:.10g}", placed, needed));
    }
    if (last_work_for_[routes_.nodes().back()] != &user) {
      return refuse("route", 0,
                    fmt::format("the route ends at \"{}\", which does no work for the user",
                                assignment.route.back()));
    }
    return true;
  }

  /// For a link or a way in. Returns its delay.
  template <class Hop>
  double book_hop(const Hop& hop, std::size_t slice, double rate) {
    verdict_.totals.energy.links += rate * hop.energy;
    for (const auto& [id, amount] : hop.uses) {
      const std::size_t resource = instance_.find_resource(id).value();
      verdict_.resource_load[slice][resource] += rate * amount;
      verdict_.totals.energy.links += rate * amount * data_.resources[resource].energy;
    }
    return rate * hop.delay + hop.latency;
  }

  double book(const User& user, const Assignment& assignment) {
    const std::size_t slice = instance_.find_slice(user.slice).value_or(0);
    Totals& totals = verdict_.totals;
    const WayIn* way = way_in_at(user, assignment.route.front());
    double delay = way != nullptr ? book_hop(*way, slice, user.rate) : 0;
    for (const auto& [node, work] : computing_) {
      verdict_.node_load[slice][node] += work;
      delay += work * data_.nodes[node].delay;
      totals.energy.compute += work * data_.nodes[node].energy;
    }
    const std::vector<double> rates =
        user.chain ? rates_along(user, assignment) : std::vector<double>();
    for (std::size_t step = 0; step < routes_.links().size(); ++step) {
      const std::size_t position = routes_.links()[step];
      const double rate = user.chain ? rates[step] : user.rate;
      const Link& link = data_.links[position];
      verdict_.link_load[slice][position] += rate;
      if (link.duplex && assignment.route[step] == link.to) {
        verdict_.return_load[slice][position] += rate;
      } else if (link.duplex) {
        outward_load_[slice][position] += rate;
      }
      delay += book_hop(link, slice, rate);
      totals.bandwidth += rate;
    }
    ++totals.accepted;
    weight_ += user.weight;
    return delay;
  }

  /// A capacity that the slices divide.
  struct Place {
    const char* rule;  ///< under global sharing
    const Loads& loads;
    std::size_t position;
    double capacity;
    const std::vector<Quota>& quotas;
    std::function<std::string()> name;
  };

  void check_loads() {
    for (std::size_t position = 0; position < data_.resources.size(); ++position) {
      if (const Resource& resource = data_.resources[position]; resource.capacity) {
        check_place({"C6", verdict_.resource_load, position, *resource.capacity, resource.quotas,
                     [&] { return fmt::format("resource \"{}\"", resource.id); }});
      }
    }
    for (std::size_t position = 0; position < data_.nodes.size(); ++position) {
      const Node& node = data_.nodes[position];
      check_place({"C5", verdict_.node_load, position, node.capacity, node.quotas,
                   [&] { return fmt::format("node \"{}\"", node.id); }});
    }
    for (std::size_t position = 0; position < data_.links.size(); ++position) {
      const Link& link = data_.links[position];
      const auto check = [&](const Loads& loads, std::function<std::string()> name) {
        check_place({"C6", loads, position, link.capacity, link.quotas, std::move(name)});
      };
      if (link.duplex) {
        check(outward_load_, [&] { return fmt::format("link \"{}\">\"{}\"", link.from, link.to); });
        check(verdict_.return_load,
              [&] { return fmt::format("link \"{}\">\"{}\"", link.to, link.from); });
      } else {
        check(verdict_.link_load,
              [&] { return fmt::format("link \"{}\"-\"{}\"", link.from, link.to); });
      }
    }
  }

  void check_needs() {
    for (std::size_t kind = 0; kind < verdict_.kinds.size(); ++kind) {
      const std::string& name = verdict_.kinds[kind];
      for (std::size_t node = 0; node < data_.nodes.size(); ++node) {
        const double load = verdict_.kind_load[kind][node];
        if (const double has = amount_of(data_.nodes[node].has, name); exceeds(load, has)) {
          report("needs", fmt::format("node \"{}\"", data_.nodes[node].id), load - has,
                 fmt::format("its stages need {:.10g} of \"{}\", but it has {:.10g}", load, name,
                             has));
        }
      }
    }
  }

  void check_place(const Place& place) {
    if (data_.sharing == Sharing::local) {
      check_quotas(place);
      return;
    }
    for (std::size_t slice = 0; slice < data_.slices.size(); ++slice) {
      check_limit(place, slice, place.rule, "share", shares_[slice].value_or(0));
    }
  }

  void check_limit(const Place& place, std::size_t slice, const char* rule, const char* limit,
                   double share) {
    const double load = place.loads[slice][place.position];
    if (load > 0 && exceeds(load, share * place.capacity)) {
      report(rule, fmt::format("slice \"{}\" on {}", data_.slices[slice].id, place.name()),
             load - share * place.capacity,
             fmt::format("load {:.10g} is above its {} {:.10g} of {:.10g}", load, limit, share,
                         place.capacity));
    }
  }

  void check_quotas(const Place& place) {
    const auto is_idle = [&](const std::vector<double>& loads) {
      return loads[place.position] == 0;
    };
    if (std::ranges::all_of(place.loads, is_idle)) {
      return;
    }
    const std::vector<ShareRange> ranges = share_ranges(instance_, place.quotas);
    double load = 0;
    double kept_free = 0;
    for (std::size_t slice = 0; slice < ranges.size(); ++slice) {
      if (ranges[slice].most < 1) {
        check_limit(place, slice, "quota", "max_share", ranges[slice].most);
      }
      load += place.loads[slice][place.position];
      kept_free +=
          std::max(0.0, ranges[slice].least * place.capacity - place.loads[slice][place.position]);
    }
    if (exceeds(load, place.capacity)) {
      report(place.rule, place.name(), load - place.capacity,
             fmt::format("load {:.10g} is above the capacity {:.10g}", load, place.capacity));
    } else if (exceeds(load + kept_free, place.capacity)) {
      report(
          "quota", place.name(), load + kept_free - place.capacity,
          fmt::format("load {:.10g} and the unused minimums {:.10g} are above the capacity {:.10g}",
                      load, kept_free, place.capacity));
    }
  }

  [[nodiscard]] int servers_awake(std::size_t position) const {
    const Node& node = data_.nodes[position];
    double load = 0;
    for (const std::vector<double>& loads : verdict_.node_load) {
      load += loads[position];
    }
    if (load == 0) {
      return node.always_on && node.capacity > 0 ? 1 : 0;
    }
    const double needed = std::ceil(load / node.capacity * node.servers / (1 + kCheckMargin));
    return needed < node.servers ? std::max(1, static_cast<int>(needed)) : node.servers;
  }

  void add_up() {
    Totals& totals = verdict_.totals;
    for (std::size_t node = 0; node < data_.nodes.size(); ++node) {
      const Node& given = data_.nodes[node];
      const int servers = verdict_.servers.emplace_back(servers_awake(node));
      totals.energy.activation += given.activation / given.servers * servers;
    }
    const auto wake = [&](const auto& places, const Loads& loads) {
      const std::vector<bool> awake = has_load(loads);
      for (std::size_t place = 0; place < awake.size(); ++place) {
        totals.energy.activation += awake[place] ? places[place].activation : 0;
      }
    };
    wake(data_.links, verdict_.link_load);
    wake(data_.resources, verdict_.resource_load);
    totals.energy.total = totals.energy.compute + totals.energy.activation + totals.energy.links;
    totals.alpha = instance_.alpha();
    totals.objective = totals.alpha * weight_ - totals.energy.total;
  }

  const Instance& instance_;
  const InstanceData& data_;
  UserFinder users_;
  RouteChecker routes_;
  std::vector<std::optional<double>> shares_;
  /// [slice][link]. As a difference it would carry the rounding of the other direction.
  Loads outward_load_;
  std::vector<bool> assigned_;
  std::vector<const User*> last_work_for_;                 ///< [node]
  std::vector<std::pair<std::size_t, double>> computing_;  ///< nodes, each with some work
  double weight_ = 0;
  Verdict verdict_;
};

}  // namespace

Verdict check(const Instance& instance, const Plan& plan) {
  return Checker(instance).judge(plan);
}

}  // namespace jsrin
