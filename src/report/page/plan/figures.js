// The figures that follow from the plans and from what the reader has chosen.

const { plans } = data;

function userAt(position) {
  const [id, slice, home, rate, budget] = data.users[position];
  const outcome = plans[chosen.plan].outcomes[position];
  // A user with ways in is where its route starts. Without any, its node is null.
  const node = (data.ways?.[position] && Array.isArray(outcome) ? [outcome[1]].flat()[0] : null) ?? home;
  const chain = chains?.demandOf(position);
  if (!Array.isArray(outcome)) {
    const { reason = outcome, cause = null } = outcome;
    return { id, slice, node, rate, budget, chain, reason, cause };
  }
  const [delay, ...stops] = outcome;
  if (chain) {
    return { id, slice, node, rate, budget, chain, reason: null, delay, route: stops[0], positions: stops[1] };
  }
  const route = stops.filter((value, at) => at % 2 === 0);
  const work = stops.filter((value, at) => at % 2 === 1);
  return { id, slice, node, rate, budget, reason: null, delay, route, work };
}

// For each capacity: its load, the room that the slices in view have there, and the slice that comes
// nearest to filling its own.
function usage(plan, capacities, slice) {
  const whole = localSharing ? 1 : sum(plan.slices.map((part) => part.share));
  return capacities.map((capacity) => {
    const { item, position, isReturn, loads } = capacity;
    const room = slice === null ? whole * item.capacity : roomOf(plan, capacity, slice);
    const entry = { position, isReturn, load: 0, room, use: 0, peak: 0, peakSlice: null };
    for (const [owner, load] of loads) {
      if (slice === null || owner === slice) {
        const use = ratio(load, roomOf(plan, capacity, owner));
        entry.load += load;
        if (use > entry.peak) {
          entry.peak = use;
          entry.peakSlice = owner;
        }
      }
    }
    entry.use = ratio(entry.load, room);
    return entry;
  });
}

const acceptedIn = (plan, slice) => slices[slice].users - sum(plan.slices[slice].reasons.map(([, count]) => count));

const serversOf = (node) => (node.capacity > 0 ? node.servers ?? 1 : 0);
const ALL_SERVERS = sum(nodes.map(serversOf));

// A plan's figures for one slice, or for all of them when `slice` is null.
function measure(plan, slice) {
  const everyPart = plan.slices.map((part, position) => ({ ...part, slice: position }));
  const parts = slice === null ? everyPart : [everyPart[slice]];
  const view = {
    plan,
    nodes: usage(plan, divisionOf(plan).nodes, slice),
    links: usage(plan, divisionOf(plan).links, slice),
    users: sum(parts.map((part) => slices[part.slice].users)),
    askedRate: sum(parts.map((part) => part.askedRate)),
    admittedRate: sum(parts.map((part) => part.admittedRate)),
    rejectedAt: new Map(),
    reasons: new Map(),
    quotas: new Map(),
    wants: new Map(),
    energy: plan.energy,
    bandwidth: plan.bandwidth,
  };
  const tally = (counts, pairs) => {
    pairs.forEach(([key, count]) => counts.set(key, (counts.get(key) ?? 0) + count));
  };
  for (const part of parts) {
    tally(view.rejectedAt, part.rejectedAt);
    tally(view.reasons, part.reasons);
    tally(view.quotas, part.quotas);
    tally(view.wants, part.wants ?? []);
  }
  view.accepted = view.users - sum([...view.reasons.values()]);
  view.asleep = nodes.filter((node, at) => node.capacity > 0 && plan.servers[at] === 0).length;
  view.serversAsleep = sum(nodes.map((node, at) => Math.max(0, serversOf(node) - plan.servers[at])));
  if (slice !== null) {
    const spent = (items, entries) => sum(entries.map(({ load, position }) => load * items[position].energy));
    const compute = spent(nodes, view.nodes);
    const carried = spent(links, view.links);
    // Slices wake nodes together, so activation belongs to none of them.
    view.energy = { total: compute + carried, compute, links: carried, activation: null };
    view.bandwidth = sum(view.links.map((entry) => entry.load));
  }
  resourceView?.measure(view, slice);
  return view;
}
