// The three things that the map can show: harm, worst loads, and one failure replayed. Each scene
// also has its `title`, the `words` of its legend, and perhaps its own `failureAt` for a click.

const WAKING = "#8a5cc7";

// Two blues for failures that only hit users, violet for those that are survived by waking, and two
// warm colours for those that lose some. Each pair parts at a third of its worst.
function harmScale() {
  const fewOf = (counts) => Math.floor(largest(counts) / 3);
  const fewHit = fewOf(failures.map(({ hit, lost, waking }) => (lost + waking.users > 0 ? 0 : hit)));
  const fewLost = fewOf(failures.map(({ lost }) => lost));
  const rankOf = ({ hit, lost, waking }) => {
    if (lost > 0) {
      return lost > fewLost ? 5 : 4;
    }
    if (waking.users > 0 && !data.noWake) {
      return 3;
    }
    return hit > fewHit ? 2 : Math.min(hit, 1);
  };
  const ranks = new Set(failures.map(rankOf));
  const palette = [
    [classes[0].colour, "nobody hit"],
    [classes[1].colour, `up to ${number(fewHit)} hit`],
    [classes[3].colour, `${number(fewHit + 1)} or more hit`],
    [WAKING, "survived only by waking"],
    [classes[FULL].colour, `up to ${number(fewLost)} lost`],
    [ALARM, `${number(fewLost + 1)} or more lost`],
  ].map(([colour, label], rank) => ({ colour, label: ranks.has(rank) && label }));
  return { rankOf, palette };
}

const MOST_GROUPS_IN_TOOLTIP = 3;

function describeHarm(item) {
  const { own, groups } = failuresAt(item);
  const lines = [...groups].sort(worseFirst).slice(0, MOST_GROUPS_IN_TOOLTIP)
    .flatMap((group) => [`If it fails with ${group.name}:`, ...harmLines(group)]);
  if (own === null) {
    return groups.length > 0 ? lines : ["Its failure was not tried"];
  }
  return ["If it fails:", ...harmLines(own), ...lines];
}

const sleeve = (d, colour, width) => fill(path(d, "sleeves", colour, width), { opacity: 0.45 }, []);

// What shares a risk, such as a duct, lies in a sleeve that has the colour of its worst group.
function groupSleeves({ rankOf, palette }, frame) {
  const shapes = palette.map(() => "");
  const add = (lists, shapeOf) => lists.forEach(({ groups }, at) => {
    if (groups.length > 0) {
      shapes[rankOf(worstOf(groups))] += shapeOf(at);
    }
  });
  add(failuresOf.links, (at) => segments(...linkEnds(at), frame).map((ends) => line(...ends)).join(""));
  add(failuresOf.nodes, (at) => disc(frame.points[at]));
  return palette.map(({ colour }, rank) => sleeve(shapes[rank], colour, 9 + frame.unit / 2));
}

const hasGroups = failures.some(({ kind }) => kind === "group");

function harmScene() {
  const harm = harmScale();
  const rankAt = (list, untried) => (ownOrWorst(list) ? harm.rankOf(ownOrWorst(list)) : untried);
  const sample = sleeve(line({ x: 4, y: 8 }, { x: 14, y: 8 }), OUTLINE, 8);
  return {
    title: `Harm${chosen.slice === null ? "" : ` to ${slices[chosen.slice].id}`}, if a node or link fails`,
    words: {
      hollow: failuresOf.nodes.some((list) => !ownOrWorst(list)) && "not tried",
      more: [[sample, hasGroups && "a shared risk, in the colour of its harm"]],
    },
    palette: harm.palette,
    rankAt,
    nodeRank: (at) => rankAt(failuresOf.nodes[at], HOLLOW),
    linkRank: (at) => rankAt(failuresOf.links[at], 0),
    sleeves: (frame) => groupSleeves(harm, frame),
    describe: describeHarm,
    failureAt: (item) => worstOf([failuresAt(item).own ?? [], failuresAt(item).groups].flat()),
  };
}

function describeWorstLoad(item) {
  if (item.link === null) {
    return describeHarm(item);
  }
  const { use, cause } = worstLoads[item.link];
  const usual = linkLoadText(item.link, before.links[item.link]);
  const lines = cause ? [`${usual} without a failure`, `${useText(use)} if ${cause.name} fails`] : [usual, "No failure raises it"];
  const filler = fillers.get(item.link);
  return filler === undefined ? lines : [...lines, `A slice has no room left${filler ? ` if ${filler.name} fails` : ""}`];
}

const worstLoadScene = () => ({
  title: "Worst load of each link, as a part of capacity",
  words: {},
  palette: CLASSES_OF_ALL,
  nodeRank: () => HOLLOW,
  linkRank: (at) => (fillers.has(at) ? FULL : loadClass(worstLoads[at].use)),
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
  const loads = loadScene(after.nodes, after.links, (node) => servers.get(node) ?? serversBefore[node], remarks);
  return {
    ...withFullPlaces(loads, fullAfter(failure)),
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
