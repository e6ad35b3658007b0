// The figures that follow from the plans and from what the reader has chosen.

const { plans } = data;

function userAt(position) {
  const [id, slice, node, rate, budget] = data.users[position];
  const outcome = plans[chosen.plan].outcomes[position];
  if (typeof outcome === "string") {
    return { id, slice, node, rate, budget, reason: outcome };
  }
  const [delay, ...stops] = outcome;
  const route = stops.filter((value, at) => at % 2 === 0);
  const work = stops.filter((value, at) => at % 2 === 1);
  return { id, slice, node, rate, budget, reason: null, delay, route, work };
}

// For each node or link: its load, the room that the slices in view have there, and the slice that
// comes nearest to filling its own share.
function usage(items, parts, key) {
  const share = sum(parts.map((part) => part.share));
  const result = items.map((item, position) => (
    { position, load: 0, room: share * item.capacity, use: 0, peak: 0, peakSlice: null }
  ));
  for (const part of parts) {
    for (const [position, load] of part[key]) {
      const entry = result[position];
      const use = ratio(load, part.share * items[position].capacity);
      entry.load += load;
      entry.use = ratio(entry.load, entry.room);
      if (use > entry.peak) {
        entry.peak = use;
        entry.peakSlice = part.slice;
      }
    }
  }
  return result;
}

// A plan's figures for one slice, or for all of them when `slice` is null.
function measure(plan, slice) {
  const everyPart = plan.slices.map((part, position) => ({ ...part, slice: position }));
  const parts = slice === null ? everyPart : [everyPart[slice]];
  const view = {
    plan,
    nodes: usage(nodes, parts, "nodeLoad"),
    links: usage(links, parts, "linkLoad"),
    awake: new Set(everyPart.flatMap((part) => part.nodeLoad.map(([node]) => node))),
    users: sum(parts.map((part) => slices[part.slice].users)),
    rejectedAt: new Map(),
    reasons: new Map(),
    energy: plan.energy,
    bandwidth: plan.bandwidth,
  };
  const tally = (counts, pairs) => {
    pairs.forEach(([key, count]) => counts.set(key, (counts.get(key) ?? 0) + count));
  };
  for (const part of parts) {
    tally(view.rejectedAt, part.rejectedAt);
    tally(view.reasons, part.reasons);
  }
  view.accepted = view.users - sum([...view.reasons.values()]);
  view.asleep = nodes.filter((node, at) => node.capacity > 0 && !view.awake.has(at)).length;
  if (slice !== null) {
    const spent = (items, entries) => sum(entries.map((entry, at) => entry.load * items[at].energy));
    const compute = spent(nodes, view.nodes);
    const carried = spent(links, view.links);
    // Slices wake nodes together, so activation belongs to none of them.
    view.energy = { total: compute + carried, compute, links: carried, activation: null };
    view.bandwidth = sum(view.links.map((entry) => entry.load));
  }
  return view;
}
