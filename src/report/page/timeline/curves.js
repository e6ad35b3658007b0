// The curves over time. They are drawn once; only the cursor and the readings follow the period.

const [LIGHT, MIDDLE, DARK, WARM] = classes.slice(1).map(({ colour }) => colour);
const PLOT_SIZE = 1000;

// Each curve stacks its parts, the first at the bottom.
const part = (label, colour, figure) => ({ label, colour, figure });
const CURVES = [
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
    title: units.energy ? `Energy, ${units.energy}` : "Energy",
    parts: ENERGY_KINDS.map(([kind, label], at) => (
      part(label.toLowerCase(), [MIDDLE, DARK, LIGHT][at], (period) => period[kind])
    )),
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

const middleOf = ({ start, length }) => (start + length / 2) / duration;

function pointAtTime(event) {
  if (event.buttons === 1) {
    const box = event.currentTarget.getBoundingClientRect();
    const time = (duration * (event.clientX - box.left)) / box.width;
    goTo(frames.findLastIndex((frame) => periods[frame.period].start <= time));
  }
}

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
      svg("svg", { ...frame, role: "img", "aria-label": `${title} over time` }, areas),
      html("div", { class: "cursor" })));
}

function drawCurves() {
  const ends = [periods[0], periods.at(-1)].map(({ time }) => html("span", {}, time));
  show("curves", CURVES.map(drawCurve), html("p", { id: "time-axis" }, ends));
}

function renderReadings(period) {
  for (const { id, parts, text = number } of CURVES) {
    const readings = parts.map(({ label, colour, figure }) => (
      html("span", {}, html("i", { style: `background: ${colour}` }), html("b", {}, text(figure(period))), ` ${label}`)
    ));
    byId(`${id}-curve`).querySelector(".readings").replaceChildren(...readings);
    byId(`${id}-curve`).querySelector(".cursor").style.left = `${100 * middleOf(period)}%`;
  }
}
