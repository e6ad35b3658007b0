// Draws the network. All marks of one kind share one path, so the page stays small at any size.
//
// A page says what to draw in a scene:
//   palette                     the colour and label of each rank; links grow wider with their rank
//   nodeRank(at), linkRank(at)  a position in the palette, or OUT, or HOLLOW for what sleeps
//   crossed                     nodes that get a cross
//   named                       nodes that are named first, clear of a ring around them
//   sleeves(frame)              further marks, below the links
//   underlay(frame)             and below the nodes
//   overlay(frame)              and above them

const [HOLLOW, OUT] = ["hollow", "out"];

const INK = "#1c2430";
const OUTLINE = "#7b8594";
const ALARM = "#a50f35";
const MOST_LABELS = 120;

const typicalCapacity = largest(nodes.filter((node) => !node.cloud).map((node) => node.capacity));

// `lens` is the zoom and the point of the layout that is in the middle.
const wholeNetwork = () => ({ zoom: 1, x: data.layout.width / 2, y: data.layout.height / 2 });

function project(element, lens) {
  const { width, height } = element.getBoundingClientRect();
  const margin = Math.min(36, height / 12);
  const fit = (pixels, extent) => (pixels - 2 * margin) / Math.max(extent, 1e-3);
  let across = fit(width - margin, data.layout.width);
  let down = fit(height, data.layout.height);
  // An automatic layout has no true shape to keep, so it may stretch to fill the frame.
  const most = Math.min(across, down) * (data.layout.automatic ? 1.6 : 1);
  across = Math.min(across, most) * lens.zoom;
  down = Math.min(down, most) * lens.zoom;
  // The radius of the largest nodes: it suits both their number and how they crowd together.
  const evenSpacing = lens.zoom * Math.sqrt((width * height) / nodes.length);
  const byNumber = evenSpacing / (nodes.length > MOST_LABELS ? 6 : 10);
  const byCrowding = Math.max(2.5, 0.45 * scale.spacing * Math.min(across, down));
  const unit = Math.max(1.2, Math.min(14, byNumber, byCrowding));
  const place = (x, y) => ({ x: width / 2 + (x - lens.x) * across, y: height / 2 + (y - lens.y) * down });
  const points = nodes.map((node) => {
    const size = Math.sqrt(Math.min(1, ratio(node.capacity, typicalCapacity)));
    return {
      ...place(node.x, node.y),
      radius: node.cloud ? Math.max(unit + 2, 1.2 * unit) : unit * (0.4 + 0.6 * size),
    };
  });
  const inside = ({ x, y }) => x > -20 && x < width + 20 && y > -20 && y < height + 20;
  // `taken` gathers the boxes of the labels.
  return { width, height, across, down, unit, points, inside, place, taken: [] };
}

// Links that leave the map on one side and come back on the other, by their ends:
// [x where the link leaves, x where it comes back, y].
const cuts = new Map(links.filter((link) => link.cut).flatMap(({ from, to, cut: [out, back, y] }) => (
  [[`${from} ${to}`, [out, back, y]], [`${to} ${from}`, [back, out, y]]]
)));

// The one or two segments from a node to its neighbour.
function segments(from, to, { points, place }) {
  const cut = cuts.size > 0 && cuts.get(`${from} ${to}`);
  if (!cut) {
    return [[points[from], points[to]]];
  }
  const edge = (x) => ({ ...place(x, cut[2]), radius: 0 });
  return [[points[from], edge(cut[0])], [edge(cut[1]), points[to]]];
}

const pair = (x, y) => `${x.toFixed(1)} ${y.toFixed(1)}`;
const line = (from, to) => `M${pair(from.x, from.y)}L${pair(to.x, to.y)}`;

function disc({ x, y, radius }) {
  // An arc whose radius is too small for its ends grows to fit them, so these are true halves.
  const half = (step) => `a.1 .1 0 0 0 ${pair(step, 0)}`;
  return `M${pair(x - radius, y)}${half(2 * radius)}${half(-2 * radius)}`;
}

function square({ x, y, radius }) {
  const side = (2 * radius).toFixed(1);
  return `M${pair(x - radius, y - radius)}v${side}h${side}v-${side}z`;
}

function cross({ x, y, radius }) {
  const [left, right, top, bottom] = [x - radius, x + radius, y - radius, y + radius];
  return `M${pair(left, top)}L${pair(right, bottom)}M${pair(right, top)}L${pair(left, bottom)}`;
}

const strike = (point) => cross({ ...point, radius: 0.7 * point.radius });

function arrowhead(from, to, size) {
  const angle = Math.atan2(to.y - from.y, to.x - from.x);
  const tip = { x: from.x + 0.62 * (to.x - from.x), y: from.y + 0.62 * (to.y - from.y) };
  const barb = (turn) => ({
    x: tip.x - size * Math.cos(angle + turn),
    y: tip.y - size * Math.sin(angle + turn),
  });
  return line(barb(0.5), tip) + line(barb(-0.5), tip);
}

function path(d, kind, stroke, width, paint = "none") {
  return svg("path", { d, class: kind, stroke, "stroke-width": width, fill: paint });
}

const linkWidth = (unit, rank) => 0.45 + unit * (0.07 + 0.1 * rank);

