// What the map can show: what changes from one scenario to another, or the loads of one.

const [SAME, LESS, MORE, NOW_FULL, EDITED] = [0, 1, 2, 3, 4];
const CHANGE_PALETTE = [
  { colour: classes[0].colour, label: "much the same" },
  { colour: classes[1].colour, label: "less load, or now asleep" },
  { colour: classes[3].colour, label: "more load, or now awake" },
  { colour: classes[FULL].colour, label: "now full, for some slice" },
  { colour: "#1a9655", label: "new, or with other figures" },
];

function changeRank(change) {
  if (change === null) {
    return HOLLOW;
  }
  const { before, after, isRemoved, edits } = change;
  if (edits.length > 0) {
    return isRemoved ? OUT : EDITED;
  }
  if (after.full && !before.full) {
    return NOW_FULL;
  }
  const rise = Math.abs(after.use - before.use) >= LEAST_CHANGE ? after.use - before.use : after.awake - before.awake;
  if (rise === 0) {
    return SAME;
  }
  return rise > 0 ? MORE : LESS;
}

const entryAt = (lists, { node, link }) => (node === null ? lists.links[link] : lists.nodes[node]);

function stateText(scenario, item) {
  const place = entryAt(scenario, item);
  if (place === null) {
    return `${scenario.name}: not there`;
  }
  const servers = item.node !== null && place.count > 1 ? `, ${place.awake} of ${place.count} servers awake` : "";
  const load = `load ${percent(place.use)}${place.full ? ", full for a slice" : ""}${servers}`;
  return `${scenario.name}: ${place.asleep ? "asleep" : load}${place.rejected > 0 ? `, ${place.rejected} rejected` : ""}`;
}

const nodesOf = ({ kind, at }) => (kind === "links" ? linkEnds(at) : [kind === "nodes" ? at : data.resources[at].node ?? []].flat());

function changeScene(changes) {
  const [from, to] = compared();
  // A resource shows in the node at which it stands.
  const nodeRanks = changes.nodes.map(changeRank);
  for (const change of changes.resources.filter(Boolean)) {
    for (const node of nodesOf(change).filter((at) => Number.isInteger(nodeRanks[at]))) {
      nodeRanks[node] = Math.max(nodeRanks[node], change.isRemoved ? EDITED : changeRank(change));
    }
  }
  const ofResources = (node) => changes.resources.filter((change) => change && nodesOf(change).includes(node))
    .flatMap(({ at, edits, effects }) => [...edits, ...effects].map((text) => `${data.resources[at].id}: ${text}`));
  return {
    title: `What changes from ${from.name} to ${to.name}`,
    words: { out: "removed", cross: "more users rejected", hollow: changes.nodes.includes(null) && "in neither" },
    palette: CHANGE_PALETTE,
    nodeRank: (at) => nodeRanks[at],
    linkRank: (at) => changeRank(changes.links[at]),
    crossed: changes.nodes.filter((change) => change && change.after.rejected > change.before.rejected).map(({ at }) => at),
    describe: (item) => [
      ...(entryAt(changes, item)?.edits ?? []), ...compared().map((scenario) => stateText(scenario, item)), ...ofResources(item.node),
    ],
  };
}

function scenarioScene(scenario) {
  const rankOf = (place) => {
    if (place === null || place.asleep) {
      return HOLLOW;
    }
    return place.full ? FULL : loadClass(place.use);
  };
  return {
    title: `Load in ${scenario.name}, as a part of capacity`,
    words: { hollow: "asleep, or not there", cross: "rejections" },
    palette: CLASSES_OF_ALL,
    nodeRank: (at) => rankOf(scenario.nodes[at]),
    linkRank: (at) => rankOf(scenario.links[at]),
    crossed: [...nodes.keys()].filter((at) => scenario.nodes[at]?.rejected > 0),
    describe: (item) => [stateText(scenario, item)],
  };
}
