// The embedded data, what the reader has chosen, and what every page says of its network.

const data = JSON.parse(byId("data").textContent);
const { nodes, links, slices, classes, units } = data;

// Each page has its own keys. Most are positions in the data's lists, with null for "all" or "none".
const chosen = {};

function choose(change) {
  Object.assign(chosen, change);
  document.dispatchEvent(new Event("choice"));
}

const FULL = classes.length - 1;

function loadClass(use) {
  const rank = classes.findIndex((load) => use <= load.upTo);
  return rank < 0 ? FULL : rank;
}

// What holds a slice back is its own room, so a place that is full for one slice is drawn as full.
const CLASSES_OF_ALL = classes.map((load, rank) => (
  rank === FULL && slices.length > 1 ? { ...load, label: "full, for some slice" } : load
));

const useMeter = (use) => meter(use, percent(use), classes[loadClass(use)].colour);
const nodeName = (position) => nodes[position].name;
const linkEnds = (position) => [links[position].from, links[position].to];

// Of a node without load.
function idleText(node, computes) {
  if (!computes) {
    return "Only forwards";
  }
  return nodes[node].alwaysOn ? "Always on, with no load" : "Asleep";
}

// A node states its servers only if it has several.
const hasServers = nodes.some((node) => node.servers);
const serverLines = (node, awake) => (
  nodes[node].servers && awake > 0 ? [`${number(awake)} of ${number(nodes[node].servers)} servers awake`] : []
);

function linkName(position) {
  const { from, to, directed } = links[position];
  return `${nodeName(from)} ${directed ? "→" : "–"} ${nodeName(to)}`;
}

const sliceSelector = (change) => selector("slice", "Slice",
  [["", "All slices"], ...slices.map((slice, position) => [position, slice.id])],
  (value) => change(value === "" ? null : Number(value)));

function networkSize() {
  return [counted(nodes.length, "node"), counted(links.length, "link"), counted(slices.length, "slice")].join(", ");
}

// Names the page, makes its first choice, and calls `render` after that and every later one.
function startPage(untitled, firstChoice, render) {
  document.title = data.name ? `${data.name} – jsrin report` : "jsrin report";
  show("title", data.name || untitled);
  document.addEventListener("choice", render);
  choose(firstChoice);
}

const ENERGY_KINDS = [["compute", "Computing"], ["links", "Links"], ["activation", "Activation"]];
const OPTIMAL_GAP = 1e-4;

function gapText(gap) {
  if (gap === null) {
    return "no bound";
  }
  // Rounded up, because the figure is a guarantee.
  return gap <= OPTIMAL_GAP ? "optimal" : percent(Math.ceil(gap * 1e4) / 1e4, 2);
}

function gapTile(gap, subject, rivals = subject, title = "Certified gap") {
  let remark = `nothing is proven of this ${subject}`;
  if (gap > 1) {
    remark = `another ${rivals} may admit more users`;
  } else if (gap !== null) {
    remark = gap <= OPTIMAL_GAP ? `no ${rivals} is better` : `at most, from the best ${rivals}`;
  }
  return tile("gap", title, gapText(gap), remark);
}
