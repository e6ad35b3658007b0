// The three things that the map can show: harm, worst loads, and one failure replayed. Each scene
// also has its `title`, the `words` of its legend, and perhaps its own `failureAt` for a click.

// Two blues for failures that only hit users, and two warm colours for those that lose some. Each
// pair parts at a third of its worst.
const fewOf = (counts) => Math.floor(largest(counts) / 3);
const FEW_HIT = fewOf(failures.map(({ hit, lost }) => (lost > 0 ? 0 : hit)));
const FEW_LOST = fewOf(failures.map(({ lost }) => lost));

function harmRank({ hit, lost }) {
  if (lost > 0) {
    return lost > FEW_LOST ? 4 : 3;
  }
  return hit > FEW_HIT ? 2 : Math.min(hit, 1);
}

const harmRanks = new Set(failures.map(harmRank));
const HARM_PALETTE = [
  [classes[0].colour, "nobody hit"],
  [classes[1].colour, `up to ${number(FEW_HIT)} hit`],
  [classes[3].colour, `${number(FEW_HIT + 1)} or more hit`],
  [classes[FULL].colour, `up to ${number(FEW_LOST)} lost`],
  [ALARM, `${number(FEW_LOST + 1)} or more lost`],
].map(([colour, label], rank) => ({ colour, label: harmRanks.has(rank) && label }));

function describeHarm(item) {
  const failure = failureAt(item);
  if (failure === null) {
    return ["Its failure was not tried"];
  }
  return [failure.kind === "group" ? `If it fails with ${failure.name}:` : "If it fails:", harmText(failure)];
}

const harmScene = () => ({
  title: "Harm, if a node or link fails",
  words: { hollow: failureOf.nodes.includes(null) && "not tried" },
  palette: HARM_PALETTE,
  nodeRank: (at) => (failureOf.nodes[at] ? harmRank(failureOf.nodes[at]) : HOLLOW),
  linkRank: (at) => (failureOf.links[at] ? harmRank(failureOf.links[at]) : 0),
  describe: describeHarm,
});

function describeWorstLoad(item) {
  if (item.link === null) {
    return describeHarm(item);
  }
  const { use, cause } = worstLoads[item.link];
  const usual = linkLoadText(item.link, before.links[item.link]);
  return cause
    ? [`${usual} without a failure`, `${useText(use)} if ${cause.name} fails`]
    : [usual, "No failure raises it"];
}

const worstLoadScene = () => ({
  title: "Worst load of each link, as a part of capacity",
  words: {},
  palette: classes,
  nodeRank: () => HOLLOW,
  linkRank: (at) => loadClass(worstLoads[at].use),
  describe: describeWorstLoad,
  failureAt: (item) => (item.link === null ? failureAt(item) : worstLoads[item.link].cause),
});

// The counts of lost users, the largest first, as far as they fit without covering each other.
function lossLabels(failure, frame) {
  const taken = [];
  return [...failure.lostByNode].sort((a, b) => b[1] - a[1]).flatMap(([node, lost]) => {
    const point = frame.points[node];
    if (!frame.inside(point) || taken.some(({ x, y }) => Math.abs(x - point.x) < 48 && Math.abs(y - point.y) < 14)) {
      return [];
    }
    taken.push(point);
    return labelAbove(node, "lost", `${number(lost)} lost`, frame);
  });
}

function replayScene(failure) {
  const after = loadsAfter(failure);
  const servers = new Map(inPairs(failure.serverChanges));
  const remarks = ({ node, link }) => [
    `${useText(node === null ? before.links[link] : before.nodes[node])} before the failure`,
    ...(failure.lostByNode.has(node) ? [`${counted(failure.lostByNode.get(node), "user")} lost here`] : []),
  ];
  return {
    ...loadScene(after.nodes, after.links, (node) => servers.get(node) ?? serversBefore[node], remarks),
    title: `Load after ${failure.name} fails`,
    words: { hollow: "asleep", out: "failed", cross: "users lost" },
    crossed: [...failure.lostByNode.keys()],
    named: placesOf(failure),
    overlay: (frame) => lossLabels(failure, frame),
  };
}

function currentScene() {
  if (chosen.failure !== null) {
    return replayScene(chosen.failure);
  }
  return chosen.colouring === "harm" ? harmScene() : worstLoadScene();
}

function replay(failure) {
  moveTo(placesOf(failure));
  choose({ failure });
}
