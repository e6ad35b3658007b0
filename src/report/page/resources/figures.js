// A plan's resources and cells, in figures.

const isLimited = (resource) => resources[resource].capacity !== null;
const carriesNothing = (plan, link) => entriesAt(divisionOf(plan), { node: null, link }).every(({ loads }) => loads.size === 0);

// Adds to the view of a plan, for one slice or for all when `slice` is null.
function measureResources(view, slice) {
  const { plan } = view;
  plan.resourceCapacities ??= resources.length > 0 ? capacitiesOf(plan, resources, "resourceLoad") : [];
  const capacities = plan.resourceCapacities;
  view.resources = usage(plan, capacities, slice).map((entry, at) => (
    { ...entry, ...(isLimited(at) ? {} : { use: 0, peak: 0 }), asleep: capacities[at].loads.size === 0 }
  ));
  view.resourcesAsleep = view.resources.filter(({ asleep }) => asleep).length;
  view.linksAsleep = sleepingLinks.filter((link) => carriesNothing(plan, link)).length;
  view.served = new Map();
  for (const { served } of slice === null ? plan.service : [plan.service[slice]]) {
    served.forEach(([node, users]) => view.served.set(node, (view.served.get(node) ?? 0) + users));
  }
  if (slice !== null) {
    view.energy.links += plan.service[slice].energy;
    view.energy.total += plan.service[slice].energy;
  }
}

function resourceText({ position, asleep, load, room, use }) {
  if (asleep) {
    return "asleep";
  }
  return isLimited(position) ? `load ${number(load)} of ${number(room)} (${percent(use)})` : `load ${number(load)}, no limit`;
}

// Null for a user who has a node of its own.
function waysOf(position) {
  return data.ways[position]?.map(([node, delay, ...figures]) => {
    const loads = figures.flatMap((resource, at) => (at % 2 === 0 ? [[resource, figures[at + 1]]] : []));
    return { node, delay, loads };
  }) ?? null;
}
