// How a plan divides the capacities between the slices. Each node is one capacity, and so is each
// link, or each direction of a duplex one.

const { localSharing } = data;

// What a slice's load is measured against.
const ROOM = localSharing ? "room" : "share";

// Under local sharing: [minimum, maximum] of a slice on a node or link.
const rangeAt = (item, slice) => item.quotas?.[slice] ?? [slices[slice].minShare, slices[slice].maxShare];

const USUAL_MINIMUMS = sum(slices.map((slice) => slice.minShare));

// The capacity that no minimum holds.
function poolOf(item) {
  const raised = Object.entries(item.quotas ?? {}).map(([slice, [least]]) => least - slices[slice].minShare);
  return (1 - USUAL_MINIMUMS - sum(raised)) * item.capacity;
}

// `loads` maps each slice that has a load there to it, and `free` is what they leave of the pool.
function capacitiesOf(plan, items, key) {
  const capacities = items.map((item, position) => (
    { item, position, isReturn: key === "returnLoad", loads: new Map(), free: poolOf(item) }
  ));
  plan.slices.forEach((part, slice) => {
    for (const [position, load] of part[key]) {
      const capacity = capacities[position];
      capacity.loads.set(slice, load);
      capacity.free -= Math.max(0, load - rangeAt(capacity.item, slice)[0] * capacity.item.capacity);
    }
  });
  return capacities;
}

// The returns of the duplex links come after all the links.
const duplexLinks = [...links.keys()].filter((at) => links[at].duplex);
const returnOf = new Map(duplexLinks.map((link, rank) => [link, links.length + rank]));

function divisionOf(plan) {
  if (plan.division === undefined) {
    const returns = duplexLinks.length > 0 ? capacitiesOf(plan, links, "returnLoad") : [];
    plan.division = {
      nodes: capacitiesOf(plan, nodes, "nodeLoad"),
      links: [...capacitiesOf(plan, links, "linkLoad"), ...duplexLinks.map((link) => returns[link])],
    };
  }
  return plan.division;
}

// The most that a slice could hold of a capacity, while the others keep what they have.
function roomOf(plan, { item, loads, free }, slice) {
  if (!localSharing) {
    return plan.slices[slice].share * item.capacity;
  }
  const [least, most] = rangeAt(item, slice).map((share) => share * item.capacity);
  return Math.min(most, Math.max(least, Math.max(least, loads.get(slice) ?? 0) + free));
}

// The one or two entries of a node or link, from lists that are laid out as a division's.
function entriesAt(lists, { node, link }) {
  if (node !== null) {
    return [lists.nodes[node]];
  }
  return (returnOf.has(link) ? [link, returnOf.get(link)] : [link]).map((at) => lists.links[at]);
}

function directionName({ position, isReturn }) {
  if (!links[position].duplex) {
    return linkName(position);
  }
  const ends = linkEnds(position).map(nodeName);
  return (isReturn ? ends.reverse() : ends).join(" → ");
}
