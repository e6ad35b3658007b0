// What the pages of many plans share: their packed numbers, a plan's loads on the map, and notes.

// Reads what packed_numbers.hpp writes.
function unpacked(text) {
  const [FIRST_LETTER, MORE] = ["?".charCodeAt(0), 32];
  const numbers = [];
  let [value, weight] = [0, 1];
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - FIRST_LETTER;
    value += weight * (digit % MORE);
    weight *= MORE;
    if (digit < MORE) {
      numbers.push(value);
      [value, weight] = [0, 1];
    }
  }
  return numbers;
}

function inPairs(numbers) {
  return Array.from({ length: numbers.length / 2 }, (unused, at) => [numbers[2 * at], numbers[2 * at + 1]]);
}

// A part of the capacity; NaN where there is none left.
const useOfCode = (code) => (code > 1000 ? NaN : code / 1000);
const unpackedLoads = (text) => unpacked(text).map(useOfCode);

const useRank = (use) => (Number.isNaN(use) ? OUT : loadClass(use));
const useText = (use) => (use > 0 && use < 0.01 ? "<1%" : percent(use));

// A duplex link has the load of its fuller direction.
const linkLoadText = (link, use) => (
  `Load ${useText(use)}${links[link].duplex && use > 0 ? " in the fuller direction" : ""}`
);

// Where some slice has no room left, from a record with two packed lists.
const fullPlaces = ({ fullNodes, fullLinks }) => ({ nodes: new Set(unpacked(fullNodes)), links: new Set(unpacked(fullLinks)) });

// The scene of loads, with those places as full.
function withFullPlaces(scene, full) {
  const isFull = ({ node, link }) => (node === null ? full.links.has(link) : full.nodes.has(node));
  return {
    ...scene,
    palette: CLASSES_OF_ALL,
    nodeRank: (at) => (full.nodes.has(at) ? FULL : scene.nodeRank(at)),
    linkRank: (at) => (full.links.has(at) ? FULL : scene.linkRank(at)),
    describe: (item) => [...scene.describe(item), ...(isFull(item) ? ["A slice has no room left"] : [])],
  };
}

// `serversAt(node)` counts those that are awake, and `remarks({ node, link })` adds lines to the tooltip.
function loadScene(nodeUse, linkUse, serversAt, remarks, computes = (at) => nodes[at].capacity > 0) {
  const describe = ({ node, link }) => {
    const use = node === null ? linkUse[link] : nodeUse[node];
    if (Number.isNaN(use)) {
      return ["Out of service"];
    }
    if (node === null) {
      return [linkLoadText(link, use)];
    }
    const servers = computes(node) ? serverLines(node, serversAt(node)) : [];
    return [use === 0 ? idleText(node, computes(node)) : `Load ${useText(use)}`, ...servers];
  };
  const sleeps = (at) => nodeUse[at] === 0 && computes(at) && !nodes[at].alwaysOn;
  return {
    palette: classes,
    nodeRank: (at) => (sleeps(at) ? HOLLOW : useRank(nodeUse[at])),
    linkRank: (at) => useRank(linkUse[at]),
    describe: (item) => [...describe(item), ...remarks(item)],
  };
}

function renderNotes(finished) {
  show("alerts", data.interrupted ? warning(`The run was interrupted after ${finished}.`) : []);
  if (data.notes.length > 0) {
    const items = data.notes.map((note) => html("li", {}, note));
    show("notes", html("h2", {}, "Notes"), html("ul", { class: "notes" }, items));
  }
}

// Those costs of changes that were weighed, each after a comma.
function costsText() {
  return [["move", data.moveCost], ["wake", data.wakeCost]].filter(([, cost]) => cost > 0)
    .map(([kind, cost]) => `, ${kind} cost ${number(cost, units.energy)}`).join("");
}
