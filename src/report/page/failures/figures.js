// The failures, the worst first, and the figures that follow from them.

function readFailure([kind, id, energy, nodeChanges, linkChanges, ...lists]) {
  const [failedNodes, failedLinks, counts, lostBySlice, lostByNode, serverChanges, ...ofResources] = lists.map(unpacked);
  const [resources = [], resourceChanges = []] = ofResources;
  const [hit, allLost, atNode, moved, accepted, maxAccepted] = counts;
  // A single node or link goes by the name that it has on the map.
  let name = id;
  if (kind !== "group" && failedNodes.length + failedLinks.length === 1) {
    name = failedNodes.length > 0 ? nodeName(failedNodes[0]) : linkName(failedLinks[0]);
  }
  return {
    kind, id, name, energy, nodeChanges, linkChanges, nodes: failedNodes, links: failedLinks,
    // No network could save the users at a failed node, so `lost` leaves them out.
    hit, lost: allLost - atNode, atNode, moved, accepted, maxAccepted,
    lostBySlice, lostByNode: new Map(inPairs(lostByNode)), serverChanges, resources, resourceChanges,
  };
}

const failures = data.failures.map(readFailure).sort((a, b) => b.lost - a.lost || b.hit - a.hit);
const before = { nodes: unpackedLoads(data.nodeLoad), links: unpackedLoads(data.linkLoad) };
const serversBefore = unpacked(data.servers);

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

// For each node and link: its own failure, or else the worst group that holds it.
const failureOf = { nodes: nodes.map(() => null), links: links.map(() => null) };
const ownFirst = [false, true].flatMap((groups) => failures.filter(({ kind }) => (kind === "group") === groups));
for (const failure of ownFirst) {
  failure.nodes.forEach((at) => { failureOf.nodes[at] ??= failure; });
  failure.links.forEach((at) => { failureOf.links[at] ??= failure; });
}
const failureAt = ({ node, link }) => (node === null ? failureOf.links[link] : failureOf.nodes[node]) ?? null;

// For each link: its highest load, and the failure that causes it, if any raises it.
const worstLoads = before.links.map((use, link) => ({ link, use, cause: null }));
for (const failure of failures) {
  for (const [link, use] of changedLoads(failure.linkChanges)) {
    if (use > worstLoads[link].use) {
      worstLoads[link] = { link, use, cause: failure };
    }
  }
}

function harmText({ hit, lost, atNode }) {
  const loss = atNode > 0
    ? `${number(atNode)} lost at a failed node, ${number(lost)} elsewhere`
    : `${number(lost)} lost`;
  return hit + lost + atNode > 0 ? `${counted(hit, "user")} hit; ${loss}` : "Nobody is hit";
}
