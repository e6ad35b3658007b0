// The failures, the worst first, and the figures that follow from them.

const CAUSES = [["cutOff", "cut off"], ["capacity", "for capacity"], ["delay", "for delay"]];
const LOSSES = ["atNode", ...CAUSES.map(([key]) => key), "waking"];

const NO_LOSS = { users: 0, rate: 0 };

// Reads what pack_harm() in failures_data.cpp writes, and uses up both lists.
function readHarms(counts, rates) {
  const takePairs = () => inPairs(counts.splice(0, 2 * counts.shift()));
  const harms = [];
  while (counts.length > 0) {
    const [slice, hit, moved] = counts.splice(0, 3);
    const harm = { slice, hit, moved, ...Object.fromEntries(LOSSES.map((key) => [key, NO_LOSS])) };
    takePairs().forEach(([kind, users]) => { harm[LOSSES[kind]] = { users, rate: rates.shift() }; });
    harms.push({ ...harm, lostByNode: takePairs() });
  }
  return harms;
}

function readFailure([kind, id, [energy, wakingRate, ...rates], wakes, nodeChanges, linkChanges, ...lists]) {
  const [failedNodes, failedLinks, counts, serverChanges, nodesFlipped, linksFlipped, ...ofResources] = lists.map(unpacked);
  const [resources = [], resourceChanges = []] = ofResources;
  const [accepted, maxAccepted, woken, wakingUsers] = counts.splice(0, 4);
  // A single node or link goes by the name that it has on the map.
  let name = id;
  if (kind !== "group" && failedNodes.length + failedLinks.length === 1) {
    name = failedNodes.length > 0 ? nodeName(failedNodes[0]) : linkName(failedLinks[0]);
  }
  return {
    kind, id, name, energy, nodeChanges, linkChanges, nodes: failedNodes, links: failedLinks,
    accepted, maxAccepted, woken, wakes, serverChanges, resources, resourceChanges, nodesFlipped, linksFlipped,
    harms: readHarms(counts, rates), wakingOfAll: { users: wakingUsers, rate: wakingRate },
  };
}

// What a failure does to one slice, or to all of them when `slice` is null.
function harmTo(failure, slice) {
  const harms = failure.harms.filter((harm) => slice === null || harm.slice === slice);
  const of = (figure) => sum(harms.map(figure));
  const loss = (key) => ({ users: of((harm) => harm[key].users), rate: of((harm) => harm[key].rate) });
  const causes = CAUSES.map(([key, words]) => ({ words, ...loss(key) }));
  const lostByNode = new Map();
  harms.flatMap((harm) => harm.lostByNode).forEach(([node, lost]) => lostByNode.set(node, lost + (lostByNode.get(node) ?? 0)));
  return {
    hit: of((harm) => harm.hit), moved: of((harm) => harm.moved), atNode: loss("atNode").users, causes, lostByNode,
    // No network could save the users at a failed node, so `lost` leaves them out.
    lost: sum(causes.map(({ users }) => users)), rate: sum(causes.map(({ rate }) => rate)),
    waking: slice === null ? failure.wakingOfAll : loss("waking"),
  };
}

const inGivenOrder = data.failures.map(readFailure);
const worseFirst = (a, b) => b.lost - a.lost || b.waking.users - a.waking.users || b.hit - a.hit;
let failures = [];
// The users and the traffic that the plan admits before any failure.
let carried = null;

// From now on, each failure has the figures of harmTo() for this slice.
function focusOn(slice) {
  failures = inGivenOrder.map((failure) => Object.assign(failure, harmTo(failure, slice))).sort(worseFirst);
  const admitted = slice === null ? data.admitted : [data.admitted[slice]];
  carried = { users: sum(admitted.map(([users]) => users)), rate: sum(admitted.map(([, rate]) => rate)) };
}

focusOn(null);

const before = { nodes: unpackedLoads(data.nodeLoad), links: unpackedLoads(data.linkLoad) };
const serversBefore = unpacked(data.servers);
const fullBefore = fullPlaces(data);