function linkMarks({ palette, linkRank }, frame) {
  const { unit } = frame;
  const shapes = { [HOLLOW]: "", [OUT]: "", ...palette.map(() => "") };
  links.forEach((link, at) => {
    for (const [from, to] of segments(link.from, link.to, frame)) {
      const head = link.directed ? arrowhead(from, to, unit) : "";
      shapes[linkRank(at)] += line(from, to) + head;
    }
  });
  return [
    path(shapes[HOLLOW], "asleep-links", OUTLINE, 0.8),
    ...palette.map(({ colour }, rank) => path(shapes[rank], "links", colour, linkWidth(unit, rank))),
    path(shapes[OUT], "out-links", ALARM, 2.5),
  ];
}

function nodeMarks({ palette, nodeRank }, { points, unit, inside }, clouds) {
  const shapes = { [HOLLOW]: "", [OUT]: "", ...palette.map(() => "") };
  nodes.forEach((node, at) => {
    if (node.cloud !== clouds || !inside(points[at])) {
      return;
    }
    const rank = nodeRank(at);
    // Among thousands of dots, the worst must still catch the eye.
    const least = { [palette.length - 1]: 2.6, [OUT]: 6 }[rank] ?? 0;
    const point = { ...points[at], radius: Math.max(points[at].radius, least) };
    shapes[rank] += (clouds ? square : disc)(point) + (rank === OUT ? strike(point) : "");
  });
  const [rim, width] = clouds ? [INK, unit > 4 ? 1.5 : 1] : ["#fff", unit > 4 ? unit / 8 : 0];
  // The palest colour would be lost among the links.
  const rimOf = (rank) => (rank === 0 && !clouds ? OUTLINE : rim);
  return [
    path(shapes[HOLLOW], "asleep", clouds ? INK : OUTLINE, Math.max(width, 0.6), "#fff"),
    ...palette.map(({ colour }, rank) => path(shapes[rank], "nodes", rimOf(rank), width, colour)),
    path(shapes[OUT], "out-nodes", ALARM, 2, "#fff"),
  ];
}

function crossMarks({ crossed = [] }, { points, unit }) {
  let d = "";
  for (const node of crossed) {
    const { x, y, radius } = points[node];
    d += cross({ x: x + radius + unit / 1.6, y: y - 0.7 * radius, radius: Math.max(1, unit / 4) });
  }
  return path(d, "rejections", INK, Math.max(0.6, unit / 7));
}

function drawNetwork(element, scene, frame) {
  element.replaceChildren(...(scene.sleeves?.(frame) ?? []), ...linkMarks(scene, frame), ...(scene.underlay?.(frame) ?? []),
                          ...nodeMarks(scene, frame, false), crossMarks(scene, frame), ...nodeMarks(scene, frame, true));
}

const ring = (point) => (nodes[point.at].cloud ? square : disc)({ ...point, radius: point.radius + 4 });

// The segment between two nodes' rings.
function between(from, to) {
  const length = Math.max(1, Math.hypot(to.x - from.x, to.y - from.y));
  const along = (part) => ({ x: from.x + part * (to.x - from.x), y: from.y + part * (to.y - from.y) });
  const trim = (point) => Math.min(0.45, (point.radius + 5) / length);
  return [along(trim(from)), along(1 - trim(to))];
}

function traceMarks(kind, route, frame) {
  let d = route.map((at) => ring({ ...frame.points[at], at })).join("");
  for (let step = 1; step < route.length; step++) {
    for (const ends of segments(route[step - 1], route[step], frame)) {
      const [from, to] = between(...ends);
      d += line(from, to) + (kind === "route" ? arrowhead(from, to, 10) : "");
    }
  }
  return [path(d, "halo", "#fff", 5), path(d, kind, INK, 2.5)];
}

function labelAbove(node, kind, text, { points }) {
  return svg("text", { class: kind, x: points[node].x, y: points[node].y - points[node].radius - 10 }, text);
}

function drawMap(scene, frame) {
  drawNetwork(byId("map"), scene, frame);
  byId("map").append(...(scene.overlay?.(frame) ?? []), ...nodeLabels(frame, scene.named ?? []));
}

// `words` says what the scene's other marks mean. One that has no word is left out. Its `more`
// are further pairs of a mark and its word.
function drawLegend(palette, words) {
  const spot = { x: 9, y: 8, radius: 5.5 };
  const entry = (mark, label) => (label ? html("span", {}, svg("svg", { width: 18, height: 16 }, mark), label) : []);
  show("legend",
    palette.flatMap(({ colour, label }) => entry(path(disc(spot), "", "none", 0, colour), label)),
    entry(path(disc(spot), "", OUTLINE, 1.5, "#fff"), words.hollow),
    entry(path(square(spot), "", INK, 1.5), nodes.some((node) => node.cloud) && "cloud"),
    entry(path(disc(spot) + strike(spot), "", ALARM, 1.5), words.out),
    entry(path(cross({ ...spot, radius: 3.5 }), "", INK, 2), words.cross),
    (resourceView?.legend(spot) ?? []).flatMap(([mark, label]) => entry(mark, label)),
    (words.more ?? []).flatMap(([mark, label]) => entry(mark, label)),
    html("span", {}, "size is capacity"),
    html("span", { id: "scale-note" }, "crowded areas are enlarged"));
}
