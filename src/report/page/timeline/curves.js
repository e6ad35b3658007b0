// The curves over time. They are drawn once; only the cursor and the readings follow the period.

const [LIGHT, MIDDLE, DARK, WARM] = classes.slice(1).map(({ colour }) => colour);
const PLOT_SIZE = 1000;

// Each curve stacks its parts, the first at the bottom.
const part = (label, colour, figure) => ({ label, colour, figure });
const withUnit = (title, unit) => (unit ? `${title}, ${unit}` : title);
const CURVES = [
  {
    id: "traffic",
    title: withUnit("Traffic", units.rate),
    parts: [
      part("admitted", MIDDLE, (period) => period.rate - period.rejectedRate),
      part("rejected", WARM, (period) => period.rejectedRate),
    ],
  },
  {
    id: "users",
    title: "Users",
    parts: [
      part("admitted", MIDDLE, (period) => period.accepted),
      part("rejected", WARM, (period) => period.users - period.accepted),
    ],
  },
  {
    id: "energy",
    title: withUnit("Energy", data.powerUnit),
    parts: ENERGY_KINDS.map(([kind, label], at) => (
      part(label.toLowerCase(), [MIDDLE, DARK, LIGHT][at], (period) => period[kind])
    )),
  },
  {
    id: "cost",
    title: `${data.costUnit} an hour`,
    parts: [part("", DARK, (period) => (period.cost === null ? null : period.cost / period.length))],
  },
  {
    id: "awake",
    title: hasServers ? "Servers awake" : "Nodes awake",
    parts: [part("", LIGHT, (period) => period.servers)],
  },
  {
    id: "moves",
    title: "Moves",
    parts: [part("moved", MIDDLE, (period) => period.moved), part("dropped", WARM, (period) => period.dropped)],
  },
  { id: "gap", title: "Certified gap", parts: [part("", OUTLINE, (period) => period.gap)], text: gapText },
].filter(({ parts }) => periods.some((period) => parts[0].figure(period) !== null));

// A plan holds for its whole period, so the outline is a stair.
function stairs(heights, top, colour) {
  const steps = periods.map(({ start, length }, at) => {
    const [x, y] = [(start + length) / duration, 1 - ratio(heights[at], top)];
    return `V${(PLOT_SIZE * y).toFixed(0)}H${(PLOT_SIZE * x).toFixed(1)}`;
  });
  return path(`M0 ${PLOT_SIZE}${steps.join("")}V${PLOT_SIZE}z`, "", "none", 0, colour);
}

const curveTicks = periods.length > 0 ? ticksWithin(52) : [];
const gridLines = () => path(curveTicks.map((tick) => `M${(PLOT_SIZE * tick.part).toFixed(1)} 0V${PLOT_SIZE}`).join(""), "ticks", INK, 1);

function drawCurve({ id, title, parts, text = number }) {
  let heights = periods.map(() => 0);
  const layers = parts.map(({ figure }) => {
    heights = heights.map((below, at) => below + (figure(periods[at]) ?? 0));
    return heights;
  });
  const top = largest(heights);
  const frame = { viewBox: `0 0 ${PLOT_SIZE} ${PLOT_SIZE}`, preserveAspectRatio: "none" };
  const areas = layers.map((layer, at) => stairs(layer, top, parts[at].colour)).reverse();
  return html("div", { id: `${id}-curve`, class: "curve" },
    html("div", { class: "heading" }, html("h3", {}, title), html("p", { class: "readings" })),
    html("div", { class: "plot", pointerdown: pointAtTime, pointermove: pointAtTime },
      html("span", { class: "top" }, text(top)),
      svg("svg", { ...frame, role: "img", "aria-label": `${title} over time` }, areas, gridLines()),
      html("div", { class: "cursor" })));
}

function drawCurves() {
  show("curves", CURVES.map(drawCurve), timeAxis(curveTicks));
}

function renderReadings(period) {
  for (const { id, parts, text = number } of CURVES) {
    const readings = parts.map(({ label, colour, figure }) => (
      html("span", {}, html("i", { style: `background: ${colour}` }), html("b", {}, text(figure(period))), ` ${label}`)
    ));
    byId(`${id}-curve`).querySelector(".readings").replaceChildren(...readings);
  }
}
