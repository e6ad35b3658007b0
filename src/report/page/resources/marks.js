// On every page's map: a ring round each node for the resources that stand there, and links that sleep.

const { resources } = data;
const MOST_RESOURCES_IN_TOOLTIP = 6;
const sleepingLinks = [...links.keys()].filter((at) => links[at].sleeps);

const resourcesAt = new Map();
resources.forEach(({ node }, at) => {
  if (node !== undefined) {
    resourcesAt.set(node, resourcesAt.get(node) ?? []).get(node).push(at);
  }
});

const ringRadius = (point, unit) => point.radius + 1.5 + unit / 4;

// A ring shows the worst of its node's resources.
function worstRank(ranks) {
  const awake = ranks.filter((rank) => rank !== HOLLOW);
  if (awake.includes(OUT)) {
    return OUT;
  }
  return awake.length > 0 ? largest(awake) : HOLLOW;
}

function resourceRings(palette, rankOf, { points, unit, inside }) {
  const shapes = { [HOLLOW]: "", [OUT]: "", ...palette.map(() => "") };
  for (const [node, own] of resourcesAt) {
    const point = { ...points[node], radius: ringRadius(points[node], unit) };
    const rank = worstRank(own.map(rankOf));
    shapes[rank] += inside(point) ? disc(point) + (rank === OUT ? strike(point) : "") : "";
  }
  const width = 1 + unit / 5;
  return [
    path(shapes[HOLLOW], "asleep-resources", OUTLINE, 1),
    ...palette.map(({ colour }, rank) => path(shapes[rank], "resources", colour, width)),
    path(shapes[OUT], "out-resources", ALARM, width),
  ];
}

// The scene with rings. `rankOf(resource)` is as a node's rank, and `textOf(resource)` goes into the tooltip.
function withRings(scene, rankOf, textOf) {
  const lines = (node) => {
    const own = resourcesAt.get(node) ?? [];
    const shown = own.slice(0, MOST_RESOURCES_IN_TOOLTIP).map((at) => `${resources[at].id}: ${textOf(at)}`);
    return own.length > shown.length ? [...shown, `and ${number(own.length - shown.length)} more`] : shown;
  };
  return {
    ...scene,
    underlay: (frame) => [...(scene.underlay?.(frame) ?? []), ...resourceRings(scene.palette, rankOf, frame)],
    describe: (item) => [...scene.describe(item), ...lines(item.node)],
  };
}

// `isIdle(link)` says that no slice loads it.
function withSleepingLinks(scene, isIdle) {
  const sleeps = (link) => link !== null && links[link].sleeps && scene.linkRank(link) !== OUT && isIdle(link);
  return {
    ...scene,
    linkRank: (at) => (sleeps(at) ? HOLLOW : scene.linkRank(at)),
    describe: (item) => [...scene.describe(item), ...(sleeps(item.link) ? ["Asleep"] : [])],
  };
}

// On the pages of many plans, whose loads are parts of the capacity, or NaN where there is none left.
function withResourceLoads(scene, uses) {
  const textOf = (at) => {
    if (Number.isNaN(uses[at])) {
      return "out of service";
    }
    const load = resources[at].capacity === null ? "in use" : `load ${useText(uses[at])}`;
    return uses[at] === 0 ? "asleep" : load;
  };
  const rankOf = (at) => (uses[at] === 0 ? HOLLOW : useRank(uses[at]));
  return withSleepingLinks(withRings(scene, rankOf, textOf), (link) => scene.linkRank(link) === 0);
}

// Pairs of a mark and its words.
function sleepLegend(spot) {
  const dash = line({ x: 1, y: spot.y }, { x: 17, y: spot.y });
  return [
    [path(disc(spot), "", classes[2].colour, 2.5), resourcesAt.size > 0 && "a cell or other resource"],
    [path(disc(spot), "asleep-resources", OUTLINE, 1), resourcesAt.size > 0 && "resource asleep"],
    [path(dash, "asleep-links", OUTLINE, 1), sleepingLinks.length > 0 && "link asleep"],
  ];
}
