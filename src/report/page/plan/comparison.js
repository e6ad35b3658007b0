// Several plans side by side.

const MOST_COMPARED_SLICES = 8;

function coveredGapText({ method, gap, held, heldGap }) {
  const rivals = method === "cloud-only" ? "cloud-only plans" : "plans";
  if (held && heldGap !== null) {
    return `${gapText(heldGap)} among ${rivals} with ${held}`;
  }
  return gapText(gap) + (rivals === "plans" ? "" : ` among ${rivals}`);
}

function comparisonRows(views) {
  const row = (label, cell) => [label, ...views.map(cell)];
  const bars = (label, figure, most = largest(views.map(figure))) => (
    row(label, (view) => meter(ratio(figure(view), most), number(figure(view)), OUTLINE))
  );
  const mostEnergy = largest(views.map((view) => view.energy.total));
  const kinds = ENERGY_KINDS.filter(([kind]) => views[0].energy[kind] !== null);
  const shown = chosen.slice === null ? [...slices.keys()].slice(0, MOST_COMPARED_SLICES) : [chosen.slice];
  const shareRow = (slice) => row(`Share of ${slices[slice].id}`, ({ plan }) => (
    meter(plan.slices[slice].share, percent(plan.slices[slice].share, 1), OUTLINE)
  ));
  const objective = ({ plan }) => (plan.violationCount > 0 ? "not valid" : number(plan.objective));
  const admittedRow = (slice) => (
    bars(`${slices[slice].id} admitted`, ({ plan }) => acceptedIn(plan, slice), slices[slice].users)
  );
  return [
    row("Load", () => svg("svg", { role: "img", "aria-label": "Load on nodes and links" })),
    bars("Admitted", (view) => view.accepted, views[0].users),
    row("Traffic admitted", ({ admittedRate, askedRate }) => (
      meter(ratio(admittedRate, askedRate), partText(admittedRate, askedRate), OUTLINE)
    )),
    bars("Energy", (view) => view.energy.total),
    ...kinds.map(([kind, label]) => bars(`– ${label}`, (view) => view.energy[kind], mostEnergy)),
    bars("Bandwidth (rate × links)", (view) => view.bandwidth),
    bars("Nodes asleep", (view) => view.asleep, nodes.length),
    ...(hasServers ? [bars("Servers asleep", (view) => view.serversAsleep, ALL_SERVERS)] : []),
    ...[...(resourceView?.bars ?? []), ...(chains?.kindBars() ?? [])].map((figures) => bars(...figures)),
    ...shown.map(localSharing ? admittedRow : shareRow),
    ...(data.statesAlpha ? [row("Objective", objective)] : []),
    row("Certified gap", ({ plan }) => coveredGapText(plan)),
    row("Time", ({ plan }) => (plan.seconds > 0 ? number(plan.seconds, "s") : "not stated")),
  ];
}

function renderComparison(views) {
  const headings = plans.map((plan, position) => {
    const button = linkButton(plan.name, () => choose({ plan: position, reason: null }));
    button.setAttribute("aria-pressed", position === chosen.plan);
    return button;
  });
  const section = byId("comparison");
  section.style.setProperty("--plans", plans.length);
  const alerts = plans.filter((plan) => plan.violationCount > 0).map((plan) => warning(
    `${plan.name} is not valid for this instance, with ${counted(plan.violationCount, "violation")}, so its figures cannot be compared.`,
  ));
  show("comparison", html("h2", {}, "Plans side by side"), alerts, table(["", ...headings], comparisonRows(views)));
  section.querySelectorAll("svg").forEach((element, position) => {
    drawNetwork(element, planScene(views[position]), project(element, wholeNetwork()));
  });
}
