// The tiles, the list of changes, and the scenarios side by side.

const MOST_COMPARED_SLICES = 12;

function growthText(before, after) {
  if (Math.abs(after - before) <= 1e-9 * before) {
    return "the same";
  }
  return before > 0 ? signed(after / before - 1, (part) => percent(part, 1)) : "up";
}

const rejectedText = ({ asked, admitted }) => partText(asked - admitted, asked);
const energyPerTraffic = (scenario) => (scenario.admitted > 0 ? scenario.energy.total / scenario.admitted : 0);
const PER_TRAFFIC = units.energy && units.rate ? `${units.energy} per ${units.rate}` : "";
const AWAKE_TITLE = scenarios.some((scenario) => scenario.nodes.some((node) => node?.count > 1)) ? "Servers awake" : "Nodes awake";

function renderTiles() {
  const [from, to] = compared();
  const grown = (id, title, figure, unit) => (
    tile(id, title, number(figure(to), unit), `${growthText(figure(from), figure(to))}; ${number(figure(from), unit)} in ${from.name}`)
  );
  show("tiles",
    grown("demand", `Demand in ${to.name}`, (scenario) => scenario.asked, units.rate),
    tile("traffic", "Traffic rejected", rejectedText(to), `${rejectedText(from)} in ${from.name}`),
    tile("admitted", "Users admitted", outOf(to.accepted, to.users), `${number(from.accepted)} of ${number(from.users)} in ${from.name}`),
    grown("total-energy", "Energy", (scenario) => scenario.energy.total, units.energy),
    grown("efficiency", PER_TRAFFIC || "Energy per traffic", energyPerTraffic, ""),
    tile("full", "Places that are full", number(to.full), `${number(from.full)} in ${from.name}`));
}

// What the planner has changed comes first, then what runs out, then what wakes or sleeps.
function renderChanges(changes) {
  const weight = ({ edits, before, after }) => (
    8 * Math.sign(edits.length) + 4 * Number(before.full !== after.full || before.rejected !== after.rejected)
    + 2 * Number(before.awake !== after.awake) + Math.min(1, Math.abs(after.use - before.use))
  );
  const found = KINDS.flatMap((kind) => changes[kind]).filter((change) => change && change.edits.length + change.effects.length > 0);
  found.sort((a, b) => weight(b) - weight(a));
  const rows = found.slice(0, MOST_ROWS).map((change) => {
    const click = () => {
      moveTo(nodesOf(change));
      choose({ spot: nodesOf(change) });
    };
    const words = [...change.edits.map((text) => html("b", {}, text)), ...change.effects].map((text) => html("p", {}, text));
    return [linkButton(placeName(change.kind, change.at), click), words];
  });
  const edited = found.filter(({ edits }) => edits.length > 0).length;
  show("changes", html("h2", {}, "What changes"),
    quiet(edited > 0 ? `The network differs at ${counted(edited, "place")}.` : "The nodes and links are the same."),
    html("div", { id: "change-list" }, table([], rows)), quiet(listed(found.length, "place")));
}

function certifiedText({ gap, energyGap, violationCount }) {
  return gap > 1 && energyGap !== null && violationCount === 0 ? `${gapText(energyGap)}, for this many users` : gapText(gap);
}

function comparisonRows() {
  const [from] = compared();
  const row = (label, cell) => [label, ...scenarios.map(cell)];
  const grown = (label, figure, unit) => row(label, (scenario) => [
    number(figure(scenario), unit), scenario === from ? "" : html("small", {}, growthText(figure(from), figure(scenario))),
  ]);
  const ifDifferent = (label, text) => (new Set(scenarios.map(text)).size > 1 ? [row(label, text)] : []);
  const ofSlice = (at, text) => (scenario) => (scenario.slices[at] === null ? "not there" : text(scenario.slices[at]));
  const admitted = (slice) => (
    `${number(slice.accepted)} of ${number(slice.users)}, ${number(slice.admitted, units.rate)}`
    + (slice.accepted < slice.users ? `; ${rejectedText(slice)} of traffic rejected` : "")
  );
  const sliceRows = slices.slice(0, MOST_COMPARED_SLICES).flatMap(({ id }, at) => [
    row(`${id} admitted`, ofSlice(at, admitted)),
    ...ifDifferent(`Share of ${id}`, ofSlice(at, ({ minShare, maxShare }) => `${percent(minShare, 1)} to ${percent(maxShare, 1)}`)),
  ]);
  return [
    row("Load", () => svg("svg", { role: "img", "aria-label": "Load on nodes and links" })),
    grown("Demand", (scenario) => scenario.asked, units.rate),
    row("Traffic rejected", rejectedText),
    row("Users admitted", ({ accepted, users }) => `${number(accepted)} of ${number(users)}`),
    grown("Energy", (scenario) => scenario.energy.total, units.energy),
    ...ENERGY_KINDS.map(([kind, label]) => grown(`– ${label}`, (scenario) => scenario.energy[kind], units.energy)),
    grown("Energy per admitted traffic", energyPerTraffic, PER_TRAFFIC),
    grown("Bandwidth (rate × links)", (scenario) => scenario.bandwidth, units.rate),
    row(AWAKE_TITLE, ({ awake, servers }) => `${number(awake)} of ${number(servers)}`),
    row("Places that are full", ({ full }) => number(full)),
    ...ifDifferent("Sharing", ({ localSharing }) => (localSharing ? "local" : "global")),
    ...sliceRows,
    ...ifDifferent("Planned by", ({ method }) => method || "another program"),
    row("Certified gap", certifiedText),
  ];
}

function renderComparison() {
  const section = byId("comparison");
  section.style.setProperty("--scenarios", scenarios.length);
  show("comparison", html("h2", {}, "Scenarios side by side"), table(["", ...scenarios.map(({ name }) => name)], comparisonRows()));
  section.querySelectorAll("svg").forEach((element, at) => {
    drawNetwork(element, scenarioScene(scenarios[at]), project(element, wholeNetwork()));
  });
}