// A failure lists the places that are full either before it or after it, but not both.
function fullAfter({ nodesFlipped, linksFlipped }) {
  const flipped = (full, places) => new Set([...[...full].filter((at) => !places.includes(at)), ...places.filter((at) => !full.has(at))]);
  return { nodes: flipped(fullBefore.nodes, nodesFlipped), links: flipped(fullBefore.links, linksFlipped) };
}

const changedLoads = (text) => inPairs(unpacked(text)).map(([at, code]) => [at, useOfCode(code)]);
const placesOf = (failure) => [
  ...failure.nodes, ...failure.links.flatMap(linkEnds), ...failure.resources.flatMap((at) => data.resources[at].node ?? []),
];

function loadsAfter(failure) {
  const after = (key, changes, failed) => {
    const loads = [...before[key]];
    for (const [at, use] of [...changedLoads(changes), ...failed.map((place) => [place, NaN])]) {
      loads[at] = use;
    }
    return loads;
  };
  const cutOff = [...links.keys()].filter((at) => linkEnds(at).some((node) => failure.nodes.includes(node)));
  return {
    nodes: after("nodes", failure.nodeChanges, failure.nodes),
    links: after("links", failure.linkChanges, [...failure.links, ...cutOff]),
  };
}

// For each of these nodes, links or resources: its own failure, and the groups that hold it.
function failuresByPlace(places, key) {
  const lists = places.map(() => ({ own: null, groups: [] }));
  for (const failure of inGivenOrder) {
    for (const list of failure[key].map((at) => lists[at])) {
      if (failure.kind === "group") {
        list.groups.push(failure);
      } else {
        list.own ??= failure;
      }
    }
  }
  return lists;
}

const failuresOf = { nodes: failuresByPlace(nodes, "nodes"), links: failuresByPlace(links, "links") };
const failuresAt = ({ node, link }) => (node === null ? failuresOf.links[link] : failuresOf.nodes[node]) ?? { own: null, groups: [] };
const worstOf = (list) => [...list].sort(worseFirst)[0] ?? null;
// The one that gives a place its colour.
const ownOrWorst = ({ own, groups }) => own ?? worstOf(groups);
const failureAt = (item) => ownOrWorst(failuresAt(item));

// For each link: its highest load, and the failure that causes it, if any raises it.
const worstLoads = before.links.map((use, link) => ({ link, use, cause: null }));
for (const failure of failures) {
  for (const [link, use] of changedLoads(failure.linkChanges)) {
    if (use > worstLoads[link].use) {
      worstLoads[link] = { link, use, cause: failure };
    }
  }
}

// For each link on which some slice has no room left: the worst failure after which that is so, or
// null if it is so before any.
const fillers = new Map([...fullBefore.links].map((link) => [link, null]));
for (const failure of failures) {
  failure.linksFlipped.filter((link) => !fillers.has(link)).forEach((link) => fillers.set(link, failure));
}

function harmText({ hit, lost, atNode }) {
  const loss = atNode > 0
    ? `${number(atNode)} lost at a failed node, ${number(lost)} elsewhere`
    : `${number(lost)} lost`;
  return hit + lost + atNode > 0 ? `${counted(hit, "user")} hit; ${loss}` : "Nobody is hit";
}

const trafficText = (rate) => `${number(rate, units.rate)} (${partText(rate, carried.rate)} of the traffic)`;

// Under --no-wake those users are lost, and otherwise they are not.
function wakingLines({ waking, wakes, woken }) {
  if (waking.users === 0) {
    return woken > 0 ? [`The recovery wakes ${wakes}`] : [];
  }
  const whom = `${counted(waking.users, "user")} and ${trafficText(waking.rate)}`;
  return [data.noWake ? `Waking ${wakes} would save ${whom}` : `Without waking ${wakes}, another ${whom} would be lost`];
}

function harmLines(failure) {
  const causes = failure.causes.filter(({ users }) => users > 0).map(({ users, words }) => `${number(users)} ${words}`);
  const loss = failure.lost > 0 ? [`${trafficText(failure.rate)}: ${causes.join(", ")}`] : [];
  return [harmText(failure), ...loss, ...wakingLines(failure)];
}
