#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "live/outlook.hpp"
#include "routing/chain_finder.hpp"
#include "routing/route_finder.hpp"

// What the route searches see of a live ledger.
namespace jsrin {

/// What a placement must do without.
struct Shunned {
  std::vector<int> nodes;  ///< they may still forward
  std::vector<int> links;  ///< or ways in

  [[nodiscard]] bool has_node(int node) const { return std::ranges::count(nodes, node) > 0; }
  [[nodiscard]] bool has_link(int link) const { return std::ranges::count(links, link) > 0; }
};

/// The Market of a user who divides its work. A node's activation is spread over the work that
/// could go there beyond what its awake servers hold.
struct LiveMarket {
  const Charges& charges;
  const Outlook& outlook;
  const Problem::User& user;
  const Shunned& shunned;

  const Problem& problem = charges.problem;

  [[nodiscard]] Quote quote(int node) const {
    const double left = charges.room.left(node);
    return left > kSpeck * user.work && !shunned.has_node(node)
               ? Quote{charges.per_unit(node), left}
               : Quote{kInfinity, 0};
  }

  [[nodiscard]] Surcharge surcharge(int node) const {
    const Capacity& row = problem.capacities[node];
    const bool is_paid = charges.awake.waking_cost(node) == 0;
    if (is_paid && !row.has_servers()) {
      return {};
    }
    const double most = std::min(charges.room.left(node), user.work);
    const double spare =
        is_paid ? row.size_of(std::max(1, charges.awake.servers(node))) - charges.awake.load(node)
                : 0;
    const double free_work = spare > kSpeck * user.work ? spare : 0;
    return free_work < most
               ? Surcharge{free_work, charges.for_waking(node, most) / (most - free_work)}
               : Surcharge();
  }

  [[nodiscard]] std::span<const Problem::Arc> arcs_from(int node) const {
    return problem.arcs_from(node);
  }
  [[nodiscard]] double arc_price(Problem::Arc arc) const {
    return charges.room.carries(arc.link, user.rate) && !shunned.has_link(arc.link)
               ? charges.on_link(arc.link)
               : kInfinity;
  }
  [[nodiscard]] double crossing_fee(int previous, int link) const {
    return charges.for_waking_link(previous, link);
  }
  [[nodiscard]] double onward_price(int node) const { return outlook.onward_price(node); }

  /// Two links may have room for the user on a resource, and not both together.
  [[nodiscard]] WalkUse use_of(std::span<const Hop> walk) const {
    return problem.has_link_uses && !charges.room.holds(user, walk) ? WalkUse::barred
                                                                    : WalkUse::may_end;
  }

  /// The part of the activations that the surcharges have missed.
  [[nodiscard]] double end_price(std::span<const Hop> walk) const {
    double missed = walk.back().work > 0 ? 0 : kInfinity;
    for (const Hop& hop : walk) {
      if (const Surcharge spread = hop.work > 0 ? surcharge(hop.node) : Surcharge();
          hop.work > spread.free_work) {
        missed +=
            charges.for_waking(hop.node, hop.work) - (hop.work - spread.free_work) * spread.price;
      }
    }
    return std::max(0.0, missed);
  }
};

/// The ChainMarket of the others.
struct LiveChainMarket {
  const Charges& charges;
  const CostsToGo& per_work;
  const Problem::User& user;
  const Shunned& shunned;

  const Chain& chain = charges.problem.chain_of(user);

  [[nodiscard]] double room(int capacity) const {
    return shunned.has_node(capacity) ? 0 : charges.room.left(capacity);
  }
  [[nodiscard]] double stage_price(int node, int stage) const {
    return stage_cost(charges.problem, chain, node, stage,
                      [&](int capacity) { return charges.per_unit(capacity); });
  }
  [[nodiscard]] double waking_price(int node, double earlier_work, double work) const {
    return charges.for_waking(node, earlier_work + work) -
           (earlier_work > 0 ? charges.for_waking(node, earlier_work) : 0);
  }
  [[nodiscard]] double crossing_price(Problem::Arc arc, int leg) const {
    return shunned.has_link(arc.link) ? kInfinity : chain.rate(leg) * charges.on_link(arc.link);
  }
  [[nodiscard]] double crossing_fee(int previous, int link) const {
    return charges.for_waking_link(previous, link);
  }
  [[nodiscard]] double onward_price(int node, int leg) const {
    return user.work * per_work.from(node, leg);
  }
};

}  // namespace jsrin
